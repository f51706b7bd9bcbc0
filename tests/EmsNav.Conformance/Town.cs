using EmsNav.Core.Graph;
using EmsNav.Core.Routing;

namespace EmsNav.Conformance;

/// <summary>The made-up town of town.osm, compiled. Places are given in metres east and north of its west end.</summary>
/// <remarks>
/// <code>
///  200                                        | Hill Road
///  100  ----- Island Close (no way in)        |
///    0  ----------+---------+---------------( O )-------------   Station Road (A48), then Ffordd Glyndŵr
///       Mill Lane |         | Church Street   |
/// -200            +----b----+                 | a name outside the Basic Multilingual Plane
///       0        200       400               700          1000
/// </code>
/// Turning right into Mill Lane is banned. The bollard b, in Bridge Street, opens to blue lights. The roundabout is 40 m across.
/// </remarks>
internal sealed class Town(byte[] graph)
{
    private RoadGraph? _graph;

    public byte[] Bytes => graph;
    public RoadGraph Graph => _graph ??= new RoadGraph(new MemoryGraph(graph));

    public static int LatitudeE6(int northMetres) => 51_500_000 + (northMetres * 9);

    public static int LongitudeE6(int eastMetres) => -3_000_000 + (eastMetres * 1445 / 100);

    public RouteStatus Find(
        string layer, int fromEast, int fromNorth, int headingDegrees, int toEast, int toNorth, Route route) =>
        new Router(Graph).Find(
            Graph.FindLayer(layer)!, LatitudeE6(fromNorth), LongitudeE6(fromEast), headingDegrees,
            LatitudeE6(toNorth), LongitudeE6(toEast), route);

    /// <summary>A route that must exist.</summary>
    public Route Route(string layer, int fromEast, int fromNorth, int toEast, int toNorth, int headingDegrees = Router.NoHeading)
    {
        var route = new Route();
        Check.Equal((int)RouteStatus.Ok, (int)Find(layer, fromEast, fromNorth, headingDegrees, toEast, toNorth, route), "status");
        return route;
    }

    /// <summary>A cursor on the route's last link.</summary>
    public LinkCursor EndOf(Route route)
    {
        var links = new LinkCursor(Graph);
        links.Start(route);
        while (links.MoveNext())
        {
        }

        return links;
    }

    public int MetresOf(Route route)
    {
        LinkCursor last = EndOf(route);
        return (last.RouteDecimetres + last.ToDecimetres - last.FromDecimetres + 5) / 10;
    }
}
