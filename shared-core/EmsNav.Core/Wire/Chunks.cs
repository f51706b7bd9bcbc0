using EmsNav.Core.Graph;

namespace EmsNav.Core.Wire;

/// <summary>
/// How a graph is cut up for download. A manifest is the chunks' digests in order, and is fetched a page at a time.
/// </summary>
internal static class Chunks
{
    /// <summary>One cluster of the card.</summary>
    public const int Size = 32_768;
    public const int PerManifestPage = 64;
    public const int DigestBytes = 32;

    /// <summary>
    /// A graph's id and a chunk's index. They are the body of both download requests, and the key of the chunk's digest.
    /// </summary>
    public const int NameBytes = 8;

    private const int Sectors = Size / Pages.SectorBytes;

    public static int Count(int graphSectors) => (graphSectors + Sectors - 1) / Sectors;

    public static void WriteName(byte[] buffer, int at, int graphId, int index)
    {
        Bytes.PutInt32(buffer, at, graphId);
        Bytes.PutInt32(buffer, at + 4, index);
    }
}
