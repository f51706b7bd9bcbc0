using System;
using EmsNav.Core.Graph;
using EmsNav.Core.Routing;

namespace EmsNav.Core.Detours;

/// <summary>
/// Finds the way round the closures that the open route meets between its two end cells. A* runs from gate to gate, from the
/// part of the open route on one side of them until it is back on the part beyond. Only a cell that holds a closure is read and
/// searched; the rest are crossed by table.
/// </summary>
/// <remarks>
/// There are two passes, as a rule from the side whose end is nearer. The greedy one overrates what is left to go, so it
/// stays close to the closures and soon has some way round. Where that is slow, a <see cref="BypassSearch"/> stands in for it.
/// The exact one then tries every turning off that could beat that way.
/// </remarks>
internal sealed class DetourSearch(RoadGraph graph, OpenRoute open, RouteEnd start, RouteEnd target, int maxGates)
{
    // A key counts the lower bound once, and so many times more. More greed than this is hardly quicker, and loses more.
    private const int Greedy = 3;
    private const int Exact = 0;

    /// <summary>
    /// Where the route has been swept ahead of need, a search from its start covers ground about this many times as cheaply. So
    /// it is tried even if the target is the nearer end, until it has made so many crossings. The exact pass's work grows with
    /// both the loss and the length of its side, so it changes ends if the loss times the extra gates comes to so much.
    /// </summary>
    private const int SweptAdvantage = 6;
    private const int FarEndCrossings = 60;
    private const int FarEndGateTenths = 20_000;

    /// <summary>
    /// After each so many crossings the greedy pass asks for a bypass, and each time lets it lose so much more. Where there is
    /// only a long one, the pass thus has longer to find better.
    /// </summary>
    private const int BypassCrossings = 16;
    private const int BypassLossTenths = 9000;

    /// <summary>In <see cref="GateTable.Rejoins"/>: the search has gone on from this gate.</summary>
    private const int Crossed = -1;

    // Estimates for the count of effort.
    private const int GateSteps = 1300;
    private const int ExitSteps = 80;
    private const int QueueSteps = 450;
    private const int StateSteps = 380;

    private readonly Effort _effort = graph.Reader.Effort;
    private readonly Blocks _blocks = graph.Blocks;
    private readonly CellCrossings _crossings = new(graph);
    private readonly Potentials _potentials = new(graph);
    private readonly CellSearch _blockedCell = new(graph.CachedPageBytes, graph.Blocks);
    private readonly GateTable _gates = new(maxGates);
    private readonly BypassSearch _bypass = new(graph, open, start, target);
    private Layer _layer = graph.DefaultLayer;
    private int _openWeight;

    // The open route's weight up to its first gate, and from its last.
    private int _startWeight;
    private int _targetWeight;

    /// <summary>The weight to beat: that of the greedy pass's route, or else of one that stays in the cell.</summary>
    private int _limit;
    private bool _hasTriedBothEnds;
    private bool _isFromFarEnd;
    private int _crossingsLeft;
    private int _greedyCrossings;

    // How many of the open route's cells have had their surroundings swept ahead of need, and how many exits of the next.
    private int _sweptCells;
    private int _sweptExits;

    // The pass in hand, and the best that it has found.
    private DetourPhase _phase;
    private bool _inward;
    private int _greed;
    private int _best;
    private int _bestGate;

    /// <summary>How many of the open route's gates on the near side have yet to be queued; -1 once its end cell is too.</summary>
    private int _seedsLeft;
    private int _seedKey;

    /// <summary>The gate that was being crossed, or written out, when the work paused.</summary>
    private int _gate;

    /// <summary>The label of the best route so far; the limit that was given if no route through a gate beats that.</summary>
    public int Label;

    /// <summary>False until the exact pass is over, and for good if the search outgrew the gate table.</summary>
    public bool IsExact;

    /// <summary>Whether the last result is the greedy pass's, so that <see cref="Continue"/> has more to do.</summary>
    public bool IsRough;

    /// <summary>Has <see cref="SweepAhead"/> start again, on an open route that has just been listed.</summary>
    public void BeginSweeping() => _sweptCells = _sweptExits = 0;

    /// <summary>
    /// Works out the potentials of the cells on the open route and beside it, which is most of the cost of a detour. They hold
    /// whatever is closed later, until the target changes. It can pause.
    /// </summary>
    public void SweepAhead()
    {
        CellCrossings crossings = _crossings;
        while (_sweptCells < open.GateCount && _potentials.Begin(target) && _potentials.HasRoom && !_effort.MustPause())
        {
            _effort.Spent += GateSteps;
            crossings.Open(open.Name(_sweptCells, inward: false, out int place), place);
            bool isLast = _sweptExits == crossings.ExitCount;
            if (!isLast)
            {
                crossings.Open(crossings.Beyond(_sweptExits, out place), place);
            }

            if (_potentials.Find(crossings, inward: false) >= 0)
            {
                _sweptExits = isLast ? 0 : _sweptExits + 1;
                _sweptCells += isLast ? 1 : 0;
            }
        }
    }

    /// <summary>Takes the open route's label, and that of the best route which passes no gate.</summary>
    public void Begin(Layer layer, int label, int limit, bool isSweptAhead)
    {
        _layer = layer;
        Label = label;
        _openWeight = label + Labels.Bias;
        _startWeight = start.Cell.GateLabel(open.StartGate) + Labels.Bias;
        _targetWeight = target.Cell.GateLabel(open.TargetGate) + Labels.Bias;
        _limit = limit + Labels.Bias;

        int beyond = open.GateCount - open.ClearUntil;
        _inward = beyond * (isSweptAhead ? SweptAdvantage : 1) < open.ClearFrom;
        _isFromFarEnd = !_inward && beyond < open.ClearFrom;
        _crossingsLeft = _isFromFarEnd ? FarEndCrossings : int.MaxValue;
        _greedyCrossings = 0;
        _bypass.Begin(layer);
        _greed = Greedy;
        _phase = DetourPhase.Starting;
        _hasTriedBothEnds = IsExact = false;
    }

    /// <summary>
    /// Works until it has a result, or must pause. A result is the label, the turns between the end cells, and each end's gate.
    /// </summary>
    public void Continue(Route middle)
    {
        IsRough = false;
        while (Pass(middle))
        {
            if (_phase == DetourPhase.Done)
            {
                _limit = _best;
                Label = _best - Labels.Bias;
            }

            if (_greed == Exact || (_phase == DetourPhase.Full && _hasTriedBothEnds))
            {
                IsExact = _phase == DetourPhase.Done;
                return;
            }

            if (_phase == DetourPhase.Full)
            {
                // The other end may be in a pocket, which is soon searched.
                _inward = !_inward;
                _hasTriedBothEnds = !_isFromFarEnd;
                _isFromFarEnd = false;
            }
            else
            {
                int extraGates = open.ClearFrom + open.ClearUntil - open.GateCount;
                _inward |= _isFromFarEnd && _best - _openWeight > FarEndGateTenths / extraGates;
                _greed = Exact;
                IsRough = _best < Blocks.ClosedWeight;
            }

            _crossingsLeft = int.MaxValue;
            _phase = DetourPhase.Starting;
            if (IsRough)
            {
                return;
            }
        }
    }

    /// <summary>Returns false if it paused before the end of the pass.</summary>
    private bool Pass(Route middle)
    {
        if (_phase == DetourPhase.Starting && _potentials.Begin(_inward ? start : target) && !_effort.MustPause())
        {
            StartPass();
        }

        while ((_phase is DetourPhase.Searching or DetourPhase.Bypassing) && !_effort.IsPaused && !_effort.MustPause())
        {
            if (_phase == DetourPhase.Bypassing)
            {
                Bypass(middle);
            }
            else if (!Step())
            {
                StartComposing(middle);
            }
        }

        while (_phase == DetourPhase.Composing && !_effort.MustPause())
        {
            ComposeNext(middle);
        }

        return !_effort.IsPaused;
    }

    /// <summary>Ends the pass with a bypass, if there is one that loses little enough. It can pause.</summary>
    private void Bypass(Route middle)
    {
        int limit = _openWeight + (_greedyCrossings / BypassCrossings * BypassLossTenths);
        if (_openWeight < Blocks.ClosedWeight && _bypass.Find(limit < _best ? limit : _best, middle))
        {
            _best = _bypass.Weight;
            _phase = DetourPhase.Done;
        }
        else if (!_effort.IsPaused)
        {
            _phase = DetourPhase.Searching;
        }
    }

    private void StartPass()
    {
        bool inward = _inward;
        _phase = DetourPhase.Searching;
        _best = _limit;
        _bestGate = _gate = GateTable.None;
        _gates.Clear();
        _potentials.ClearQueued();
        for (int i = inward ? 0 : open.ClearFrom, end = inward ? open.ClearUntil : open.GateCount; i < end; i++)
        {
            int gate = _gates.Find(open.Name(i, inward, out int place), place);
            _gates.Fields[gate + GateTable.Rejoins] = i + 1;
        }

        _effort.Spent += open.GateCount * QueueSteps / 2;
        SetSeedsLeft(inward ? open.GateCount - open.ClearFrom : open.ClearUntil);
    }

    /// <summary>The open route's own weight from the near end to one of its gates.</summary>
    private int WeightTo(int index) =>
        _inward ? _targetWeight + open.WeightBetween(index, open.GateCount - 1) : _startWeight + open.WeightBetween(0, index);

    /// <summary>The number on the open route of the next gate to queue. They are taken from the closures backwards.</summary>
    private int NextSeed() => _inward ? open.GateCount - _seedsLeft : _seedsLeft - 1;

    private void SetSeedsLeft(int count)
    {
        _seedsLeft = count;
        _seedKey = count < 0 ? int.MaxValue : _openWeight + ((_openWeight - (count == 0 ? 0 : WeightTo(NextSeed()))) * _greed);
    }

    /// <summary>Queues one more gate of the open route, or goes on from the gate of least key. False when done.</summary>
    private bool Step()
    {
        GateTable gates = _gates;
        int gate = _gate;
        if (gate == GateTable.None)
        {
            int least = gates.LeastKey();
            if (_seedKey <= least ? _seedKey >= _best : least >= _best)
            {
                return false;
            }

            if (_seedKey <= least)
            {
                Seed();
                return true;
            }

            gate = gates.Take();
        }

        int[] fields = gates.Fields;
        int weight = fields[gate + GateTable.Weight], place = fields[gate + GateTable.Place];
        if (fields[gate + GateTable.Rejoins] > 0)
        {
            Offer(gate, weight + _openWeight - WeightTo(fields[gate + GateTable.Rejoins] - 1));
            return false;
        }

        _crossings.Open(fields[gate + GateTable.Page], place);
        int bounds = _potentials.Find(_crossings, _inward);
        _gate = bounds < 0 ? gate : GateTable.None;
        if (bounds < 0)
        {
            return true;
        }

        fields[gate + GateTable.Rejoins] = Crossed;
        int from = place & CellCrossings.GateMask;
        CellSearch far = _inward ? start.Cell : target.Cell;
        if (_crossings.Cell == far.Address && far.GateLabel(from) != Labels.Unreached)
        {
            Offer(gate, weight + far.GateLabel(from) + Labels.Bias);
        }

        Relax(gate, weight, from, bounds, _blocks.AnyIn(_crossings.Cell) ? SearchCell(from) : null);
        _phase = --_crossingsLeft == 0 ? DetourPhase.Full : _phase;
        if (_phase == DetourPhase.Searching && _greed != Exact && ++_greedyCrossings % BypassCrossings == 0)
        {
            _phase = DetourPhase.Bypassing;
        }

        return true;
    }

    private void Offer(int gate, int wholeWeight)
    {
        if (wholeWeight < _best)
        {
            _best = wholeWeight;
            _bestGate = gate;
        }
    }

    private void Seed()
    {
        if (_seedsLeft > 0)
        {
            int index = NextSeed();
            Reach(open.Name(index, _inward, out int place), place, WeightTo(index), GateTable.None, ~index, _seedKey);
        }
        else
        {
            CellSearch near = _inward ? target.Cell : start.Cell;
            _crossings.Open(_layer, near);
            int bounds = _potentials.Find(_crossings, _inward);
            if (bounds < 0)
            {
                return;
            }

            Relax(GateTable.None, 0, 0, bounds, near);
        }

        SetSeedsLeft(_seedsLeft - 1);
    }

    /// <summary>Searches the open cell from one of its gates. The table of a cell that holds a closure is no use.</summary>
    private CellSearch SearchCell(int gate)
    {
        int cell = _crossings.Cell;
        _blockedCell.Begin(_layer, _inward, cell, graph.Cache.Get(cell));
        _blockedCell.SeedGate(gate);
        _blockedCell.Spread();
        _effort.Spent += _blockedCell.Page[CellPage.StateCountAt] * StateSteps;
        return _blockedCell;
    }

    /// <summary>Crosses the open cell from a gate to each one on its other side, by table or by a search.</summary>
    private void Relax(int parent, int weight, int from, int firstBound, CellSearch? search)
    {
        CellCrossings crossings = _crossings;
        bool inward = _inward;
        byte[] page = crossings.Page;
        int[] bounds = _potentials.Values, queued = _potentials.Queued;
        int exits = crossings.ExitCount, count = inward ? crossings.EntryCount : exits;
        int at = crossings.WeightsAt + (from * CrossingPage.WeightBytes * (inward ? 1 : count));
        int stride = CrossingPage.WeightBytes * (inward ? exits : 1);
        int names = crossings.RecordAt + CrossingPage.Gates + (inward ? exits * CrossingPage.GateBytes : 0);
        int greed = _greed, best = _best;
        _effort.Spent += GateSteps + (count * ExitSteps);
        for (int to = 0; to < count; to++, at += stride)
        {
            int across = search == null ? BitConverter.ToInt32(page, at) & CrossingPage.NoWayAcross
                : search.GateLabel(to) + Labels.Bias;
            int label = weight + across - Labels.Bias;
            if (label >= queued[firstBound + to] || (across == CrossingPage.NoWayAcross && search == null))
            {
                continue;
            }

            int bound = bounds[firstBound + to] + Labels.Bias, key = weight + across + bound;
            if (key < best)
            {
                queued[firstBound + to] = label;
                long name = BitConverter.ToInt64(page, names + (to * CrossingPage.GateBytes));
                Reach((int)name, (int)(name >> 32) & 0xFFFF, weight + across, parent, to, key + (bound * greed));
            }
        }
    }

    /// <summary>Queues a gate if this is a better way to it. A greedy pass would otherwise cross some over and over.</summary>
    private void Reach(int page, int place, int weight, int parent, int via, int key)
    {
        _effort.Spent += QueueSteps;
        int gate = _gates.Find(page, place);
        int[] fields = _gates.Fields;
        if (gate == GateTable.None)
        {
            _phase = DetourPhase.Full;
        }
        else if (weight < fields[gate + GateTable.Weight] && fields[gate + GateTable.Rejoins] != Crossed)
        {
            fields[gate + GateTable.Weight] = weight;
            fields[gate + GateTable.Parent] = parent;
            fields[gate + GateTable.Via] = via;
            _gates.Queue(gate, key);
        }
    }

    private void StartComposing(Route middle)
    {
        int[] fields = _gates.Fields;
        _gate = _bestGate;
        _phase = _gate == GateTable.None ? DetourPhase.Done : DetourPhase.Composing;
        if (_gate == GateTable.None)
        {
            return;
        }

        // The parents of an outward search lead back to the start, so they are turned round to lead on from it.
        for (int gate = _inward ? GateTable.None : _bestGate, next = GateTable.None; gate != GateTable.None; next = _gate)
        {
            _gate = gate;
            gate = fields[_gate + GateTable.Parent];
            fields[_gate + GateTable.Parent] = next;
        }

        middle.Reset(_layer);
        int index = IndexOnOpenRoute(isFirstFound: !_inward, out int own);
        start.Gate = index < 0 ? own : open.StartGate;
        open.AddPart(0, index < 0 ? 0 : index, middle);
    }

    private void ComposeNext(Route middle)
    {
        int[] fields = _gates.Fields;
        int gate = _gate, next = fields[gate + GateTable.Parent];
        if (next != GateTable.None)
        {
            AddCrossing(_inward ? next : gate, fields[(_inward ? gate : next) + GateTable.Via], middle);
            _gate = next;
            return;
        }

        int index = IndexOnOpenRoute(isFirstFound: _inward, out int own), last = open.GateCount - 1;
        target.Gate = index < 0 ? own : open.TargetGate;
        open.AddPart(index < 0 ? last : index, last, middle);
        _phase = DetourPhase.Done;
    }

    /// <summary>
    /// For the gate in hand, at one end of the chain: its number on the open route, or else -1 and its number in the end cell.
    /// </summary>
    private int IndexOnOpenRoute(bool isFirstFound, out int own)
    {
        int[] fields = _gates.Fields;
        own = isFirstFound ? fields[_gate + GateTable.Via] : fields[_gate + GateTable.Place] & CellCrossings.GateMask;
        return isFirstFound ? ~own : fields[_gate + GateTable.Rejoins] - 1;
    }

    /// <summary>Adds the way across the cell that a gate leads into, to one of the gates on its other side.</summary>
    private void AddCrossing(int gate, int to, Route route)
    {
        int place = _gates.Fields[gate + GateTable.Place], from = place & CellCrossings.GateMask;
        _effort.Spent += GateSteps;
        _crossings.Open(_gates.Fields[gate + GateTable.Page], place);
        if (_blocks.AnyIn(_crossings.Cell))
        {
            CellSearch search = SearchCell(from);
            search.AddPath(search.GateState(to), route);
            return;
        }

        int entry = _inward ? to : from, exit = _inward ? from : to;
        route.AddPath(_crossings.Page, PathRecord.Skip(_crossings.Page, _crossings.PathsFrom(entry), exit),
            _crossings.Weight(entry, exit));
    }
}
