using EmsNav.Compiler.Files;
using EmsNav.Core.Graph;

namespace EmsNav.Compiler.Graphs;

/// <summary>
/// A whole graph in memory. Any number of threads may each read it through a <see cref="RoadGraph"/> of their own.
/// </summary>
internal sealed class GraphFile(byte[] bytes) : IGraphSource
{
    public long Length => bytes.Length;
    public ReadOnlySpan<byte> Bytes => bytes;

    /// <summary>Reads a graph and checks every page, so that damage anywhere is refused at once and by name.</summary>
    public static GraphFile Open(string path)
    {
        if (!File.Exists(path))
        {
            throw new InputException($"{path}: there is no such graph. Make one with 'emsnav compile'.");
        }

        var file = new GraphFile(File.ReadAllBytes(path));
        try
        {
            var reader = new PageReader(file);
            byte[] page = new byte[Pages.Bytes(Pages.MaxSectors)];
            for (int sector = reader.Header.Length / Pages.SectorBytes; sector < reader.FileSectors; sector += page[0])
            {
                reader.Read(reader.AddressAt(sector, page), page);
            }
        }
        catch (GraphException error)
        {
            throw new InputException($"{path} is {error.Message}.", error);
        }

        return file;
    }

    public void Read(long offset, byte[] buffer, int count) => bytes.AsSpan((int)offset, count).CopyTo(buffer);

    public int Crc32(byte[] buffer, int offset, int count) =>
        (int)System.IO.Hashing.Crc32.HashToUInt32(buffer.AsSpan(offset, count));
}
