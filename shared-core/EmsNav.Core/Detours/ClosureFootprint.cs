using System;
using EmsNav.Core.Geometry;
using EmsNav.Core.Graph;
using EmsNav.Core.Routing;
using EmsNav.Core.Snapping;

namespace EmsNav.Core.Detours;

/// <summary>Works out which links a closure blocks, and where.</summary>
internal sealed class ClosureFootprint(RoadGraph graph, Snapper snapper)
{
    /// <summary>A way between a stretch's ends may cost this many times the straight line, and this much more.</summary>
    private const int MaxWinding = 4;
    private const int WindingDecimetres = 10_000;

    /// <summary>The way back is the other carriageway if it costs no more than a quarter extra and this.</summary>
    private const int WayBackDecimetres = 2000;

    /// <summary>An estimate for the count of effort.</summary>
    private const int BlockSteps = 1200;
    private const int NotSnapped = -1;

    private readonly Effort _effort = graph.Reader.Effort;
    private readonly Place _place = new();
    private readonly Polyline _shape = new();
    private Block[] _blocks = new Block[8];
    private int _count;
    private bool _isObstruction;
    private Stage _stage;

    // For the point in hand: where it lies on its road, and which of its blocks have yet to have their twins looked for.
    private int _onLatitudeE6;
    private int _onLongitudeE6;
    private int _twinless = NotSnapped;
    private int _twinlessEnd;

    // For the stretch in hand. The search's tables are large, so it is let go of afterwards.
    private Block[] _start = [];
    private Block[] _end = [];
    private StretchSearch? _search;
    private int _thereCost;

    /// <summary>The next part of the way, or of the way back, to be dealt with.</summary>
    private StretchPart? _part;

    private enum Stage
    {
        Idle,
        Start,
        End,
        There,
        Back,
        OneWay,
        StartAlone,
        EndAlone,
        Parts,
        PartsBack,
    }

    /// <summary>For the last closure, if a stretch: the way along it, and the way back if that is another carriageway.</summary>
    public StretchPart? Way { get; private set; }
    public StretchPart? WayBack { get; private set; }

    /// <summary>Forgets a closure that was paused.</summary>
    public void Abandon()
    {
        _stage = Stage.Idle;
        _search = null;
    }

    /// <summary>
    /// None if it lies near no road. A stretch whose ends no road joins is closed at those ends only. It can pause.
    /// </summary>
    public Block[] Of(Closure closure)
    {
        // The stage is kept only over a pause, so the next closure starts afresh after a read that throws.
        Stage stage = _stage;
        _stage = Stage.Idle;
        do
        {
            Stage next = _effort.MustPause() ? stage : Run(stage, closure);
            if (_effort.IsPaused)
            {
                _stage = stage;
                return _start;
            }

            stage = next;
        }
        while (stage != Stage.Idle);
        _search = null;
        return Take();
    }

    private static int Like(int cost) => cost + (cost >> 2) + WayBackDecimetres;

    /// <summary>Does one stage and returns the next. One that pauses is run again.</summary>
    private Stage Run(Stage stage, Closure closure)
    {
        int heading = closure.HeadingDegrees;
        switch (stage)
        {
            case Stage.Idle:
                _isObstruction = closure.IsObstruction;
                _count = 0;
                _twinless = NotSnapped;
                Way = WayBack = null;
                return Stage.Start;
            case Stage.Start:
                if (!AddPoint(closure.LatitudeE6, closure.LongitudeE6, heading) || !closure.IsStretch)
                {
                    return Stage.Idle;
                }

                _start = Take();
                return Stage.End;
            case Stage.End:
                return AddPoint(closure.EndLatitudeE6, closure.EndLongitudeE6, Geo.NoHeading) ? BeginStretch(closure) : stage;
            case Stage.There:
                return FindWayThere(closure);
            case Stage.Back:
                return FindWayBack(closure);
            case Stage.OneWay:
                return LookForOneWay();
            case Stage.StartAlone:
                AddPoint(closure.LatitudeE6, closure.LongitudeE6, heading);
                return Stage.EndAlone;
            case Stage.EndAlone:
                AddPoint(closure.EndLatitudeE6, closure.EndLongitudeE6, heading);
                return Stage.Idle;
            default:
                if (_part != null)
                {
                    AddPart(_part, stage == Stage.PartsBack || heading < 0);
                    _part = _part.Next;
                    return stage;
                }

                _part = WayBack;
                return stage == Stage.Parts ? Stage.PartsBack : Stage.Idle;
        }
    }

    private static int LimitOf(Closure stretch) => WindingDecimetres + (MaxWinding
        * Geo.DistanceDecimetres(stretch.LatitudeE6, stretch.LongitudeE6, stretch.EndLatitudeE6, stretch.EndLongitudeE6));

    private Stage BeginStretch(Closure closure)
    {
        _end = Take();
        if (_start.Length == 0 || _end.Length == 0)
        {
            return Stage.StartAlone;
        }

        _search = new StretchSearch(graph);
        _search.Begin(_start, _end, closure.EndLatitudeE6, closure.EndLongitudeE6, LimitOf(closure));
        return Stage.There;
    }

    /// <summary>Then starts a search the other way, since the ends may be given in either order.</summary>
    private Stage FindWayThere(Closure closure)
    {
        StretchSearch search = _search!;
        Way = search.Find();
        if (!_effort.IsPaused)
        {
            _thereCost = search.Cost;
            int limit = Way == null ? LimitOf(closure) : Like(_thereCost);
            search.Begin(_end, _start, closure.LatitudeE6, closure.LongitudeE6, limit);
        }

        return Stage.Back;
    }

    private Stage FindWayBack(Closure closure)
    {
        StretchSearch search = _search!;
        StretchPart? there = Way, back = search.Find();
        if (_effort.IsPaused)
        {
            return Stage.Back;
        }

        bool isReversed = search.Cost < _thereCost;
        _part = Way = isReversed ? back : there;
        if (closure.HeadingDegrees < 0 && there != null && back != null && _thereCost <= Like(search.Cost))
        {
            WayBack = isReversed ? there : back;
            return Stage.OneWay;
        }

        return Way == null ? Stage.StartAlone : Stage.Parts;
    }

    /// <summary>The way back is another carriageway only if some part of the way is one-way.</summary>
    private Stage LookForOneWay()
    {
        StretchPart? part = _part;
        _effort.Spent += BlockSteps;
        if (part != null && CellPage.StateOfLink(graph.Cache.Get(part.Cell), part.Link ^ 1) != CellPage.None)
        {
            _part = part.Next;
            return Stage.OneWay;
        }

        WayBack = part == null ? null : WayBack;
        _part = Way;
        return Stage.Parts;
    }

    /// <summary>Blocks a stretch at its two ends, and in the middle of each link between.</summary>
    private void AddPart(StretchPart part, bool bothWays)
    {
        int length = LengthOf(graph.Cache.Get(part.Cell), part.Link);
        bool startsInside = part.FromDecimetres > 1, endsInside = part.ToDecimetres < length - 1;
        AddOnRoad(part, startsInside ? part.FromDecimetres : endsInside ? part.ToDecimetres : length / 2, length, bothWays);
        if (startsInside && endsInside)
        {
            AddOnRoad(part, part.ToDecimetres, length, bothWays);
        }
    }

    private void AddOnRoad(StretchPart part, int decimetres, int length, bool bothWays)
    {
        Add(part.Cell, part.Link, decimetres);
        if (bothWays && CellPage.StateOfLink(graph.Cache.Get(part.Cell), part.Link ^ 1) != CellPage.None)
        {
            Add(part.Cell, part.Link ^ 1, length - decimetres);
        }
    }

    /// <summary>
    /// Blocks the links that a vehicle standing at a point could set off on: at a junction, all its ways out. With no heading,
    /// it also blocks the other half of a dual carriageway. Returns false if it paused.
    /// </summary>
    private bool AddPoint(int latitudeE6, int longitudeE6, int headingDegrees)
    {
        Place place = _place;
        if (_twinless == NotSnapped)
        {
            if (!snapper.SnapClosure(latitudeE6, longitudeE6, headingDegrees, place)
                || place.GapDecimetres > ClosurePlacer.MaxDecimetres)
            {
                return !_effort.IsPaused;
            }

            _onLatitudeE6 = place.LatitudeE6;
            _onLongitudeE6 = place.LongitudeE6;
            _twinless = _count;
            AddPlace(place);
            _twinlessEnd = _count;
        }

        for (; _twinless < _twinlessEnd && headingDegrees < 0; _twinless++)
        {
            Block block = _blocks[_twinless];
            byte[] page = graph.Cache.Get(block.Cell);
            if (Carriageway.IsOne(page, block.Link >> 1) && IsNormal(page, block.Link)
                && snapper.SnapTwin(
                    new Carriageway(page, block.Link >> 1), _onLatitudeE6, _onLongitudeE6, (BearingAt(page, block) + 180) % 360,
                    place))
            {
                AddPlace(place);
            }

            if (_effort.IsPaused)
            {
                return false;
            }
        }

        _twinless = NotSnapped;
        return true;
    }

    public static int LanesOf(byte[] page, int link) =>
        (page[CellPage.Road(page, link >> 1) + CellPage.RoadLanes] >> ((link & 1) * 4)) & 15;

    private static bool IsNormal(byte[] page, int link) =>
        (page[CellPage.State(page, CellPage.StateOfLink(page, link)) + CellPage.StateFlags] & (int)Access.Normal) != 0;

    private static int LengthOf(byte[] page, int link) =>
        Pages.UInt16(page, CellPage.Road(page, link >> 1) + CellPage.RoadLength);

    /// <summary>The direction of travel where a block lies on its cell's page.</summary>
    public int BearingAt(byte[] page, Block block)
    {
        Polyline shape = _shape;
        shape.Read(page, block.Link);
        int to = 1;
        while (to < shape.Count - 1 && shape.Decimetres[to] < block.Decimetres)
        {
            to++;
        }

        return Geo.Bearing(shape.LatitudesE6[to - 1], shape.LongitudesE6[to - 1], shape.LatitudesE6[to], shape.LongitudesE6[to]);
    }

    private void AddPlace(Place place)
    {
        for (int i = 0; i < place.Count; i++)
        {
            int cell = place.Cell;
            byte[] page = graph.Cache.Get(cell);
            int link = page[CellPage.State(page, place.States[i])];
            if (link >> 1 >= page[BoxPage.CountAt])
            {
                int gate = CellPage.Gate(page, place.States[i]);
                int state = page[gate + 1];
                cell = CellPage.GateCell(page, gate);
                page = graph.Cache.Get(cell);
                link = page[CellPage.State(page, state)];
            }

            Add(cell, link, place.Decimetres[i]);
        }
    }

    private void Add(int cell, int link, int decimetres)
    {
        byte[] page = graph.Cache.Get(cell);
        _effort.Spent += BlockSteps + (_count * 35);
        var block = new Block(cell, link, decimetres, LengthOf(page, link), !_isObstruction || LanesOf(page, link) < 2);
        for (int i = 0; i < _count; i++)
        {
            // One closure slows a link once, however many of its points lie there.
            Block other = _blocks[i];
            if (other.Cell == cell && other.Link == link && (!block.IsClosed || other.Decimetres == block.Decimetres))
            {
                return;
            }
        }

        if (_count == _blocks.Length)
        {
            var larger = new Block[2 * _count];
            Array.Copy(_blocks, larger, _count);
            _blocks = larger;
        }

        _blocks[_count++] = block;
    }

    private Block[] Take()
    {
        var taken = new Block[_count];
        Array.Copy(_blocks, taken, _count);
        _count = 0;
        return taken;
    }
}
