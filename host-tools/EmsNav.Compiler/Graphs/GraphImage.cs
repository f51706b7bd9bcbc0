using System.Buffers.Binary;
using System.IO.Hashing;
using EmsNav.Compiler.Addresses;
using EmsNav.Compiler.Cells;
using EmsNav.Compiler.Hierarchy;
using EmsNav.Compiler.Network;
using EmsNav.Compiler.Shortlists;
using EmsNav.Core.Graph;
using EmsNav.Files.Geometry;
using EmsNav.Roads.Addresses;
using EmsNav.Roads.Graphs;
using EmsNav.Roads.Maps;
using Facility = EmsNav.Core.Graph.Facility;

namespace EmsNav.Compiler.Graphs;

/// <summary>A compiled graph in memory: its pages in file order, linked to each other and checksummed.</summary>
/// <remarks>What is read most often comes first, since a seek on the card takes longer the further it goes.</remarks>
public sealed class GraphImage
{
    private readonly List<byte[]> _pages = [];
    private readonly List<int> _addresses = [];
    private readonly List<int> _sections = [];
    private int _sectors;

    internal GraphImage(
        RoadNetwork network, LayerTable layers, (byte[] Page, Box? Box)[] cells, LayerPages[] hierarchies,
        ShortlistWriter shortlists, DatedClosureWriter closures, Door[] doors)
    {
        LinkCount = network.Roads.Sum(road => (road.Forward == Access.None ? 0 : 1) + (road.Backward == Access.None ? 0 : 1));
        LayerNames = [.. layers.Layers.Select(layer => layer.Name).Distinct()];
        byte[][] profilePages = StoredProfile.Write(layers.Profile);
        byte[][] doorPages = DoorTable.Write(doors);
        byte[][] addressPages = AddressPages.Write(network.Addresses);
        byte[][] exitPages = MotorwayExit.Write(ExitFinder.Find(network)), sceneryPages = SceneryShape.Write(network.Scenery);

        // The header and the index point forward. Their sizes do not depend on where, so they are laid out once to find out.
        int[] cellAddresses = new int[cells.Length];
        int[] sections = new int[3 * 13];
        int indexRoot = 0, cachedBytes = 0, fileSectors = 0;
        for (int pass = 0; pass < 2; pass++)
        {
            _pages.Clear();
            _addresses.Clear();
            _sections.Clear();
            _sectors = 0;
            Add(Header(network, layers, hierarchies, shortlists, cachedBytes, indexRoot, fileSectors, sections));
            AddSection(Section.Index, () => indexRoot = IndexWriter.Write(
                [.. cells.Zip(cellAddresses).Where(cell => cell.First.Box != null)
                    .Select(cell => IndexChild.Of(cell.First.Page, cell.First.Box.GetValueOrDefault(), cell.Second))], Add));
            AddSection(Section.Facilities, () => FacilityPages(network).ForEach(page => Add(page)));
            AddSection(Section.Shortlists, () => shortlists.PagesInOrder.ForEach(page => Add(page)));
            int[] firstCrossings = [];
            AddSection(Section.FirstCrossings, () => firstCrossings = [.. hierarchies[0].Crossings.PagesInOrder.Select(Add)]);
            AddSection(Section.Cells, () => cellAddresses = [.. cells.Select(cell => Add(cell.Page))]);
            AddSection(Section.DatedClosures, () => closures.PagesFor(cellAddresses).ForEach(page => Add(page)));
            cachedBytes = _pages.Skip(1).Concat(hierarchies.SelectMany(layer => layer.Crossings.PagesInOrder))
                .Max(page => page.Length);
            AddSection(Section.Hierarchies,
                () => AddHierarchies([.. cells.Select(cell => cell.Page)], cellAddresses, hierarchies, firstCrossings));
            AddSection(Section.Curves, () => layers.Timetables.Pages.ForEach(page => Add(page)));
            AddSection(Section.Profile, () => Array.ForEach(profilePages, page => Add(page)));
            AddSection(Section.Doors, () => Array.ForEach(doorPages, page => Add(page)));
            AddSection(Section.Exits, () => Array.ForEach(exitPages, page => Add(page)));
            AddSection(Section.Scenery, () => Array.ForEach(sceneryPages, page => Add(page)));
            AddSection(Section.Addresses, () => Array.ForEach(addressPages, page => Add(page)));
            sections = [.. _sections];
            fileSectors = _sectors;
        }

        Array.ForEach(cells, cell => CellWriter.LinkGates(cell.Page, cellAddresses));
        shortlists.Link(cellAddresses);
        Seal();
    }

    public int LinkCount { get; }
    public string[] LayerNames { get; }
    public long Length => (long)_sectors * Pages.SectorBytes;

    public void WriteTo(Stream stream) => _pages.ForEach(page => stream.Write(page));

    public byte[] ToArray()
    {
        byte[] bytes = new byte[Length];
        using var stream = new MemoryStream(bytes);
        WriteTo(stream);
        return bytes;
    }

    private static List<byte[]> FacilityPages(RoadNetwork network)
    {
        const int Room =
            (Facility.PageSectors * Pages.SectorBytes) - Pages.CheckBytes - Facility.FixedBytes - CellPage.MaxNameBytes;
        List<byte[]> pages = [];
        for (int next = 0; next < network.Facilities.Length;)
        {
            var page = new PageBuilder(Facility.FirstAt);
            int first = next;
            for (; next < network.Facilities.Length && page.Position <= Room; next++)
            {
                (FacilityKind kind, string name, Point position) = network.Facilities[next];
                page.AddInt32(position.LatitudeE6);
                page.AddInt32(position.LongitudeE6);
                page.AddByte((int)kind);
                page.AddText(name);
            }

            page.SetByte(Facility.CountAt, next - first);
            pages.Add(page.ToPage(Facility.PageSectors));
        }

        return pages;
    }

    private byte[] Header(
        RoadNetwork network, LayerTable layers, LayerPages[] hierarchies, ShortlistWriter shortlists, int cachedBytes,
        int indexRoot, int fileSectors, int[] sections)
    {
        byte[][] regionPages = [.. hierarchies.SelectMany(layer => layer.Regions).Select(region => region.Page)];
        byte[][] hubPages = [.. hierarchies.SelectMany(layer => layer.HubPages).Select(hubs => hubs.Page)];
        var header = new PageBuilder(Pages.HeaderBodyAt);
        header.SetInt32(0, Pages.Magic);
        header.SetInt32(Pages.VersionAt, Pages.FormatVersion);
        header.SetInt32(Pages.FileSectorsAt, fileSectors);
        header.AddByte(network.DrivesOnLeft ? 1 : 0);
        header.AddByte(cachedBytes / Pages.SectorBytes);
        header.AddByte(regionPages.Max(page => page.Length) / Pages.SectorBytes);
        header.AddInt32(regionPages.Max(page => Pages.UInt16(page, RegionPage.SlotCountAt)));
        header.AddInt32(LinkCount);
        header.AddInt32(indexRoot);
        header.AddByte(sections.Length / 3);
        Array.ForEach(sections, header.AddInt32);
        layers.WriteTo(header);
        shortlists.WriteGrid(header);
        header.AddByte(hubPages.Select(page => page.Length / Pages.SectorBytes).DefaultIfEmpty().Max());
        header.AddInt32(hubPages.Select(page => Pages.UInt16(page, HubPage.SlotCountAt)).DefaultIfEmpty().Max());
        return header.ToPage(sectorsAt: Pages.HeaderSectorsAt);
    }

    /// <summary>
    /// Every route reads an outward hub page, and a detour many of the first layer's region pages. An inward hub page is read
    /// once for each target.
    /// </summary>
    private void AddHierarchies(byte[][] cellPages, int[] cellAddresses, LayerPages[] hierarchies, int[] firstCrossings)
    {
        AddHubPages(0, Direction.Outward);
        AddRegions(0);
        AddHubPages(0, Direction.Inward);
        for (int layer = 1; layer < hierarchies.Length; layer++)
        {
            AddHubPages(layer, Direction.Inward);
            AddHubPages(layer, Direction.Outward);
        }

        for (int layer = 1; layer < hierarchies.Length; layer++)
        {
            AddRegions(layer);
        }

        void AddHubPages(int layer, Direction direction)
        {
            foreach (CellHubs hubs in hierarchies[layer].HubPages.Where(hubs => hubs.Direction == direction))
            {
                CellWriter.LinkHubPage(cellPages[hubs.Cell], layer, direction == Direction.Inward, Add(hubs.Page));
            }
        }

        void AddRegions(int layer)
        {
            int[] crossingAddresses = layer == 0 ? firstCrossings : [.. hierarchies[layer].Crossings.PagesInOrder.Select(Add)];
            foreach (Region region in hierarchies[layer].Regions)
            {
                int address = Add(region.Page);
                for (int i = 0; i < region.FirstGates.Length; i++)
                {
                    CellWriter.LinkRegion(cellPages[region.FirstCell + i], layer, region.Direction == Direction.Inward, address,
                        region.FirstGates[i]);
                }
            }

            hierarchies[layer].Crossings.Link(layer, crossingAddresses, cellPages, cellAddresses);
        }
    }

    private void AddSection(int tag, Action addPages)
    {
        int first = _sectors;
        addPages();
        _sections.AddRange([tag, first, _sectors]);
    }

    private int Add(byte[] page)
    {
        int sectors = page.Length / Pages.SectorBytes;
        _pages.Add(page);
        _addresses.Add(checked((_sectors * (Pages.MaxSectors + 1)) + sectors));
        _sectors += sectors;
        return _addresses[^1];
    }

    private void Seal()
    {
        var whole = new Crc32();
        _pages.ForEach(page => whole.Append(page));
        int graphId = (int)whole.GetCurrentHashAsUInt32();
        BinaryPrimitives.WriteInt32LittleEndian(_pages[0].AsSpan(Pages.GraphIdAt), graphId);
        foreach ((byte[] page, int address) in _pages.Zip(_addresses))
        {
            int crc = (int)Crc32.HashToUInt32(page.AsSpan(..^Pages.CheckBytes));
            BinaryPrimitives.WriteInt32LittleEndian(page.AsSpan(^Pages.CheckBytes..), crc ^ address ^ graphId);
        }
    }
}
