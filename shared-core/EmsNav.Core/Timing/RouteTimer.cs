using EmsNav.Core.Graph;
using EmsNav.Core.Routing;

namespace EmsNav.Core.Timing;

/// <summary>
/// Works out a route's ETA and likely range, and what is left of them along the way. Learned times are added up a few links at a
/// time, so that the first instruction need not wait; until then the ETA rests on the search's own time. Allocates nothing.
/// </summary>
internal sealed class RouteTimer(RoadGraph graph)
{
    private const int LinksPerStep = 8;

    /// <summary>Each link may need a page of curves from far into the file, so a step ends after this much effort.</summary>
    private const int StepsPerStep = 30_000;
    private const int LinkSteps = 1500;

    private readonly LinkCursor _links = new(graph);
    private EtaRule _rule = graph.DefaultLayer.Eta;
    private Timetable? _table;
    private bool _hasSpreads;
    private bool _isFromRest;
    private int _slot;
    private int _firstSector;
    private int _searchTenths;
    private int _driveTenths;
    private long _timeQ14;
    private long _spreadQ14;

    // How far learned spreads put the likely range before the whole route's ETA and after it.
    private int _earlyTenths;
    private int _lateTenths;

    public bool IsTiming;

    /// <summary>The ETA of the whole route.</summary>
    public int Tenths;

    /// <summary>The part of that which is for getting moving. A learned correction can make it negative.</summary>
    public int StartTenths;

    /// <summary>False while learned spreads are being added up, and where a graph of version 1 has none.</summary>
    public bool HasRange => _hasSpreads ? _earlyTenths + _lateTenths > 0 : _rule.HasRange;

    /// <summary>The whole route is timed by the slot in which it starts. The route must not change until that is done.</summary>
    public void Start(Route route, int slot)
    {
        Layer layer = route.Layer!;
        Timetable? table = _table = layer.Timetable;
        _rule = layer.Eta;
        _isFromRest = route.IsFromRest;
        _searchTenths = route.DurationTenths;
        _earlyTenths = _lateTenths = 0;
        _hasSpreads = table != null && table.HasSpreads;
        StartTenths = route.CarriedTenths;
        IsTiming = table != null;
        if (table == null)
        {
            SetDrive(_rule.InSlot(_searchTenths, slot));
            return;
        }

        long scaled = layer.IsBand ? ((long)_searchTenths * table.FactorQ14(table.Scales[slot])) >> 14 : _searchTenths;
        SetDrive(EtaRule.WithOffset((int)scaled, table.OffsetTenths));
        graph.FindSection(Section.Curves, out _firstSector, out _);
        _slot = slot;
        _timeQ14 = _spreadQ14 = 0;
        _links.Start(route);
    }

    /// <summary>Times a little more. If a page cannot be read it throws, and the first ETA stands.</summary>
    public void Step()
    {
        LinkCursor links = _links;
        Timetable table = _table!;
        IsTiming = false;
        Effort effort = graph.Reader.Effort;
        long until = effort.Spent + StepsPerStep;
        for (int left = LinksPerStep; left > 0 && effort.Spent < until; left--)
        {
            effort.Spent += LinkSteps;
            Add(links, table);
            if (!links.MoveNext())
            {
                // What the cursor has counted beyond the links is the turns: only U-turns cost anything.
                int tenths = (int)((_timeQ14 + 8192) >> 14) + links.RouteTenths + links.LinkTenths;
                SetDrive(EtaRule.WithOffset(tenths, table.OffsetTenths));
                int early = (int)((_spreadQ14 >> 14) * table.EarlyPerMille / 1000);
                _earlyTenths = early < Tenths ? early : Tenths;
                _lateTenths = (int)((_spreadQ14 >> 14) * table.LatePerMille / 1000);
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

    /// <summary>The ETA from the point that the search's own time reaches after so long.</summary>
    public int Left(int searchTenthsDone) => _driveTenths - Driven(searchTenthsDone) + StartLeft(searchTenthsDone);

    /// <summary>
    /// What is left there of <see cref="StartTenths"/>. It is used up evenly over twice its own time of driving, or over the
    /// whole route if that is less, so the ETA neither jumps as the vehicle sets off nor stops short of zero.
    /// </summary>
    public int StartLeft(int searchTenthsDone)
    {
        int twice = 2 * (StartTenths < 0 ? -StartTenths : StartTenths), span = twice < _driveTenths ? twice : _driveTenths;
        int driven = Driven(searchTenthsDone);
        return driven >= span ? 0 : (int)((long)StartTenths * (span - driven) / span);
    }

    /// <summary>The 10th percentile, when so much of the ETA is left.</summary>
    public int Earliest(int tenthsLeft) =>
        _hasSpreads ? tenthsLeft - Share(_earlyTenths, tenthsLeft) : _rule.Earliest(tenthsLeft);

    /// <summary>The 90th percentile.</summary>
    public int Latest(int tenthsLeft) => _hasSpreads ? tenthsLeft + Share(_lateTenths, tenthsLeft) : _rule.Latest(tenthsLeft);

    private int Share(int tenths, int tenthsLeft) => Tenths == 0 ? 0 : (int)((long)tenths * tenthsLeft / Tenths);

    private int Driven(int searchTenthsDone) =>
        searchTenthsDone >= _searchTenths ? _driveTenths : (int)((long)_driveTenths * searchTenthsDone / _searchTenths);

    private void SetDrive(int tenths)
    {
        _driveTenths = tenths;
        int least = -tenths / 2;
        StartTenths = _isFromRest ? _rule.FromRest(tenths) - tenths : tenths == 0 ? 0 : StartTenths < least ? least : StartTenths;
        Tenths = tenths + StartTenths;
    }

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
