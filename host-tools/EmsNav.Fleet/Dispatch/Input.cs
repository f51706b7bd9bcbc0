using System.Runtime.CompilerServices;
using EmsNav.Files.Geometry;
using EmsNav.Files.Input;
using EmsNav.Fleet.Hosting;

namespace EmsNav.Fleet.Dispatch;

/// <summary>Checks the values of a request. A refusal names the field after the expression that was passed.</summary>
internal static class Input
{
    /// <summary>Another system's clock may be this far ahead of the server's.</summary>
    private const long SkewMs = 60_000;
    private const long YearMs = 366L * 24 * 3600 * 1000;

    public static Point Place(double lat, double lon) => lat is >= -90 and <= 90 && lon is >= -180 and <= 180
        ? new Point((int)Math.Round(lat * 1e6), (int)Math.Round(lon * 1e6))
        : throw RefusalException.Invalid("lat must be from -90 to 90, and lon from -180 to 180.");

    public static Point? OptionalPlace(double? lat, double? lon) => (lat, lon) switch
    {
        (null, null) => null,
        (double latitude, double longitude) => Place(latitude, longitude),
        _ => throw RefusalException.Invalid("Give both lat and lon, or neither."),
    };

    public static int InRange(int value, int least, int most, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value >= least && value <= most
            ? value
            : throw RefusalException.Invalid($"{FieldOf(name)} must be from {least} to {most}.");

    /// <summary>
    /// The text on one line, without control characters. Markup is kept as it is: it is only ever shown as text.
    /// </summary>
    public static string Text(string? text, int maxLength, [CallerArgumentExpression(nameof(text))] string name = "") =>
        text is null || text.Length <= maxLength
            ? Excerpt.Of(text, maxLength)
            : throw RefusalException.Invalid($"{FieldOf(name)} may have at most {maxLength} characters.");

    /// <summary>The milliseconds of a time in the last year. A local time that was sent as UTC is often caught here.</summary>
    public static long Past(DateTime time, long nowMs, string name) => time.Ms() is long ms && ms <= nowMs + SkewMs
        && ms >= nowMs - YearMs
        ? Math.Min(ms, nowMs)
        : throw RefusalException.Invalid($"{name} must be in the past, and within a year. A time with no offset is in UTC.");

    private static string FieldOf(string expression) => expression.Split('.')[^1].ToLowerInvariant();

    /// <summary>Degrees from north, with 360 as 0.</summary>
    public static int? Heading(int? degrees) => degrees is int heading ? InRange(heading, 0, 360) % 360 : null;
}
