using EmsNav.Core.Detours;
using EmsNav.Core.Graph;
using EmsNav.Core.Snapping;

namespace EmsNav.Core.Routing;

/// <summary>
/// The fast, exact search. From each end it crosses one cell to the gates, then one hub or region page to the hubs;
/// the best route goes through the best hub that both ends reach, unless it never leaves the cell.
/// </summary>
/// <param name="graph">The graph to search.</param>
/// <param name="maxDetourGates">Bounds the memory of a search round closures; a power of two.</param>
internal sealed class HierarchySearch(RoadGraph graph, int maxDetourGates) : IPathSearch
{
    /// <summary>176 KB, and enough for a detour that ranges over some 100 square kilometres of city.</summary>
    public const int UnitDetourGates = 4096;

    private readonly RouteEnd _outward = new(graph, false);
    private readonly RouteEnd _inward = new(graph, true);

    /// <summary>The turns between the two end cells.</summary>
    private readonly Route _middle = new();
    private Layer _layer = graph.DefaultLayer;
    private Place? _target;

    /// <summary>Made when there first is a closure.</summary>
    private DetourSearch? _detours;

    public void SetTarget(Layer layer, Place target)
    {
        _layer = layer;
        _target = target;
        _inward.Spread(layer, target);
    }

    public bool Search(Place start, Route route)
    {
        Place? target = _target;
        if (target == null)
        {
            return false;
        }

        _outward.Spread(_layer, start, toEveryState: start.Cell == target.Cell);
        int before = 0, end = 0;
        int inCell = start.Cell == target.Cell ? BestInCell(start, target, out before, out end) : Labels.Unreached;
        int viaHub = _outward.Meet(_inward, inCell, _middle);
        bool isExact = true;
        if (viaHub < inCell && !graph.Blocks.IsEmpty)
        {
            _detours ??= new DetourSearch(graph, _outward, _inward, maxDetourGates);
            viaHub = _detours.Improve(_layer, viaHub, inCell, _middle);
            isExact = _detours.WasExact;
        }

        if (viaHub == Labels.Unreached && inCell == Labels.Unreached)
        {
            return false;
        }

        route.Reset(_layer);
        route.WeightTenths = (viaHub < inCell ? viaHub : inCell) + Labels.Bias;
        route.IsExact = isExact;
        if (viaHub < inCell)
        {
            _outward.AddPath(start, _outward.Cell.GateState(_outward.Gate), route);
            route.AddTurns(_middle.Turns, 0, _middle.TurnBytes);
            route.DurationTenths += _middle.DurationTenths;
            _inward.AddPath(target, _inward.Cell.GateState(_inward.Gate), route);
        }
        else
        {
            AddPathInCell(start, before, target.States[end], target.Decimetres[end], route);
        }

        return true;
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
