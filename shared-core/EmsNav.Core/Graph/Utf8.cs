namespace EmsNav.Core.Graph;

/// <summary>Decodes a graph's text, since CoreLibrary has no Encoding. The compiler writes no character beyond U+FFFF.</summary>
internal static class Utf8
{
    public static string Decode(byte[] bytes, int offset, int count)
    {
        if (count == 0)
        {
            return "";
        }

        char[] characters = new char[count];
        return new string(characters, 0, Decode(bytes, offset, count, characters, 0));
    }

    /// <summary>Decodes into a buffer with room for a character a byte, and returns the position after the last.</summary>
    public static int Decode(byte[] bytes, int offset, int count, char[] characters, int at)
    {
        for (int end = offset + count; offset < end;)
        {
            int code = bytes[offset++];
            if (code >= 0xE0)
            {
                code = ((code & 15) << 12) | ((bytes[offset] & 63) << 6) | (bytes[offset + 1] & 63);
                offset += 2;
            }
            else if (code >= 0xC0)
            {
                code = ((code & 31) << 6) | (bytes[offset++] & 63);
            }

            characters[at++] = (char)code;
        }

        return at;
    }
}
