using System;
using EmsNav.Core.Geometry;
using EmsNav.Core.Graph;
using EmsNav.Core.Routing;
using EmsNav.Core.Snapping;

namespace EmsNav.Bench;

/// <summary>
/// The baselines: one search over the links themselves, with no hierarchy. Dijkstra's, or A* when given a bound.
/// </summary>
/// <remarks>
/// Doubts go in their favour. They have all the memory that they want, so each cell is read once, and they find only the weight.
/// </remarks>
/// <param name="graph">The graph to search.</param>
/// <param name="leastWeightPerE6Q16">The least weight of an E6 of latitude, times 65,536; 0 for Dijkstra.</param>
internal sealed class PlainSearch(RoadGraph graph, int leastWeightPerE6Q16) : IPathSearch
{
    private const int MaxCells = 1 << 17;

    // Labels are kept below zero, so that the 0 of a new array means unreached.
    private const int Bias = 1 << 30;

    // By a hash of the cell's address. A heap item is a slot here, times 256, plus a state.
    private readonly Cell?[] _cells = new Cell[MaxCells];
    private StateHeap _heap = new();
    private Layer _layer = graph.DefaultLayer;
    private Place _target = new();
    private int _cosineQ15;
    private int _best;
    private bool _isUsed;

    public void SetTarget(Layer layer, Place target)
    {
        _layer = layer;
        _target = target;
        _cosineQ15 = Geo.CosineQ15(target.LatitudeE6);
    }

    public bool Search(Place start, Route route)
    {
        Array.Clear(_cells, 0, _isUsed ? MaxCells : 0);
        _isUsed = true;
        _heap = new StateHeap();
        _best = 0;
        Cell first = Find(start.Cell);
        for (int i = 0; i < start.Count; i++)
        {
            int state = start.States[i];
            int label = -_layer.Weight.CostUpTo(first.Page, state, start.Decimetres[i]) - Bias;
            Finish(first, state, label, start.Decimetres[i]);
            first.Labels[state] = label;
            _heap.Push(label, (first.Slot << 8) | state);
        }

        for (int item = _heap.Pop(); item >= 0 && _heap.PoppedKey < _best; item = _heap.Pop())
        {
            Settle(_cells[item >> 8]!, item & 255);
        }

        route.Reset(_layer);
        route.WeightTenths = _best + Bias;
        return _best != 0;
    }

    /// <summary>The bound for A* that the fastest long link read so far allows. Short links' costs are mostly rounding.</summary>
    public int LeastWeightPerE6Q16()
    {
        const int LongDecimetres = 500;
        long least = int.MaxValue;
        foreach (Cell? cell in _cells)
        {
            for (int state = 0; cell != null && state < cell.Labels.Length; state++)
            {
                int road = CellPage.Road(cell.Page, cell.Page[CellPage.State(cell.Page, state)] >> 1);
                int length = Pages.UInt16(cell.Page, road + CellPage.RoadLength);
                if (length >= LongDecimetres && cell.Labels[state] != 0)
                {
                    long bound = (long)_layer.Weight.LinkCost(cell.Page, state) * Geo.DecimetresPerE6Q16 / length;
                    least = bound < least ? bound : least;
                }
            }
        }

        return least == int.MaxValue ? 0 : (int)least;
    }

    private void Settle(Cell cell, int state)
    {
        int[] labels = cell.Labels;
        int label = labels[state];
        if (label == cell.Settled[state])
        {
            return;
        }

        cell.Settled[state] = label;
        byte[] page = cell.Page;
        int cost = cell.CostsAt + state;
        label += page[cost] | (page[cost + labels.Length] << 8);
        if ((page[cell.StatesAt + (state * CellPage.StateBytes) + CellPage.StateFlags] & CellPage.ExitFlag) != 0)
        {
            int gate = CellPage.Gate(page, state);
            Reach(Find(CellPage.GateCell(page, gate)), page[gate + 1], label);
        }

        int[] turnCosts = cell.TurnCosts;
        int range = BitConverter.ToInt32(page, cell.TurnsAt + state + state);
        for (int at = range & 0xFFFF, end = range >>> 16; at < end; at += CellPage.TurnBytes)
        {
            int turn = turnCosts[page[at + 1]];
            if (turn >= 0 && (label + turn < labels[page[at]] || cell.HasTarget))
            {
                Reach(cell, page[at], label + turn);
            }
        }
    }

    private void Reach(Cell cell, int state, int label)
    {
        if (cell.HasTarget)
        {
            Finish(cell, state, label, 0);
        }

        if (label < cell.Labels[state])
        {
            cell.Labels[state] = label;
            int key = leastWeightPerE6Q16 == 0 || cell.HasTarget ? label : Estimate(cell, state, label);
            _heap.Push(key, (cell.Slot << 8) | state);
        }
    }

    private void Finish(Cell cell, int state, int label, int fromDecimetres)
    {
        Place target = _target;
        for (int i = 0; cell.HasTarget && i < target.Count; i++)
        {
            if (target.States[i] == state && target.Decimetres[i] >= fromDecimetres)
            {
                int total = label + _layer.Weight.CostUpTo(cell.Page, state, target.Decimetres[i]);
                _best = total < _best ? total : _best;
            }
        }
    }

    /// <summary>A bound on the whole route, measured from the one point of a road that is stored whole: its first.</summary>
    private int Estimate(Cell cell, int state, int label)
    {
        byte[] page = cell.Page;
        int link = page[cell.StatesAt + (state * CellPage.StateBytes)];
        if (link >> 1 >= page[BoxPage.CountAt])
        {
            // A stub has no shape, so it inherits the bound of the state before it.
            return label > _heap.PoppedKey ? label : _heap.PoppedKey;
        }

        if ((link & 1) != 0)
        {
            label += page[cell.CostsAt + state] | (page[cell.CostsAt + state + cell.Labels.Length] << 8);
        }

        int shape = cell.RoadsAt + ((link >> 1) * CellPage.RoadBytes) + CellPage.RoadShape;
        shape = page[shape] | (page[shape + 1] << 8);
        int north = BitConverter.ToInt32(page, shape) - _target.LatitudeE6;
        int east = (int)(((long)(BitConverter.ToInt32(page, shape + 4) - _target.LongitudeE6) * _cosineQ15) >> 15);
        north = north < 0 ? -north : north;
        east = east < 0 ? -east : east;

        // The distance is at least its projection on any direction: the nearer axis, or 30 degrees off it, is within 4%.
        int far = north > east ? north : east;
        int slanted = ((far * 221) >> 8) + ((north + east - far) >> 1);
        return label + (int)(((long)(far > slanted ? far : slanted) * leastWeightPerE6Q16) >> 16);
    }

    private Cell Find(int address)
    {
        int slot = (address * -1640531535) >>> 15;
        for (Cell? known = _cells[slot]; known != null; known = _cells[slot = (slot + 1) & (MaxCells - 1)])
        {
            if (known.Address == address)
            {
                return known;
            }
        }

        byte[] page = new byte[Pages.Bytes(address)];
        graph.Reader.Read(address, page);
        return _cells[slot] = new Cell(address, slot, page, _layer.Weight, address == _target.Cell);
    }

    // Fields, not properties: a getter is a call on the unit.
    private sealed class Cell(int address, int slot, byte[] page, Metric weight, bool hasTarget)
    {
        public readonly int Address = address;
        public readonly int Slot = slot;
        public readonly byte[] Page = page;
        public readonly bool HasTarget = hasTarget;
        public readonly int[] TurnCosts = weight.TurnCosts;
        public readonly int[] Labels = new int[page[CellPage.StateCountAt]];
        public readonly int[] Settled = new int[page[CellPage.StateCountAt]];
        public readonly int RoadsAt = CellPage.Road(page, 0);
        public readonly int StatesAt = CellPage.State(page, 0);
        public readonly int TurnsAt = Pages.UInt16(page, CellPage.TurnsOutAt);
        public readonly int CostsAt = Pages.UInt16(page, CellPage.CostsAt) + (weight.Column * 2 * page[CellPage.StateCountAt]);
    }
}
