using System;
using EmsNav.Core.Graph;
using EmsNav.Core.Routing;

namespace EmsNav.Core.Detours;

/// <summary>
/// One pass of A* from gate to gate: from the part of the open route on one side of some closures, until it is back on the part
/// beyond. Cells are crossed by table, and one is searched only where a stored crossing that matters meets a closure.
/// </summary>
/// <remarks>What a pass finds, and where it stops, never depend on which potentials were kept from before.</remarks>
internal sealed class GateSearch
{
    /// <summary>A key counts the lower bound once, and so many eighths more. More greed is hardly quicker.</summary>
    public const int Greedy = 27;
    public const int Exact = 0;
    private const int GreedShift = 3;

    /// <summary>The table has so many gates for each entry of the queue.</summary>
    private const int GatesForEntry = 6;

    /// <summary>A flood leaves the rest of the table for a detour's own regions.</summary>
    private const int FloodPercent = 90;
    private const int RouteMask = 1023;

    // Estimates for the count of effort.
    private const int GateSteps = 1000;
    private const int ExitSteps = 90;
    private const int QueueSteps = 350;
    private const int RouteGateSteps = 100;

    private readonly Effort _effort;
    private readonly Blocks _blocks;
    private readonly OpenRoute _open;
    private readonly BlockedCell _blockedCell;
    private readonly CellCrossings _crossings;
    private readonly GateTrail _trail;
    private readonly GateTable _table;
    private readonly Potentials _toTarget;
    private readonly Potentials _fromStart;
    private readonly int _maxGates;

    /// <summary>By a few bits of its name, a gate's number on the open route. One left out is searched on from.</summary>
    private readonly short[] _onRoute = new short[RouteMask + 1];
    private GateQueue _queue;

    // What was asked for.
    private Potentials _potentials;
    private bool _inward;
    private int _greed;
    private int _limit;
    private int _clearUntil;
    private int _clearFrom;
    private int _avoidedCell;
    private int _horizon;
    private int _maxUsed;

    private bool _isStarted;
    private bool _isOver;
    private int _crossed;
    private CellSearch _farCell = null!;

    // The weight of the best way so far, and the key at which to stop.
    private int _best;
    private int _stopKey;

    /// <summary>How many of the open route's gates on the near side have yet to be crossed; -1 after its end cell.</summary>
    private int _seedsLeft;
    private int _seedKey;

    // The gate in hand, if there is one: its name, its number as a GateTrail has it, and the weight up to it.
    private bool _isHeld;
    private bool _mustSearchCell;
    private int _page;
    private int _place;
    private int _gate;
    private int _weight;

    public GateSearch(RoadGraph graph, OpenRoute open, BlockedCell blockedCell, int maxGates)
    {
        int gates = maxGates < HierarchySearch.UnitDetourGates ? maxGates : HierarchySearch.UnitDetourGates;
        _effort = graph.Reader.Effort;
        _blocks = graph.Blocks;
        _open = open;
        _blockedCell = blockedCell;
        _crossings = open.Crossings;
        _maxGates = maxGates;
        _queue = new GateQueue(gates / GatesForEntry);
        _table = new GateTable(_effort, gates);
        _trail = new GateTrail(_effort, open, _table);
        _potentials = _toTarget = new Potentials(graph, open.Target, inward: false, _table, open.Start.Buffer);
        _fromStart = new Potentials(graph, open.Start, inward: true, _table, open.Start.Buffer);
    }

    /// <summary>What the last pass found.</summary>
    public Way Way => _trail.Way;

    /// <summary>Starts a pass, for a way that weighs less than a limit.</summary>
    /// <param name="inward">Whether it goes from the target's side, against the traffic.</param>
    /// <param name="greed"><see cref="Greedy"/> or <see cref="Exact"/>.</param>
    /// <param name="limit">The weight to beat.</param>
    /// <param name="avoided">
    /// Negative to go round the open route's closures. Otherwise it goes round the whole cell that this gate of the route leads
    /// into, and leaves the route at a gate.
    /// </param>
    public void Begin(bool inward, int greed, int limit, int avoided)
    {
        _inward = inward;
        _potentials = inward ? _fromStart : _toTarget;
        _greed = greed;
        _limit = limit;
        _clearUntil = avoided < 0 ? _open.ClearUntil : avoided + 1;
        _clearFrom = avoided < 0 ? _open.ClearFrom : avoided + 1;
        _avoidedCell = avoided < 0 ? 0 : _open.CellAfter(avoided);
        _horizon = _maxUsed = int.MaxValue;
        _isStarted = _isOver = _mustSearchCell = false;
    }

    /// <summary>Starts a pass that finds nothing, but sweeps what an exact one would, up to a weight from the start.</summary>
    public void BeginFlood(int limit, int horizon)
    {
        Begin(inward: false, Exact, limit, avoided: -1);
        _clearUntil = _clearFrom = _open.GateCount;
        _horizon = horizon;
        _maxUsed = _table.Bounds.Length * FloodPercent / 100;
    }

    /// <summary>Goes on until the pass has crossed from so many gates. A greedy one that has met a clear way finishes.</summary>
    public PassEnd Continue(int maxCrossed)
    {
        while (!_isOver)
        {
            if (_effort.MustPause(_mustSearchCell ? Effort.LongPieceSteps : 0) || !(_isStarted || Start()))
            {
                return PassEnd.Paused;
            }

            if (!_isHeld)
            {
                _isOver = (_queue.LeastKey >= _stopKey && _seedKey >= _stopKey) || _table.Used > _maxUsed;
                if (!_isOver && _crossed >= maxCrossed && (_greed == Exact || _best == _limit || _best >= Blocks.ClosedWeight))
                {
                    return PassEnd.Spent;
                }

                if (_isOver || !TakeNext())
                {
                    continue;
                }
            }

            if (!Cross() && (_horizon != int.MaxValue || !Grow()))
            {
                return PassEnd.Full;
            }

            if (_effort.IsPaused)
            {
                return PassEnd.Paused;
            }
        }

        return _best == _limit ? PassEnd.NoBetter : _trail.Trace(_potentials, _inward) ? PassEnd.Found : PassEnd.Paused;
    }

    /// <summary>Gives an exact pass that is under way a lower limit.</summary>
    public void Tighten(int limit)
    {
        _limit = limit;
        _stopKey = _best = limit < _best ? limit : _best;
    }

    private static int HashOf(int page, int place) => ((page >> 3) + (place * 5) + (place >> 3)) & RouteMask;

    private bool Start()
    {
        if (!_potentials.Begin())
        {
            return false;
        }

        OpenRoute open = _open;
        bool inward = _inward;
        short[] onRoute = _onRoute;
        Array.Clear(onRoute, 0, RouteMask + 1);
        for (int i = open.GateCount - 1; i > 0; i--)
        {
            onRoute[HashOf(open.Name(i, inward, out int place), place)] = (short)i;
        }

        _effort.Spent += open.GateCount * RouteGateSteps;
        _table.BeginPass();
        _queue.Clear();
        _farCell = (inward ? open.Start : open.Target).Cell;
        _best = _limit;
        _stopKey = _greed == Exact ? _limit : int.MaxValue;
        _crossed = 0;
        _isHeld = _mustSearchCell = false;
        SetSeedsLeft(inward ? open.GateCount - _clearFrom : _clearUntil);
        return _isStarted = true;
    }

    /// <summary>The open route's own weight from the near end to one of its gates.</summary>
    private int WeightTo(int index) => _inward ? _open.WeightFrom(index) : _open.WeightTo(index);

    /// <summary>The number of the open route's next gate to cross from. They are taken from the closures backwards.</summary>
    private int NextSeed() => _inward ? _open.GateCount - _seedsLeft : _seedsLeft - 1;

    private void SetSeedsLeft(int count)
    {
        int weight = _open.Weight;
        _seedsLeft = count;
        _seedKey = count > 0 ? weight + (((weight - WeightTo(NextSeed())) >> GreedShift) * _greed)
            : count == 0 && _avoidedCell == 0 ? weight + ((weight >> GreedShift) * _greed)
            : int.MaxValue;
    }

    /// <summary>Takes up the gate of least key. False if it has been crossed from already.</summary>
    private bool TakeNext()
    {
        GateQueue queue = _queue;
        _effort.Spent += QueueSteps;
        if (_seedKey <= queue.LeastKey)
        {
            _gate = GateTrail.EndCell;
            _weight = 0;
            if (_seedsLeft > 0)
            {
                int index = NextSeed();
                _gate = GateTrail.FirstSeed - index;
                _weight = WeightTo(index);
                _page = _open.Name(index, _inward, out _place);
            }

            SetSeedsLeft(_seedsLeft - 1);
            return _isHeld = true;
        }

        int[] labels = _table.Labels;
        long gates = queue.Take(out long name);
        int gate = (int)gates;
        if (labels[gate] < -Labels.Bias)
        {
            return false;
        }

        _gate = gate;
        _page = (int)name;
        _place = (int)(name >> 32) & Way.PlaceMask;
        _weight = labels[gate] + Labels.Bias;
        labels[gate] = GateTrail.Crossed + (int)(gates >> 32);
        return _isHeld = true;
    }

    /// <summary>Goes on from the gate in hand, unless it has to pause. False if there is no room.</summary>
    private bool Cross()
    {
        CellCrossings crossings = _crossings;
        CellSearch? search = null;
        bool inward = _inward;
        int from = _place & CellCrossings.GateMask;
        if (_gate == GateTrail.EndCell)
        {
            search = (inward ? _open.Target : _open.Start).Cell;
            crossings.Open(_open.Layer, search);
        }
        else
        {
            crossings.Open(_page, _place);
        }

        _effort.Spent += GateSteps;
        int cell = crossings.Cell, count = inward ? crossings.EntryCount : crossings.ExitCount;
        if (search == null && cell == _farCell.Address && _horizon == int.MaxValue)
        {
            int whole = _weight + _farCell.GateLabel(from) + Labels.Bias;
            Offer(whole, whole, GateTable.None, ~from);
        }

        if (count > 0 && cell != _avoidedCell && _weight < _horizon)
        {
            int first = _potentials.Find(crossings);
            if (first < 0)
            {
                return first == Potentials.Paused;
            }

            if (_mustSearchCell)
            {
                search = _blockedCell.From(from, inward);
                _mustSearchCell = false;
            }
            else if (search == null && _blocks.AnyIn(cell) && MeetsClosure(from, first, count))
            {
                return _mustSearchCell = true;
            }

            if (!Relax(from, first, count, search))
            {
                return false;
            }
        }

        _crossed++;
        _isHeld = false;
        return true;
    }

    /// <summary>Whether a closure lies on any stored crossing from the gate in hand that would otherwise be queued.</summary>
    private bool MeetsClosure(int from, int first, int count)
    {
        _effort.Spent += count * 2 * ExitSteps;
        for (int to = 0; to < count; to++)
        {
            int entry = _inward ? to : from, exit = _inward ? from : to;
            int across = _crossings.Weight(entry, exit), weight = _weight + across;
            bool matters = across != CrossingPage.NoWayAcross && weight - Labels.Bias < _table.Labels[first + to]
                && weight + _table.Bounds[first + to] + Labels.Bias < _best;
            if (matters && _crossings.BlockWeight(_open.Layer, entry, exit) > 0)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Crosses the open cell to each gate on its other side, by table or by search. False if there is no room.</summary>
    private bool Relax(int from, int first, int count, CellSearch? search)
    {
        // The hot loop. Weights are labels here, and a table's labels are compared first, since most crossings fail on that.
        CellCrossings crossings = _crossings;
        byte[] page = crossings.Page;
        int[] bounds = _table.Bounds, labels = _table.Labels;
        int exits = _inward ? crossings.ExitCount : 0, stride = CrossingPage.WeightBytes * (exits == 0 ? 1 : exits);
        int at = crossings.WeightsAt + (from * CrossingPage.WeightBytes * (exits == 0 ? count : 1));
        int before = _weight - Labels.Bias, noWay = search == null ? before + CrossingPage.NoWayAcross : Labels.Unreached;
        int names = crossings.RecordAt + CrossingPage.Gates + ((exits - first) * CrossingPage.GateBytes);
        int best = _best - (2 * Labels.Bias);
        _effort.Spent += count * ExitSteps;
        for (int gate = first, end = first + count; gate < end; gate++, at += stride)
        {
            if (labels[gate] <= before)
            {
                continue;
            }

            int label = search == null ? before + (BitConverter.ToInt32(page, at) & CrossingPage.NoWayAcross)
                : _weight + search.GateLabel(gate - first);
            if (label < labels[gate] && label + bounds[gate] < best && label != noWay)
            {
                labels[gate] = label;
                long name = BitConverter.ToInt64(page, names + (gate * CrossingPage.GateBytes));
                if (!Reach(gate, name, label + Labels.Bias, bounds[gate] + Labels.Bias))
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>Queues a gate of the open cell, unless it is on a clear part of the open route.</summary>
    private bool Reach(int gate, long name, int weight, int bound)
    {
        int page = (int)name, place = (int)(name >> 32) & Way.PlaceMask;
        int key = weight + bound + ((bound >> GreedShift) * _greed);
        int index = _onRoute[HashOf(page, place)];
        _effort.Spent += QueueSteps;
        if (index > 0 && _open.Name(index, _inward, out int routePlace) == page && routePlace == place
            && (index < _clearUntil || index >= _clearFrom))
        {
            // A gate on the near side is crossed from in its turn, with a weight that nothing beats.
            if (_inward == index < _clearUntil)
            {
                Offer(weight + _open.Weight - WeightTo(index), key, gate, index);
            }

            return true;
        }

        return _queue.Add(key, name, ((long)_gate << 32) + gate);
    }

    private void Offer(int wholeWeight, int key, int lastGate, int end)
    {
        if (wholeWeight < _best)
        {
            _best = wholeWeight;
            _stopKey = key < _stopKey ? key : _stopKey;
            _trail.Begin(_gate, lastGate, end);
        }
    }

    /// <summary>Makes room by forgetting regions or with more memory, and starts the pass again. False if it cannot.</summary>
    private bool Grow()
    {
        int size = _table.Bounds.Length;
        _isStarted = _mustSearchCell = false;
        if (!_queue.IsFull && _table.Clear())
        {
            return true;
        }

        if (size > _maxGates / 2)
        {
            return false;
        }

        _table.Resize(size * 2);
        _queue = new GateQueue(size * 2 / GatesForEntry);
        return true;
    }
}
