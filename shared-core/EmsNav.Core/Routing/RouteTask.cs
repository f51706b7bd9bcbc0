using EmsNav.Core.Detours;
using EmsNav.Core.Geometry;
using EmsNav.Core.Graph;
using EmsNav.Core.Snapping;

namespace EmsNav.Core.Routing;

/// <summary>
/// All the work of one route, in stages that can each pause when a slice's <see cref="Effort"/> is used up: putting both ends
/// on the network, searching, and making do when one of them is shut in or cut off.
/// </summary>
internal sealed class RouteTask(RoadGraph graph, Snapper snapper, IPathSearch search)
{
    /// <summary>A start this near a connected road is on it, as far as GPS can tell.</summary>
    private const int BesideDecimetres = 200;

    /// <summary>From a closure the crew can follow the road on foot, so another street has to be this much nearer.</summary>
    private const int NearerDecimetres = 500;
    private const int MaxOtherStreets = 3;

    /// <summary>A point of a road, snapped again, moves no further than this by rounding.</summary>
    private const int SameSpotDecimetres = 5;

    private readonly Effort _effort = graph.Reader.Effort;
    private readonly HierarchySearch? _hierarchy = search as HierarchySearch;
    private readonly CutOff _cutOff = new(graph);
    private readonly TargetCache _target = new(graph, snapper, search);
    private readonly Place _start = new();

    // For trying another start or another end, without losing the route in hand.
    private readonly Place _otherStart = new();
    private readonly Route _other = new();

    // What was asked for, and the revision of the closures at the time.
    private Layer _layer = graph.DefaultLayer;
    private int _latitudeE6;
    private int _longitudeE6;
    private int _headingDegrees;
    private Goal _goal = null!;
    private Route _route = null!;
    private int _revision;

    private Stage _stage;
    private bool _hasRoughRoute;
    private bool _canMove;

    /// <summary>Whether a route from a moved start is to be given while it is still rough.</summary>
    private bool _isHasty;
    private int _undrivenDecimetres;
    private int _streetsTried;
    private int _doorGapDecimetres;

    /// <summary>Of the last result.</summary>
    public RouteStatus Status;

    private enum Stage
    {
        Idle,
        SnapStart,
        SnapTarget,
        Search,
        SearchToReachable,

        // A start that leads nowhere much.
        MoveStart,
        SearchFromMoved,
        SearchFromMovedToReachable,
        WeighTrap,
        FloodTrap,
        SnapInTrap,
        SearchInTrap,
        TakeMoved,

        // A route that may pass a closure.
        Review,
        SnapTurnedRound,
        SearchTurnedRound,
        BeginCutOff,
        CutOff,
        TellCutOff,
        FloodShutOff,
        SnapOtherStreet,
        SearchOtherStreet,
        Complete,
    }

    /// <summary>
    /// Starts on a route to a goal's door, from a place on the network or else a position. It reads nothing but the map's dated
    /// closures, and those only if the layer changes which of them hold. The goal must stay as it is.
    /// </summary>
    public void Begin(Layer layer, Place? from, int latitudeE6, int longitudeE6, int headingDegrees, Goal goal, Route route)
    {
        Abandon();
        graph.DatedClosures.SetAccess(layer.Access);
        _revision = graph.Blocks.Revision;
        _layer = layer;
        _latitudeE6 = latitudeE6;
        _longitudeE6 = longitudeE6;
        _headingDegrees = headingDegrees;
        _goal = goal;
        _route = route;
        _cutOff.Reset();
        _isHasty = true;
        _stage = from == null ? Stage.SnapStart : Stage.SnapTarget;
        if (from != null)
        {
            _start.CopyFrom(from);
        }
    }

    /// <summary>Says that the search just begun is to the target of a route for which <see cref="Prepare"/> was called.</summary>
    public void ExpectPreparation() => _hierarchy?.ExpectPreparation();

    public void Abandon()
    {
        _stage = Stage.Idle;
        _hierarchy?.Abandon();
        snapper.Abandon();
    }

    /// <summary>False once the route is finished, and if its search was abandoned or the closures have changed.</summary>
    public bool IsFinding(Route route) => _stage != Stage.Idle && route == _route && _revision == graph.Blocks.Revision;

    /// <summary>
    /// Works until the slice is used up, and returns false, or until there is a result. If that is a
    /// <see cref="Route.IsRough">rough</see> route there is another to come, which is written over it.
    /// </summary>
    public bool Continue()
    {
        // The stage is kept only over a pause or a rough route, so a read that throws ends the search.
        Stage stage = _stage;
        _stage = Stage.Idle;
        _hasRoughRoute = false;
        while (stage != Stage.Idle)
        {
            Stage next = _effort.MustPause() ? stage : Run(stage);
            if (_effort.IsPaused || _hasRoughRoute)
            {
                _stage = stage;
                return _hasRoughRoute;
            }

            stage = next;
        }

        return true;
    }

    /// <summary>
    /// After a route, does what would speed up a way round a closure on it, and returns true once that is all done. Without
    /// having paused it returns false at each result, which is a piece of work that later routes may depend on.
    /// </summary>
    public bool Prepare() => _hierarchy == null || _hierarchy.Prepare();

    /// <summary>Does one stage and returns the next. One that pauses is run again, so it changes nothing before it may.</summary>
    private Stage Run(Stage stage)
    {
        Route route = _route;
        Place moved = _otherStart;
        switch (stage)
        {
            case Stage.SnapStart:
                return SnapStart(Snapper.AnyLink, _start) ? Stage.SnapTarget : Fail(RouteStatus.StartOffMap);
            case Stage.SnapTarget:
                return Aim(Snapper.AnyLink) ? Stage.Search : Fail(RouteStatus.TargetOffMap);
            case Stage.Search:
                return SearchFromStart() ? Stage.Review : _start.Component != 0 ? Stage.SearchToReachable : Stage.MoveStart;
            case Stage.SearchToReachable:
                return Aim(_start.Component) && SearchFromStart() ? Stage.Review : Fail(RouteStatus.NoRoute);
            case Stage.MoveStart:
                _canMove = false;
                return SnapStart(Snapper.Connected, moved) && moved.Component != 0 ? Stage.SearchFromMoved : Stage.WeighTrap;
            case Stage.SearchFromMoved:
                _canMove = FindFromMoved();
                return _canMove ? Stage.WeighTrap : Stage.SearchFromMovedToReachable;
            case Stage.SearchFromMovedToReachable:
                _canMove = Aim(moved.Component) && FindFromMoved();
                return Stage.WeighTrap;
            case Stage.WeighTrap:
                return WeighTrap();
            case Stage.FloodTrap:
                return snapper.Flood.Spread(_layer, _start, inward: false) ? Stage.SnapInTrap : Stage.TakeMoved;
            case Stage.SnapInTrap:
                return Aim(Snapper.Flooded) ? Stage.SearchInTrap : Stage.TakeMoved;
            case Stage.SearchInTrap:
                return SearchInTrap();
            case Stage.TakeMoved:
                return TakeMoved();
            case Stage.Review:
                return Review();
            case Stage.SnapTurnedRound:
                return SnapTurnedRound() ? Stage.SearchTurnedRound : Stage.BeginCutOff;
            case Stage.SearchTurnedRound:
                return SearchTurnedRound() ? Stage.Complete : Stage.BeginCutOff;
            case Stage.BeginCutOff:
                _cutOff.Begin(_layer, route);
                snapper.Flood.Clear();
                _streetsTried = 0;
                return Stage.CutOff;
            case Stage.CutOff:
                _cutOff.Apply(_layer, route, _goal.DoorLatitudeE6, _goal.DoorLongitudeE6);
                return route.IsCutOff && route.IsExact ? Stage.TellCutOff : Stage.Complete;
            case Stage.TellCutOff:
                return TellCutOff();
            case Stage.FloodShutOff:
                return snapper.Flood.Spread(_layer, _target.Place, inward: true) ? Stage.SnapOtherStreet : Stage.Complete;
            case Stage.SnapOtherStreet:
                return Aim(Snapper.Unflooded) && _target.Place.GapDecimetres + NearerDecimetres <= route.EndGapDecimetres
                    ? Stage.SearchOtherStreet
                    : Stage.Complete;
            case Stage.SearchOtherStreet:
                return SearchOtherStreet();
            default:
                Complete();
                return Stage.Idle;
        }
    }

    private Stage Fail(RouteStatus status)
    {
        Status = status;
        return Stage.Idle;
    }

    private void Complete()
    {
        _goal.Complete(_route);
        _hasRoughRoute = _route.IsRough;
        Status = RouteStatus.Ok;
    }

    private bool SnapStart(int need, Place place) =>
        snapper.SnapStart(_layer, _latitudeE6, _longitudeE6, _headingDegrees, need, place);

    private bool Aim(int need) => _target.At(_layer, _goal, need);

    private bool SearchFromStart()
    {
        bool isFound = _target.From(_layer, _start, _route);
        if (isFound && _route.IsRough)
        {
            Complete();
        }
        else if (isFound && _route.WeightTenths >= Blocks.ClosedWeight)
        {
            _hierarchy?.SkipClearPart(_start, _cutOff);
        }

        return isFound;
    }

    /// <summary>Searches on past any rough route, for a result that has yet to be weighed against another.</summary>
    private bool FindBest(Place start, Route route) =>
        _target.From(_layer, start, route) && (!route.IsRough || _target.From(_layer, start, route));

    /// <summary>A rough route ends where the best does, so it will do for weighing against staying in the trap.</summary>
    private bool FindFromMoved()
    {
        bool isFound = _isHasty ? _target.From(_layer, _otherStart, _route) : FindBest(_otherStart, _route);
        if (isFound && _route.IsRough)
        {
            _hierarchy!.Abandon();
        }

        return isFound;
    }

    /// <summary>Gives a rough route at once, and when run again goes back for the best.</summary>
    private Stage TakeMoved()
    {
        if (!_canMove || !_route.IsRough)
        {
            _start.CopyFrom(_otherStart);
            return _canMove ? Stage.Review : Fail(RouteStatus.NoRoute);
        }

        if (_isHasty)
        {
            _isHasty = false;
            Complete();
        }

        return Stage.SnapTarget;
    }

    /// <summary>
    /// For a start that leads nowhere much, such as a car park that the map leaves unconnected. The route either starts
    /// on the nearest connected road, or goes as near as it can from where the vehicle is: whichever leaves less undriven.
    /// Moving the start supposes that the map is wrong, so those metres count double.
    /// </summary>
    private Stage WeighTrap()
    {
        _undrivenDecimetres = _canMove
            ? (2 * (_otherStart.GapDecimetres - _start.GapDecimetres)) + _route.EndGapDecimetres
            : int.MaxValue;
        snapper.Flood.Clear();
        return _undrivenDecimetres > 2 * BesideDecimetres && _start.Count > 0 ? Stage.FloodTrap : Stage.TakeMoved;
    }

    private Stage SearchInTrap()
    {
        if (!FindBest(_start, _other))
        {
            // The nearest point is behind the vehicle on its own link.
            _other.StandAt(_layer, _start,
                Geo.DistanceDecimetres(_start.LatitudeE6, _start.LongitudeE6, _goal.DoorLatitudeE6, _goal.DoorLongitudeE6));
        }

        if (_effort.IsPaused || _other.EndGapDecimetres > _undrivenDecimetres)
        {
            return Stage.TakeMoved;
        }

        _route.CopyFrom(_other);
        return Stage.Review;
    }

    private Stage Review()
    {
        bool passesClosure = _route.WeightTenths >= Blocks.ClosedWeight;
        if (graph.Blocks.IsEmpty || (_route.IsExact && !passesClosure))
        {
            return Stage.Complete;
        }

        return passesClosure && _headingDegrees >= 0 ? Stage.SnapTurnedRound : Stage.BeginCutOff;
    }

    /// <summary>Finds the start's own spot on the link that runs the other way. A one-way road has none.</summary>
    private bool SnapTurnedRound()
    {
        Place turned = _otherStart;
        int backwards = (_headingDegrees + 180) % 360;
        if (!snapper.SnapStart(_layer, _start.LatitudeE6, _start.LongitudeE6, backwards, Snapper.AnyLink, turned))
        {
            return false;
        }

        bool isSameSpot = turned.Cell == _start.Cell && turned.GapDecimetres <= SameSpotDecimetres;
        bool isSameEnd = _target.Place.LatitudeE6 == _route.EndLatitudeE6 && _target.Place.LongitudeE6 == _route.EndLongitudeE6;
        return isSameSpot && isSameEnd && _start.IndexOf(turned.States[0]) < 0;
    }

    /// <summary>Facing a closure with no turning before it, the crew turns round in the road, if that opens a way.</summary>
    private bool SearchTurnedRound()
    {
        // Once there has been a rough route, the last is no worse even if the search outgrew its memory.
        bool isOpen = _target.From(_layer, _otherStart, _other) && _other.WeightTenths < Blocks.ClosedWeight
            && (_other.IsExact || _other.IsRough || _route.TurnsRound);
        if (isOpen)
        {
            _route.CopyFrom(_other);
            _route.StartGapDecimetres = _start.GapDecimetres;
            _route.TurnsRound = true;
        }

        if (isOpen && _route.IsRough)
        {
            Complete();
        }

        return isOpen;
    }

    /// <summary>Gives the route up to the closure as a rough one, and when run again looks for a nearer street.</summary>
    private Stage TellCutOff()
    {
        Route route = _route;
        route.IsRough = !route.IsRough;
        if (route.IsRough)
        {
            _doorGapDecimetres = route.EndGapDecimetres;
            Complete();
        }
        else
        {
            route.EndGapDecimetres = _doorGapDecimetres;
        }

        return Stage.FloodShutOff;
    }

    /// <summary>Ends a cut-off route on the open street nearest the target instead, if that can be reached.</summary>
    private Stage SearchOtherStreet()
    {
        if (FindBest(_start, _other) && _other.WeightTenths < Blocks.ClosedWeight && _other.IsExact)
        {
            _route.CopyFrom(_other);
            _route.IsCutOff = true;
            return Stage.Complete;
        }

        return _effort.IsPaused || ++_streetsTried < MaxOtherStreets ? Stage.FloodShutOff : Stage.Complete;
    }
}
