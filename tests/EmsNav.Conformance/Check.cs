using System;

namespace EmsNav.Conformance;

/// <summary>The suite's assertions. They belong to no test framework, since no one framework runs in all three places.</summary>
internal static class Check
{
    public static void That(bool holds, string what)
    {
        if (!holds)
        {
            throw new InvalidOperationException(what);
        }
    }

    public static void Equal(string expected, string? actual, string what) =>
        That(expected == actual, what + ": expected '" + expected + "' but got '" + actual + "'");

    public static void Equal(long expected, long actual, string what) => Near(expected, 0, actual, what);

    public static void Near(long expected, long tolerance, long actual, string what) => That(
        actual >= expected - tolerance && actual <= expected + tolerance,
        what + ": expected " + expected.ToString() + " but got " + actual.ToString());
}
