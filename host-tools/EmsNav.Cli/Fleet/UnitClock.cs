using EmsNav.Core.Timing;
using NodaTime;

namespace EmsNav.Cli.Fleet;

/// <summary>A time zone as a unit's settings give it: a standard offset and one of the rules for summer time.</summary>
/// <param name="Offset">The standard offset; or the present one, if no rule fits.</param>
/// <param name="Rule">The value of <c>summer_time</c>.</param>
/// <param name="WrongFrom">When the unit's clock will go wrong, if the zone changes by a rule that it does not know.</param>
internal sealed record UnitClock(Offset Offset, string Rule, LocalDate? WrongFrom)
{
    private static readonly (SummerTime Rule, string Name)[] Rules =
        [(SummerTime.None, "none"), (SummerTime.Europe, "eu"), (SummerTime.NorthAmerica, "us")];

    public string[] Lines => [FormattableString.Invariant($"utc_offset = {Offset:+HH:mm}"), $"summer_time = {Rule}"];

    /// <summary>Tries each rule, by the unit's own code, on every hour of the coming year.</summary>
    public static UnitClock Of(DateTimeZone zone, Instant now)
    {
        Instant[] hours = [.. Enumerable.Range(0, 366 * 24).Select(hour => now + Duration.FromHours(hour))];
        Offset standard = hours.Min(zone.GetUtcOffset);
        bool Fits(SummerTime rule) => hours.All(hour =>
            Almanac.OffsetSeconds(hour.ToUnixTimeSeconds(), standard.Seconds / 60, rule) == zone.GetUtcOffset(hour).Seconds);
        return Array.Find(Rules, each => Fits(each.Rule)).Name is string name
            ? new UnitClock(standard, name, null)
            : new UnitClock(zone.GetUtcOffset(now), "none", zone.GetZoneInterval(now).IsoLocalEnd.Date);
    }
}
