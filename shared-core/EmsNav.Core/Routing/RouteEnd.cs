using EmsNav.Core.Graph;
using EmsNav.Core.Snapping;

namespace EmsNav.Core.Routing;

/// <summary>
/// One half of a search: from the start, or with <paramref name="inward"/> from the target, across its cell and up to the hubs.
/// </summary>
internal sealed class RouteEnd(RoadGraph graph, bool inward)
{
    public CellSearch Cell { get; } = new(graph.CachedPageBytes, graph.Blocks);
    public RegionSearch Region { get; } = new(graph, inward);

    /// <summary>The gate of the cell by which the route leaves or arrives.</summary>
    public int Gate { get; set; }

    public void Spread(Layer layer, Place place)
    {
        Cell.Begin(layer, inward, place.Cell, graph.Cache.Get(place.Cell));
        for (int i = 0; i < place.Count; i++)
        {
            int state = place.States[i], at = place.Decimetres[i];
            Cell.Seed(state, inward ? Cell.Weight(state, 0, at) : Cell.Weight(state, at, Place.WholeLink));
        }

        Cell.Spread();
        Region.Spread(layer, Cell);
    }

    /// <summary>
    /// Adds the route's part in this cell, between the place and a reached state, and sets that end of the route.
    /// </summary>
    public void AddPath(Place place, int state, Route route)
    {
        int seed = Cell.AddPath(state, route);
        int at = place.Decimetres[place.IndexOf(seed)];
        route.DurationTenths += (inward ? Cell.Time(seed, 0, at) : Cell.Time(seed, at, Place.WholeLink)) - Cell.Time(
            seed, 0, Place.WholeLink);
        if (inward)
        {
            route.EndDecimetres = at;
            return;
        }

        route.StartCell = place.Cell;
        route.StartState = seed;
        route.StartDecimetres = at;
    }
}
