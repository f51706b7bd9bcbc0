using System;
using EmsNav.Unit.Wording;

namespace EmsNav.Unit.Screens;

/// <summary>Writes distances and times as a driver reads them, into one reused buffer.</summary>
internal sealed class Figures(Words words)
{
    private const int DecimetresPerMile = 16093;
    private const int SecondsPerDay = 86400;

    public readonly char[] Text = new char[24 + Words.MaxLength];

    /// <summary>How many of the characters last written are the number, before the space and the unit.</summary>
    public int NumberLength { get; private set; }

    /// <summary>
    /// Writes "80 m", "450 yd", "2.4 mi" or "12 km", and returns its length. Coarser with distance, so that it holds still.
    /// </summary>
    public int Distance(int decimetres, bool usesMiles)
    {
        int small = usesMiles ? (int)((long)decimetres * 1000 / 9144) : decimetres / 10;
        if (small < (usesMiles ? 475 : 975))
        {
            int step = small < 200 ? 10 : 50;
            return Append(usesMiles ? Word.Yards : Word.Metres, Number((small + (step / 2)) / step * step, 0, 1));
        }

        int whole = usesMiles ? DecimetresPerMile : 10000;
        int tenths = (int)((((long)decimetres * 10) + (whole / 2)) / whole);
        int length = Number(tenths < 100 ? tenths / 10 : (tenths + 5) / 10, 0, 1);
        if (tenths < 100)
        {
            Text[length] = '.';
            length = Number(tenths % 10, length + 1, 1);
        }

        return Append(usesMiles ? Word.Miles : Word.Kilometres, length);
    }

    /// <summary>Writes "7 min" or "1 h 05", never under a minute, and returns its length.</summary>
    public int Duration(int seconds)
    {
        int minutes = seconds < 60 ? 1 : (seconds + 30) / 60;
        return minutes < 60 ? Append(Word.Minutes, Number(minutes, 0, 1))
            : Number(minutes % 60, Prefix(Word.Hours, Space(Number(minutes / 60, 0, 1))), 2);
    }

    /// <summary>Writes "6-9 min" and returns its length, or 0 if both times come to the same minute.</summary>
    public int Range(int fromSeconds, int toSeconds)
    {
        int from = fromSeconds < 60 ? 1 : (fromSeconds + 30) / 60, to = (toSeconds + 30) / 60;
        int length = Number(from, 0, 1);
        Text[length] = '-';
        return to > from ? Append(Word.Minutes, Number(to, length + 1, 1)) : 0;
    }

    /// <summary>Writes a time of day, "09:05", and returns its length.</summary>
    public int Clock(int seconds)
    {
        int minutes = seconds % SecondsPerDay / 60;
        Text[Number(minutes / 60, 0, 2)] = ':';
        return Number(minutes % 60, 3, 2);
    }

    /// <summary>Writes "NE 047°" and returns its length.</summary>
    public int Bearing(int degrees)
    {
        int length = Number(degrees, Prefix(Word.Compass + ((degrees + 22) / 45 % 8), 0), 3);
        Text[length] = '°';
        return length + 1;
    }

    /// <summary>
    /// Writes a number that is not negative at a position, with at least so many digits, and returns the position after it.
    /// </summary>
    public int Number(int value, int at, int digits)
    {
        int count = 1;
        for (int rest = value; rest >= 10; rest /= 10)
        {
            count++;
        }

        int end = at + (count > digits ? count : digits);
        for (int i = end - 1; i >= at; i--, value /= 10)
        {
            Text[i] = (char)('0' + (value % 10));
        }

        return end;
    }

    /// <summary>Writes a space and a unit's word after a number, and returns the position after them.</summary>
    public int Append(int unit, int at)
    {
        NumberLength = at;
        Text[at] = ' ';
        return Copy(unit, at + 1);
    }

    /// <summary>Writes a word and a space at a position, and returns the position after them.</summary>
    public int Prefix(int word, int at) => Space(Copy(word, at));

    private int Space(int at)
    {
        Text[at] = ' ';
        return at + 1;
    }

    private int Copy(int word, int at)
    {
        char[] letters = words.Letters[word];
        Array.Copy(letters, 0, Text, at, letters.Length);
        return at + letters.Length;
    }
}
