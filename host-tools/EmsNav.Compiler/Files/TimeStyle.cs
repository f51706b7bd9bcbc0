using System.Globalization;
using System.Text.RegularExpressions;
using NodaTime;

namespace EmsNav.Compiler.Files;

/// <summary>Reads ISO 8601 and Unix times, and others only where the user has said what they mean.</summary>
/// <param name="Zone">The zone of times that have no offset.</param>
/// <param name="DayFirst">Whether 02/03/2026 is in March.</param>
/// <param name="HasOptions">The command has <c>--time-zone</c> and <c>--date-order</c>, so errors may point to them.</param>
internal sealed partial record TimeStyle(DateTimeZone? Zone = null, bool? DayFirst = null, bool HasOptions = false)
{
    private const string Example = "2026-03-02T08:30:00Z";
    private const string Clock = @"(?:(?:T| +)(?<h>[0-9]{1,2})(?::?(?<m>[0-9]{2})(?::?(?<s>[0-9]{2}(?:[.,][0-9]+)?))?)?"
        + @" ?(?<half>[AP]M)? ?(?<zone>Z|UTC|GMT|(?<sign>[-+])(?<zh>[0-9]{2})(?::?(?<zm>[0-5][0-9]))?)?)?";

    public static TimeStyle Plain { get; } = new();

    /// <summary>The moment that the text names; or null, with a fault that goes on from "time is X, ".</summary>
    public DateTimeOffset? Parse(ReadOnlySpan<char> text, out string fault)
    {
        fault = $"which is not a time such as {Example}, or Unix seconds or milliseconds";
        if (double.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out double unix))
        {
            // From the 1980s to 2100, in which no date written as bare digits falls.
            return unix is >= 4e8 and < 4.1e9 ? DateTimeOffset.FromUnixTimeMilliseconds((long)Math.Round(unix * 1000))
                : unix is >= 4e11 and < 4.1e12 ? DateTimeOffset.FromUnixTimeMilliseconds((long)unix)
                : null;
        }

        Match match = Written().Match(text.ToString());
        if (!match.Success)
        {
            return null;
        }

        int Part(string name) =>
            match.Groups[name] is { Success: true } part ? int.Parse(part.ValueSpan, CultureInfo.InvariantCulture) : 0;
        (int month, int day) = (Part("a"), Part("b"));
        if (match.Groups["mark"] is { Success: true } mark)
        {
            if ((DayFirst ?? (mark.Value == "." ? true : null)) is not bool dayFirst)
            {
                fault = $"which could have the day or the month first; write it as {Example}"
                    + (HasOptions ? ", or give --date-order dmy or mdy" : "");
                return null;
            }

            (month, day) = dayFirst ? (day, month) : (month, day);
        }

        int year = Part("y"), hour = Part("h"), offsetMinutes = (Part("zh") * 60) + Part("zm");
        if (match.Groups["half"] is { Success: true } half)
        {
            hour = hour > 12 ? int.MaxValue : (hour % 12) + (half.Value[0] is 'P' or 'p' ? 12 : 0);
        }

        double seconds = match.Groups["s"] is { Success: true } s
            ? double.Parse(s.Value.Replace(',', '.'), CultureInfo.InvariantCulture)
            : 0;
        if (year is < 1900 or > 9000 || month is < 1 or > 12 || day < 1 || day > DateTime.DaysInMonth(year, month) || hour > 24
            || Part("m") > 59 || seconds >= 61 || (hour == 24 && Part("m") + seconds > 0) || offsetMinutes > 14 * 60)
        {
            fault = "which is not on the calendar or the clock";
            return null;
        }

        DateTime clock = new DateTime(year, month, day)
            .AddMilliseconds(Math.Round(((hour * 3600) + (Part("m") * 60) + seconds) * 1000));
        return match.Groups["zone"].Success
            ? new DateTimeOffset(clock, TimeSpan.FromMinutes(match.Groups["sign"].Value == "-" ? -offsetMinutes : offsetMinutes))
            : InZone(clock, out fault);
    }

    private DateTimeOffset? InZone(DateTime clock, out string fault)
    {
        if (Zone is null)
        {
            fault = $"which has no time zone; write it as {Example} or with an offset such as +01:00"
                + (HasOptions ? ", or give --time-zone" : "");
            return null;
        }

        NodaTime.TimeZones.ZoneLocalMapping moments = Zone.MapLocal(LocalDateTime.FromDateTime(clock));
        fault = moments.Count == 1 ? ""
            : $"which {(moments.Count == 0 ? "is skipped" : "comes twice")} when the clocks change in {Zone.Id}; "
                + "write it with its offset";
        return moments.Count == 1 ? moments.Single().ToInstant().ToDateTimeOffset() : null;
    }

    [GeneratedRegex(
        "^(?:(?<y>[0-9]{4})(?:[-/](?<a>[0-9]{1,2})[-/](?<b>[0-9]{1,2})|(?<a>[0-9]{2})(?<b>[0-9]{2})(?=T))"
        + "|(?<a>[0-9]{1,2})(?<mark>[-/.])(?<b>[0-9]{1,2})[-/.](?<y>[0-9]{4}))" + Clock + "$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Written();
}
