using System.Globalization;
using System.Text.RegularExpressions;

namespace EmsNav.Files.Values;

/// <summary>Reads angles with a hemisphere, such as <c>2.99 W</c>, <c>N51°34.8'</c> and <c>51°34'48"N</c>.</summary>
public static partial class AngleText
{
    /// <summary>
    /// Signed degrees; or null, also if the letter is not one of <paramref name="hemispheres"/>, positive first.
    /// </summary>
    public static double? Parse(ReadOnlySpan<char> text, string hemispheres)
    {
        Match match = Angle().Match(text.ToString().Replace(',', '.'));
        int side = match.Groups["side"].Captures is [{ } letter] ? hemispheres.IndexOf(letter.Value[0]) : -1;
        double[] parts =
            [.. match.Groups["part"].Captures.Select(part => double.Parse(part.ValueSpan, CultureInfo.InvariantCulture))];
        return side < 0 || parts.Skip(1).Any(part => part >= 60) || !parts.SkipLast(1).All(double.IsInteger)
            ? null
            : (1 - (2 * side)) * parts.Select((part, i) => part / Math.Pow(60, i)).Sum();
    }

    [GeneratedRegex(
        """^(?<side>[NSEW])? ?(?:(?<part>(?>[0-9]{1,3})(?>\.[0-9]+)?)(?![0-9])[°º'′’"″” ]{0,3}){1,3}(?<side>[NSEW])?$""")]
    private static partial Regex Angle();
}
