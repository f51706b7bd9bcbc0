using EmsNav.Core.Graph;
using EmsNav.Core.Snapping;

namespace EmsNav.Core.Routing;

/// <summary>
/// The fast, exact search. From each end it crosses one cell to the gates, then one region page to the hubs;
/// the best route goes through the best hub that both ends reach, unless it never leaves the cell.
/// </summary>
internal sealed class HierarchySearch(RoadGraph graph) : IPathSearch
{
    private readonly CellSearch _startCell = new(false, graph.CachedPageBytes);
    private readonly CellSearch _targetCell = new(true, graph.CachedPageBytes);
    private readonly RegionSearch _outward = new(graph, false);
    private readonly RegionSearch _inward = new(graph, true);
    private Layer _layer = graph.DefaultLayer;
    private Place? _target;

    public void SetTarget(Layer layer, Place target)
    {
        _layer = layer;
        _target = target;
        Spread(target, _targetCell, _inward);
    }

    public bool Search(Place start, Route route)
    {
        Place? target = _target;
        if (target == null)
        {
            return false;
        }

        Spread(start, _startCell, _outward);
        int best = _outward.Meet(_inward, out int outwardSlot, out int inwardSlot);
        if (start.Cell == target.Cell && StayInCell(start, target, best, route))
        {
            return true;
        }

        if (best == Labels.Unreached)
        {
            return false;
        }

        Begin(route, best);
        AddStart(start, _startCell.GateState(_outward.GateOf(outwardSlot)), route);
        _outward.AddPath(outwardSlot, route);
        _inward.AddPath(inwardSlot, route);
        int last = _targetCell.AddPath(_targetCell.GateState(_inward.GateOf(inwardSlot)), _layer.Duration, route);
        SetEnd(target, IndexOf(target, last), route);
        return true;
    }

    private static int IndexOf(Place place, int state)
    {
        int index = place.Count - 1;
        while (index >= 0 && place.States[index] != state)
        {
            index--;
        }

        return index;
    }

    private void Spread(Place place, CellSearch cell, RegionSearch region)
    {
        cell.Begin(graph.Cache.Get(place.Cell));
        for (int i = 0; i < place.Count; i++)
        {
            cell.Seed(place.States[i], cell.Undriven(_layer.Weight, place, i));
        }

        cell.Spread(_layer.Weight);
        region.Spread(_layer, cell);
    }

    /// <summary>Takes the best route that stays in the cell, if there is one and the rival is no better.</summary>
    private bool StayInCell(Place start, Place target, int rival, Route route)
    {
        byte[] page = _startCell.Page;
        int best = BestWithTurns(target, out int before, out int end);
        for (int from = 0; from < start.Count; from++)
        {
            // No turn at all is needed if the target lies ahead on the start's own link.
            int state = start.States[from];
            int to = IndexOf(target, state);
            if (to >= 0 && target.Decimetres[to] >= start.Decimetres[from])
            {
                int label = _layer.Weight.CostUpTo(page, state, target.Decimetres[to])
                    - _startCell.Undriven(_layer.Weight, start, from) - Labels.Bias;
                if (label <= best)
                {
                    best = label;
                    before = CellPage.None;
                    end = to;
                }
            }
        }

        if (best == Labels.Unreached || best > rival)
        {
            return false;
        }

        int last = target.States[end];
        Begin(route, best);
        AddStart(start, before == CellPage.None ? last : before, route);
        if (before != CellPage.None)
        {
            _startCell.AddTurn(before, last, _layer.Duration, route);
            route.DurationTenths += _layer.Duration.LinkCost(page, last);
        }

        SetEnd(target, end, route);
        return true;
    }

    /// <summary>Tries each turn into the target, since the label of a link that the route also starts on is the start's own.</summary>
    private int BestWithTurns(Place target, out int before, out int end)
    {
        byte[] page = _startCell.Page;
        Metric weight = _layer.Weight;
        int best = Labels.Unreached;
        before = 0;
        end = 0;
        for (int to = 0; to < target.Count; to++)
        {
            int state = target.States[to];
            int last = weight.CostUpTo(page, state, target.Decimetres[to]);
            int stop = CellPage.FirstTurn(page, CellPage.TurnsInAt, state + 1);
            for (int at = CellPage.FirstTurn(page, CellPage.TurnsInAt, state); at < stop; at += CellPage.TurnBytes)
            {
                int turn = weight.TurnCosts[page[at + 1]];
                int label = _startCell.LabelThrough(weight, page[at]) + turn + last;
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

    private void Begin(Route route, int label)
    {
        route.Reset(_layer);
        route.WeightTenths = label + Labels.Bias;
    }

    private void AddStart(Place start, int lastState, Route route)
    {
        route.StartCell = start.Cell;
        route.StartState = _startCell.AddPath(lastState, _layer.Duration, route);
        int index = IndexOf(start, route.StartState);
        route.StartDecimetres = start.Decimetres[index];
        route.DurationTenths -= _startCell.Undriven(_layer.Duration, start, index);
    }

    private void SetEnd(Place target, int index, Route route)
    {
        route.EndDecimetres = target.Decimetres[index];
        route.DurationTenths -= _targetCell.Undriven(_layer.Duration, target, index);
    }
}
