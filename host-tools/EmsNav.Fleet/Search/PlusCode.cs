using System.Text.RegularExpressions;
using EmsNav.Files.Geometry;

namespace EmsNav.Fleet.Search;

/// <summary>An Open Location Code, such as 9C3VH2QX+6X, or a short one without its first digits, as H2QX+6X.</summary>
internal sealed partial record PlusCode(string Text)
{
    private const string Digits = "23456789CFGHJMPQRVWX";
    private const int Base = 20;
    private const int DigitsBeforePlus = 8;

    // The first ten digits are pairs of latitude and longitude. Each later one picks a cell of a grid.
    private const int PairedDigits = 10;
    private const int GridRows = 5;
    private const int GridColumns = 4;

    /// <summary>How many digits a short code leaves out.</summary>
    public int MissingDigits => DigitsBeforePlus - Text.IndexOf('+');

    /// <summary>The code in a text, and the rest of the text; null if there is none.</summary>
    public static (PlusCode Code, string Remainder)? Find(string text) => Code().Match(text) is { Success: true } found
        ? (new PlusCode(found.Value.ToUpperInvariant()), text.Remove(found.Index, found.Length))
        : null;

    /// <summary>The middle of its area, or of the nearest to a place if it is short. Null if it is off the globe.</summary>
    public Point? Near(Point reference)
    {
        double repeatDegrees = Math.Pow(Base, 2 - (MissingDigits / 2));
        double south = 0, west = 0, height = repeatDegrees, width = repeatDegrees;
        foreach ((int i, char digit) in Text.Where(Digits.Contains).Index())
        {
            int value = Digits.IndexOf(digit), place = MissingDigits + i;
            if (place >= PairedDigits)
            {
                south += value / GridColumns * (height /= GridRows);
                west += value % GridColumns * (width /= GridColumns);
            }
            else if (place % 2 == 0)
            {
                south += value * (height /= Base);
            }
            else
            {
                west += value * (width /= Base);
            }
        }

        double latitude = south + (height / 2) - 90, longitude = west + (width / 2) - 180;
        if (MissingDigits > 0)
        {
            latitude += repeatDegrees * Math.Round(((reference.LatitudeE6 / 1e6) - latitude) / repeatDegrees);
            longitude += repeatDegrees * Math.Round(((reference.LongitudeE6 / 1e6) - longitude) / repeatDegrees);
            longitude = Math.IEEERemainder(longitude, 360);
        }

        return CoordinateText.PointOf(latitude, longitude);
    }

    [GeneratedRegex(
        @"(?<![\w+])(([2-9CFGHJMPQRVWX]{2}){1,4}\+[2-9CFGHJMPQRVWX]{2,7}|([2-9CFGHJMPQRVWX]{2}){2,4}\+"
        + @"|[2-9CFGHJMPQRVWX]{6}00\+)(?![\w+])",
        RegexOptions.IgnoreCase)]
    private static partial Regex Code();
}
