using System;

namespace EmsNav.Core.Nmea;

/// <summary>Finds the fixes in a receiver's bytes, however they are split and whatever lies between. Allocates nothing.</summary>
/// <remarks>
/// RMC, from any talker, has the status, date, time, position, speed and course together. The other sentences are read only
/// while the receiver sends no RMC with a date.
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
    private const int NameLetters = 5;
    private const int Incomplete = -1;
    private const byte EndMark = 255;

    private const int Rmc = ('R' << 16) | ('M' << 8) | 'C';
    private const int Gga = ('G' << 16) | ('G' << 8) | 'A';
    private const int Gns = ('G' << 16) | ('N' << 8) | 'S';
    private const int Vtg = ('V' << 16) | ('T' << 8) | 'G';
    private const int Zda = ('Z' << 16) | ('D' << 8) | 'A';

    /// <summary>A receiver that has sent this much with no RMC has stopped sending it.</summary>
    private const int RmcPatienceBytes = 4096;

    // After the waiting bytes come a zero and five end marks, which stop the two hot loops with no test of the position.
    private readonly byte[] _text = new byte[MaxSentenceBytes + MaxAddBytes + 1 + NameLetters];
    private readonly int[] _commas = new int[MaxFields + 1];
    private readonly RmcDecoder _rmc;
    private readonly EpochAssembler _assembler;
    private readonly Fix _decoded = new();
    private int _bytesSinceRmc = RmcPatienceBytes;

    /// <summary>No sentence that is yet to be read starts before here.</summary>
    private int _start;
    private int _end;

    /// <param name="earliestDay">Days since 1970. An earlier date is moved on by whole GPS rollovers of 1,024 weeks.</param>
    public NmeaParser(int earliestDay)
    {
        var fields = new SentenceFields(_text, _commas);
        _rmc = new RmcDecoder(fields, earliestDay);
        _assembler = new EpochAssembler(fields, earliestDay);
    }

    /// <summary>Takes the next bytes. <see cref="Next"/> must have returned false since the last were added.</summary>
    public void Add(byte[] bytes, int offset, int count)
    {
        byte[] text = _text;
        int end = _end - _start;
        Array.Copy(text, _start, text, 0, end);
        Array.Copy(bytes, offset, text, end, count);
        _start = 0;
        end += count;
        _end = end;
        _bytesSinceRmc += _bytesSinceRmc < RmcPatienceBytes ? count : 0;
        text[end] = 0;
        text[end + 1] = text[end + 2] = text[end + 3] = text[end + 4] = text[end + 5] = EndMark;
    }

    /// <summary>Fills in the next fix among the bytes added so far; false, leaving it as it was, when there is none.</summary>
    public bool Next(Fix fix) => _bytesSinceRmc < RmcPatienceBytes ? NextRmc(fix) : NextOfAnyKind(fix);

    /// <summary>The quick way, for a receiver that is known to send RMC.</summary>
    private bool NextRmc(Fix fix)
    {
        byte[] text = _text;
        int last = _end - HeadBytes;

        // Every fifth byte is enough to meet one letter of a name such as "GPRMC", and digits and commas all sort below letters.
        for (int at = _start; ;)
        {
            if (text[at += NameLetters] < 'A')
            {
                continue;
            }

            // It is of use only as one of "RMC", or of the two letters before them.
            if ((int)text[at] is not ('R' or 'M' or 'C' or EndMark) && text[at + 1] != 'R' && text[at + 2] != 'R')
            {
                continue;
            }

            int start = at - 1;
            while (text[start] >= 'A' && start > at - NameLetters)
            {
                start--;
            }

            if (start > last)
            {
                break;
            }

            int fields = text[start + 3] == 'R' && text[start] == '$' && KindAt(text, start) == Rmc ? Split(text, start) : 0;
            if (fields == Incomplete)
            {
                _start = start;
                return false;
            }

            if (fields > 0)
            {
                at = _commas[fields];
                _start = at;
                if (TakeRmc(fields, fix))
                {
                    return true;
                }

                if (_bytesSinceRmc >= RmcPatienceBytes)
                {
                    return NextOfAnyKind(fix);
                }
            }
        }

        _start = _start > last ? _start : last + 1;
        return false;
    }

    private bool NextOfAnyKind(Fix fix)
    {
        byte[] text = _text;
        int last = _end - HeadBytes, start = _start;
        while (!_assembler.Next(fix))
        {
            while (start <= last && text[start] != '$')
            {
                start++;
            }

            int kind = start <= last ? KindAt(text, start) : 0;
            int fields = kind is Rmc or Gga or Gns or Vtg or Zda ? Split(text, start) : 0;
            if (start > last || fields == Incomplete)
            {
                _start = start;
                return false;
            }

            _start = start = fields == 0 ? start + 1 : _commas[fields];
            switch (fields == 0 ? 0 : kind)
            {
                case Rmc when TakeRmc(fields, fix):
                    return true;
                case Rmc when _bytesSinceRmc < RmcPatienceBytes:
                    return NextRmc(fix);
                case Gga:
                    _assembler.AddGga(fields);
                    break;
                case Gns:
                    _assembler.AddGns(fields);
                    break;
                case Vtg:
                    _assembler.AddVtg(fields);
                    break;
                case Zda:
                    _assembler.AddZda(fields);
                    break;
            }
        }

        return true;
    }

    /// <summary>An RMC that says there is no fix is believed too, whatever the other sentences say.</summary>
    private bool TakeRmc(int fields, Fix fix)
    {
        bool isFix = _rmc.Decode(fields, _decoded);
        if (isFix && !_decoded.HasDate)
        {
            _bytesSinceRmc = RmcPatienceBytes;
            _assembler.AddUndatedRmc(_decoded);
            return false;
        }

        if (_bytesSinceRmc >= RmcPatienceBytes)
        {
            _assembler.Reset();
        }

        _bytesSinceRmc = 0;
        if (isFix)
        {
            fix.CopyFrom(_decoded);
        }

        return isFix;
    }

    /// <summary>
    /// The three letters that name the sentence at a dollar; 0 for a maker's own, such as Garmin's PGRMC, which starts with P.
    /// </summary>
    private static int KindAt(byte[] text, int at) =>
        text[at + 6] == ',' && text[at + 1] != 'P' ? (text[at + 3] << 16) | (text[at + 4] << 8) | text[at + 5] : 0;

    /// <summary>A character that is no digit gives a value that no checksum has.</summary>
    private static int HexDigit(int character) => character switch
    {
        >= '0' and <= '9' => character - '0',
        >= 'A' and <= 'F' => character - 'A' + 10,
        >= 'a' and <= 'f' => character - 'a' + 10,
        _ => 256,
    };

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

            // The commas were left out of the sum, and cancel in pairs.
            sum ^= (fields & 1) * ',';
            return character == '*' && sum == (HexDigit(text[at + 1]) << 4) + HexDigit(text[at + 2]) ? fields : 0;
        }

        return 0;
    }
}
