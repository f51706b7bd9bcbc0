using System;
using EmsNav.Core.Geometry;
using EmsNav.Core.Graph;

namespace EmsNav.Core.Snapping;

/// <summary>
/// Puts a position on the nearest road that a layer may use, bar those that <see cref="Shunning"/> keeps it off.
/// </summary>
/// <remarks>
/// Distances in here are in E6 of latitude, about a ninth of a metre. A snap can pause, as <see cref="Effort"/> describes.
/// </remarks>
internal sealed class Snapper(RoadGraph graph) : RoadFinder(graph)
{
    /// <summary>A position with no usable road this near is off the map.</summary>
    public const int MaxMetres = 3000;

    /// <summary>A route's target may be far out in the country, and is off the map only with no road this near.</summary>
    public const int MaxTargetMetres = 50_000;
    public const int E6PerMetre = 9;

    // What to ask of a link's connections. A component's number asks that the link be reached from that component.
    public const int AnyLink = 0;
    public const int Connected = -1;
    public const int Flooded = -2;
    public const int Unflooded = -3;

    /// <summary>The link must be on the other half of a dual carriageway.</summary>
    private const int Twin = -4;

    /// <summary>Most positions are on a road or beside one, and a small square reads few pages.</summary>
    private const int FirstMetres = 46;
    private const int Widening = 8;

    /// <summary>Added to a shortlist's likely radius, for rounding and a small penalty.</summary>
    private const int SpareE6 = 2 * E6PerMetre;

    /// <summary>A position with a heading is nearly always this near its road, so that radius is tried first.</summary>
    private const int OnRoadE6 = 20 * E6PerMetre;

    /// <summary>More than any radius.</summary>
    private const int Excluded = 2 * MaxTargetMetres * E6PerMetre;

    /// <summary>A road that runs against the heading counts as this much further away; one across it, about half.</summary>
    private const int WrongWayPenalty = 60 * E6PerMetre;

    /// <summary>A heading within 30 degrees of the road costs nothing, since bends and receivers differ by that much.</summary>
    private const int AlignedQ15 = 28378;

    /// <summary>60 degrees.</summary>
    private const int HalfAlignedQ15 = 16384;

    /// <summary>A place this near a junction, with no heading, may use any of the junction's roads.</summary>
    private const int JunctionDecimetres = 10;

    // What the work costs, for the graph's Effort.
    private const int RoadSteps = 450;
    private const int PieceSteps = 130;
    private const int PlaceSteps = 2500;

    private int _access;
    private int _need;
    private bool _isStart;
    private bool _hasHeading;
    private int _headingNorth;
    private int _headingEast;
    private Carriageway? _carriageway;
    private bool _isPaused;

    /// <summary>Every road within this radius has been offered, or will have been by the end of the walk in hand.</summary>
    private int _searched;

    /// <summary>The radius within which the shortlist has every cell.</summary>
    private int _listed;

    // The best so far. Its score is the finder's radius.
    private int _cell;
    private int _road;
    private int _directions;
    private int _decimetres;
    private int _latitudeE6;
    private int _longitudeE6;

    /// <summary>What the needs <see cref="Flooded"/> and <see cref="Unflooded"/> refer to.</summary>
    public Flood Flood { get; } = new(graph);

    /// <summary>Forgets a snap that has paused.</summary>
    public void Abandon() => _isPaused = false;

    /// <summary>Finds where a route starts. With a heading, it starts in one direction only.</summary>
    public bool SnapStart(Layer layer, int latitudeE6, int longitudeE6, int headingDegrees, int need, Place place)
    {
        Face(true, headingDegrees);
        return Snap(layer.Access, latitudeE6, longitudeE6, need, MaxMetres, place);
    }

    /// <summary>Finds where a route to a bare position ends.</summary>
    public bool SnapEnd(Layer layer, int latitudeE6, int longitudeE6, int need, Place place) =>
        SnapEnd(layer, latitudeE6, longitudeE6, Geo.NoHeading, need, MaxMetres, place);

    /// <summary>
    /// Finds where a route ends. A heading chooses a carriageway; an undivided road may still be driven either way.
    /// </summary>
    public bool SnapEnd(Layer layer, int latitudeE6, int longitudeE6, int headingDegrees, int need, int maxMetres, Place place)
    {
        Face(false, headingDegrees);
        return Snap(layer.Access, latitudeE6, longitudeE6, need, maxMetres, place);
    }

    /// <summary>Finds the links that lead on from a closure, whoever may use them.</summary>
    public bool SnapClosure(int latitudeE6, int longitudeE6, int headingDegrees, Place place)
    {
        Face(true, headingDegrees);
        return Snap(Access.All, latitudeE6, longitudeE6, AnyLink, FirstMetres * Widening, place);
    }

    /// <summary>Finds the link beside a point of a carriageway that takes the same road's traffic on a heading.</summary>
    public bool SnapTwin(Carriageway carriageway, int latitudeE6, int longitudeE6, int headingDegrees, Place place)
    {
        Face(true, headingDegrees);
        _carriageway = carriageway;
        return Snap(Access.All, latitudeE6, longitudeE6, Twin, carriageway.ReachMetres, place);
    }

    protected override void Offer(int cell, byte[] page, int road)
    {
        int record = CellPage.Road(page, road);
        int pieces = page[record + CellPage.RoadPieceCount];
        Effort.Spent += RoadSteps + (pieces * PieceSteps);

        // Where nearly any road will do, its directions are looked at only if it proves near enough.
        int directions = _need == AnyLink ? -1 : Directions(cell, page, record);
        if (directions == 0)
        {
            return;
        }

        // The point is the origin. Each piece runs from (x, y) to (nextX, nextY).
        int at = page[record + CellPage.RoadShape] | (page[record + CellPage.RoadShape + 1] << 8);
        long cosine = CosineQ15;
        int radius = Radius;
        int y = BitConverter.ToInt32(page, at) - LatitudeE6;
        int longitude = BitConverter.ToInt32(page, at + 4) - LongitudeE6;
        int x = (int)((longitude * cosine) >> 15);
        at += CellPage.ShapeStartBytes;
        for (int first = at, end = at + (pieces * CellPage.PieceBytes); at < end; at += CellPage.PieceBytes)
        {
            int steps = BitConverter.ToInt32(page, at);
            int dy = (steps << 16) >> 16;
            int nextY = y + dy;
            int nextLongitude = longitude + (steps >> 16);
            int nextX = (int)((nextLongitude * cosine) >> 15);
            if ((y <= radius || nextY <= radius) && (y >= -radius || nextY >= -radius)
                && (x <= radius || nextX <= radius) && (x >= -radius || nextX >= -radius))
            {
                int dx = nextX - x;
                long square = ((long)dx * dx) + ((long)dy * dy);
                long along = -(((long)x * dx) + ((long)y * dy));
                long share = along <= 0 ? 0 : along >= square ? 65536 : (along << 16) / square;
                int nearY = y + (int)(((dy * share) + 32768) >> 16);
                int nearX = x + (int)(((dx * share) + 32768) >> 16);
                bool isNearer = ((long)nearX * nearX) + ((long)nearY * nearY) < (long)radius * radius;
                int score = isNearer ? Geo.Hypotenuse(nearX, nearY) : radius;
                int usable = 0;
                if (score < radius)
                {
                    usable = directions = directions < 0 ? Directions(cell, page, record) : directions;
                    if (directions == 0)
                    {
                        return;
                    }

                    // Most roads are plain at a glance, which saves the call.
                    int flags = page[record + CellPage.RoadFlags];
                    if (_hasHeading)
                    {
                        score += HeadingPenalty(dx, dy, score, ref usable);
                    }
                    else if ((flags >= CellPage.TunnelFlag || (flags & CellPage.RoadTypeMask) == (int)RoadType.Motorway)
                        && _access != (int)Access.All)
                    {
                        score += Shunning.Penalty(page, record, score, _isStart);
                    }
                }

                if (score < radius)
                {
                    int before = at == first ? 0 : page[at - 2] | (page[at - 1] << 8);
                    Radius = radius = score;
                    _cell = cell;
                    _road = road;
                    _directions = usable;
                    _decimetres = before + (int)(((((page[at + 4] | (page[at + 5] << 8)) - before) * share) + 32768) >> 16);
                    _latitudeE6 = LatitudeE6 + nearY;
                    _longitudeE6 = LongitudeE6 + longitude + (int)((((steps >> 16) * share) + 32768) >> 16);
                }
            }

            x = nextX;
            y = nextY;
            longitude = nextLongitude;
        }
    }

    private void Face(bool isStart, int headingDegrees)
    {
        _isStart = isStart;
        _hasHeading = headingDegrees >= 0;
        if (_hasHeading)
        {
            _headingNorth = Geo.NorthQ15(headingDegrees);
            _headingEast = Geo.EastQ15(headingDegrees);
        }
    }

    private bool Snap(Access access, int latitudeE6, int longitudeE6, int need, int maxMetres, Place place)
    {
        if (!_isPaused)
        {
            Begin((int)access, latitudeE6, longitudeE6, need, maxMetres * E6PerMetre);
        }

        _isPaused = false;
        if (!Search(maxMetres * E6PerMetre))
        {
            return false;
        }

        Effort.Spent += PlaceSteps;
        place.Count = 0;
        place.Component = 0;
        place.LatitudeE6 = _latitudeE6;
        place.LongitudeE6 = _longitudeE6;
        place.GapDecimetres = Geo.DistanceDecimetres(latitudeE6, longitudeE6, _latitudeE6, _longitudeE6);
        byte[] page = Graph.Cache.Get(_cell);
        int record = CellPage.Road(page, _road);
        int length = Pages.UInt16(page, record + CellPage.RoadLength);
        bool nearerStart = _decimetres * 2 < length;
        if (!_hasHeading && (nearerStart ? _decimetres : length - _decimetres) <= JunctionDecimetres)
        {
            PlaceAtJunction(page, record, nearerStart, place);
            return true;
        }

        place.Cell = _cell;
        place.Junction = CellPage.None;
        int state = page[record + CellPage.RoadFirstState];
        for (int end = state + page[record + CellPage.RoadStateCount]; state < end; state++)
        {
            int at = CellPage.State(page, state);
            int backward = page[at] & 1;
            if ((_directions & (1 << backward)) != 0 && Suits(place.Cell, page, at))
            {
                place.Add(page, _access, state, backward == 0 ? _decimetres : length - _decimetres);
            }
        }

        return true;
    }

    private void Begin(int access, int latitudeE6, int longitudeE6, int need, int maxRadius)
    {
        _access = access;
        _need = need;
        _cell = 0;
        CentreOn(latitudeE6, longitudeE6);
        ClearWalk();
        Radius = maxRadius;
        int reachBit = need == Connected ? 1 : need > AnyLink ? 1 << need : 0;
        WantedReach = access == (int)Access.Normal ? reachBit << BoxPage.ReachBits : reachBit;
        if (need == Flooded)
        {
            for (int i = 0; i < Flood.CellCount; i++)
            {
                AddToWalk(Flood.CellAt(i));
            }

            _searched = maxRadius;
            return;
        }

        _searched = _listed = 0;
        ShortlistGrid? shortlists = Graph.Shortlists;
        if (shortlists != null)
        {
            _listed = AddShortlist(shortlists, out int likely);
            if (need != AnyLink)
            {
                // A need is given when the nearest road will not do.
                likely = _listed;
            }
            else
            {
                likely = _hasHeading && likely > OnRoadE6 ? OnRoadE6 : likely + SpareE6;
            }

            Radius = likely = likely < maxRadius ? likely : maxRadius;
            _searched = likely < _listed ? likely : _listed;
        }
    }

    /// <summary>Walks ever wider, until no road can be better. False if there is none, or it has paused.</summary>
    private bool Search(int maxRadius)
    {
        while (true)
        {
            do
            {
                if (Effort.MustPause())
                {
                    _isPaused = true;
                    return false;
                }
            }
            while (VisitNext());

            if (_searched >= (_cell == 0 ? maxRadius : Radius))
            {
                return _cell != 0;
            }

            ClearWalk();
            if (_searched < _listed)
            {
                // The nearest roads did not suit, so the rest of the shortlist gets its turn.
                _searched = Radius = _listed < maxRadius ? _listed : maxRadius;
                AddShortlist(Graph.Shortlists!, out _);
                continue;
            }

            if (_cell == 0)
            {
                int radius = FirstMetres * E6PerMetre;
                while (radius <= _searched)
                {
                    radius *= Widening;
                }

                Radius = radius * Widening > maxRadius ? maxRadius : radius;
            }

            _searched = Radius;
            AddToWalk(Graph.IndexRoot);
        }
    }

    private void PlaceAtJunction(byte[] page, int record, bool atRoadStart, Place place)
    {
        int end = atRoadStart ? CellPage.RoadFromJunction : CellPage.RoadToJunction;
        place.Cell = _cell;
        if (page[record + end] == CellPage.None)
        {
            // The junction is in the next cell, where this road's stub ends at it.
            int gate = CellPage.Gate(page, page[record + CellPage.RoadFirstState]);
            int stub = page[gate + 1];
            place.Cell = CellPage.GateCell(page, gate);
            page = Graph.Cache.Get(place.Cell);
            record = CellPage.Road(page, page[CellPage.State(page, stub)] >> 1);
        }

        int junction = page[record + end];
        place.Junction = junction;
        int roads = CellPage.Road(page, 0);
        int states = CellPage.State(page, 0);
        for (int from = roads + CellPage.RoadFromJunction; from < states; from += CellPage.RoadBytes)
        {
            if (page[from] != junction && page[from + (CellPage.RoadToJunction - CellPage.RoadFromJunction)] != junction)
            {
                continue;
            }

            record = from - CellPage.RoadFromJunction;
            int backward = (page[from] == junction) == _isStart ? 0 : 1;
            int state = page[record + CellPage.RoadFirstState];
            for (int stop = state + page[record + CellPage.RoadStateCount]; state < stop; state++)
            {
                int at = states + (state * CellPage.StateBytes);
                if ((page[at] & 1) == backward && Suits(place.Cell, page, at))
                {
                    place.Add(page, _access, state, _isStart ? 0 : Place.WholeLink);
                }
            }
        }
    }

    /// <summary>1 if a road suits forward, plus 2 if it does backward.</summary>
    private int Directions(int cell, byte[] page, int record)
    {
        int directions = 0;
        int at = CellPage.State(page, page[record + CellPage.RoadFirstState]);
        for (int left = page[record + CellPage.RoadStateCount]; left > 0; left--, at += CellPage.StateBytes)
        {
            directions |= Suits(cell, page, at) ? 1 << (page[at] & 1) : 0;
        }

        return directions;
    }

    /// <summary>A reach byte holds the component that a state leads to, and above it the one that leads to the state.</summary>
    private bool Suits(int cell, byte[] page, int stateAt)
    {
        int flags = page[stateAt + CellPage.StateFlags];
        if ((flags & _access) == 0 || ((flags & CellPage.CopyFlag) != 0 && _isStart))
        {
            return false;
        }

        if (_need == AnyLink)
        {
            return true;
        }

        if (_need <= Flooded)
        {
            if (_need == Twin)
            {
                return (flags & (int)Access.Normal) != 0 && _carriageway!.PairsWith(page, page[stateAt] >> 1);
            }

            return Flood.Has(cell, (stateAt - CellPage.State(page, 0)) / CellPage.StateBytes) == (_need == Flooded);
        }

        int reach = page[stateAt + CellPage.StateFlags + _access];
        return _need == Connected ? (reach & 15) != 0 : reach >> 4 == _need;
    }

    /// <summary>Narrows the directions to the one nearest the heading, and returns how ill it fits.</summary>
    private int HeadingPenalty(int east, int north, int distance, ref int directions)
    {
        int length = Geo.Hypotenuse(east, north);
        int alignment = length == 0 ? 0 : (int)((((long)east * _headingEast) + ((long)north * _headingNorth)) / length);
        if (directions == 3 && !_isStart)
        {
            // A heading is given to name a carriageway, so an undivided road counts as three times as far.
            return (2 * distance) + Misfit(alignment >= 0 ? alignment : -alignment);
        }

        if (directions == 3)
        {
            directions = alignment >= 0 ? 1 : 2;
        }

        alignment = directions == 1 ? alignment : -alignment;
        if (_access == (int)Access.All && alignment < HalfAlignedQ15)
        {
            // A closure names a direction of travel, and must not stop another.
            return Excluded;
        }

        return Misfit(alignment);
    }

    private static int Misfit(int alignmentQ15) =>
        alignmentQ15 >= AlignedQ15 ? 0 : (AlignedQ15 - alignmentQ15) * WrongWayPenalty / (AlignedQ15 + 32768);
}
