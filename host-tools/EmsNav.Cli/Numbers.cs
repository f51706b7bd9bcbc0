using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;

namespace EmsNav.Cli;

/// <summary>Options that take numbers in a range, read the same in every locale.</summary>
internal static class Numbers
{
    private const int MaxSweep = 200;

    public static Option<double?> One(
        string name, string helpName, string description, double least, double most, bool isWhole = false) =>
        new(name)
        {
            Description = description,
            HelpName = helpName,
            CustomParser = result => Parse(result.Tokens[0].Value, least, most, isWhole)
                ?? Refuse<double?>(result, name, $"a {(isWhole ? "whole " : "")}number {Range(least, most)}"),
        };

    /// <summary>A list such as 2,4,8; or, of whole numbers, a range such as 2-8. It comes back in order.</summary>
    public static Option<double[]?> Several(
        string name, string example, string description, double least, double most, bool isWhole) =>
        new(name)
        {
            Description = description,
            HelpName = example,
            Arity = ArgumentArity.ExactlyOne,
            CustomParser = result =>
            {
                string text = result.Tokens[0].Value;
                double?[] values = isWhole && text.Split('-').Select(end => Parse(end, least, most, isWhole))
                    .ToArray() is [double first, double last]
                    ? [.. Enumerable.Range((int)Math.Min(first, last), (int)Math.Abs(last - first) + 1)
                        .Select(value => (double?)value)]
                    : [.. text.Split(',').Select(value => Parse(value, least, most, isWhole))];
                return values.Length <= MaxSweep && !values.Contains(null)
                    ? [.. values.OfType<double>().Distinct().Order()]
                    : Refuse<double[]>(result, name, $"up to {MaxSweep} numbers {Range(least, most)}, such as {example}");
            },
        };

    private static double? Parse(string text, double least, double most, bool isWhole) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && value >= least && value <= most && (!isWhole || double.IsInteger(value)) ? value : null;

    private static string Range(double least, double most) => FormattableString.Invariant($"from {least:0.###} to {most:#,0}");

    private static T? Refuse<T>(ArgumentResult result, string name, string expected)
    {
        result.AddError($"{name} takes {expected}, not '{result.Tokens[0].Value}'.");
        return default;
    }
}
