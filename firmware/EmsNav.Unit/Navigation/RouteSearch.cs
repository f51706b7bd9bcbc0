using EmsNav.Core.Geometry;
using EmsNav.Core.Graph;
using EmsNav.Core.Guidance;
using EmsNav.Core.Nmea;
using EmsNav.Core.Positioning;
using EmsNav.Core.Routing;
using EmsNav.Unit.Tracking;

namespace EmsNav.Unit.Navigation;

/// <summary>Searches from where the vehicle will be when the search is over and the driver has had time to act on it.</summary>
internal sealed class RouteSearch(Locator locator)
{
    public const int NotOnRoute = int.MinValue;

    private const int MinWarningMilliseconds = 2000;
    private const int WarningMilliseconds = 5000;

    /// <summary>A driver who has just taken a job is looking at the screen for its first route, and needs less warning.</summary>
    private const int FirstWarningMilliseconds = 2500;
    private const int MaxLeadMilliseconds = 15_000;

    /// <summary>
    /// A start stays this far short of the target or the next turn, lest the route go round the block or drop the turn.
    /// </summary>
    private const int MarginDecimetres = 100;
    private const int BesideDecimetres = 150;

    /// <summary>A driver any slower can act on an instruction however near it is.</summary>
    private const int CrawlCentimetresPerSecond = 300;

    /// <summary>A vehicle that has just taken a wrong turning is slow, but will soon be doing at least this.</summary>
    private const int MinLeadCentimetresPerSecond = 1050;

    /// <summary>A route may wait this long for the fix that confirms the need of it, however quick the search.</summary>
    private const int MinExpectedMilliseconds = 1000;
    private const int MaxAcceleration = 200;

    /// <summary>A route is kept back this long at most, to see whether the driver makes its first turn untold.</summary>
    private const int MaxHoldMilliseconds = 6000;

    /// <summary>A route that has not been shown yet is given up as soon as another road fits this much better.</summary>
    private const int StaleLeadDecimetres = 60;

    /// <summary>Further than this from the road that it was driving, a vehicle has left it for a yard or a field.</summary>
    private const int MaxRoadOffset = 30 * RoadMatcher.E6PerMetre;

    /// <summary>A vehicle that stands this near to where it did has not moved, as far as GPS can tell.</summary>
    private const int UnmovedDecimetres = 100;

    private readonly Goal _goal = new();

    /// <summary>Rises at once to a slow search's time, and falls gradually.</summary>
    private int _expectedMilliseconds = MinExpectedMilliseconds;

    /// <summary>Whether the last search took so much longer than expected that it used up most of the driver's warning.</summary>
    private bool _hasOverrun;
    private bool _wasOnRoute;

    /// <summary>What the last optional search took, which may have been a whole detour.</summary>
    public int OptionalMilliseconds;

    // The search in hand. The revision is that of the closures when a foreseen route was finished.
    private Stage _stage;
    private SearchKind _kind;
    private Layer? _layer;
    private long _beganAt;
    private int _leadDecimetres;
    private int _revision;

    /// <summary>Is written by the search, and holds a route only from one result until the next slice.</summary>
    public readonly Route Found = new();
    public RouteStatus Status;

    /// <summary>How far along the follower's route the one found starts, or <see cref="NotOnRoute"/>.</summary>
    public int StartAlong;

    private enum Stage
    {
        Idle,
        Approaching,

        /// <summary>The approach passed the target, and is being found again.</summary>
        StoppingShort,
        Routing,

        /// <summary>A route is ready for a job that may be accepted.</summary>
        Foreseen,
        Ready,
    }

    /// <summary>Where the vehicle was, or was reckoned to be, when the last search began.</summary>
    public Fix Origin { get; } = new();
    public long OriginAt { get; private set; }

    /// <summary>Whether a search is expected to be over by the next fix.</summary>
    public bool IsQuick => _expectedMilliseconds <= MinExpectedMilliseconds;

    /// <summary>Judges the last search's route, which the follower is on, by the fixes made since the search began.</summary>
    public RouteVerdict Judge(RouteFollower follower, long now)
    {
        if (now < locator.MotionDueBy)
        {
            return RouteVerdict.Undecided;
        }

        int speed = locator.Fix.SpeedCentimetresPerSecond;

        // Waiting to see which way the driver goes is worth it only if the next fix will soon tell.
        bool canWait = !_wasOnRoute && speed >= CrawlCentimetresPerSecond
            && locator.IntervalMilliseconds <= Track.MaxStepMilliseconds;
        int leadAllowed = Origin.HeadingDegrees < 0 ? 0 : StaleLeadDecimetres;
        bool isBeingLeft = (follower.IsTurningOff && follower.IsOnRoute) || follower.Lead > leadAllowed;
        if (follower.HasLeftRoute || (canWait && isBeingLeft))
        {
            return RouteVerdict.Stale;
        }

        bool mayHold = canWait && now - OriginAt < MaxHoldMilliseconds && !_hasOverrun;
        if (mayHold)
        {
            follower.Announcer.Update(follower.Decimetres, int.MinValue, 0);
        }

        Instruction next = follower.Announcer.Next;
        int ahead = next.RouteDecimetres - follower.Decimetres;
        bool isTooLate = next.Type != ManoeuvreType.Arrive && ahead < speed * MinWarningMilliseconds / 10_000;
        if (!isTooLate || !(canWait || _hasOverrun))
        {
            // A route that was kept back has used up its lead. A side turning that is now near is given up, as a search would.
            bool isHurried = canWait && _kind == SearchKind.Astray && follower.Decimetres > 0
                && next.Type == ManoeuvreType.Turn && ahead < WarningDecimetres();
            return isHurried ? RouteVerdict.Stale : RouteVerdict.Good;
        }

        return mayHold ? RouteVerdict.Undecided : RouteVerdict.Stale;
    }

    /// <summary>How far the vehicle goes in the time that a driver needs to act on an instruction.</summary>
    public int WarningDecimetres()
    {
        int speed = locator.Fix.SpeedCentimetresPerSecond;
        return speed < Fix.MovingCentimetresPerSecond ? 0 : speed * WarningMilliseconds / 10_000;
    }

    /// <summary>Whether a search to a goal has been begun, for a job on offer or else for the trip, and can go on.</summary>
    public bool IsInHand(RoadMap map, Goal goal, bool isForeseen) =>
        isForeseen == (_kind == SearchKind.Foreseen) && goal.IsSameAs(_goal)
        && (_stage is Stage.Approaching or Stage.StoppingShort || (_stage == Stage.Routing && map.Router.Task.IsFinding(Found)));

    /// <summary>Drops the search in hand. A foreseen route is kept, since it is checked before it is used.</summary>
    public void Abandon() => _stage = _stage == Stage.Foreseen ? _stage : Stage.Idle;

    /// <summary>Starts on a route, and on the map's approach to it.</summary>
    public void Begin(RoadMap map, Layer layer, Goal goal, SearchKind kind, long now)
    {
        bool isReady = kind == SearchKind.First && IsForeseen(map, layer, goal, now);
        RouteFollower follower = map.Follower;
        bool isOnRoute = _wasOnRoute = kind >= SearchKind.Following && follower.IsOnRoute;
        _stage = isReady ? Stage.Ready : Stage.Approaching;
        _kind = kind;
        _layer = layer;
        _beganAt = now;
        _goal.Set(goal.LatitudeE6, goal.LongitudeE6);
        _goal.SetWayIn(goal.DoorLatitudeE6, goal.DoorLongitudeE6, goal.HeadingDegrees);
        StartAlong = isOnRoute ? follower.Decimetres : NotOnRoute;
        SetOrigin(follower, isOnRoute, now);
        if (isReady)
        {
            return;
        }

        map.Approach.Abandon();
        int lead = Lead(now);
        int room = isOnRoute ? follower.Announcer.Next.RouteDecimetres - follower.Decimetres - MarginDecimetres : lead;
        _leadDecimetres = lead < room ? lead : room;

        // The matcher's candidates move with each fix, so the road is used now or not at all. From it nothing has to pause.
        FindApproach(map, isOnRoute || Origin.HeadingDegrees < 0 ? null : RoadBeingDriven(map.Matcher));
    }

    /// <summary>Does a slice of the search. Returns true when there is a result, which may be a rough route.</summary>
    public bool Continue(RoadMap map)
    {
        if (_stage == Stage.Ready)
        {
            _stage = Stage.Idle;
            return true;
        }

        if (_stage != Stage.Routing && !map.Effort.IsPaused)
        {
            FindApproach(map, null);
        }

        if (_stage != Stage.Routing || !map.Router.Task.Continue())
        {
            return false;
        }

        Status = map.Router.Task.Status;
        if (_kind == SearchKind.Foreseen && Status == RouteStatus.Ok && !Found.IsRough)
        {
            _stage = Stage.Foreseen;
            _revision = map.Graph.Blocks.Revision;
        }

        return true;
    }

    /// <summary>Learns from how long the search has taken to give a result.</summary>
    public void NoteTime(bool isOptional, long now)
    {
        long took = now - _beganAt;
        took = took < MinExpectedMilliseconds ? MinExpectedMilliseconds : took < MaxLeadMilliseconds ? took : MaxLeadMilliseconds;
        if (isOptional)
        {
            OptionalMilliseconds = (int)took;
            return;
        }

        _hasOverrun = took > _expectedMilliseconds + WarningMilliseconds - MinWarningMilliseconds;
        _expectedMilliseconds = (int)(took > _expectedMilliseconds ? took : (took + _expectedMilliseconds) / 2);
    }

    /// <summary>Whether the route that was found while the job was on offer is the one that a search would find now.</summary>
    private bool IsForeseen(RoadMap map, Layer layer, Goal goal, long now)
    {
        Fix origin = Origin;
        bool isSameAsk = _stage == Stage.Foreseen && layer == _layer && goal.IsSameAs(_goal)
            && _revision == map.Graph.Blocks.Revision;
        bool hasStood = origin.SpeedCentimetresPerSecond < Fix.MovingCentimetresPerSecond
            && locator.Fix.SpeedCentimetresPerSecond < Fix.MovingCentimetresPerSecond
            && origin.HeadingDegrees == locator.HeadingAt(now);
        return isSameAsk && hasStood && UnmovedDecimetres
            >= Geo.DistanceDecimetres(origin.LatitudeE6, origin.LongitudeE6, locator.Track.LatitudeE6, locator.Track.LongitudeE6);
    }

    /// <summary>How far the vehicle will go before the search is over and the driver can act on it.</summary>
    private int Lead(long now)
    {
        int speed = Origin.SpeedCentimetresPerSecond;
        if (speed < Fix.MovingCentimetresPerSecond)
        {
            return 0;
        }

        speed = _kind > SearchKind.Foreseen && speed < MinLeadCentimetresPerSecond ? MinLeadCentimetresPerSecond : speed;
        bool isSlower = _kind == SearchKind.Optional && OptionalMilliseconds > _expectedMilliseconds;
        long milliseconds = now - OriginAt + (isSlower ? OptionalMilliseconds : _expectedMilliseconds)
            + (_kind <= SearchKind.Foreseen ? FirstWarningMilliseconds : WarningMilliseconds);
        int lead = speed * (int)(milliseconds < MaxLeadMilliseconds ? milliseconds : MaxLeadMilliseconds) / 10_000;

        // A vehicle that is gathering speed gains about 10 m in that time for each m/s², which makes the two numbers alike.
        int gain = locator.Acceleration;
        return lead + (gain < 0 ? 0 : gain < MaxAcceleration ? gain : MaxAcceleration);
    }

    /// <summary>Finds the approach, which can pause, and then starts the router from its end.</summary>
    private void FindApproach(RoadMap map, RoadCandidate? road)
    {
        Fix origin = Origin;
        Approach approach = map.Approach;
        approach.Find(_layer!, origin.LatitudeE6, origin.LongitudeE6, origin.HeadingDegrees, _leadDecimetres, road);
        if (map.Effort.IsPaused)
        {
            return;
        }

        // A target beside the approach is hardly further by way of both its ends than the approach is long.
        int latitudeE6 = _goal.DoorLatitudeE6, longitudeE6 = _goal.DoorLongitudeE6;
        int near = Geo.DistanceDecimetres(origin.LatitudeE6, origin.LongitudeE6, latitudeE6, longitudeE6);
        int far = Geo.DistanceDecimetres(approach.LatitudeE6, approach.LongitudeE6, latitudeE6, longitudeE6);
        if (_stage == Stage.Approaching && !_wasOnRoute && near + far < approach.Decimetres + (2 * BesideDecimetres)
            && near / 2 < approach.Decimetres + MarginDecimetres)
        {
            _stage = Stage.StoppingShort;
            _leadDecimetres = (near / 2) - MarginDecimetres;
            FindApproach(map, road);
            return;
        }

        StartAlong += _wasOnRoute ? approach.Decimetres : 0;
        RouteTask task = map.Router.Task;
        task.Begin(_layer!, approach.End, approach.LatitudeE6, approach.LongitudeE6, approach.HeadingDegrees, _goal, Found);
        if (_kind > SearchKind.Foreseen)
        {
            task.ExpectPreparation();
        }

        _stage = Stage.Routing;
    }

    private RoadCandidate? RoadBeingDriven(RoadMatcher matcher)
    {
        matcher.CatchUp(locator.Track);
        return matcher.Candidates.Count > 0 && matcher.Offset <= MaxRoadOffset ? matcher.Candidates.Best : null;
    }

    /// <summary>The best position there is: on the route, or else the track's.</summary>
    private void SetOrigin(RouteFollower follower, bool isOnRoute, long now)
    {
        Fix fix = locator.Fix, origin = Origin;
        RouteLine line = follower.Line;
        origin.LatitudeE6 = isOnRoute ? line.LatitudeE6 : locator.Track.LatitudeE6;
        origin.LongitudeE6 = isOnRoute ? line.LongitudeE6 : locator.Track.LongitudeE6;
        origin.HeadingDegrees = isOnRoute ? line.Bearing : locator.HeadingAt(now);
        bool isStale = !isOnRoute && now > locator.FreshUntil;
        origin.SpeedCentimetresPerSecond = isStale ? 0 : fix.SpeedCentimetresPerSecond;
        OriginAt = isOnRoute ? follower.AdvancedAt : isStale ? now : locator.FixAt;
    }
}
