using System;
using EmsNav.Unit.Hardware;

namespace EmsNav.Unit.Names;

/// <summary>The search for one name's IPv4 address: writes its DNS queries and reads their replies.</summary>
/// <remarks>
/// A name is held as a string with a character for each byte of its labels and their lengths, in lower case. So two names can
/// be compared natively.
/// </remarks>
internal sealed class DnsLookup
{
    private const int FlagsAt = 2;
    private const int ErrorAt = 3;
    private const int QuestionsAt = 4;
    private const int AnswersAt = 6;
    private const int HeaderBytes = 12;
    private const int WantsRecursion = 0x01;
    private const int PlainReply = 0x80;
    private const int ReplyAndOpcodeBits = 0xF8;
    private const int ErrorBits = 0x0F;

    // A record's fields, counted from the end of its name. A question has the first two.
    private const int ClassAt = 2;
    private const int LifeAt = 4;
    private const int DataLengthAt = 8;
    private const int DataAt = 10;
    private const int AddressType = 1;
    private const int AliasType = 5;
    private const int InternetClass = 1;

    private const int AddressBytes = 4;
    private const int MaxLabelBytes = 63;
    private const int MaxNameBytes = 254;
    private const int PointerBits = 0xC0;
    private const int MaxAliases = 8;

    /// <summary>Set in each character of a name, because a zero would end the string on the unit.</summary>
    private const int NonZero = 0x100;

    private readonly char[] _letters = new char[MaxNameBytes];
    private readonly byte[] _id = new byte[2];
    private string _name;
    private byte[] _reply = null!;
    private int _at;

    /// <summary>Null until a reply has given it.</summary>
    public byte[]? Address;

    /// <summary>How long the address may be kept: the least of its own time to live and its aliases'.</summary>
    public int LifeSeconds = ushort.MaxValue;

    /// <summary>How many aliases have been followed. The next query asks for the last of them.</summary>
    public int Aliases;

    /// <summary>Throws if the text cannot be a host's name. A name with other letters must be in its xn-- form.</summary>
    public DnsLookup(string host)
    {
        int length = 0;
        foreach (string label in host.TrimEnd('.').Split('.'))
        {
            char[] text = label.ToCharArray();
            Require(text.Length is > 0 and <= MaxLabelBytes);
            _letters[length++] = Letter(text.Length);
            foreach (char character in text)
            {
                Require(character is > ' ' and <= '~');
                _letters[length++] = Letter(character);
            }
        }

        _name = new string(_letters, 0, length);
    }

    /// <summary>A query with a new random id. Replies to earlier ones no longer count.</summary>
    public byte[] NewQuery(IDigests digests)
    {
        char[] name = _name.ToCharArray();
        int end = HeaderBytes + name.Length + 1;
        byte[] query = new byte[end + LifeAt];
        digests.FillRandom(_id);
        Array.Copy(_id, query, _id.Length);
        query[FlagsAt] = WantsRecursion;
        query[QuestionsAt + 1] = 1;
        for (int i = 0; i < name.Length; i++)
        {
            query[HeaderBytes + i] = (byte)name[i];
        }

        query[end + 1] = AddressType;
        query[end + ClassAt + 1] = InternetClass;
        return query;
    }

    /// <summary>Takes what a datagram says, and returns true, if it is the reply to the last query. Never throws.</summary>
    public bool Read(byte[] datagram)
    {
        bool isReply = false;
        _reply = datagram;
        _at = HeaderBytes;
        try
        {
            isReply = datagram[0] == _id[0] && datagram[1] == _id[1] && (datagram[FlagsAt] & ReplyAndOpcodeBits) == PlainReply
                && Number(QuestionsAt) == 1 && ReadName() == _name && TypeAt(_at) == AddressType;
            if (isReply && (datagram[ErrorAt] & ErrorBits) == 0)
            {
                ReadAnswers(_at + LifeAt);
            }
        }
        catch (Exception)
        {
            // It is cut short or malformed. The whole records before that place stand.
        }

        return isReply;
    }

    private static char Letter(int code) => (char)(NonZero | (code is >= 'A' and <= 'Z' ? code + 'a' - 'A' : code));

    private static void Require(bool holds)
    {
        if (!holds)
        {
            throw new ArgumentException("Not a name.");
        }
    }

    private int Number(int at) => (_reply[at] << 8) | _reply[at + 1];

    private int TypeAt(int at) => Number(at + ClassAt) == InternetClass ? Number(at) : 0;

    private void ReadAnswers(int first)
    {
        _at = first;
        int left = Number(AnswersAt);
        while (left-- > 0 && Address == null)
        {
            int type = ReadName() == _name ? TypeAt(_at) : 0;
            int life = Number(_at + LifeAt) == 0 ? Number(_at + LifeAt + 2) : ushort.MaxValue;
            int length = Number(_at + DataLengthAt);
            _at += DataAt;
            if (type == AliasType && Aliases < MaxAliases)
            {
                // The records may come in any order, so the search for the alias starts at the first again.
                _name = ReadName();
                Aliases++;
                _at = first;
                left = Number(AnswersAt);
            }
            else if (type == AddressType && length == AddressBytes && _reply[_at] != 0)
            {
                // A server that blocks a name answers 0.0.0.0, which is passed over.
                Address = [_reply[_at], _reply[_at + 1], _reply[_at + 2], _reply[_at + 3]];
            }
            else
            {
                _at += length;
                continue;
            }

            LifeSeconds = life < LifeSeconds ? life : LifeSeconds;
        }
    }

    /// <summary>Reads a name and moves past it. A pointer must lead backwards, and a loop through labels overflows.</summary>
    private string ReadName()
    {
        int at = _at, length = 0, end = 0;
        for (int size = _reply[at]; size != 0; size = _reply[at])
        {
            if (size > MaxLabelBytes)
            {
                int target = Number(at) - (PointerBits << 8);
                Require(target >= HeaderBytes && target < at);
                end = end == 0 ? at + 2 : end;
                at = target;
                continue;
            }

            for (; size >= 0; size--)
            {
                _letters[length++] = Letter(_reply[at++]);
            }
        }

        _at = end == 0 ? at + 1 : end;
        return length == 0 ? "" : new string(_letters, 0, length);
    }
}
