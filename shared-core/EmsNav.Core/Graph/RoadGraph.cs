using EmsNav.Core.Timing;

namespace EmsNav.Core.Graph;

/// <summary>A compiled Blue Lights Road Network, read page by page through a fixed cache. For one thread at a time.</summary>
/// <remarks>
/// Any use of it can throw <see cref="GraphException"/> on meeting a damaged page, or whatever the source throws.
/// </remarks>
public sealed class RoadGraph
{
    private const int CacheBytes = 192 * 1024;
    private const int MinCacheSlots = 4;
    private const int MaxCacheSlots = 24;

    private readonly int[] _sections;

    /// <summary>Opens a graph, reading only its header.</summary>
    /// <exception cref="GraphException">It is no graph, is of another version, or is truncated or damaged.</exception>
    public RoadGraph(IGraphSource source)
    {
        Reader = new PageReader(source);
        Blocks = new Blocks(Reader.Effort);
        var header = new FieldReader(Reader.Header, Pages.HeaderBodyAt);
        DrivesOnLeft = header.Byte() != 0;
        CachedPageBytes = header.Byte() * Pages.SectorBytes;
        RegionPageBytes = header.Byte() * Pages.SectorBytes;
        RegionSlots = header.Int32();
        LinkCount = header.Int32();
        IndexRoot = header.Int32();
        _sections = header.Int32s(header.Byte() * 3);

        int turnClasses = Version == 1 ? TurnClass.CountInVersion1 : TurnClass.Count;
        var metrics = new Metric[header.Byte()];
        for (int i = 0; i < metrics.Length; i++)
        {
            int column = header.Byte();
            int[] turnCosts = header.Int32s(turnClasses);
            metrics[i] = new Metric(column, turnCosts, header.Int32s(Version == 1 ? Metric.PointObstacleKinds : header.Byte()));
        }

        Clock = new LocalClock(header);

        // A layer numbers its timetable from 1, and has 0 for none.
        var timetables = new Timetable[header.Byte() + 1];
        for (int i = 1; i < timetables.Length; i++)
        {
            timetables[i] = new Timetable(header, Version);
        }

        Layers = new Layer[header.Byte()];
        for (int i = 0; i < Layers.Length; i++)
        {
            Layers[i] = new Layer(
                i, header.Text(), (Access)header.Byte(), metrics[header.Byte()], metrics[header.Byte()],
                timetables[header.Byte()], Version == 1 ? new EtaRule() : new EtaRule(header));
        }

        int slots = CacheBytes / CachedPageBytes;
        slots = slots < MinCacheSlots ? MinCacheSlots : slots > MaxCacheSlots ? MaxCacheSlots : slots;
        Cache = new PageCache(Reader, slots, CachedPageBytes);
        DatedClosures = new DatedClosures(this);
        FindSection(Section.Shortlists, out int firstSector, out _);
        if (firstSector != 0)
        {
            Shortlists = new ShortlistGrid(header, firstSector, Cache);
            HubPageBytes = header.Byte() * Pages.SectorBytes;
            HubSlots = header.Int32();
        }
    }

    /// <summary>The layer to route by when none is named.</summary>
    public Layer DefaultLayer => Layers[0];

    public bool DrivesOnLeft { get; }

    /// <summary>The version of the format that this graph was written in.</summary>
    internal int Version => Reader.Version;
    internal Layer[] Layers { get; }
    internal PageReader Reader { get; }
    internal LocalClock Clock { get; }

    /// <summary>Holds every kind of page but region and hub pages, which the searches keep for themselves.</summary>
    internal PageCache Cache { get; }

    /// <summary>The closures in force, for every router and cursor of this graph.</summary>
    internal Blocks Blocks { get; }
    internal DatedClosures DatedClosures { get; }
    internal int LinkCount { get; }
    internal int IndexRoot { get; }

    /// <summary>Null in version 1, where the roads near a position are found by the index alone.</summary>
    internal ShortlistGrid? Shortlists { get; set; }

    // The largest of each in this graph, so that buffers are allocated once.
    internal int CachedPageBytes { get; }
    internal int RegionPageBytes { get; }
    internal int RegionSlots { get; }
    internal int HubPageBytes { get; }
    internal int HubSlots { get; }

    /// <summary>The layer of that name, or null if it was not compiled.</summary>
    public Layer? FindLayer(string name)
    {
        foreach (Layer layer in Layers)
        {
            if (layer.Name == name)
            {
                return layer;
            }
        }

        return null;
    }

    /// <summary>
    /// The form of a layer to route by at a time, in seconds since 1970, for a fast response car
    /// or an ambulance. A layer of learned
    /// speeds has one for each band of similar hours; any other is the same at all times.
    /// </summary>
    public Layer LayerAt(Layer layer, bool isCar, long utcSeconds) => BandOf(layer, SlotAt(isCar, utcSeconds));

    /// <summary>
    /// Sets the time, in seconds since 1970, by which the map's own closures start and end. Until it is set, none of them holds.
    /// Returns true if that changes what is closed, so that routes found before should be found again.
    /// </summary>
    public bool SetTime(long utcSeconds) => DatedClosures.SetHour((int)(utcSeconds / 3600));

    internal int SlotAt(bool isCar, long utcSeconds) => Week.SlotOf(isCar, utcSeconds + Clock.OffsetSeconds(utcSeconds));

    internal Layer BandOf(Layer layer, int slot) =>
        layer.IsBand ? Layers[FindLayer(layer.Name)!.Index + layer.Timetable!.Bands[slot]] : layer;

    /// <summary>Finds a run of pages by its <see cref="Section"/> tag. One that the graph lacks is empty.</summary>
    internal void FindSection(int tag, out int firstSector, out int endSector)
    {
        firstSector = 0;
        endSector = 0;
        for (int i = 0; i < _sections.Length; i += 3)
        {
            if (_sections[i] == tag)
            {
                firstSector = _sections[i + 1];
                endSector = _sections[i + 2];
            }
        }
    }
}
