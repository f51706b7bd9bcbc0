using System;
using EmsNav.Core.Geometry;

namespace EmsNav.Core.Nmea;

/// <summary>Reads the fields of the sentence that has just been split. They count from 0, after its name.</summary>
/// <param name="text">The buffer that sentences lie in.</param>
/// <param name="commas">Where each field's leading comma is; the entry after the last field is the asterisk.</param>
internal sealed class SentenceFields(byte[] text, int[] commas)
{
    private const int MaxWholeDigits = 6;
    private const int MaxKnotsE2 = 30_000;
    private const int Unsound = int.MinValue;

    // The last position that was read.
    public int LatitudeE6;
    public int LongitudeE6;

    /// <summary>Modes N, E, M and S are no fix, an estimate, a typed position and a simulator.</summary>
    public static bool IsMeasuredMode(int letter) => letter is 'A' or 'D' or 'F' or 'R' or 'P';

    /// <summary>Centimetres a second from hundredths of a knot, or <see cref="Fix.NoSpeed"/>.</summary>
    public static int SpeedOf(long knotsE2) =>
        knotsE2 is >= 0 and <= MaxKnotsE2 ? (((int)knotsE2 * 463) + 450) / 900 : Fix.NoSpeed;

    public int Length(int field) => commas[field + 1] - commas[field] - 1;

    /// <summary>A field of six characters or more, and what follows it, with the first in the lowest byte.</summary>
    public long EightBytes(int field) => BitConverter.ToInt64(text, commas[field] + 1);

    public int Character(int field, int index) => text[commas[field] + 1 + index];

    /// <summary>A field's one letter; 0 if it is empty and -1 if it is longer.</summary>
    public int Letter(int field)
    {
        int at = commas[field] + 1;
        int length = commas[field + 1] - at;
        if (length == 1)
        {
            return text[at];
        }

        return length == 0 ? 0 : -1;
    }

    /// <summary>Reads the four fields of a position. False if it is unsound, or is the 0,0 that stands for none.</summary>
    public bool ReadPosition(int field)
    {
        int latitude = LatitudeE6 = Angle(field, 90, 'N', 'S');
        int longitude = LongitudeE6 = Angle(field + 2, 180, 'E', 'W');
        return latitude != Unsound && longitude != Unsound && (latitude | longitude) != 0;
    }

    /// <summary>Milliseconds since midnight from hhmmss.sss; -1 if unsound. A leap second is allowed.</summary>
    public int TimeOfDay(int field)
    {
        long stamp = Number(field, 3);
        if (stamp is < 0 or >= 240_000_000 || Length(field) < 6)
        {
            return -1;
        }

        int time = (int)stamp;
        int minutes = time / 100_000 % 100, milliseconds = time % 100_000;
        return minutes > 59 || milliseconds >= 61_000 ? -1 : (((time / 10_000_000 * 60) + minutes) * 60_000) + milliseconds;
    }

    /// <summary>Whole degrees, or <see cref="Geo.NoHeading"/>.</summary>
    public int Heading(int field)
    {
        long tenths = Number(field, 1);
        return tenths is >= 0 and <= 3600 ? ((int)tenths + 5) / 10 % 360 : Geo.NoHeading;
    }

    /// <summary>
    /// A field's unsigned decimal with so many places kept, as a whole number; -1 if it is empty or anything else.
    /// </summary>
    public long Number(int field, int places)
    {
        byte[] bytes = text;
        int start = commas[field] + 1, end = commas[field + 1], at = start;
        int whole = 0, digit = bytes[at] - '0';
        while ((uint)digit <= 9)
        {
            whole = (whole * 10) + digit;
            digit = bytes[++at] - '0';
        }

        bool hasPoint = digit == '.' - '0';
        bool hasNoDigits = end - start == (hasPoint ? 1 : 0);
        if (at - start > MaxWholeDigits || hasNoDigits || (at < end && !hasPoint))
        {
            return -1;
        }

        // What ends the field is no digit, so the loop need not test its position.
        long value = whole;
        int kept = at + places;
        while (hasPoint && (uint)(digit = bytes[++at] - '0') <= 9)
        {
            if (at <= kept)
            {
                value = (value * 10) + digit;
            }
        }

        for (int missing = hasPoint ? kept + 1 - at : places; missing > 0; missing--)
        {
            value *= 10;
        }

        return at == end ? value : -1;
    }

    /// <summary>Millionths of a degree from degrees and minutes and the hemisphere after them.</summary>
    private int Angle(int field, int maxDegrees, int positive, int negative)
    {
        long value = Number(field, 5);
        int minutesE5 = (int)(value % 10_000_000);
        int hemisphere = Letter(field + 1);
        bool isInRange = value >= 0 && value <= (long)maxDegrees * 10_000_000 && minutesE5 < 6_000_000;
        if (!isInRange || (hemisphere != positive && hemisphere != negative))
        {
            return Unsound;
        }

        int angle = ((int)(value / 10_000_000) * 1_000_000) + ((minutesE5 + 3) / 6);
        return hemisphere == positive ? angle : -angle;
    }
}
