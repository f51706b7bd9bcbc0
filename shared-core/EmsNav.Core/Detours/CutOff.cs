using EmsNav.Core.Geometry;
using EmsNav.Core.Graph;
using EmsNav.Core.Routing;

namespace EmsNav.Core.Detours;

/// <summary>Ends a route at the first closed road that it cannot avoid.</summary>
internal sealed class CutOff(RoadGraph graph)
{
    private readonly LinkCursor _links = new(graph);
    private readonly Polyline _shape = new();

    /// <summary>Shortens the route if it passes a closure, and then says how far that leaves to the target.</summary>
    public void Apply(Layer layer, Route route, int targetLatitudeE6, int targetLongitudeE6)
    {
        LinkCursor links = _links;
        Metric weights = layer.Weight;
        int weight = 0, turns = 0;
        links.Start(route);
        while (true)
        {
            int from = links.FromDecimetres;
            int closed = graph.Blocks.FirstClosed(links.Cell, links.Link, from, links.ToDecimetres);
            int to = closed == Blocks.None ? links.ToDecimetres : closed;
            byte[] page = links.Page;
            weight += weights.CostUpTo(page, links.State, to) - weights.CostUpTo(page, links.State, from)
                + (graph.Blocks.Weight(layer, links.Cell, page, links.State, from, to) % Blocks.ClosedWeight);
            if (closed != Blocks.None)
            {
                route.KeepTurns(turns);
                route.EndDecimetres = closed;
                break;
            }

            if (!links.MoveNext())
            {
                return;
            }

            weight += weights.TurnCosts[links.Turn];
            turns++;
        }

        route.IsCutOff = true;
        route.WeightTenths = weight;
        route.DurationTenths = links.TimeOf(route);
        links.ReadShape(_shape);
        route.EndLatitudeE6 = _shape.LatitudesE6[_shape.Count - 1];
        route.EndLongitudeE6 = _shape.LongitudesE6[_shape.Count - 1];
        route.EndGapDecimetres = Geo.DistanceDecimetres(
            route.EndLatitudeE6, route.EndLongitudeE6, targetLatitudeE6, targetLongitudeE6);
    }
}
