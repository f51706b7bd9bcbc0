using System.IO;

namespace EmsNav.Board.Cards;

/// <summary>The card's file system as the platform gives it, faults and all. Any member may throw.</summary>
/// <remarks>
/// The driver takes any failure to look a file up for its absence. Each opening looks twice, and if the second look fails, it
/// makes the file anew. That empties a file which was there, even one that is opened only to be read.
/// </remarks>
internal interface IVolume
{
    void Mount();

    void Unmount();

    /// <summary>Looks for a file without opening it, so it is always harmless.</summary>
    bool Has(string name);

    /// <summary>Null, with no harm done, if the first look does not find the file.</summary>
    Stream? Open(string name, bool isForWriting);

    /// <summary>Throws if the first look finds the file.</summary>
    Stream Create(string name);

    void Delete(string name);

    /// <summary>The zlib CRC-32, for checking the pages of a graph.</summary>
    int Crc32(byte[] buffer, int offset, int count);
}
