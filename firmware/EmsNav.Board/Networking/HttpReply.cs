using System;
using System.IO;

namespace EmsNav.Board.Networking;

/// <summary>One HTTP/1 reply, read whole from a connection.</summary>
internal sealed class HttpReply
{
    public const int MaxBodyBytes = 32_768;

    /// <summary>For all the lines together: the status, the headers and the sizes of chunks.</summary>
    private const int MaxTextBytes = 16_384;

    /// <summary>Only the start of a line matters, so the rest of a long one is dropped.</summary>
    private const int KeptLineLength = 64;
    private const int Unknown = -1;

    private readonly Stream _stream;
    private readonly byte[] _buffer = new byte[1024];
    private readonly char[] _line = new char[KeptLineLength];
    private int _at;
    private int _end;
    private int _textBytes;
    private int _length;
    private bool _isChunked;

    /// <summary>Waits for the reply. Throws if it is malformed, too long or cut short.</summary>
    public HttpReply(Stream stream)
    {
        _stream = stream;
        do
        {
            ReadHead();
        }
        while (Status < 200);

        if (Status is 204 or 304)
        {
            return;
        }

        if (_isChunked)
        {
            ReadChunks();
        }
        else if (_length != Unknown)
        {
            Append(_length);
        }
        else
        {
            LeavesOpen = false;
            while (Fill())
            {
                Append(_end - _at);
            }
        }
    }

    public int Status { get; private set; }
    public byte[] Body { get; private set; } = [];

    /// <summary>Whether the connection can take another request.</summary>
    public bool LeavesOpen { get; private set; }

    private static void Require(bool holds)
    {
        if (!holds)
        {
            throw new IOException();
        }
    }

    private static int NumberOf(string text, int radix)
    {
        char[] digits = text.Trim().ToCharArray();
        Require(digits.Length > 0);
        int number = 0;
        foreach (char digit in digits)
        {
            int value = "0123456789abcdef".IndexOf(digit);
            number = (number * radix) + value;
            Require(value >= 0 && value < radix && number <= MaxBodyBytes);
        }

        return number;
    }

    private void ReadHead()
    {
        string[] first = ReadLine().Split(' ');
        Require(first.Length > 1 && first[0].StartsWith("http/1."));
        Status = NumberOf(first[1], 10);
        Require(Status >= 100);
        LeavesOpen = first[0] != "http/1.0";
        _length = Unknown;
        _isChunked = false;
        for (string line = ReadLine(); line.Length > 0; line = ReadLine())
        {
            if (line.StartsWith("content-length:"))
            {
                _length = NumberOf(line.Substring(line.IndexOf(':') + 1), 10);
            }

            _isChunked |= line.StartsWith("transfer-encoding:") && line.Contains("chunked");
            LeavesOpen &= !(line.StartsWith("connection:") && line.Contains("close"));
        }
    }

    private void ReadChunks()
    {
        for (int size = ReadChunkSize(); size > 0; size = ReadChunkSize())
        {
            Append(size);
            Require(ReadLine().Length == 0);
        }

        while (ReadLine().Length > 0)
        {
            // Trailers say nothing that the unit needs.
        }
    }

    private int ReadChunkSize() => NumberOf(ReadLine().Split(';')[0], 16);

    /// <summary>The start of the next line, in lower case, with only its printable ASCII.</summary>
    private string ReadLine()
    {
        int length = 0;
        while (true)
        {
            Require(_textBytes++ < MaxTextBytes && (_at < _end || Fill()));
            int code = _buffer[_at++];
            if (code == '\n')
            {
                return length == 0 ? "" : new string(_line, 0, length).ToLower();
            }

            if (code is >= ' ' and <= '~' && length < KeptLineLength)
            {
                _line[length++] = (char)code;
            }
        }
    }

    private void Append(int count)
    {
        int done = Body.Length;
        Require(done + count <= MaxBodyBytes);
        byte[] body = new byte[done + count];
        Array.Copy(Body, body, done);
        while (done < body.Length)
        {
            Require(Fill());
            int part = _end - _at < body.Length - done ? _end - _at : body.Length - done;
            Array.Copy(_buffer, _at, body, done, part);
            _at += part;
            done += part;
        }

        Body = body;
    }

    /// <summary>Waits until the buffer has something unread. False if the connection has ended.</summary>
    private bool Fill()
    {
        if (_at >= _end)
        {
            _at = 0;
            _end = _stream.Read(_buffer, 0, _buffer.Length);
        }

        return _at < _end;
    }
}
