using System.Globalization;
using System.Text.RegularExpressions;
using EmsNav.Files.Geometry;
using EmsNav.Files.Values;

namespace EmsNav.Fleet.Search;

/// <summary>Reads a position as callers, phones and maps give it.</summary>
internal static partial class CoordinateText
{
    private const string Separators = " ,;/";

    /// <summary>The letters of the British National Grid's squares, in five rows from the north.</summary>
    private const string SquareLetters = "ABCDEFGHJKLMNOPQRSTUVWXYZ";
    private const int SquareMetres = 100_000;

    private static readonly MapGrid BritishGrid = MapGrid.Named("EPSG:27700")!;

    public static Point? PointOf(double latitude, double longitude) => Math.Abs(latitude) <= 90 && Math.Abs(longitude) <= 180
        ? new Point((int)Math.Round(latitude * 1e6), (int)Math.Round(longitude * 1e6))
        : null;

    /// <summary>
    /// A latitude and a longitude, in degrees or with minutes and seconds, or in a map's link. If no hemisphere says which is
    /// which, they are also given the other way round.
    /// </summary>
    public static (Point? AsTyped, Point? Swapped) Degrees(string text)
    {
        string pair = Link().Match(text) is { Success: true } link
            ? $"{link.Groups["lat"]} {link.Groups["lon"]}"
            : Labels().Replace(text.ToUpperInvariant().Replace('−', '-').Replace('–', '-').Replace("DEG", "°"), " ").Trim();

        // Two whole numbers are likelier to be a flat and a house.
        for (int cut = 1; cut < pair.Length && Fraction().IsMatch(pair); cut++)
        {
            string first = pair[..cut].Trim(Separators.ToCharArray()), second = pair[cut..].Trim(Separators.ToCharArray());
            if ((Lettered(first, second) ?? Lettered(second, first)) is Point lettered)
            {
                return (lettered, null);
            }

            if (Separators.Contains(pair[cut]) && Signed(first) is double one && Signed(second) is double other)
            {
                return LongitudeFirst().IsMatch(text) ? (PointOf(other, one), null) : (PointOf(one, other), PointOf(other, one));
            }
        }

        return (null, null);
    }

    /// <summary>The middle of a square of the British National Grid, as in ST 343 880, or an easting and a northing.</summary>
    public static Point? BritishReference(string text)
    {
        Match match = GridReference().Match(text.Trim());
        string digits = string.Concat(match.Groups["digits"].Value.Where(char.IsDigit));
        string letters = match.Groups["letters"].Value.ToUpperInvariant();
        int half = digits.Length / 2;
        if (digits.Length % 2 != 0 || (letters == "" ? half != 6 : half is < 3 or > 5))
        {
            return null;
        }

        double unit = letters == "" ? 1 : Math.Pow(10, 5 - half);
        double Metres(string part) => (int.Parse(part, CultureInfo.InvariantCulture) + 0.5) * unit;
        double easting = Metres(digits[..half]), northing = Metres(digits[half..]);
        if (letters != "")
        {
            // The first letter picks a square of five by five smaller ones, and S is the one at the origin.
            int large = SquareLetters.IndexOf(letters[0]), small = SquareLetters.IndexOf(letters[1]);
            easting += ((((large % 5) - 2) * 5) + (small % 5)) * SquareMetres;
            northing += (((3 - (large / 5)) * 5) + (4 - (small / 5))) * SquareMetres;
        }

        (double latitude, double longitude) = BritishGrid.ToDegrees(northing, easting);
        return PointOf(latitude, longitude);
    }

    private static Point? Lettered(string latitude, string longitude) =>
        AngleText.Parse(latitude, "NS") is double north && AngleText.Parse(longitude, "EW") is double east
            ? PointOf(north, east)
            : null;

    /// <summary>One number, or degrees with their sign and then minutes.</summary>
    private static double? Signed(string text) => text.Contains(' ') && !text.AsSpan().ContainsAny('°', 'º')
        ? null
        : AngleText.Parse(text.StartsWith('-') ? $"S{text[1..]}" : $"N{text.TrimStart('+')}", "NS");

    [GeneratedRegex(
        @"(geo:|/@|[?&](q|ll|query|destination)=|\#map=\d+/|[?&]mlat=)(?<lat>-?\d+\.\d+)(,\s?|%2C|/|&mlon=)(?<lon>-?\d+\.\d+)",
        RegexOptions.IgnoreCase)]
    private static partial Regex Link();

    [GeneratedRegex(@"\b(LAT(ITUDE)?|LON(G(ITUDE)?)?|LNG|GPS)\b|[()\[\]:=]")]
    private static partial Regex Labels();

    [GeneratedRegex(@"^\W*(lon|lng)", RegexOptions.IgnoreCase)]
    private static partial Regex LongitudeFirst();

    [GeneratedRegex(@"\d\.\d|\d,\d+\D+\d+,\d|[°º]|[NS]\W*\d+ \d|\d \d+\W*[NS]")]
    private static partial Regex Fraction();

    [GeneratedRegex(@"^(?<letters>[HNOST][A-HJ-Z])? ?(?<digits>[0-9]{3,6}[ ,]{0,2}[0-9]{3,6})$", RegexOptions.IgnoreCase)]
    private static partial Regex GridReference();
}
