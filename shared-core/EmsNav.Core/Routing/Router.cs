using EmsNav.Core.Detours;
using EmsNav.Core.Geometry;
using EmsNav.Core.Graph;
using EmsNav.Core.Snapping;

namespace EmsNav.Core.Routing;

/// <summary>Finds exact least-weight routes between positions. With nothing closed, a search allocates nothing.</summary>
public sealed class Router
{
    /// <summary>Pass as the heading of a vehicle that may set off either way.</summary>
    public const int NoHeading = Geo.NoHeading;

    private readonly Goal _bare = new();

    /// <summary>For a caller that works in slices. Beginning a search abandons the one before, whoever's it was.</summary>
    internal readonly RouteTask Task;

    /// <summary>It shares the task's snapper, so no search may begin between its slices.</summary>
    internal readonly ClosurePlacer Placer;

    public Router(RoadGraph graph)
        : this(graph, new HierarchySearch(graph, HierarchySearch.UnitDetourGates))
    {
    }

    internal Router(RoadGraph graph, IPathSearch search)
    {
        var snapper = new Snapper(graph);
        Task = new RouteTask(graph, snapper, search);
        Placer = new ClosurePlacer(graph, snapper);
    }

    /// <summary>
    /// Replaces the closures that routes on this graph go round, with the first of those given. Returns how many have
    /// no road within 100 m, and so close nothing. Only new closures cost card reads.
    /// </summary>
    /// <exception cref="GraphException">A page of the graph is damaged. The closures are then as they were.</exception>
    public int SetClosures(Closure[] closures, int count)
    {
        Task.Abandon();
        Placer.Begin(closures, count);
        Placer.Continue();
        return Placer.Strays;
    }

    /// <summary>
    /// Fills in the best route between the roads nearest to two positions, in millionths of a degree. If those roads
    /// are not connected, it uses the nearest that are, and the route's gaps say how far off they lie. A position is not
    /// put on a motorway, a bridge or in a tunnel unless it is plainly there. Another search
    /// for the same target and layer does half the work. Unless the result is Ok, the route is left as it was.
    /// </summary>
    /// <exception cref="GraphException">A page of the graph is damaged.</exception>
    public RouteStatus Find(
        Layer layer, int fromLatitudeE6, int fromLongitudeE6, int headingDegrees, int toLatitudeE6, int toLongitudeE6,
        Route route)
    {
        _bare.Set(toLatitudeE6, toLongitudeE6);
        return Find(layer, null, fromLatitudeE6, fromLongitudeE6, headingDegrees, _bare, route);
    }

    /// <summary>The same to a goal's door, with no snapping of the start when its place on the network is given.</summary>
    internal RouteStatus Find(
        Layer layer, Place? from, int fromLatitudeE6, int fromLongitudeE6, int headingDegrees, Goal goal, Route route)
    {
        Task.Begin(layer, from, fromLatitudeE6, fromLongitudeE6, headingDegrees, goal, route);
        while (Task.IsFinding(route))
        {
            Task.Continue();
        }

        return Task.Status;
    }
}
