using EmsNav.Core.Geometry;
using EmsNav.Core.Graph;
using EmsNav.Core.Routing;

namespace EmsNav.Core.Detours;

/// <summary>Ends a route at the first closed road that it cannot avoid.</summary>
internal sealed class CutOff(RoadGraph graph)
{
    /// <summary>An estimate for the count of effort.</summary>
    private const int LinkSteps = 2000;

    private readonly Effort _effort = graph.Reader.Effort;
    private readonly LinkCursor _links = new(graph);
    private readonly Polyline _shape = new();

    // Of the route before the cursor's link. The cursor counts the time from where it started.
    private int _weight;
    private int _turns;
    private int _skippedTenths;

    // The entry of a cell at which the cursor is to start, or no cell for the route's own start.
    private int _cell;
    private int _entry;

    /// <summary>Forgets what <see cref="SkipTo"/> was told.</summary>
    public void Reset() => _cell = _weight = _turns = _skippedTenths = 0;

    /// <summary>
    /// Says that the next route is clear up to a gate of the open route, after a first part. Unpacking a long one takes seconds.
    /// </summary>
    public void SkipTo(OpenRoute open, int gate, Route firstPart)
    {
        open.Name(gate, inward: false, out int place);
        _cell = open.CellAfter(gate);
        _entry = place & CellCrossings.GateMask;
        _weight = open.WeightTo(gate);
        _skippedTenths = firstPart.DurationTenths + open.TenthsFromFirst(gate);
        _turns = open.TurnsBefore(gate);
        for (int i = 0; i < firstPart.TurnBytes; i++)
        {
            _turns += (firstPart.Turns[i] >> 4) + 1;
        }
    }

    public void Begin(Layer layer, Route route)
    {
        LinkCursor links = _links;
        links.Start(route);
        if (_cell == 0)
        {
            return;
        }

        links.Skip(_turns, _cell, CellPage.GateState(graph.Cache.Get(_cell), isEntry: true, _entry));
        if (links.Cell != _cell)
        {
            // The gate's link is whole in the cell before, so it has been counted.
            _weight -= layer.Weight.LinkCost(links.Page, links.State);
            _skippedTenths -= links.LinkTenths;
        }
    }

    /// <summary>
    /// Shortens the route if it passes a closure, and then says how far that leaves to the target. It can pause.
    /// </summary>
    public void Apply(Layer layer, Route route, int targetLatitudeE6, int targetLongitudeE6)
    {
        LinkCursor links = _links;
        Blocks blocks = graph.Blocks;
        while (!_effort.MustPause())
        {
            _effort.Spent += LinkSteps;
            int from = links.FromDecimetres, state = links.State;
            int closed = blocks.FirstClosed(links.Cell, links.Link, from, links.ToDecimetres);
            int to = closed == Blocks.None ? links.ToDecimetres : closed;
            byte[] page = links.Page;
            _weight += layer.Weight.Cost(page, state, from, to)
                + (blocks.Weight(layer, links.Cell, page, state, from, to) % Blocks.ClosedWeight);
            if (closed != Blocks.None)
            {
                route.DurationTenths = _skippedTenths + links.RouteTenths + layer.Duration.Cost(page, state, from, to)
                    + blocks.Delay(layer.Duration, links.Cell, page, state, from, to);
                EndAt(closed, route, targetLatitudeE6, targetLongitudeE6);
                return;
            }

            if (!links.MoveNext())
            {
                return;
            }

            _weight += layer.Weight.TurnCosts[links.Turn];
            _turns++;
        }
    }

    private void EndAt(int decimetres, Route route, int targetLatitudeE6, int targetLongitudeE6)
    {
        _shape.Read(_links.Page, _links.Link);
        _shape.Clip(_links.FromDecimetres, decimetres);
        route.KeepTurns(_turns);
        route.EndDecimetres = decimetres;
        route.IsCutOff = true;
        route.WeightTenths = _weight;
        route.EndLatitudeE6 = _shape.LatitudesE6[_shape.Count - 1];
        route.EndLongitudeE6 = _shape.LongitudesE6[_shape.Count - 1];
        route.EndGapDecimetres = Geo.DistanceDecimetres(
            route.EndLatitudeE6, route.EndLongitudeE6, targetLatitudeE6, targetLongitudeE6);
    }
}
