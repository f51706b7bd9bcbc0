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

    private readonly Blocks _blocks;
    private readonly ClosurePlacer _closures;
    private readonly CutOff _cutOff;
    private readonly IPathSearch _search;
    private readonly Snapper _snapper;
    private readonly Place _start = new();
    private readonly Place _target = new();

    // What the search's half for the target was made for; no layer means that it holds nothing.
    private Layer? _layer;
    private int _latitudeE6;
    private int _longitudeE6;
    private int _need;
    private int _revision;

    public Router(RoadGraph graph)
        : this(graph, new HierarchySearch(graph, HierarchySearch.UnitDetourGates))
    {
    }

    internal Router(RoadGraph graph, IPathSearch search)
    {
        _search = search;
        _blocks = graph.Blocks;
        _snapper = new Snapper(graph);
        _closures = new ClosurePlacer(graph, _snapper);
        _cutOff = new CutOff(graph);
    }

    /// <summary>
    /// Replaces the closures that routes on this graph go round, with the first of those given. Returns how many have
    /// no road within 100 m, and so close nothing. Only new closures cost card reads.
    /// </summary>
    /// <exception cref="GraphException">A page of the graph is damaged. The closures are then as they were.</exception>
    public int SetClosures(Closure[] closures, int count) => _closures.Place(closures, count);

    /// <summary>
    /// Fills in the best route between the roads nearest to two positions, in millionths of a degree. If those roads
    /// are not connected, it uses the nearest that are, and the route's gaps say how far off they lie. Another search
    /// for the same target and layer does half the work. Unless the result is Ok, the route is left as it was.
    /// </summary>
    /// <exception cref="GraphException">A page of the graph is damaged.</exception>
    public RouteStatus Find(
        Layer layer, int fromLatitudeE6, int fromLongitudeE6, int headingDegrees, int toLatitudeE6, int toLongitudeE6, Route route) =>
        Find(layer, null, fromLatitudeE6, fromLongitudeE6, headingDegrees, toLatitudeE6, toLongitudeE6, route);

    /// <summary>The same, with no snapping of the start when its place on the network is given.</summary>
    internal RouteStatus Find(
        Layer layer, Place? from, int fromLatitudeE6, int fromLongitudeE6, int headingDegrees, int toLatitudeE6, int toLongitudeE6, Route route)
    {
        RouteStatus status = Connect(layer, from, fromLatitudeE6, fromLongitudeE6, headingDegrees, toLatitudeE6, toLongitudeE6, route);
        if (status != RouteStatus.Ok || _blocks.IsEmpty || (route.IsExact && route.WeightTenths < Blocks.ClosedWeight))
        {
            return status;
        }

        if (headingDegrees >= 0 && route.WeightTenths >= Blocks.ClosedWeight)
        {
            // Facing a closure with no turning before it, the crew has to turn round in the road.
            Connect(layer, null, fromLatitudeE6, fromLongitudeE6, NoHeading, toLatitudeE6, toLongitudeE6, route);
        }

        _cutOff.Apply(layer, route, toLatitudeE6, toLongitudeE6);
        return status;
    }

    private RouteStatus Connect(
        Layer layer, Place? from, int fromLatitudeE6, int fromLongitudeE6, int headingDegrees, int toLatitudeE6, int toLongitudeE6, Route route)
    {
        if (from != null)
        {
            _start.CopyFrom(from);
        }
        else if (!_snapper.SnapStart(layer, fromLatitudeE6, fromLongitudeE6, headingDegrees, Snapper.AnyLink, _start))
        {
            return RouteStatus.StartOffMap;
        }

        if (!Aim(layer, toLatitudeE6, toLongitudeE6, Snapper.AnyLink))
        {
            return RouteStatus.TargetOffMap;
        }

        if (Search(layer, route))
        {
            return RouteStatus.Ok;
        }

        if (_start.Component == 0)
        {
            if (!_snapper.SnapStart(layer, fromLatitudeE6, fromLongitudeE6, headingDegrees, Snapper.Connected, _start))
            {
                return RouteStatus.NoRoute;
            }

            if (Search(layer, route))
            {
                return RouteStatus.Ok;
            }
        }

        return _start.Component != 0 && Aim(layer, toLatitudeE6, toLongitudeE6, _start.Component) && Search(layer, route)
            ? RouteStatus.Ok
            : RouteStatus.NoRoute;
    }

    private bool Aim(Layer layer, int latitudeE6, int longitudeE6, int need)
    {
        if (layer == _layer && latitudeE6 == _latitudeE6 && longitudeE6 == _longitudeE6 && need == _need
            && _blocks.Revision == _revision)
        {
            return true;
        }

        _layer = null;
        if (!_snapper.SnapEnd(layer, latitudeE6, longitudeE6, need, _target))
        {
            return false;
        }

        _search.SetTarget(layer, _target);
        _layer = layer;
        _latitudeE6 = latitudeE6;
        _longitudeE6 = longitudeE6;
        _need = need;
        _revision = _blocks.Revision;
        return true;
    }

    private bool Search(Layer layer, Route route)
    {
        if (_start.Count > 0 && _start.Cell == _target.Cell && _start.Junction == _target.Junction && _start.Junction != CellPage.None)
        {
            // Already there. The start's links all leave the junction and the target's all arrive, so a search would go round the block.
            route.Reset(layer);
            route.StartCell = _start.Cell;
            route.StartState = _start.States[0];
            route.StartDecimetres = 0;
            route.EndDecimetres = 0;
        }
        else if (!_search.Search(_start, route))
        {
            return false;
        }

        route.StartGapDecimetres = _start.GapDecimetres;
        route.EndGapDecimetres = _target.GapDecimetres;
        route.EndLatitudeE6 = _target.LatitudeE6;
        route.EndLongitudeE6 = _target.LongitudeE6;
        return true;
    }
}
