using EmsNav.Core.Detours;
using EmsNav.Core.Graph;
using EmsNav.Core.Snapping;

namespace EmsNav.Core.Routing;

/// <summary>
/// The fast, exact search. From each end it crosses one cell to the gates, then one region page to the hubs;
/// the best route goes through the best hub that both ends reach, unless it never leaves the cell.
/// </summary>
internal sealed class HierarchySearch : IPathSearch
{
    /// <summary>138 KiB with their queue, and enough for a detour that ranges over some 210 regions.</summary>
    public const int UnitDetourGates = 11_776;

    /// <summary>An estimate for the count of effort.</summary>
    private const int PathSteps = 10_000;

    private readonly RoadGraph _graph;
    private readonly RouteEnd _outward;
    private readonly RouteEnd _inward;
    private readonly Effort _effort;
    private readonly OpenRoute _open;
    private readonly int _maxDetourGates;

    /// <summary>The turns between the two end cells.</summary>
    private readonly Route _middle = new();
    private Layer _layer;
    private Place? _target;
    private Stage _stage;
    private bool _isSweptAhead;

    // The labels of the best route through a gate and of the best that stays in the cell, and the states that end the second.
    private int _viaHub;
    private int _inCell;
    private int _before;
    private int _end;

    /// <summary>Made when it is first needed.</summary>
    private DetourSearch? _detours;

    /// <param name="graph">The graph to search.</param>
    /// <param name="maxDetourGates">Bounds the memory of a search round closures.</param>
    public HierarchySearch(RoadGraph graph, int maxDetourGates)
    {
        int pageBytes = graph.RegionPageBytes > graph.HubPageBytes ? graph.RegionPageBytes : graph.HubPageBytes;
        _graph = graph;
        _outward = new RouteEnd(graph, inward: false, new PageBuffer(graph.Reader, pageBytes));
        _inward = new RouteEnd(graph, inward: true, new PageBuffer(graph.Reader, pageBytes));
        _effort = graph.Reader.Effort;
        _open = new OpenRoute(graph, _outward, _inward, new CellCrossings(graph));
        _maxDetourGates = maxDetourGates;
        _layer = graph.DefaultLayer;
    }

    private enum Stage
    {
        Idle,

        /// <summary>The last route leaves its cell, and with nothing closed had no need to have its gates listed.</summary>
        Unlisted,

        /// <summary>They have been listed.</summary>
        Listed,

        /// <summary>The work ahead of need is being done along them.</summary>
        Preparing,

        // A search is in hand.
        Meeting,
        Listing,
        Detouring,
    }

    private DetourSearch Detours => _detours ??= new DetourSearch(_graph, _open, _maxDetourGates);

    public void SetTarget(Layer layer, Place target)
    {
        _layer = layer;
        _target = target;
        _stage = Stage.Idle;
        _inward.Spread(layer, target);
    }

    /// <summary>Forgets a search that paused, or that gave a rough route.</summary>
    public void Abandon()
    {
        _stage = Stage.Idle;
        _isSweptAhead = false;
    }

    /// <summary>
    /// Has it suppose, until it is next abandoned, that <see cref="Prepare"/> has run for this target. It is told, and does not
    /// look, so that the first way round a closure is the same however far that work had got.
    /// </summary>
    public void ExpectPreparation() => _isSweptAhead = true;

    /// <summary>Does some of the work that a way round any closure on the last route would need. True once all is done.</summary>
    public bool Prepare()
    {
        if (_stage == Stage.Unlisted)
        {
            BeginListing();
        }

        if (_stage == Stage.Listing)
        {
            _open.Follow();
            _stage = _effort.IsPaused ? _stage : Stage.Listed;
        }

        if (_stage == Stage.Listed)
        {
            Detours.Preparation.Begin();
            _stage = Stage.Preparing;
        }

        return _stage == Stage.Preparing ? Detours.Preparation.Continue() : !_effort.IsPaused;
    }

    public bool Search(Place start, Route route)
    {
        Place? target = _target;
        if (target == null || !FindLabels(start, target) || (_viaHub == Labels.Unreached && _inCell == Labels.Unreached))
        {
            return false;
        }

        route.Reset(_layer);
        route.WeightTenths = (_viaHub < _inCell ? _viaHub : _inCell) + Labels.Bias;
        if (_stage == Stage.Detouring)
        {
            route.IsExact = _detours!.IsExact;
            route.IsRough = _detours.IsRough;
            _stage = route.IsRough ? Stage.Detouring : Stage.Listed;
        }

        _effort.Spent += PathSteps;
        if (_viaHub < _inCell)
        {
            _outward.AddPath(start, _outward.Cell.GateState(_outward.Gate), route);
            route.AddTurns(_middle.Turns, 0, _middle.TurnBytes);
            route.DurationTenths += _middle.DurationTenths;
            _inward.AddPath(target, _inward.Cell.GateState(_inward.Gate), route);
        }
        else
        {
            AddPathInCell(start, _before, target.States[_end], target.Decimetres[_end], route);
        }

        return true;
    }

    /// <summary>Tells a cut-off how far the route just found, which passes a closure, is known to be clear.</summary>
    public void SkipClearPart(Place start, CutOff cutOff)
    {
        OpenRoute open = _open;
        int gate = _stage != Stage.Listed ? 0 : open.ClearFrom == 0 ? open.GateCount - 1 : _detours!.ClearGate;
        if (gate > 0 && _viaHub < _inCell && open.WeightTo(gate) < Blocks.ClosedWeight)
        {
            // The middle has been copied into the route, so it is free to hold the part in the start's cell.
            _middle.Reset(_layer);
            _outward.AddPath(start, _outward.Cell.GateState(_outward.Gate), _middle);
            cutOff.SkipTo(open, gate, _middle);
        }
    }

    /// <summary>Goes on from the stage in hand, and returns false if it paused.</summary>
    private bool FindLabels(Place start, Place target)
    {
        if (_stage < Stage.Meeting)
        {
            if (_effort.MustPause(Effort.LongPieceSteps))
            {
                return false;
            }

            _outward.Spread(_layer, start, toEveryState: start.Cell == target.Cell);
            _inCell = start.Cell == target.Cell ? BestInCell(start, target, out _before, out _end) : Labels.Unreached;
            _stage = Stage.Meeting;
        }

        if (_stage == Stage.Meeting)
        {
            bool byHubs = _outward.HasHubs && _inward.HasHubs;
            if (!(byHubs || (_inward.TrySweep() && _outward.TrySweep())) || _effort.MustPause())
            {
                return false;
            }

            _viaHub = _outward.Meet(_inward, _inCell, _middle);
            _stage = _viaHub < _inCell ? Stage.Unlisted : Stage.Idle;
            if (_stage == Stage.Unlisted && !_graph.Blocks.IsEmpty)
            {
                BeginListing();
            }
        }

        if (_stage == Stage.Listing)
        {
            _open.Follow();
            if (_effort.IsPaused)
            {
                return false;
            }

            _stage = _open.ClearFrom == 0 ? Stage.Listed : Stage.Detouring;
            if (_stage == Stage.Detouring)
            {
                Detours.Begin(_inCell, _isSweptAhead);
            }
        }

        if (_stage == Stage.Detouring)
        {
            _detours!.Continue(_middle);
            _viaHub = _detours.Label;
        }

        return !_effort.IsPaused;
    }

    private void BeginListing()
    {
        _stage = Stage.Listing;
        _open.Begin(_layer, _outward.Gate, _inward.Gate, _middle);
    }

    /// <summary>
    /// The best route that stays in the cell: the state before its last, if it has two, and which of the target's it ends on.
    /// </summary>
    private int BestInCell(Place start, Place target, out int before, out int end)
    {
        CellSearch cell = _outward.Cell;
        byte[] page = cell.Page;
        int best = Labels.Unreached;
        before = 0;
        end = 0;
        for (int to = 0; to < target.Count; to++)
        {
            int state = target.States[to];
            int from = start.IndexOf(state);
            if (from >= 0 && start.Decimetres[from] <= target.Decimetres[to]
                && cell.Weight(state, start.Decimetres[from], target.Decimetres[to]) - Labels.Bias < best)
            {
                best = cell.Weight(state, start.Decimetres[from], target.Decimetres[to]) - Labels.Bias;
                before = CellPage.None;
                end = to;
            }

            // Each turn into the target is tried, since the label of a link that the route also starts on is the start's own.
            int last = cell.Weight(state, 0, target.Decimetres[to]);
            int stop = CellPage.FirstTurn(page, CellPage.TurnsInAt, state + 1);
            for (int at = CellPage.FirstTurn(page, CellPage.TurnsInAt, state); at < stop; at += CellPage.TurnBytes)
            {
                int turn = _layer.Weight.TurnCosts[page[at + 1]];
                int label = cell.LabelThrough(page[at]) + turn + last;
                if (turn != Metric.Forbidden && label < best)
                {
                    best = label;
                    before = page[at];
                    end = to;
                }
            }
        }

        return best;
    }

    private void AddPathInCell(Place start, int before, int last, int decimetres, Route route)
    {
        CellSearch cell = _outward.Cell;
        _outward.AddPath(start, before == CellPage.None ? last : before, route);
        route.EndDecimetres = decimetres;
        if (before == CellPage.None)
        {
            route.DurationTenths = cell.Time(last, route.StartDecimetres, decimetres);
            return;
        }

        cell.AddTurn(before, last, route);
        route.DurationTenths += cell.Time(last, 0, decimetres);
    }
}
