using System;
using System.Collections;
using System.Reflection;
using EmsNav.Conformance.Cases;

namespace EmsNav.Conformance;

/// <summary>
/// Finds and runs the cases. A case is a public static method of an area, which takes the town and throws if it fails.
/// </summary>
internal static class Suite
{
    public static Type[] Areas =>
    [
        typeof(NmeaCases), typeof(GraphCases), typeof(SnappingCases), typeof(RoutingCases), typeof(GuidanceCases),
        typeof(WireCases), typeof(DriveCases), typeof(JobCases), typeof(NameCases), typeof(SpeechCases),
    ];

    public static MethodInfo[] CasesOf(Type area)
    {
        var cases = new ArrayList();
        foreach (MethodInfo method in area.GetMethods())
        {
            if (method.IsStatic && method.IsPublic && method.DeclaringType == area)
            {
                cases.Add(method);
            }
        }

        return (MethodInfo[])cases.ToArray(typeof(MethodInfo));
    }

    /// <summary>Runs a case on a town of its own. Returns why it failed, or null.</summary>
    public static string? Run(MethodInfo method, byte[] graph)
    {
        try
        {
            method.Invoke(null, [new Town(graph)]);
            return null;
        }
        catch (Exception error)
        {
            // .NET wraps what a reflected call throws.
            Exception cause = error.InnerException ?? error;
            return cause.GetType().Name + ": " + cause.Message + "\n" + cause.StackTrace;
        }
    }

    /// <summary>The entry point on nanoCLR: prints a line for each case.</summary>
    public static void OnConsole(byte[] graph)
    {
        foreach (Type area in Areas)
        {
            foreach (MethodInfo method in CasesOf(area))
            {
                string? failure = Run(method, graph);
                Console.WriteLine((failure == null ? "passed " : "failed ") + area.Name + "." + method.Name);
                Console.WriteLine(failure ?? "");
            }
        }
    }
}
