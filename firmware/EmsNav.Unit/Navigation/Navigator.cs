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

    /// <summary>The route's length and time are worked out a step at a time, this far apart.</summary>
    private const int RefineMilliseconds = 300;

    // A better route that comes too late to take is searched for again from further on, after this long and so many times.
    private const int LateMilliseconds = 5000;
    private const int MaxLate = 3;

    private readonly Course _course = new(locator, isCar);
    private readonly ReroutePace _pace = new();
    private NavigationState _state;

    /// <summary>The map of the route that is being checked or followed. It is let go of in the other states.</summary>
    private RoadMap? _map;

    // The search that is wanted, if any, and the time before which it must not be made.
    private SearchReason _nextSearch;
    private long _searchAt;

    /// <summary>Whether that search has a result, which the next tick takes up.</summary>
    private bool _hasResult;
    private int _lateResults;

    /// <summary>Why the route that is being checked was searched for.</summary>
    private SearchReason _foundFor;
    private bool _wasOptional;

    /// <summary>Whether the crew has been shown a route to this target, so that the next is a reroute.</summary>
    private bool _hasShownRoute;
    private bool _hasNewFix;
    private long _reckonAt;
    private long _refineAt;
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

    /// <summary>Whether a closure has been found to lie on the route on show, which has yet to be replaced.</summary>
    public bool IsBlocked;

    /// <summary>Whether the route on show will do, so that the search that is wanted can only find a better one.</summary>
    public bool IsSearchOptional;

    /// <summary>Whether <see cref="Prepare"/> has work to do.</summary>
    public bool MustPrepare;

    /// <summary>Whether the next tick should follow at once, to go on reading an instruction that is far off.</summary>
    public bool IsReading;

    public RouteSearch RouteSearch => _course.Search;
    public bool IsEnRoute => Target.IsSet && !Target.HasArrived;

    /// <summary>Whether the crew is waiting for a route to take the place of one that it has had.</summary>
    public bool IsRerouting =>
        _hasShownRoute && (Route == null || !(IsSearchOptional || _nextSearch is SearchReason.None or SearchReason.Spare));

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
        Target.Revision++;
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
        if (!HasRoute || _map!.LayerFor(blueLights, hasPatient) != _course.Layer)
        {
            Reconsider(SearchReason.Layer);
        }
    }

    /// <summary>
    /// Drops any search in hand, and asks for a new one while the present route goes on being followed. If a closure blocks that
    /// route, the crew is told now.
    /// </summary>
    public void Reconsider(SearchReason reason)
    {
        DropSearch();
        if (!HasRoute)
        {
            return;
        }

        RouteFollower follower = _map!.Follower;
        bool wasBlocked = IsBlocked;
        IsBlocked = Route != null && _map.Gauge.IsBlockedBeyond(follower.Decimetres);
        if (IsBlocked && !wasBlocked)
        {
            devices.Buzzer.Say(Clip.RoadClosed, Tones.Warning);
        }

        // The gauge does not cover the approach to a route.
        bool isClear = !IsBlocked && _map.Gauge.KnowsAllLinks && follower.IsOnRoute && follower.Decimetres >= 0;
        reason = _nextSearch == SearchReason.Layer ? _nextSearch : reason;
        Want(reason, isOptional: reason == SearchReason.Closure && isClear);
        _state = _state == NavigationState.FollowingWithSpare ? NavigationState.Following : _state;
        HasNews = true;
    }

    /// <summary>Lets go of the map, which is about to be opened again.</summary>
    public void ReleaseMap()
    {
        DropSearch();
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

    /// <summary>Acts on the fixes taken so far, on the time that has passed, and on any result of a search.</summary>
    public void Guide(long now)
    {
        IsReading = false;
        if (now < locator.FreshFixDueBy)
        {
            return;
        }

        try
        {
            (_hasResult ? maps.Map : _map)?.Follower.Announcer.ReadOn();
            if (_hasResult)
            {
                TakeResult(maps.Map!, now);
            }

            if (_map != null)
            {
                GuideOrRefine(_map, now);
            }
        }
        catch (Exception error)
        {
            Fail(error, now);
        }

        if (_nextSearch == SearchReason.None || now < _searchAt || _state == NavigationState.Checking)
        {
            return;
        }

        // An old fix will do: a vehicle in a garage is where it was last seen.
        Trouble trouble = maps.Trouble == Trouble.None && !locator.HasFix ? Trouble.NoFix : maps.Trouble;
        if (trouble != Trouble.None)
        {
            Lose(trouble, 0);
        }
    }

    /// <summary>Whether there is a search to begin or to go on with, given a map.</summary>
    public bool IsSearchDue(long now) => _nextSearch != SearchReason.None && now >= _searchAt && IsFreeToSearch(now);

    /// <summary>Does a slice of the search that is due. Returns true if that gave a result.</summary>
    public bool Search(long now)
    {
        RoadMap map = maps.Map!;
        RouteSearch search = _course.Search;
        MustPrepare = false;
        try
        {
            if (!search.IsInHand(map, Target.Goal, isForeseen: false))
            {
                SearchKind kind = !_hasShownRoute ? SearchKind.First
                    : !HasRoute || _nextSearch == SearchReason.Spare ? SearchKind.Astray
                    : IsSearchOptional ? SearchKind.Optional
                    : SearchKind.Following;
                _course.Begin(map, map.LayerFor(_blueLights, _hasPatient), Target.Goal, kind, now);
            }

            if (!search.Continue(map))
            {
                return false;
            }

            // A rough route is no reason to leave one that will do.
            _hasResult = !(IsSearchOptional && search.Found.IsRough);
            if (_hasResult && _nextSearch != SearchReason.Refinement)
            {
                observer?.Searched();
            }
        }
        catch (Exception error)
        {
            Fail(error, now);
        }

        return true;
    }

    /// <summary>Gives up the search in hand, since the router is wanted for something else. It will begin again.</summary>
    public void AbandonSearch()
    {
        _course.Search.Abandon();
        MustPrepare = false;
    }

    /// <summary>Whether a search for a job on offer would disturb nothing.</summary>
    public bool CanForesee(long now) =>
        _nextSearch == SearchReason.None && IsFreeToSearch(now)
        && !(_state == NavigationState.FollowingWithSpare && HasJustSearched(now));

    /// <summary>
    /// Does a slice of the search for a job on offer, and returns true when it is over. If the vehicle then stays where it is,
    /// accepting the job needs no search. Otherwise it needs only the half that starts from the vehicle.
    /// </summary>
    public bool Foresee(Goal goal, long now)
    {
        RoadMap map = maps.Map!;
        RouteSearch search = _course.Search;
        _state = _state == NavigationState.FollowingWithSpare ? NavigationState.Following : _state;
        try
        {
            if (!search.IsInHand(map, goal, isForeseen: true))
            {
                _course.Begin(map, map.LayerFor(_blueLights, hasPatient: false), goal, SearchKind.Foreseen, now);
            }

            MustPrepare = search.Continue(map) && !(search.Status == RouteStatus.Ok && search.Found.IsRough);
            return MustPrepare;
        }
        catch (Exception)
        {
            // The search that follows acceptance will meet the same fault, and report it.
            search.Abandon();
            return true;
        }
    }

    /// <summary>Does a slice of the work that makes a way round a closure on the last route quicker to find.</summary>
    public void Prepare()
    {
        try
        {
            MustPrepare = !maps.Map!.Router.Task.Prepare();
        }
        catch (Exception)
        {
            // Only a search round closures needs those pages, and it will report them.
            MustPrepare = false;
        }
    }

    private static Trouble TroubleOf(RouteStatus status) => status switch
    {
        RouteStatus.StartOffMap => Trouble.StartOffMap,
        RouteStatus.TargetOffMap => Trouble.TargetOffMap,
        _ => Trouble.NoRoute,
    };

    private bool IsFreeToSearch(long now) =>
        !_hasResult && _state != NavigationState.Checking && locator.HasFix && now >= locator.FreshFixDueBy;

    private void TakeResult(RoadMap map, long now)
    {
        RouteSearch search = _course.Search;
        bool isFound = MustPrepare = search.Status == RouteStatus.Ok;
        _hasResult = false;
        search.NoteTime(IsSearchOptional, now);
        if (isFound)
        {
            _course.KeepFound(map);
        }

        if (_nextSearch == SearchReason.Spare)
        {
            _state = isFound ? NavigationState.FollowingWithSpare : NavigationState.Following;
            _nextSearch = SearchReason.None;
        }
        else if (!isFound)
        {
            Lose(TroubleOf(search.Status), now + MapStore.RetryMilliseconds);
        }
        else if (_nextSearch == SearchReason.Refinement && _course.IsSpareRestOfRoute)
        {
            _nextSearch = SearchReason.None;
        }
        else if (!IsSearchOptional || (!map.Follower.HasLeftRoute && _course.CanStillTakeSpare(map)))
        {
            TakeSpare(map);
        }
        else
        {
            _nextSearch = ++_lateResults < MaxLate ? _nextSearch : SearchReason.None;
            _searchAt = now + LateMilliseconds;
        }
    }

    private void GuideOrRefine(RoadMap map, long now)
    {
        if (_hasNewFix || now >= _reckonAt)
        {
            _hasNewFix = false;
            _reckonAt = now + ReckonMilliseconds;
            Guide(map, now);
        }
        else if ((map.Gauge.IsMeasuring || map.Timer.IsTiming) && now >= _refineAt && !IsRerouting)
        {
            _refineAt = now + RefineMilliseconds;
            Course.Refine(map);
        }

        IsReading = _map != null && map.Follower.Announcer.IsReading;
    }

    /// <summary>Puts the follower on the route last found, which is not shown yet.</summary>
    private void TakeSpare(RoadMap map)
    {
        bool wasFollowing = HasRoute;
        _state = NavigationState.Checking;
        _map = map;
        _foundFor = _hasShownRoute ? _nextSearch : SearchReason.Target;
        _wasOptional = IsSearchOptional;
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
                Want(SearchReason.Deviation, isOptional: false);
            }
            else if (!Deviate(now) || !hasSpare)
            {
                return;
            }

            TakeSpare(map);
        }

        if (_state == NavigationState.Checking)
        {
            if (!HasReadAhead(follower))
            {
                _reckonAt = 0;
                return;
            }

            RouteVerdict verdict = follower.HasArrived || _wasOptional ? RouteVerdict.Good : _course.Search.Judge(follower, now);
            if (verdict == RouteVerdict.Undecided)
            {
                return;
            }

            if (verdict == RouteVerdict.Stale && _pace.TryDrop())
            {
                // The same fix would only give the same route.
                Drop(SearchReason.Deviation);
                long originAt = _course.Search.OriginAt;
                _searchAt = locator.FixAt > originAt ? now : originAt + ReckonMilliseconds;
                return;
            }

            Show(map, now);
        }
        else if (follower.IsAboutToLeave && CanFindSpare(now))
        {
            DropSearch();
            Want(SearchReason.Spare, isOptional: false);
        }

        HasNews |= Prompter.Prompt(follower, now);
        if (follower.HasArrived)
        {
            Arrive(_course.Route.EndLatitudeE6, _course.Route.EndLongitudeE6, _course.Route.EndGapDecimetres);
        }
    }

    /// <summary>Whether the first instruction that lies ahead of the vehicle on a new route has been read.</summary>
    private static bool HasReadAhead(RouteFollower follower)
    {
        Announcer announcer = follower.Announcer;
        if (announcer.HasNext && follower.Decimetres > announcer.Next.EndDecimetres)
        {
            announcer.Update(follower.Decimetres, int.MinValue, 0);
        }

        return !announcer.IsReading || (announcer.HasNext && follower.Decimetres <= announcer.Next.EndDecimetres);
    }

    private bool HasJustSearched(long now) => now - _course.Search.OriginAt < SpareMilliseconds;

    /// <summary>Only by a search that will be ready for the next fix, and only if the last will be too old by then.</summary>
    private bool CanFindSpare(long now) =>
        _course.Search.IsQuick && _nextSearch == SearchReason.None && !HasJustSearched(now + ReckonMilliseconds)
        && now < locator.FreshUntil;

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
        int wait = _pace.Leave(now);
        if (wait == 0 && _nextSearch == SearchReason.Spare && HasJustSearched(now))
        {
            // The search that was begun early goes on.
            Leave(SearchReason.Deviation);
        }
        else
        {
            Drop(SearchReason.Deviation);
        }

        _searchAt = now + wait;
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

        // The best way round takes the place of the first in silence, unless that changes the instruction on show.
        bool isRefinement = _foundFor == SearchReason.Refinement;
        bool isSameTurn = (isRefinement || _course.IsSameWay) && _course.KeepTurn(map.Follower.Announcer);
        Route.JoinedDecimetres = _wasOptional ? map.Follower.Decimetres - map.Follower.Line.StartDecimetres : 0;
        Prompter.Begin(
            map, Route, isRefinement && !isSameTurn ? SearchReason.Closure : _foundFor, isSameTurn || _course.IsSameWay, now);
        _state = NavigationState.Following;
        _hasShownRoute = HasNews = true;
        IsBlocked = false;
        if (Route.IsRough && _nextSearch == SearchReason.None)
        {
            Want(SearchReason.Refinement, isOptional: true);
        }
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
        DropSearch();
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

    /// <summary>Stops following and searching, and says what is to be searched for next, if anything.</summary>
    private void Drop(SearchReason nextSearch)
    {
        DropSearch();
        Leave(nextSearch);
    }

    private void Leave(SearchReason nextSearch)
    {
        Want(nextSearch, isOptional: false);
        _state = nextSearch == SearchReason.None ? NavigationState.Idle : NavigationState.Seeking;
        devices.Buzzer.Withdraw();
        _map = null;
        Route = null;
        IsBlocked = IsReading = false;
        HasNews = true;
    }

    private void DropSearch()
    {
        _course.Search.Abandon();
        _hasResult = false;
    }

    private void Want(SearchReason reason, bool isOptional)
    {
        _nextSearch = reason;
        _searchAt = _lateResults = 0;
        IsSearchOptional = isOptional;
    }
}
