using System;
using EmsNav.Core.Guidance;
using EmsNav.Core.Nmea;
using EmsNav.Core.Routing;
using EmsNav.Unit.Crew;
using EmsNav.Unit.Speech;
using EmsNav.Unit.Tracking;

namespace EmsNav.Unit.Navigation;

/// <summary>
/// Leads the vehicle to a target: decides when to search, and which route to follow. Never throws.
/// </summary>
internal sealed class Navigator(Devices devices, MapStore maps, Locator locator, bool isCar, IUnitObserver? observer)
{
    /// <summary>Between fixes the vehicle is moved along the route this often: a little slower than fixes come.</summary>
    private const int ReckonMilliseconds = 1100;

    /// <summary>A spare route is good for this long after the fix that it was found from.</summary>
    private const int SpareMilliseconds = 2500;

    private readonly Course _course = new(devices.Clock, locator, isCar, observer);
    private readonly ReroutePace _pace = new();
    private NavigationState _state;

    /// <summary>The map of the route that is being checked or followed. It is let go of in the other states.</summary>
    private RoadMap? _map;

    // The search that is wanted, if any, and the time before which it must not be made.
    private SearchReason _nextSearch;
    private long _searchAt;

    /// <summary>Why the route that is being checked was searched for.</summary>
    private SearchReason _foundFor;

    /// <summary>Whether the crew has been shown a route to this target, so that the next is a reroute.</summary>
    private bool _hasShownRoute;
    private bool _hasNewFix;
    private long _reckonAt;
    private bool _blueLights;
    private bool _hasPatient;

    public readonly Target Target = new();
    public readonly Prompter Prompter = new(devices.Buzzer, locator, observer);
    public Trouble Trouble;

    /// <summary>The route on show, or null. A new one is shown once the fixes made during its search agree with it.</summary>
    public Route? Route;
    public int RouteRevision;

    /// <summary>Set whenever there is something new to show; the screen clears it.</summary>
    public bool HasNews;

    public bool IsEnRoute => Target.IsSet && !Target.HasArrived;

    /// <summary>
    /// True from before the search, which can keep the screen still for many seconds when it goes round closures.
    /// </summary>
    public bool IsRerouting =>
        _hasShownRoute && (Route == null || _nextSearch is not (SearchReason.None or SearchReason.Spare));

    private bool HasRoute => _state is not (NavigationState.Idle or NavigationState.Seeking);

    public void SetTarget(int latitudeE6, int longitudeE6, bool hasArrived)
    {
        Stop();
        Target.Set(latitudeE6, longitudeE6, hasArrived);
        Drop(hasArrived ? SearchReason.None : SearchReason.Target);
    }

    public void Stop()
    {
        Drop(SearchReason.None);
        Target.IsSet = Target.HasArrived = _hasShownRoute = false;
        _pace.Reset();
        Trouble = Trouble.None;
    }

    /// <summary>Says how the vehicle is being driven. A route is searched for again if that calls for another layer.</summary>
    public void SetMode(bool blueLights, bool hasPatient)
    {
        if (blueLights == _blueLights && hasPatient == _hasPatient)
        {
            return;
        }

        _blueLights = blueLights;
        _hasPatient = hasPatient;
        if (HasRoute && _map!.LayerFor(blueLights, hasPatient) != _course.Layer)
        {
            Reconsider(SearchReason.Layer);
        }
    }

    /// <summary>Asks for a new search, while the present route goes on being followed.</summary>
    public void Reconsider(SearchReason reason)
    {
        if (HasRoute && _nextSearch == SearchReason.None)
        {
            _nextSearch = reason;
            HasNews = true;
        }
    }

    /// <summary>Lets go of the map, which is about to be opened again.</summary>
    public void ReleaseMap()
    {
        if (HasRoute)
        {
            Drop(SearchReason.Recovery);
        }
    }

    /// <summary>Takes the locator's latest fix.</summary>
    public void Follow(long now)
    {
        _hasNewFix = true;

        // With or without a target, so that the next route can start on the road being driven.
        if (maps.Trouble == Trouble.None)
        {
            maps.Map!.Matcher.Follow(locator.Track);
        }

        RouteFollower? follower = _map?.Follower;
        if (follower == null)
        {
            FollowWithoutRoute(locator.Fix);
            return;
        }

        try
        {
            if (!follower.HasArrived)
            {
                follower.Follow(locator.Fix, locator.FixAt, locator.Track);
            }

            if (!follower.HasArrived && Target.IsStoodBeside(locator.Track) && !_map!.Matcher.IsFencedIn())
            {
                Arrive(locator.Fix.LatitudeE6, locator.Fix.LongitudeE6, Target.DecimetresFrom(locator.Fix));
                Target.ResumeSoon();
            }
        }
        catch (Exception error)
        {
            Fail(error, now);
        }
    }

    /// <summary>Acts on the fixes taken so far and on the time that has passed. Returns true if a search is due.</summary>
    public bool Guide(long now)
    {
        RoadMap? map = _map;
        if (now < locator.FreshFixDueBy)
        {
            return false;
        }

        if (map != null && (_hasNewFix || now >= _reckonAt))
        {
            _hasNewFix = false;
            _reckonAt = now + ReckonMilliseconds;
            try
            {
                Guide(map, now);
            }
            catch (Exception error)
            {
                Fail(error, now);
            }
        }
        else if (map != null && (map.Gauge.IsMeasuring || map.Timer.IsTiming))
        {
            Course.Refine(map);
        }

        if (_nextSearch == SearchReason.None || now < _searchAt || _state == NavigationState.Checking)
        {
            return false;
        }

        // An old fix will do: a vehicle in a garage is where it was last seen.
        Trouble trouble = maps.Trouble == Trouble.None && !locator.HasFix ? Trouble.NoFix : maps.Trouble;
        if (trouble != Trouble.None)
        {
            Lose(trouble, 0);
        }

        return trouble == Trouble.None;
    }

    /// <summary>Makes the search that is due. The unit does nothing else meanwhile.</summary>
    public void Search(long now)
    {
        RoadMap map = maps.Map!;
        try
        {
            bool isSpare = _nextSearch == SearchReason.Spare;
            RouteStatus status = _course.Find(
                map, map.LayerFor(_blueLights, _hasPatient), Target, HasRoute && !isSpare, !_hasShownRoute, now);
            if (isSpare)
            {
                _state = status == RouteStatus.Ok ? NavigationState.FollowingWithSpare : NavigationState.Following;
                _nextSearch = SearchReason.None;
            }
            else if (status == RouteStatus.Ok)
            {
                TakeSpare(map);
            }
            else
            {
                Lose(TroubleOf(status), now + MapStore.RetryMilliseconds);
            }
        }
        catch (Exception error)
        {
            Fail(error, now);
        }
    }

    private static Trouble TroubleOf(RouteStatus status) => status switch
    {
        RouteStatus.StartOffMap => Trouble.StartOffMap,
        RouteStatus.TargetOffMap => Trouble.TargetOffMap,
        _ => Trouble.NoRoute,
    };

    /// <summary>Puts the follower on the route last found, which is not shown yet.</summary>
    private void TakeSpare(RoadMap map)
    {
        bool wasFollowing = HasRoute;
        _state = NavigationState.Checking;
        _map = map;
        _foundFor = _hasShownRoute ? _nextSearch : SearchReason.Target;
        _nextSearch = SearchReason.None;
        _reckonAt = 0;
        Route = null;
        _course.Take(map, wasFollowing, isFirst: !_hasShownRoute);
    }

    private void Guide(RoadMap map, long now)
    {
        RouteFollower follower = map.Follower;
        if (_state != NavigationState.Checking && follower.HasLeftRoute && !follower.HasArrived)
        {
            bool hasSpare = _state == NavigationState.FollowingWithSpare
                && _nextSearch == SearchReason.None && HasJustSearched(now);
            bool isSilent = hasSpare && follower.Lead > 0 && _course.IsSpareSameWay(map);
            if (isSilent)
            {
                _nextSearch = SearchReason.Deviation;
            }
            else if (!Deviate(now) || !hasSpare)
            {
                return;
            }

            TakeSpare(map);
            follower.Follow(locator.Fix, locator.FixAt, locator.Track);
        }

        if (_state == NavigationState.Checking)
        {
            RouteVerdict verdict = follower.HasArrived ? RouteVerdict.Good : _course.Search.Judge(follower, now);
            if (verdict == RouteVerdict.Undecided)
            {
                return;
            }

            if (verdict == RouteVerdict.Stale && _pace.TryDrop())
            {
                // The same fix would only give the same route.
                Drop(SearchReason.Deviation);
                _searchAt = _course.Search.OriginAt + ReckonMilliseconds;
                return;
            }

            Show(map, now);
        }
        else if (follower.IsAboutToLeave && CanFindSpare(map, now))
        {
            _nextSearch = SearchReason.Spare;
        }

        HasNews |= Prompter.Prompt(follower, now);
        if (follower.HasArrived)
        {
            Arrive(_course.Route.EndLatitudeE6, _course.Route.EndLongitudeE6, _course.Route.EndGapDecimetres);
        }
    }

    private bool HasJustSearched(long now) => now - _course.Search.OriginAt < SpareMilliseconds;

    /// <summary>Only by a quick search, so never round closures: a slow one would hold up a route that may be right.</summary>
    private bool CanFindSpare(RoadMap map, long now)
    {
        bool isQuick = _course.Search.IsQuick && map.Graph.Blocks.IsEmpty;
        return isQuick && _nextSearch == SearchReason.None && !HasJustSearched(now) && now < locator.FreshUntil;
    }

    private void FollowWithoutRoute(Fix fix)
    {
        Target target = Target;
        if (fix.SpeedCentimetresPerSecond >= Fix.MovingCentimetresPerSecond)
        {
            if (target.IsLeftAt(fix))
            {
                target.HasArrived = false;
                Drop(SearchReason.Deviation);
            }
        }
        else if (Trouble > Trouble.NoFix && target.DecimetresFrom(fix) <= Target.ArrivalDecimetres)
        {
            Arrive(fix.LatitudeE6, fix.LongitudeE6, target.DecimetresFrom(fix));
        }
    }

    /// <summary>
    /// Gives up a route that has been left. Returns false if the next has to wait, in which case there is no tone.
    /// </summary>
    private bool Deviate(long now)
    {
        Drop(SearchReason.Deviation);
        _searchAt = now + _pace.Leave(now);
        if (_searchAt == now)
        {
            devices.Buzzer.Say(Clip.Rerouting, Tones.Reroute);
        }

        observer?.Deviated();
        return _searchAt == now;
    }

    private void Show(RoadMap map, long now)
    {
        Route = _course.Route;
        RouteRevision++;
        Trouble = Trouble.None;
        _pace.Show(now);
        Prompter.Begin(map, _course.Route, _foundFor, _course.IsSameWay, now);
        _state = NavigationState.Following;
        _hasShownRoute = HasNews = true;
    }

    private void Arrive(int latitudeE6, int longitudeE6, int decimetresLeft)
    {
        Target.Arrive(decimetresLeft);
        Target.NoteSide(_map?.Follower);
        Drop(SearchReason.None);
        Trouble = Trouble.None;
        devices.Buzzer.Say(decimetresLeft > Workflow.NearDecimetres ? Clip.RouteEnded : Clip.Arrived, Tones.Arrival);
        observer?.Arrived(latitudeE6, longitudeE6, decimetresLeft);
    }

    private void Fail(Exception error, long now)
    {
        maps.Fail(error, now);
        Lose(maps.Trouble, 0);
    }

    private void Lose(Trouble trouble, long retryAt)
    {
        if (trouble != Trouble || HasRoute)
        {
            Drop(SearchReason.Recovery);
        }

        if (trouble != Trouble)
        {
            if (Trouble is Trouble.None or Trouble.NoFix && trouble != Trouble.NoFix)
            {
                devices.Buzzer.Say(Clip.NoRoute, Tones.Warning);
            }

            Trouble = trouble;
            observer?.Lost(trouble);
        }

        _searchAt = retryAt;
    }

    /// <summary>Stops following, and says what is to be searched for next, if anything.</summary>
    private void Drop(SearchReason nextSearch)
    {
        _state = nextSearch == SearchReason.None ? NavigationState.Idle : NavigationState.Seeking;
        devices.Buzzer.Withdraw();
        _map = null;
        _nextSearch = nextSearch;
        _searchAt = 0;
        Route = null;
        HasNews = true;
    }
}
