using System;

namespace EmsNav.Core.Graph;

/// <summary>
/// A compiled graph in an array. Its CRC is managed code, since nanoFramework's CoreLibrary has none. That is slow on a board,
/// where a source of your own should read the card and call the native CRC.
/// </summary>
public sealed class MemoryGraph(byte[] bytes) : IGraphSource
{
    // Not static: nanoCLR runs every static initialiser at boot, and the unit never needs this one.
    private readonly int[] _crcTable = MakeCrcTable();

    public long Length => bytes.Length;

    public void Read(long offset, byte[] buffer, int count) => Array.Copy(bytes, (int)offset, buffer, 0, count);

    public int Crc32(byte[] buffer, int offset, int count)
    {
        int[] table = _crcTable;
        int crc = -1;
        for (int end = offset + count; offset < end; offset++)
        {
            crc = table[(crc ^ buffer[offset]) & 255] ^ (crc >>> 8);
        }

        return ~crc;
    }

    private static int[] MakeCrcTable()
    {
        const int Polynomial = unchecked((int)0xEDB88320);
        int[] table = new int[256];
        for (int i = 0; i < table.Length; i++)
        {
            int crc = i;
            for (int bit = 0; bit < 8; bit++)
            {
                crc = (crc >>> 1) ^ (Polynomial & -(crc & 1));
            }

            table[i] = crc;
        }

        return table;
    }
}
