using EmsNav.Core.Graph;

namespace EmsNav.Core.Routing;

/// <summary>Walks a route's line, point by point. Allocates nothing, however long the route.</summary>
/// <param name="graph">The graph that the routes are found on.</param>
public sealed class PointCursor(RoadGraph graph)
{
    private readonly LinkCursor _links = new(graph);
    private readonly Polyline _shape = new();
    private int _next;

    /// <summary>In millionths of a degree.</summary>
    public int LatitudeE6 { get; private set; }

    /// <summary>In millionths of a degree.</summary>
    public int LongitudeE6 { get; private set; }

    /// <summary>The distance from the route's start to the point. It grows with each point.</summary>
    public int RouteDecimetres { get; private set; }

    /// <summary>Goes to before a found route's first point. The route must not change while the cursor is on it.</summary>
    public void Start(Route route)
    {
        _links.Start(route);
        _links.ReadShape(_shape);
        _next = 0;
        RouteDecimetres = -1;
    }

    /// <summary>Goes to the next point; false after the last. A route of no length has one point.</summary>
    public bool MoveNext()
    {
        while (true)
        {
            if (_next == _shape.Count)
            {
                if (!_links.MoveNext())
                {
                    return false;
                }

                _links.ReadShape(_shape);
                _next = 0;
            }

            int at = _next++, decimetres = _links.RouteDecimetres + _shape.Decimetres[at] - _links.FromDecimetres;
            if (decimetres > RouteDecimetres)
            {
                LatitudeE6 = _shape.LatitudesE6[at];
                LongitudeE6 = _shape.LongitudesE6[at];
                RouteDecimetres = decimetres;
                return true;
            }
        }
    }
}
