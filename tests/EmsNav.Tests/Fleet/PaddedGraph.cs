using System.IO.Hashing;
using EmsNav.Core.Graph;
using EmsNav.Core.Wire;
using EmsNav.Tests.Support;

namespace EmsNav.Tests.Fleet;

/// <summary>Graphs of any size and id for tests of updates: a real header, which opens, and then noise.</summary>
internal static class PaddedGraph
{
    private static readonly Lazy<TestGraph> Tiny = new(() => new TestGraph(new AsciiMap("a-b-c").Way("abc")));

    /// <summary>Its last chunk is a short one.</summary>
    public static byte[] Of(int id, int chunks)
    {
        byte[] header = Tiny.Value.Graph.Reader.Header;
        byte[] graph = new byte[(chunks * Chunks.Size) - (3 * Pages.SectorBytes)];
        new Random(id).NextBytes(graph);
        header.CopyTo(graph, 0);
        Bytes.PutInt32(graph, Pages.FileSectorsAt, graph.Length / Pages.SectorBytes);
        Bytes.PutInt32(graph, Pages.GraphIdAt, id);
        int checkAt = header.Length - Pages.CheckBytes;
        Bytes.PutInt32(
            graph, checkAt, (int)Crc32.HashToUInt32(graph.AsSpan(0, checkAt)) ^ (header.Length / Pages.SectorBytes) ^ id);
        return graph;
    }
}
