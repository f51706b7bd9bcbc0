using System;
using EmsNav.Core.Graph;

namespace EmsNav.Conformance;

/// <summary>A graph in an array, with the CRC in managed code because CoreLibrary has none.</summary>
internal sealed class MemoryGraph(byte[] bytes) : IGraphSource
{
    private static readonly int[] CrcTable = MakeCrcTable();

    public long Length => bytes.Length;

    public static int Crc32Of(byte[] buffer, int offset, int count)
    {
        int[] table = CrcTable;
        int crc = -1;
        for (int end = offset + count; offset < end; offset++)
        {
            crc = table[(crc ^ buffer[offset]) & 255] ^ (crc >>> 8);
        }

        return ~crc;
    }

    public void Read(long offset, byte[] buffer, int count) => Array.Copy(bytes, (int)offset, buffer, 0, count);

    public int Crc32(byte[] buffer, int offset, int count) => Crc32Of(buffer, offset, count);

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
