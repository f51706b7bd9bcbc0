using EmsNav.Core.Graph;
using EmsNav.Core.Routing;

namespace EmsNav.Core.Timing;

/// <summary>
/// Works out a route's ETA and likely range from its layer's <see cref="Timetable"/>, a few links at a time, so that the first
/// instruction need not wait. Until then, and for a layer with no timetable, the ETA is the search's own. Allocates nothing.
/// </summary>
internal sealed class RouteTimer(RoadGraph graph)
{
    private const int LinksPerStep = 8;

    private readonly LinkCursor _links = new(graph);
    private Timetable? _table;
    private int _slot;
    private int _firstSector;
    private int _searchTenths;
    private long _timeQ14;
    private long _spreadQ14;

    public bool IsTiming;
    public int Tenths;

    /// <summary>How far the likely range reaches before the ETA and after it; both 0 until they are known.</summary>
    public int EarlyTenths;
    public int LateTenths;

    /// <summary>The whole route is timed by the slot in which it starts. The route must not change until that is done.</summary>
    public void Start(Route route, int slot)
    {
        Layer layer = route.Layer!;
        Timetable? table = _table = layer.Timetable;
        Tenths = _searchTenths = route.DurationTenths;
        EarlyTenths = LateTenths = 0;
        IsTiming = table != null;
        if (table != null)
        {
            long scaled = layer.IsBand ? ((long)Tenths * table.FactorQ14(table.Scales[slot])) >> 14 : Tenths;
            Tenths = WithOffset((int)scaled, table.OffsetTenths);
            graph.FindSection(Section.Curves, out _firstSector, out _);
            _slot = slot;
            _timeQ14 = _spreadQ14 = 0;
            _links.Start(route);
        }
    }

    /// <summary>Times a little more. If a page cannot be read it throws, and the first ETA stands.</summary>
    public void Step()
    {
        LinkCursor links = _links;
        Timetable table = _table!;
        IsTiming = false;
        for (int left = LinksPerStep; left > 0; left--)
        {
            Add(links, table);
            if (!links.MoveNext())
            {
                // What the cursor has counted beyond the links is the turns: only U-turns cost anything.
                Tenths = WithOffset((int)((_timeQ14 + 8192) >> 14) + links.RouteTenths + links.LinkTenths, table.OffsetTenths);
                int early = (int)((_spreadQ14 >> 14) * table.EarlyPerMille / 1000);
                EarlyTenths = early < Tenths ? early : Tenths;
                LateTenths = (int)((_spreadQ14 >> 14) * table.LatePerMille / 1000);
                return;
            }
        }

        IsTiming = true;
    }

    /// <summary>Times a whole route at once.</summary>
    public void Time(Route route, int slot)
    {
        Start(route, slot);
        while (IsTiming)
        {
            Step();
        }
    }

    /// <summary>The share of one of this timer's figures that is left when so much of the search's own time is.</summary>
    public int Left(int tenths, int searchTenthsLeft) =>
        searchTenthsLeft <= 0 || _searchTenths == 0 ? 0 : (int)((long)tenths * searchTenthsLeft / _searchTenths);

    /// <summary>The offset never moves a time by more than half.</summary>
    public static int WithOffset(int tenths, int offset) =>
        tenths + (offset > tenths / 2 ? tenths / 2 : offset < -tenths / 2 ? -tenths / 2 : offset);

    private void Add(LinkCursor links, Timetable table)
    {
        byte[] page = links.Page;
        int state = links.State;
        int length = Pages.UInt16(page, CellPage.Road(page, links.Link >> 1) + CellPage.RoadLength);
        int tenths = CellPage.Column(page, table.BaseColumn, state), spread = CellPage.Column(page, table.SpreadColumn, state);
        int at = (_slot * table.CurveCount) + CellPage.Column(page, table.CurveColumn, state);
        page = graph.Cache.Get(((_firstSector + table.FirstPage + (at / Timetable.FactorsPerPage)) << Pages.SizeBits) | 1);
        long factor = (long)table.FactorQ14(
            page[1 + (at % Timetable.FactorsPerPage)]) * (links.ToDecimetres - links.FromDecimetres) / length;
        _timeQ14 += (factor * tenths) - ((long)links.LinkTenths << 14);
        _spreadQ14 += factor * spread;
    }
}
