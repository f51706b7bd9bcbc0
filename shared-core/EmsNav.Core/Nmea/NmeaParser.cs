using System;

namespace EmsNav.Core.Nmea;

/// <summary>Finds the fixes in a receiver's bytes, however they are split and whatever lies between. Allocates nothing.</summary>
/// <remarks>
/// Only RMC is read, from any talker: it alone has the status, date, time, position, speed and course together.
/// </remarks>
internal sealed class NmeaParser
{
    /// <summary>The most that one <see cref="Add"/> takes.</summary>
    public const int MaxAddBytes = 512;

    /// <summary>The standard allows 82, which receivers with many decimals exceed.</summary>
    private const int MaxSentenceBytes = 128;
    private const int MaxFields = 16;

    /// <summary>The length of "$GPRMC,".</summary>
    private const int HeadBytes = 7;
    private const int Incomplete = -1;

    // After the waiting bytes come a zero and three 255s, which end the two hot loops without a test of the position.
    private readonly byte[] _text = new byte[MaxSentenceBytes + MaxAddBytes + 4];
    private readonly int[] _commas = new int[MaxFields + 1];
    private readonly RmcDecoder _decoder;

    /// <summary>No sentence that is yet to be read starts before here.</summary>
    private int _start;
    private int _end;

    /// <param name="earliestDay">Days since 1970. An earlier date is moved on by whole GPS rollovers of 1,024 weeks.</param>
    public NmeaParser(int earliestDay) => _decoder = new RmcDecoder(_text, _commas, earliestDay);

    /// <summary>Takes the next bytes. <see cref="Next"/> must have returned false since the last were added.</summary>
    public void Add(byte[] bytes, int offset, int count)
    {
        byte[] text = _text;
        int end = _end - _start;
        Array.Copy(text, _start, text, 0, end);
        Array.Copy(bytes, offset, text, end, count);
        _start = 0;
        _end = end += count;
        text[end] = 0;
        text[end + 1] = text[end + 2] = text[end + 3] = 255;
    }

    /// <summary>Fills in the next fix among the bytes added so far; false, leaving it as it was, when there is none.</summary>
    public bool Next(Fix fix)
    {
        byte[] text = _text;
        int last = _end - HeadBytes;
        for (int start = _start; start <= last;)
        {
            // Every third byte is enough to meet one letter of "RMC", and digits and commas all sort below them.
            int at = start + 2, letter;
            while ((letter = text[at += 3]) < 'C')
            {
            }

            start = at - (letter == 'R' ? 3 : letter == 'M' ? 4 : 5);
            if (start > last)
            {
                break;
            }

            if (letter is 'R' or 'M' or 'C' && IsRmc(text, start))
            {
                int fields = Split(text, start);
                if (fields == Incomplete)
                {
                    _start = start;
                    return false;
                }

                if (_decoder.Decode(fields, fix))
                {
                    _start = _commas[fields];
                    return true;
                }
            }

            start = at - 2;
        }

        _start = _start > last ? _start : last + 1;
        return false;
    }

    /// <summary>A talker that starts with P is a maker's own sentence, such as Garmin's PGRMC.</summary>
    private static bool IsRmc(byte[] text, int at) =>
        text[at] == '$' && text[at + 3] == 'R' && text[at + 4] == 'M' && text[at + 5] == 'C' && text[at + 6] == ','
        && text[at + 1] != 'P';

    private static int HexDigit(int character) =>
        character is >= '0' and <= '9' ? character - '0' : (character | 32) is >= 'a' and <= 'f' ? (character | 32) - 87 : 256;

    /// <summary>Notes where a sentence's fields are and returns how many: 0 if it is broken or fails its checksum.</summary>
    private int Split(byte[] text, int start)
    {
        int[] commas = _commas;
        int at = start, sum = 0, character;
        for (int fields = 0; fields <= MaxFields; fields++)
        {
            while ((character = text[++at]) > ',')
            {
                sum ^= character;
            }

            commas[fields] = at;
            if (character == ',')
            {
                sum ^= ',';
                continue;
            }

            if (at + 3 - start > MaxSentenceBytes)
            {
                return 0;
            }

            if (character == '*' ? at + 3 > _end : at == _end)
            {
                return Incomplete;
            }

            return character == '*' && sum == (HexDigit(text[at + 1]) << 4) + HexDigit(text[at + 2]) ? fields : 0;
        }

        return 0;
    }
}
