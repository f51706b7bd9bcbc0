using System;

namespace EmsNav.Unit.Settings;

/// <summary>
/// Decodes a text file however Notepad saved it: UTF-8 or UTF-16, with or without a byte order mark, or Windows-1252.
/// </summary>
internal static class TextFile
{
    /// <summary>The bytes 0x80 to 0x9F, where Windows-1252 differs from Latin-1. A phone's hotspot has ’ in its name.</summary>
    private const string Windows1252 = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008DŽ\u008F\u0090‘’“”•–—˜™š›œ\u009DžŸ";

    /// <summary>Decodes into a buffer with room for a character a byte, and returns how many characters there are.</summary>
    public static int Decode(byte[] bytes, int count, char[] text)
    {
        if (count >= 2 && ((bytes[0] == 0xFF && bytes[1] == 0xFE) || (bytes[0] != 0 && bytes[1] == 0)))
        {
            return DecodeUtf16(bytes, count, 0, text);
        }

        if (count >= 2 && ((bytes[0] == 0xFE && bytes[1] == 0xFF) || (bytes[0] == 0 && bytes[1] != 0)))
        {
            return DecodeUtf16(bytes, count, 1, text);
        }

        int length = 0;
        for (int at = 0; at < count;)
        {
            int code = bytes[at++];
            int more = code switch
            {
                < 0xC2 or >= 0xF5 => 0,
                < 0xE0 => 1,
                < 0xF0 => 2,
                _ => 3,
            };
            if (more > 0 && AreContinuations(bytes, at, at + more, count))
            {
                for (code &= 63 >> more; more > 0; more--)
                {
                    code = (code << 6) | (bytes[at++] & 63);
                }
            }
            else if (code is >= 0x80 and < 0xA0)
            {
                code = Windows1252[code - 0x80];
            }

            if (code > 0xFFFF)
            {
                text[length++] = (char)(0xD7C0 + (code >> 10));
                code = 0xDC00 + (code & 1023);
            }

            text[length++] = (char)code;
        }

        return length;
    }

    private static int DecodeUtf16(byte[] bytes, int count, int lowByte, char[] text)
    {
        // A whole language is read at boot, and one native call for four characters halves the steps.
        int at = 0;
        for (int to = 0, last = lowByte == 0 ? count - sizeof(long) : -1; at <= last; at += sizeof(long), to += 4)
        {
            long four = BitConverter.ToInt64(bytes, at);
            text[to] = (char)four;
            text[to + 1] = (char)(four >> 16);
            text[to + 2] = (char)(four >> 32);
            text[to + 3] = (char)(four >> 48);
        }

        for (; at + 1 < count; at += 2)
        {
            text[at >> 1] = (char)(bytes[at + lowByte] | (bytes[at + 1 - lowByte] << 8));
        }

        return count >> 1;
    }

    private static bool AreContinuations(byte[] bytes, int at, int end, int count)
    {
        while (at < end && at < count && (bytes[at] & 0xC0) == 0x80)
        {
            at++;
        }

        return at == end;
    }
}
