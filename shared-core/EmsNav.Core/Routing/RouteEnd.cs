using EmsNav.Core.Graph;
using EmsNav.Core.Snapping;

namespace EmsNav.Core.Routing;

/// <summary>
/// One half of a search: from the start, or with <paramref name="inward"/> from the target, across its cell and up to the hubs.
/// </summary>
internal sealed class RouteEnd(RoadGraph graph, bool inward, PageBuffer buffer)
{
    // What the work costs, for the graph's Effort.
    private const int StateSteps = 260;
    private const int GuidedStateSteps = 90;
    private const int MeetSteps = 18_000;

    private readonly HubSearch _hubs = new(graph, inward, buffer);
    private readonly RegionSearch _region = new(graph, inward, buffer);
    private Layer _layer = graph.DefaultLayer;
    private bool _isSwept;

    public CellSearch Cell { get; } = new(graph.CachedPageBytes, graph.Blocks);

    /// <summary>Holds its hub page or its region page. A detour borrows the start's, which is seldom needed again.</summary>
    public PageBuffer Buffer { get; } = buffer;

    /// <summary>Whether a hub page serves this end. Unless one serves both, <see cref="Meet"/> sweeps both regions.</summary>
    public bool HasHubs { get; private set; }

    /// <summary>Goes up with each <see cref="Spread"/>.</summary>
    public int Revision { get; private set; }

    /// <summary>The gate of the cell by which the route leaves or arrives.</summary>
    public int Gate { get; set; }

    /// <summary>
    /// Searches the place's cell, and reads its hub page if that will serve. Only the gates are sure to get their least labels,
    /// unless <paramref name="toEveryState"/> is set.
    /// </summary>
    public void Spread(Layer layer, Place place, bool toEveryState = false)
    {
        CellSearch cell = Cell;
        _layer = layer;
        _isSwept = false;
        Revision++;
        cell.Begin(layer, inward, place.Cell, graph.Cache.Get(place.Cell));
        for (int i = 0; i < place.Count; i++)
        {
            int state = place.States[i], at = place.Decimetres[i];
            cell.Seed(state, inward ? cell.Weight(state, 0, at) : cell.Weight(state, at, Place.WholeLink));
        }

        // A hub page leaves out the ways that only a closure in its cell would make best.
        byte[]? hubPage = graph.Blocks.AnyIn(place.Cell) ? null : _hubs.Open(layer, cell.Page);
        byte[]? guide = toEveryState ? null : hubPage;
        cell.Spread(guide);
        graph.Reader.Effort.Spent += cell.Page[CellPage.StateCountAt] * (guide == null ? StateSteps : GuidedStateSteps);
        HasHubs = hubPage != null;
        if (HasHubs)
        {
            _hubs.Begin(cell);
        }
    }

    /// <summary>The search of every hub above the cell. It is made when first asked for after <see cref="Spread"/>.</summary>
    public RegionSearch SweptRegion()
    {
        if (!_isSwept)
        {
            _region.Spread(_layer, Cell);
            _isSwept = true;
        }

        return _region;
    }

    /// <summary>Makes that search, unless the slice has no room for it. Returns false if it paused.</summary>
    public bool TrySweep() => _isSwept || (!graph.Reader.Effort.MustPause(Effort.LongPieceSteps) && SweptRegion() != null);

    /// <summary>
    /// The least label of a route from this end through a gate to the target's, closures between their cells aside. If that is
    /// below the limit, it sets both ends' gates, and makes <paramref name="middle"/> the turns between them.
    /// </summary>
    public int Meet(RouteEnd target, int limit, Route middle)
    {
        bool byHubs = HasHubs && target.HasHubs;
        int label = byHubs
            ? _hubs.Meet(target._hubs, HubPage.Span(Cell.Page, target.Cell.Page), out int slot, out int targetSlot)
            : target.SweptRegion().Meet(SweptRegion(), out targetSlot, out slot);
        graph.Reader.Effort.Spent += MeetSteps;
        if (label < limit)
        {
            middle.Reset(_layer);
            Gate = byHubs ? _hubs.AddPath(slot, middle) : _region.AddPath(slot, middle);
            target.Gate = byHubs ? target._hubs.AddPath(targetSlot, middle) : target._region.AddPath(targetSlot, middle);
        }

        return label;
    }

    /// <summary>
    /// Adds the route's part in this cell, between the place and a reached state, and sets that end of the route.
    /// </summary>
    public void AddPath(Place place, int state, Route route)
    {
        int seed = Cell.AddPath(state, route);
        int at = place.Decimetres[place.IndexOf(seed)];

        // The path counted the whole of the seed's link. An end at a junction drives it all.
        if (at != (inward ? Place.WholeLink : 0))
        {
            int driven = inward ? Cell.Time(seed, 0, at) : Cell.Time(seed, at, Place.WholeLink);
            route.DurationTenths += driven - Cell.Time(seed, 0, Place.WholeLink);
        }

        if (inward)
        {
            route.EndDecimetres = at;
            return;
        }

        route.StartCell = place.Cell;
        route.StartState = seed;
        route.StartDecimetres = at;
    }
}
