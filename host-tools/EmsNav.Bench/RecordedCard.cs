using System;
using EmsNav.Core.Graph;

namespace EmsNav.Bench;

/// <summary>
/// Plays back what a card answered on the desktop, since nanoCLR there has no files. The recording is 32-bit numbers: the graph's
/// size in sectors, the number of calls, then for each its sector, its size and where its bytes lie, or -1, 0 and a checksum.
/// </summary>
/// <remarks>Asking for anything else, or in another order, throws: so the reads are compared too.</remarks>
internal sealed class RecordedCard(byte[] recording, int start) : IGraphSource
{
    public const int Checksum = -1;
    public const int CallBytes = 12;

    private readonly int _end = start + 8 + (BitConverter.ToInt32(recording, start + 4) * CallBytes);
    private int _at = start + 8;

    public long Length => (long)BitConverter.ToInt32(recording, start) * Pages.SectorBytes;

    public void Read(long offset, byte[] buffer, int count) =>
        Array.Copy(recording, Locate(offset, count), buffer, 0, count);

    /// <summary>Takes a call to read, and returns where its bytes lie in the recording.</summary>
    public int Locate(long offset, int count) => _end + Next((int)(offset / Pages.SectorBytes), count);

    public int Crc32(byte[] buffer, int offset, int count) => Next(Checksum, 0);

    /// <summary>Makes the remaining calls with no one asking, to measure what playing them costs.</summary>
    public void Drain(byte[] buffer)
    {
        while (_at < _end)
        {
            int sector = BitConverter.ToInt32(recording, _at);
            if (sector == Checksum)
            {
                Crc32(buffer, 0, 0);
            }
            else
            {
                Read((long)sector * Pages.SectorBytes, buffer, BitConverter.ToInt32(recording, _at + 4));
            }
        }
    }

    private int Next(int sector, int count)
    {
        int at = _at;
        if (at == _end || BitConverter.ToInt32(recording, at) != sector || BitConverter.ToInt32(recording, at + 4) != count)
        {
            throw new InvalidOperationException("The recording has no such call here: sector " + sector.ToString());
        }

        _at = at + CallBytes;
        return BitConverter.ToInt32(recording, at + 8);
    }
}
