using System.Globalization;
using System.Text.RegularExpressions;

namespace EmsNav.Compiler.Network;

/// <summary>Reads OSM's measures in the units that mappers use. Each gives null for what it cannot read.</summary>
internal static partial class Quantity
{
    private const double MetresPerInch = 0.0254;
    private const double KilometresPerMile = 1.609344;

    public static double? Metres(string text)
    {
        if (FeetAndInches().Match(text) is { Success: true } imperial)
        {
            double inches = imperial.Groups[2].Success ? Number(imperial.Groups[2]) : 0;
            return ((Number(imperial.Groups[1]) * 12) + inches) * MetresPerInch;
        }

        return Scaled(text, unit => unit switch
        {
            "" or "m" or "metre" or "metres" or "meter" or "meters" => 1,
            "cm" => 0.01,
            "in" or "\"" => MetresPerInch,
            _ => null,
        });
    }

    public static double? Tonnes(string text) => Scaled(text, unit => unit switch
    {
        "" or "t" or "ton" or "tons" or "tonne" or "tonnes" => 1,
        "kg" => 0.001,
        "st" => 0.90718474,
        "lt" => 1.0160469,
        "lb" or "lbs" => 0.00045359237,
        _ => null,
    });

    public static double? Mph(string text) => Scaled(text, unit => unit switch
    {
        "" or "km/h" or "kmh" or "kph" => 1 / KilometresPerMile,
        "mph" => 1,
        _ => null,
    });

    private static double? Scaled(string text, Func<string, double?> factorOf) =>
        NumberAndUnit().Match(text) is { Success: true } match
            ? Number(match.Groups[1]) * factorOf(match.Groups[2].Value.ToLowerInvariant())
            : null;

    // A comma before exactly three digits groups thousands (10,000 lbs); any other is a decimal comma.
    private static double Number(Group digits) => double.Parse(
        digits.Value.Replace(",", digits.ValueSpan is [.., ',', _, _, _] ? "" : "."), CultureInfo.InvariantCulture);

    [GeneratedRegex(@"^\s*([0-9]{1,9}(?:[.,][0-9]{1,9})?)\s*([a-zA-Z/""]*)\.?\s*$")]
    private static partial Regex NumberAndUnit();

    [GeneratedRegex(@"^\s*([0-9]{1,3}(?:\.[0-9]{1,9})?)\s*(?:'|’|′|ft|feet|foot)"
        + @"[\s-]*(?:([0-9]{1,2}(?:\.[0-9]{1,9})?)\s*(?:""|''|”|″|in|inches)?)?\s*$")]
    private static partial Regex FeetAndInches();
}
