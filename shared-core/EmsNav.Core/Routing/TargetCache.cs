using EmsNav.Core.Geometry;
using EmsNav.Core.Graph;
using EmsNav.Core.Snapping;

namespace EmsNav.Core.Routing;

/// <summary>A search's target, put on the network. The search's work for it is kept for as long as it stays the same.</summary>
internal sealed class TargetCache(RoadGraph graph, Snapper snapper, IPathSearch search)
{
    /// <summary>A target this near the start is where the vehicle stands.</summary>
    private const int ThereDecimetres = 10;

    // What the place was found for; no layer means that it holds nothing.
    private Layer? _layer;
    private int _latitudeE6;
    private int _longitudeE6;
    private int _headingDegrees;
    private int _need;

    // Whether the search has the place, and the closures that it had then: their revision, and whether any was in its cell.
    private bool _isGiven;
    private int _revision;
    private bool _wasBlocked;

    /// <summary>How far the target is from a road of any kind.</summary>
    private int _nearestMetres;

    public Place Place { get; } = new();

    /// <summary>
    /// Aims at the road nearest a goal's door that meets a need of <see cref="Snapper"/>; false if there is none. It can pause.
    /// </summary>
    public bool At(Layer layer, Goal goal, int need)
    {
        int latitudeE6 = goal.DoorLatitudeE6, longitudeE6 = goal.DoorLongitudeE6, heading = goal.HeadingDegrees;
        if (layer == _layer && latitudeE6 == _latitudeE6 && longitudeE6 == _longitudeE6 && heading == _headingDegrees
            && need == _need && need >= Snapper.AnyLink)
        {
            return true;
        }

        // Any road will do from afar. One that stands in for it, when it cannot be reached, must not be much further.
        _layer = null;
        int maxMetres = need == Snapper.AnyLink ? Snapper.MaxTargetMetres : Snapper.MaxMetres + _nearestMetres;
        if (!snapper.SnapEnd(layer, latitudeE6, longitudeE6, heading, need, maxMetres, Place))
        {
            return false;
        }

        _nearestMetres = need == Snapper.AnyLink ? Place.GapDecimetres / 10 : _nearestMetres;
        _headingDegrees = heading;
        _isGiven = false;
        _layer = layer;
        _latitudeE6 = latitudeE6;
        _longitudeE6 = longitudeE6;
        _need = need;
        return true;
    }

    /// <summary>Fills in the best route from a start; false, leaving the route alone, if there is none. It can pause.</summary>
    public bool From(Layer layer, Place start, Route route)
    {
        Place target = Place;
        bool isThere = start.Junction != CellPage.None
            ? start.Cell == target.Cell && start.Junction == target.Junction
            : target.Junction != CellPage.None && Geo.DistanceDecimetres(
                start.LatitudeE6, start.LongitudeE6, target.LatitudeE6, target.LongitudeE6) <= ThereDecimetres;
        if (isThere && start.Count > 0)
        {
            // A junction's links as a target all arrive there, so a search from one that leaves would go round the block.
            route.StandAt(layer, start, target.GapDecimetres);
            return true;
        }

        if (!Give(layer) || !search.Search(start, route))
        {
            return false;
        }

        route.StartGapDecimetres = start.GapDecimetres;
        route.EndGapDecimetres = target.GapDecimetres;
        route.EndLatitudeE6 = target.LatitudeE6;
        route.EndLongitudeE6 = target.LongitudeE6;
        return true;
    }

    /// <summary>Has the search do its half for the target, unless that still holds. Returns false if it paused.</summary>
    private bool Give(Layer layer)
    {
        Blocks blocks = graph.Blocks;
        bool isBlocked = blocks.AnyIn(Place.Cell);
        if (_isGiven && (blocks.Revision == _revision || !(isBlocked || _wasBlocked)))
        {
            return true;
        }

        _isGiven = false;
        if (!graph.Reader.Effort.MustPause(Effort.LongPieceSteps))
        {
            search.SetTarget(layer, Place);
            _revision = blocks.Revision;
            _wasBlocked = isBlocked;
            _isGiven = true;
        }

        return _isGiven;
    }
}
