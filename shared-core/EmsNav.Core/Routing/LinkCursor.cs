using System;
using EmsNav.Core.Graph;

namespace EmsNav.Core.Routing;

/// <summary>Unpacks a route one link at a time, so that a route of any length needs no more memory. Allocates nothing.</summary>
/// <remarks>
/// After a read has thrown, the cursor must be started again. Only it sets its fields; as properties each use would cost a call.
/// </remarks>
internal sealed class LinkCursor(RoadGraph graph)
{
    /// <summary>Reading a cell from the card takes about as long as unpacking so many links.</summary>
    public const int LinksPerRead = 12;

    private readonly PageCache _cache = graph.Cache;
    private readonly Blocks _blocks = graph.Blocks;
    private Route? _route;
    private Metric _duration = graph.DefaultLayer.Duration;
    private int _turnAt;

    /// <summary>How many turns of the byte at <see cref="_turnAt"/> have been taken.</summary>
    private int _taken;

    /// <summary>Whether the link ends in another cell.</summary>
    private bool _isExit;

    /// <summary>The turn on to this link: its cell's address, and the position of its record there.</summary>
    public int TurnCell;
    public int TurnRecord;

    /// <summary>The address of the link's cell. With <see cref="Link"/>, it names the link within this graph.</summary>
    public int Cell;
    public int State;

    /// <summary>The cell's road * 2, plus 1 if driven backward.</summary>
    public int Link;

    /// <summary>The road's type and the flags of <see cref="CellPage"/>.</summary>
    public int RoadFlags;

    /// <summary>The part of the link that the route drives: all of it, but for the first link and the last.</summary>
    public int FromDecimetres;
    public int ToDecimetres;

    /// <summary>The distance and time from the route's start to where it joins this link, after the turn.</summary>
    public int RouteDecimetres;
    public int RouteTenths;

    /// <summary>The time to drive this link's part.</summary>
    public int LinkTenths;

    /// <summary>The class and the manoeuvre code of the turn on to this link; both 0 on the first.</summary>
    public int Turn;
    public int Manoeuvre;

    /// <summary>Who may drive this link.</summary>
    public Access Access;
    public bool IsLast;

    /// <summary>The bytes of the link's cell, valid until other pages are read.</summary>
    public byte[] Page => _cache.Get(Cell);

    /// <summary>
    /// Goes to the first link of a route that has been found. The route must not change while the cursor is on it.
    /// </summary>
    public void Start(Route route)
    {
        _route = route;
        _duration = (route.Layer ?? throw new ArgumentException("The route has not been found yet.")).Duration;
        _turnAt = 0;
        _taken = 0;
        RouteDecimetres = 0;
        RouteTenths = 0;
        Turn = 0;
        Manoeuvre = 0;
        Cell = route.StartCell;
        Enter(route, Page, route.StartState, route.StartDecimetres);
    }

    /// <summary>Jumps from the first link to a state that is known to follow so many turns. It counts on from there.</summary>
    public void Skip(int turns, int cell, int state)
    {
        Route route = _route!;
        while (turns > 0 && turns > route.Turns[_turnAt] >> 4)
        {
            turns -= (route.Turns[_turnAt++] >> 4) + 1;
        }

        _taken = turns;
        Cell = cell;
        Enter(route, Page, state, 0);
    }

    /// <summary>Goes to the next link; false, staying put, on the last.</summary>
    public bool MoveNext()
    {
        Route? route = _route;
        if (route == null || IsLast)
        {
            return false;
        }

        int packed = route.Turns[_turnAt];
        int turn = 0;
        if (_taken++ == packed >> 4)
        {
            turn = packed & 15;
            _turnAt++;
            _taken = 0;
        }

        byte[] page = _cache.Get(Cell);
        int state = State;
        if (_isExit)
        {
            page = CrossGate(page, ref state);
        }

        // FirstTurn is inlined, for this state's and for the cell's.
        int table = page[CellPage.TurnsOutAt] | (page[CellPage.TurnsOutAt + 1] << 8), at = table + state + state;
        at = (page[at] | (page[at + 1] << 8)) + (turn * CellPage.TurnBytes);
        int turnClass = page[at + 1];
        Turn = turnClass;
        TurnCell = Cell;
        TurnRecord = at;
        Manoeuvre = page[(page[CellPage.ManoeuvresAt] | (page[CellPage.ManoeuvresAt + 1] << 8))
            + ((at - (page[table] | (page[table + 1] << 8))) / CellPage.TurnBytes)];
        RouteDecimetres += ToDecimetres - FromDecimetres;
        RouteTenths += LinkTenths + _duration.TurnCosts[turnClass];
        Enter(route, page, page[at], 0);
        return true;
    }

    /// <summary>Goes to the end of a route, and returns the tenths of a second that its links and turns add up to.</summary>
    public int TimeOf(Route route)
    {
        Start(route);
        while (!IsLast)
        {
            MoveNext();
        }

        return RouteTenths + LinkTenths;
    }

    /// <summary>Reads the shape of the part of this link that the route drives.</summary>
    public void ReadShape(Polyline shape)
    {
        shape.Read(Page, Link);
        shape.Clip(FromDecimetres, ToDecimetres);
    }

    /// <summary>Goes to where another cursor of the same graph is.</summary>
    public void CopyFrom(LinkCursor other)
    {
        _route = other._route;
        _duration = other._duration;
        _turnAt = other._turnAt;
        _taken = other._taken;
        _isExit = other._isExit;
        Cell = other.Cell;
        State = other.State;
        Link = other.Link;
        RoadFlags = other.RoadFlags;
        FromDecimetres = other.FromDecimetres;
        ToDecimetres = other.ToDecimetres;
        RouteDecimetres = other.RouteDecimetres;
        RouteTenths = other.RouteTenths;
        LinkTenths = other.LinkTenths;
        Turn = other.Turn;
        TurnCell = other.TurnCell;
        TurnRecord = other.TurnRecord;
        Manoeuvre = other.Manoeuvre;
        Access = other.Access;
        IsLast = other.IsLast;
    }

    private byte[] CrossGate(byte[] page, ref int state)
    {
        int gate = CellPage.Gate(page, state);
        state = page[gate + 1];
        Cell = CellPage.GateCell(page, gate);
        return Page;
    }

    private void Enter(Route route, byte[] page, int state, int from)
    {
        // State and Road are inlined, and the blocks asked only if there are any, since this runs for every link.
        int at = (page[CellPage.StatesAt] | (page[CellPage.StatesAt + 1] << 8)) + (state * CellPage.StateBytes);
        if (page[at] >> 1 >= page[BoxPage.CountAt])
        {
            // A stub: the link itself is in the next cell.
            page = CrossGate(page, ref state);
            at = CellPage.State(page, state);
        }

        int link = page[at];
        int road = (page[CellPage.RoadsAt] | (page[CellPage.RoadsAt + 1] << 8)) + ((link >> 1) * CellPage.RoadBytes);
        int to = page[road + CellPage.RoadLength] | (page[road + CellPage.RoadLength + 1] << 8);
        bool isLast = _turnAt == route.TurnBytes;
        int tenths;
        if (isLast && route.EndDecimetres < to)
        {
            to = route.EndDecimetres;
            tenths = _duration.CostUpTo(page, state, to);
        }
        else
        {
            tenths = _duration.LinkCost(page, state);
        }

        State = state;
        Link = link;
        int flags = page[at + CellPage.StateFlags];
        Access = (Access)(flags & (int)Access.All);
        _isExit = (flags & CellPage.ExitFlag) != 0;
        RoadFlags = page[road + CellPage.RoadFlags];
        FromDecimetres = from;
        ToDecimetres = to;
        LinkTenths = (from == 0 ? tenths : tenths - _duration.CostUpTo(page, state, from))
            + (_blocks.IsEmpty ? 0 : _blocks.Delay(_duration, Cell, page, state, from, to));
        IsLast = isLast;
    }
}
