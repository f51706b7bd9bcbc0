using EmsNav.Core.Geometry;

namespace EmsNav.Core.Nmea;

/// <summary>Turns the fields of an RMC sentence into a fix, and refuses any that is not a measured, possible position.</summary>
/// <param name="text">The buffer that sentences lie in.</param>
/// <param name="commas">Where each field's leading comma is; the entry after the last field is the asterisk.</param>
/// <param name="earliestDay">Days since 1970. An earlier date is taken to have lost a GPS week rollover.</param>
internal sealed class RmcDecoder(byte[] text, int[] commas, int earliestDay)
{
    /// <summary>GPS counts weeks in ten bits, so an old receiver's date falls back by this many days.</summary>
    public const int RolloverDays = 1024 * 7;

    private const int Time = 0, Status = 1, Latitude = 2, Longitude = 4, Speed = 6, Course = 7, Date = 8, Mode = 11;
    private const int DayMilliseconds = 86_400_000;
    private const int MidnightMilliseconds = 5000;
    private const int MaxKnotsE2 = 30_000;

    private long _lastMilliseconds;

    /// <summary>Fills in the fix and returns true, or leaves it as it was.</summary>
    public bool Decode(int fieldCount, Fix fix)
    {
        // Modes N, E, M and S are no fix, an estimate, a typed position and a simulator. Before NMEA 2.3 there is no mode.
        if (fieldCount <= Date || Letter(Status) != 'A'
            || (fieldCount > Mode && Letter(Mode) is not (0 or 'A' or 'D' or 'F' or 'R' or 'P')))
        {
            return false;
        }

        int latitude = Angle(Latitude, 90, 'N', 'S');
        int longitude = Angle(Longitude, 180, 'E', 'W');
        if (latitude == int.MinValue || longitude == int.MinValue || (latitude == 0 && longitude == 0))
        {
            return false;
        }

        // A receiver may give one epoch under several talkers, and one that has hung repeats its last.
        long utc = UtcMilliseconds();
        if (utc < 0 || utc == _lastMilliseconds)
        {
            return false;
        }

        long knotsE2 = Number(Speed, 2);
        long courseE1 = Number(Course, 1);
        _lastMilliseconds = utc;
        fix.UtcMilliseconds = utc;
        fix.LatitudeE6 = latitude;
        fix.LongitudeE6 = longitude;
        fix.SpeedCentimetresPerSecond = knotsE2 is >= 0 and <= MaxKnotsE2 ? (((int)knotsE2 * 463) + 450) / 900 : Fix.NoSpeed;
        fix.HeadingDegrees = courseE1 is >= 0 and <= 3600 ? ((int)courseE1 + 5) / 10 % 360 : Geo.NoHeading;
        return true;
    }

    /// <summary>Days since 1970 of a date written ddmmyy, from 1980 to 2079; -1 if there is no such day.</summary>
    private static int DayOf(int date)
    {
        int day = date / 10_000, month = date / 100 % 100, year = date % 100;
        int monthDays = month == 2 ? ((year & 3) == 0 ? 29 : 28) : 30 + ((month + (month >> 3)) & 1);
        if (month is < 1 or > 12 || day < 1 || day > monthDays)
        {
            return -1;
        }

        // Counted from March 1968, a leap day is always the last of its year.
        int years = year + (year < 80 ? 32 : -68) - (month < 3 ? 1 : 0);
        return (years * 1461 / 4) + (((153 * ((month + 9) % 12)) + 2) / 5) + day - 672;
    }

    private long UtcMilliseconds()
    {
        long stamp = Number(Time, 3);
        int day = commas[Date + 1] - commas[Date] == 7 ? DayOf((int)Number(Date, 0)) : -1;
        if (stamp is < 0 or >= 240_000_000 || day < 0 || commas[Time + 1] - commas[Time] < 7)
        {
            return -1;
        }

        int time = (int)stamp;
        int minutes = time / 100_000 % 100;
        if (minutes > 59 || time % 100_000 >= 61_000)
        {
            return -1;
        }

        while (day < earliestDay)
        {
            day += RolloverDays;
        }

        time = (((time / 10_000_000 * 60) + minutes) * 60_000) + (time % 100_000);
        long utc = ((long)day * DayMilliseconds) + time;

        // Some receivers change the date a moment before or after the time passes midnight.
        long step = utc - _lastMilliseconds;
        if (time < MidnightMilliseconds && step is >= -DayMilliseconds and < (2 * MidnightMilliseconds) - DayMilliseconds)
        {
            return utc + DayMilliseconds;
        }

        bool isEarly = time > DayMilliseconds - MidnightMilliseconds
            && step is >= DayMilliseconds and < DayMilliseconds + MidnightMilliseconds;
        return isEarly ? utc - DayMilliseconds : utc;
    }

    /// <summary>Millionths of a degree from degrees and minutes and the hemisphere after them; int.MinValue if unsound.</summary>
    private int Angle(int field, int maxDegrees, int positive, int negative)
    {
        long value = Number(field, 5);
        int minutesE5 = (int)(value % 10_000_000);
        int hemisphere = Letter(field + 1);
        if (value < 0 || value > (long)maxDegrees * 10_000_000 || minutesE5 >= 6_000_000
            || (hemisphere != positive && hemisphere != negative))
        {
            return int.MinValue;
        }

        int angle = ((int)(value / 10_000_000) * 1_000_000) + ((minutesE5 + 3) / 6);
        return hemisphere == positive ? angle : -angle;
    }

    /// <summary>A field's one letter; 0 if it is empty and -1 if it is longer.</summary>
    private int Letter(int field)
    {
        int at = commas[field] + 1;
        int length = commas[field + 1] - at;
        return length == 1 ? text[at] : length == 0 ? 0 : -1;
    }

    /// <summary>
    /// A field's unsigned decimal with so many places kept, as a whole number; -1 if it is empty or anything else.
    /// </summary>
    private long Number(int field, int places)
    {
        byte[] bytes = text;
        int start = commas[field] + 1, end = commas[field + 1], at = start;
        int whole = 0, digit;
        while ((digit = bytes[at] - '0') is >= 0 and <= 9)
        {
            whole = (whole * 10) + digit;
            at++;
        }

        if (at - start > 6 || (at < end ? bytes[at++] != '.' || end - start == 1 : at == start))
        {
            return -1;
        }

        long value = whole;
        for (; at < end; at++)
        {
            if ((digit = bytes[at] - '0') is < 0 or > 9)
            {
                return -1;
            }

            if (places-- > 0)
            {
                value = (value * 10) + digit;
            }
        }

        for (; places > 0; places--)
        {
            value *= 10;
        }

        return value;
    }
}
