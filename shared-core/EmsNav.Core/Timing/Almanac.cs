using EmsNav.Core.Geometry;

namespace EmsNav.Core.Timing;

/// <summary>Local time and daylight. Times are seconds since 1970, in UTC.</summary>
internal static class Almanac
{
    private const int DaySeconds = 86_400;

    /// <summary>The sine of 3 degrees, times 32,768: with the sun that far down, headlights are on.</summary>
    private const int DuskQ15 = 1715;

    /// <summary>Whether the sun is down. Leaving out the equation of time makes it up to a quarter of an hour out.</summary>
    public static bool IsNight(long seconds, int latitudeE6, int longitudeE6)
    {
        // The sun is furthest south about ten days before each new year.
        int yearAngleE6 = (int)((seconds + (10 * DaySeconds)) % 31_556_926 * 360_000_000 / 31_556_926);
        int declinationE6 = (int)(-23_440_000L * Geo.CosineQ15(yearAngleE6) / 32768);
        int hourAngleE6 = (int)(seconds % DaySeconds * 360_000_000 / DaySeconds) - 180_000_000 + longitudeE6;
        int sines = Geo.CosineQ15(90_000_000 - latitudeE6) * Geo.CosineQ15(90_000_000 - declinationE6) / 32768;
        int cosines = Geo.CosineQ15(latitudeE6) * Geo.CosineQ15(declinationE6) / 32768;
        return sines + (cosines * Geo.CosineQ15(hourAngleE6) / 32768) < -DuskQ15;
    }

    /// <summary>The seconds to add to UTC, for a zone with this standard offset and rule.</summary>
    public static int OffsetSeconds(long seconds, int standardMinutes, SummerTime rule)
    {
        // Years are counted from March 1968, so that a leap day is the last of its year. That holds until 2100.
        int standard = standardMinutes * 60;
        int years = ((((int)(seconds / DaySeconds) + 671) * 4) + 3) / 1461;
        int march = (years * 1461 / 4) - 671;
        bool isSummer = rule == SummerTime.Europe
            ? seconds >= SundayFrom(march + 24) + 3600 && seconds < SundayFrom(march + 238) + 3600
            : rule == SummerTime.NorthAmerica
                && seconds + standard >= SundayFrom(march + 7) + 7200 && seconds + standard < SundayFrom(march + 245) + 3600;
        return standard + (isSummer ? 3600 : 0);
    }

    /// <summary>The start of the first Sunday on or after a day since 1970.</summary>
    private static long SundayFrom(int day) => (long)(day + 6 - ((day + 3) % 7)) * DaySeconds;
}
