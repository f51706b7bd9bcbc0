using System;
using System.Collections;
using EmsNav.Unit.Names;

namespace EmsNav.Conformance.Driving;

/// <summary>Makes the datagrams that come back for a query, in order.</summary>
internal delegate byte[][] NameAnswerer(byte[] query);

/// <summary>A name server that a case scripts. Waiting for it in vain moves the board's clock on.</summary>
internal sealed class StandInNameServer(StandInBoard board) : IDnsSocket
{
    private byte[][] _coming = new byte[0][];
    private int _next;

    /// <summary>Null for silence.</summary>
    public NameAnswerer? Answer { get; set; }
    public ArrayList Queries { get; } = new();

    /// <summary>A query turned into its reply. The records are in hexadecimal, with any text between single quotes.</summary>
    public static byte[] Reply(byte[] query, int answers, string records, int error = 0)
    {
        byte[] added = BytesOf(records);
        byte[] reply = new byte[query.Length + added.Length];
        Array.Copy(query, reply, query.Length);
        Array.Copy(added, 0, reply, query.Length, added.Length);
        reply[2] = 0x81;
        reply[3] = (byte)(0x80 | error);
        reply[7] = (byte)answers;
        return reply;
    }

    public static byte[] BytesOf(string text)
    {
        const string Digits = "0123456789abcdef";
        char[] characters = text.ToCharArray();
        byte[] bytes = new byte[characters.Length];
        int count = 0;
        bool isText = false;
        for (int at = 0; at < characters.Length; at++)
        {
            if (characters[at] == '\'')
            {
                isText = !isText;
            }
            else if (isText)
            {
                bytes[count++] = (byte)characters[at];
            }
            else if (characters[at] != ' ')
            {
                bytes[count++] = (byte)((Digits.IndexOf(characters[at]) << 4) | Digits.IndexOf(characters[++at]));
            }
        }

        byte[] start = new byte[count];
        Array.Copy(bytes, start, count);
        return start;
    }

    public void Send(byte[] query, int attempt)
    {
        Queries.Add(query);
        _coming = Answer == null ? new byte[0][] : Answer(query);
        _next = 0;
    }

    public byte[]? Receive(int waitMilliseconds)
    {
        if (_next < _coming.Length)
        {
            return _coming[_next++];
        }

        board.UptimeMilliseconds += waitMilliseconds;
        return null;
    }

    public void Close() => _coming = new byte[0][];
}
