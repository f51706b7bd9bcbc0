using System;
using EmsNav.Core.Geometry;
using EmsNav.Core.Graph;
using EmsNav.Core.Guidance;

namespace EmsNav.Core.Detours;

/// <summary>
/// Follows the road from one end of a closed stretch to the other. A route would take the quickest way, which may be another
/// road, so this is an A* search of its own, by length, to which every turning off counts as a long way.
/// </summary>
internal sealed class StretchSearch(RoadGraph graph)
{
    public const int Unfound = int.MaxValue;

    /// <summary>Bounds time and memory. It is enough for some 15 km of town street, and for far more of a motorway.</summary>
    private const int MaxNodes = 1024;
    private const int TableMask = (2 * MaxNodes) - 1;
    private const int TurnDecimetres = 1500;

    /// <summary>An end this near a junction was meant for the junction, so the sliver of road beyond it stays open.</summary>
    private const int SliverDecimetres = 80;
    private const int NoNode = -1;

    /// <summary>An estimate for the count of effort.</summary>
    private const int NodeSteps = 3000;

    private readonly Effort _effort = graph.Reader.Effort;
    private readonly Polyline _shape = new();

    // A node is one way of driving a link: to its end, or to the stretch's end if that is on it.
    private readonly int[] _cells = new int[MaxNodes];
    private readonly byte[] _states = new byte[MaxNodes];
    private readonly byte[] _links = new byte[MaxNodes];
    private readonly int[] _parents = new int[MaxNodes];
    private readonly int[] _from = new int[MaxNodes];
    private readonly int[] _to = new int[MaxNodes];
    private readonly int[] _costs = new int[MaxNodes];
    private readonly int[] _scores = new int[MaxNodes];
    private readonly bool[] _isLast = new bool[MaxNodes];

    /// <summary>The nodes that wait, best last.</summary>
    private readonly int[] _open = new int[MaxNodes];

    /// <summary>A hash table of the nodes that are done, each plus 1.</summary>
    private readonly int[] _done = new int[TableMask + 1];
    private Block[] _ends = [];
    private int _count;
    private int _waiting;
    private int _limit;
    private int _latitudeE6;
    private int _longitudeE6;

    /// <summary>
    /// The cost of the last search's way: its decimetres and its turnings. <see cref="Unfound"/> if it found none.
    /// </summary>
    public int Cost { get; private set; }

    /// <summary>Starts on the way, within a cost, from any of some points on links to any of others at a position.</summary>
    public void Begin(Block[] starts, Block[] ends, int latitudeE6, int longitudeE6, int limit)
    {
        Array.Clear(_done, 0, _done.Length);
        _ends = ends;
        _latitudeE6 = latitudeE6;
        _longitudeE6 = longitudeE6;
        _limit = limit;
        _count = _waiting = 0;
        foreach (Block start in starts)
        {
            int state = CellPage.StateOfLink(graph.Cache.Get(start.Cell), start.Link);
            Add(NoNode, start.Cell, state, start.Decimetres, isTurning: false);
        }
    }

    /// <summary>Returns the way, or null if there is none. It can pause.</summary>
    public StretchPart? Find()
    {
        while (_waiting > 0 && !_effort.MustPause())
        {
            int node = _open[--_waiting];
            if (_isLast[node])
            {
                Cost = _costs[node];
                return PartsUpTo(node);
            }

            if (MarkDone(node))
            {
                Expand(node);
            }
        }

        Cost = Unfound;
        return null;
    }

    private bool MarkDone(int node)
    {
        int slot = (((_cells[node] >> Pages.SizeBits) * 61) + _states[node]) & TableMask;
        for (; _done[slot] != 0; slot = (slot + 1) & TableMask)
        {
            if (_cells[_done[slot] - 1] == _cells[node] && _states[_done[slot] - 1] == _states[node])
            {
                return false;
            }
        }

        _done[slot] = node + 1;
        return true;
    }

    private void Expand(int node)
    {
        int cell = _cells[node], state = _states[node];
        byte[] page = graph.Cache.Get(cell);
        if ((page[CellPage.State(page, state) + CellPage.StateFlags] & CellPage.ExitFlag) != 0)
        {
            page = CrossGate(page, ref cell, ref state);
        }

        int firstOfCell = CellPage.FirstTurn(page, CellPage.TurnsOutAt, 0);
        int end = CellPage.FirstTurn(page, CellPage.TurnsOutAt, state + 1);
        for (int at = CellPage.FirstTurn(page, CellPage.TurnsOutAt, state); at < end; at += CellPage.TurnBytes)
        {
            page = graph.Cache.Get(cell);
            int code = page[Pages.UInt16(page, CellPage.ManoeuvresAt) + ((at - firstOfCell) / CellPage.TurnBytes)];
            int type = code >> ManoeuvreCode.TypeShift;
            Add(node, cell, page[at], 0, type > (int)ManoeuvreType.NewName && type < ManoeuvreCode.AtRoundabout);
        }
    }

    private void Add(int parent, int cell, int state, int from, bool isTurning)
    {
        _effort.Spent += NodeSteps;
        byte[] page = graph.Cache.Get(cell);
        if (page[CellPage.State(page, state)] >> 1 >= page[BoxPage.CountAt])
        {
            // A stub: the link itself is in the next cell.
            page = CrossGate(page, ref cell, ref state);
        }

        int link = page[CellPage.State(page, state)];
        int to = EndOn(cell, link, from);
        bool isLast = to >= 0;
        int estimate = 0;
        if (!isLast)
        {
            _shape.Read(page, link);
            int last = _shape.Count - 1;
            to = _shape.Decimetres[last];
            estimate = Geo.DistanceDecimetres(_shape.LatitudesE6[last], _shape.LongitudesE6[last], _latitudeE6, _longitudeE6);
        }

        bool isSliver = (isLast && to < SliverDecimetres)
            || (parent != NoNode && _parents[parent] == NoNode && _costs[parent] < SliverDecimetres);
        int cost = (parent == NoNode ? 0 : _costs[parent]) + to - from + (isTurning && !isSliver ? TurnDecimetres : 0);
        if (_count == MaxNodes || cost + estimate > _limit)
        {
            return;
        }

        int node = _count++;
        _cells[node] = cell;
        _states[node] = (byte)state;
        _links[node] = (byte)link;
        _parents[node] = parent;
        _from[node] = from;
        _to[node] = to;
        _costs[node] = cost;
        _isLast[node] = isLast;

        // Roads are seldom straight, and an estimate that allows for it keeps the search out of the side streets.
        _scores[node] = cost + estimate + (estimate >> 2);
        Enqueue(node);
    }

    private void Enqueue(int node)
    {
        int low = 0, high = _waiting;
        while (low < high)
        {
            int middle = (low + high) >> 1;
            if (_scores[_open[middle]] > _scores[node])
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        Array.Copy(_open, low, _open, low + 1, _waiting++ - low);
        _open[low] = node;
    }

    /// <summary>How far along a link the stretch ends, if that is no earlier than a distance; else -1.</summary>
    private int EndOn(int cell, int link, int from)
    {
        foreach (Block end in _ends)
        {
            if (end.Cell == cell && end.Link == link && end.Decimetres >= from)
            {
                return end.Decimetres;
            }
        }

        return -1;
    }

    private StretchPart? PartsUpTo(int last)
    {
        StretchPart? parts = null;
        for (int node = last; node != NoNode; node = _parents[node])
        {
            bool isFirst = _parents[node] == NoNode;
            bool isSliver = (isFirst || node == last) && _to[node] - _from[node] < SliverDecimetres;
            if (!isSliver || (isFirst && parts == null))
            {
                parts = new StretchPart(_cells[node], _links[node], _from[node], _to[node], parts);
            }
        }

        return parts;
    }

    private byte[] CrossGate(byte[] page, ref int cell, ref int state)
    {
        int gate = CellPage.Gate(page, state);
        state = page[gate + 1];
        cell = CellPage.GateCell(page, gate);
        return graph.Cache.Get(cell);
    }
}
