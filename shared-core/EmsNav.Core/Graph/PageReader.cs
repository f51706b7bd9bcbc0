using System;

namespace EmsNav.Core.Graph;

/// <summary>Reads pages from a source and lets none through that fails its check.</summary>
internal sealed class PageReader
{
    private readonly IGraphSource _source;

    public readonly Effort Effort = new();

    /// <summary>Reads the header, and refuses a file that is no graph, is of another version or is not whole.</summary>
    public PageReader(IGraphSource source)
    {
        _source = source;
        long length = source.Length;
        if (length < Pages.SectorBytes)
        {
            throw new GraphException("not an EmsNav graph, or truncated: it has only " + length.ToString() + " bytes");
        }

        byte[] first = new byte[Pages.SectorBytes];
        source.Read(0, first, first.Length);
        if (BitConverter.ToInt32(first, 0) != Pages.Magic)
        {
            throw new GraphException("not an EmsNav graph, or damaged at its start");
        }

        Version = BitConverter.ToInt32(first, Pages.VersionAt);
        if (Version is < 1 or > Pages.FormatVersion)
        {
            throw new GraphException("damaged, or made by a newer EmsNav: its format is version " + Version.ToString()
                + " and this one reads version " + Pages.FormatVersion.ToString() + " or earlier");
        }

        GraphId = BitConverter.ToInt32(first, Pages.GraphIdAt);
        FileSectors = BitConverter.ToInt32(first, Pages.FileSectorsAt);
        long expected = (long)FileSectors * Pages.SectorBytes;
        if (length != expected)
        {
            throw new GraphException((length < expected ? "truncated" : "damaged") + ": it has " + length.ToString()
                + " bytes where its header says " + expected.ToString());
        }

        int address = first[Pages.HeaderSectorsAt] & Pages.MaxSectors;
        Header = new byte[Pages.Bytes(address)];
        Read(address, Header);
    }

    public byte[] Header { get; }
    public int Version { get; }

    /// <summary>A checksum of the whole graph's content.</summary>
    public readonly int GraphId;
    public readonly int FileSectors;

    /// <summary>Fills the start of the buffer with a sound page, or throws.</summary>
    public void Read(int address, byte[] buffer)
    {
        int sector = address >> Pages.SizeBits;
        int sectors = address & Pages.MaxSectors;
        int bytes = sectors * Pages.SectorBytes;
        if (sector >= 0 && sectors > 0 && sector + sectors <= FileSectors && bytes <= buffer.Length)
        {
            Effort.ChargeRead(sector, sectors);
            _source.Read((long)sector * Pages.SectorBytes, buffer, bytes);
            bytes -= Pages.CheckBytes;
            if ((_source.Crc32(buffer, 0, bytes) ^ address ^ GraphId) == BitConverter.ToInt32(buffer, bytes))
            {
                return;
            }
        }

        throw new GraphException(
            "damaged: the page at byte " + ((long)sector * Pages.SectorBytes).ToString() + " fails its checksum");
    }

    /// <summary>The address of the page that starts at a sector, from its first byte. Uses the buffer.</summary>
    public int AddressAt(int sector, byte[] buffer)
    {
        _source.Read((long)sector * Pages.SectorBytes, buffer, Pages.SectorBytes);
        return (sector << Pages.SizeBits) | (buffer[0] <= Pages.MaxSectors ? buffer[0] : 0);
    }
}
