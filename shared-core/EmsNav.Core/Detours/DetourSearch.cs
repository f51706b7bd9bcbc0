using System;
using EmsNav.Core.Graph;
using EmsNav.Core.Routing;

namespace EmsNav.Core.Detours;

/// <summary>
/// Keeps a route exact when roads between its two end cells are closed. If the open route meets no closure it stands.
/// Otherwise A* runs from gate to gate, from whichever end is nearer the closures, until it is back on the open route
/// beyond them. Only a cell that holds a closure is read and searched; the rest are crossed by table.
/// </summary>
internal sealed class DetourSearch
{
    private const int Full = -1;

    // What the lower bound is multiplied by. A greedy search meets far fewer gates, and may miss the best route.
    private const int Exact = 1;
    private const int Greedy = 2;

    /// <summary>
    /// Most ways on from a gate lead far astray. Those that lose this much more than the gate itself (or as much again as
    /// it has lost) are not queued; the gate comes up again if the search gets that far.
    /// </summary>
    private const int NearTenths = 450;

    private readonly RoadGraph _graph;
    private readonly RouteEnd _start;
    private readonly RouteEnd _target;
    private readonly CellCrossings _crossings;
    private readonly OpenRoute _open;
    private readonly Potentials _potentials;
    private readonly CellSearch _blockedCell;
    private readonly GateTable _gates;
    private Layer _layer;
    private int _openWeight;

    // The search in hand: its direction, how far it overweights its lower bound, and the best it has found.
    private bool _inward;
    private int _heuristicWeight;
    private int _best;
    private int _bestGate;

    public DetourSearch(RoadGraph graph, RouteEnd start, RouteEnd target, int maxGates)
    {
        _graph = graph;
        _start = start;
        _target = target;
        _layer = graph.DefaultLayer;
        _crossings = new CellCrossings(graph);
        _open = new OpenRoute(graph, _crossings);
        _potentials = new Potentials(graph);
        _blockedCell = new CellSearch(graph.CachedPageBytes, graph.Blocks);
        _gates = new GateTable(maxGates);
    }

    /// <summary>False if the last detour outgrew the gate table, so that it avoids what it can but may not be the best.</summary>
    public bool WasExact { get; private set; }

    /// <summary>
    /// Given the open route's label, its turns between the end cells, and each end's gate on it, changes all three to
    /// the best route's. Returns the new label, which is the limit if no route through a gate beats that.
    /// </summary>
    public int Improve(Layer layer, int label, int limit, Route middle)
    {
        _layer = layer;
        WasExact = true;
        if (!_open.Follow(layer, _start.Cell, _start.Gate, middle))
        {
            return label;
        }

        _openWeight = label + Labels.Bias;
        bool inward = _open.GateCount - _open.ClearUntil < _open.ClearFrom;
        if (Search(inward, Exact, limit + Labels.Bias) == Full)
        {
            WasExact = false;
            if (Search(!inward, Greedy, limit + Labels.Bias) == Full)
            {
                return label;
            }
        }

        if (_bestGate != GateTable.None)
        {
            middle.Reset(layer);
            Compose(middle);
        }

        return _best - Labels.Bias;
    }

    private int Search(bool inward, int heuristicWeight, int limit)
    {
        _inward = inward;
        _heuristicWeight = heuristicWeight;
        _best = limit;
        _bestGate = GateTable.None;
        _potentials.Begin((inward ? _start : _target).SweptRegion());
        _gates.Clear();
        for (int i = inward ? 0 : _open.ClearFrom, end = inward ? _open.ClearUntil : _open.GateCount; i < end; i++)
        {
            int gate = _gates.Find(_open.Name(i, inward, out int place), place);
            _gates.Fields[gate + GateTable.Rejoins] = i + 1;
        }

        RouteEnd near = inward ? _target : _start, far = inward ? _start : _target;
        _crossings.Open(_layer, near.Cell);
        if (!Relax(GateTable.None, 0, 0, near.Cell))
        {
            return Full;
        }

        for (int gate = _gates.Take(); gate != GateTable.None && _gates.Fields[gate + GateTable.Key] < _best;
            gate = _gates.Take())
        {
            int[] fields = _gates.Fields;
            int weight = fields[gate + GateTable.Weight], place = fields[gate + GateTable.Place];
            if (fields[gate + GateTable.Rejoins] != 0)
            {
                // From here the bound is the open route's own weight.
                _best = weight + ((fields[gate + GateTable.Key] - weight) / heuristicWeight);
                _bestGate = gate;
                break;
            }

            _crossings.Open(fields[gate + GateTable.Page], place);
            int from = place & CellCrossings.GateMask;
            int rest = _crossings.Cell == far.Cell.Address ? far.Cell.GateLabel(from) : Labels.Unreached;
            if (rest != Labels.Unreached && weight + rest + Labels.Bias < _best)
            {
                _best = weight + rest + Labels.Bias;
                _bestGate = gate;
            }

            if (!Relax(gate, weight, from, SearchIfBlocked(from)))
            {
                return Full;
            }
        }

        return _best;
    }

    /// <summary>Searches the open cell from one of its gates if it holds a closure, since its table then does not hold.</summary>
    private CellSearch? SearchIfBlocked(int gate)
    {
        int cell = _crossings.Cell;
        if (!_graph.Blocks.AnyIn(cell))
        {
            return null;
        }

        _blockedCell.Begin(_layer, _inward, cell, _graph.Cache.Get(cell));
        _blockedCell.SeedGate(gate);
        _blockedCell.Spread();
        return _blockedCell;
    }

    /// <summary>
    /// Crosses the open cell from a gate to each one on its other side, by table or by a search. False if full.
    /// </summary>
    private bool Relax(int parent, int weight, int from, CellSearch? search)
    {
        CellCrossings crossings = _crossings;
        bool inward = _inward;
        int count = inward ? crossings.EntryCount : crossings.ExitCount;
        if (count == 0)
        {
            return true;
        }

        byte[] page = crossings.Page;
        int region = crossings.RecordAt + CrossingPage.Regions + (inward ? CellPage.RegionBytes : 0);
        int first = _potentials.Find(BitConverter.ToInt32(page, region))
            + (page[region + 4] | (page[region + 5] << 8));
        int[] bounds = _potentials.Values;
        int at = crossings.WeightsAt + (from * CrossingPage.WeightBytes * (inward ? 1 : count));
        int stride = CrossingPage.WeightBytes * (inward ? crossings.ExitCount : 1);
        int names = crossings.RecordAt + CrossingPage.Gates + (inward ? crossings.ExitCount * CrossingPage.GateBytes : 0);
        int heuristicWeight = _heuristicWeight, deferred = int.MaxValue, horizon = int.MaxValue;
        if (search == null)
        {
            int own = _gates.Fields[parent + GateTable.Key];
            horizon = own + (own - _openWeight > NearTenths ? own - _openWeight : NearTenths);
        }

        for (int to = 0; to < count; to++, at += stride)
        {
            int across = search == null ? BitConverter.ToInt32(page, at) & CrossingPage.NoWayAcross
                : search.GateLabel(to) + Labels.Bias;
            int bound = bounds[first + to];
            if (across == (search == null ? CrossingPage.NoWayAcross : Labels.Bias) || bound == Labels.Unreached)
            {
                continue;
            }

            int key = weight + across + ((bound + Labels.Bias) * heuristicWeight);
            if (key > horizon)
            {
                deferred = key < deferred ? key : deferred;
                continue;
            }

            // CellCrossings.Beyond, inlined to save 50 steps a gate.
            long name = BitConverter.ToInt64(page, names + (to * CrossingPage.GateBytes));
            int gate = _gates.Find((int)name, (int)(name >> 32) & 0xFFFF);
            if (gate == GateTable.None)
            {
                return false;
            }

            int[] fields = _gates.Fields;
            if (weight + across < fields[gate + GateTable.Weight])
            {
                fields[gate + GateTable.Weight] = weight + across;
                fields[gate + GateTable.Parent] = parent;
                fields[gate + GateTable.Via] = to;
                _gates.Queue(gate, key);
            }
        }

        if (deferred != int.MaxValue)
        {
            _gates.Queue(parent, deferred);
        }

        return true;
    }

    /// <summary>Writes the best route's turns between the end cells, and tells each end its gate.</summary>
    private void Compose(Route middle)
    {
        int[] fields = _gates.Fields;
        int rejoin = fields[_bestGate + GateTable.Rejoins] - 1;
        if (rejoin < 0)
        {
            (_inward ? _start : _target).Gate = fields[_bestGate + GateTable.Place] & CellCrossings.GateMask;
        }

        if (_inward)
        {
            _open.AddPart(0, rejoin < 0 ? 0 : rejoin, middle);
            int gate = _bestGate;
            for (; fields[gate + GateTable.Parent] != GateTable.None; gate = fields[gate + GateTable.Parent])
            {
                AddCrossing(fields[gate + GateTable.Parent], fields[gate + GateTable.Via], middle);
            }

            _target.Gate = fields[gate + GateTable.Via];
            return;
        }

        // Parents lead back to the start, so they are turned round to lead on from it.
        int next = GateTable.None;
        for (int gate = _bestGate; gate != GateTable.None;)
        {
            int parent = fields[gate + GateTable.Parent];
            fields[gate + GateTable.Parent] = next;
            next = gate;
            gate = parent;
        }

        _start.Gate = fields[next + GateTable.Via];
        for (; next != _bestGate; next = fields[next + GateTable.Parent])
        {
            AddCrossing(next, fields[fields[next + GateTable.Parent] + GateTable.Via], middle);
        }

        _open.AddPart(rejoin < 0 ? _open.GateCount - 1 : rejoin, _open.GateCount - 1, middle);
    }

    /// <summary>Adds the way across the cell that a gate leads into, to one of the gates on its other side.</summary>
    private void AddCrossing(int gate, int to, Route route)
    {
        int place = _gates.Fields[gate + GateTable.Place];
        _crossings.Open(_gates.Fields[gate + GateTable.Page], place);
        int from = place & CellCrossings.GateMask;
        CellSearch? search = SearchIfBlocked(from);
        if (search != null)
        {
            search.AddPath(search.GateState(to), route);
            return;
        }

        int entry = _inward ? to : from, exit = _inward ? from : to;
        route.AddPath(_crossings.Page, PathRecord.Skip(_crossings.Page, _crossings.PathsFrom(entry), exit),
            _crossings.Weight(entry, exit));
    }
}
