using System;
using EmsNav.Core.Graph;
using EmsNav.Core.Guidance;
using EmsNav.Core.Nmea;
using EmsNav.Core.Routing;
using EmsNav.Unit.Tracking;

namespace EmsNav.Unit.Navigation;

/// <summary>The route that the follower is on, and a spare that holds the last search's result without disturbing it.</summary>
internal sealed class Course(Locator locator, bool isCar)
{
    /// <summary>A vehicle that has driven less of its route than this has only drifted with its GPS.</summary>
    private const int SetOffTenths = 30;

    /// <summary>The line of a route may leave out a link that is shorter than this.</summary>
    private const int SliverDecimetres = 20;

    /// <summary>Two routes' distances to one place differ by no more than this, for rounding and a moved start.</summary>
    private const int SlackDecimetres = 300;

    /// <summary>An estimate, for each byte of turns, of comparing the spare with the route.</summary>
    private const int CompareSteps = 500;

    private Route _spare = new();
    private int _slot;

    // The instruction that was up when the route was last replaced.
    private int _turnLatitudeE6;
    private int _turnLongitudeE6;
    private int _turnKind;
    private bool _wasTurnAnnounced;

    public readonly RouteSearch Search = new(locator);
    public Route Route = new();

    /// <summary>The layer last asked for. The turn of an hour changes its band, but is no reason to search.</summary>
    public Layer? Layer;

    /// <summary>Whether the route is only what was left of the one before.</summary>
    public bool IsSameWay;

    /// <summary>Whether the spare is only what is left of the route.</summary>
    public bool IsSpareRestOfRoute;

    /// <summary>Works out a little more of the route's length, and then of its time. Never throws.</summary>
    public static void Refine(RoadMap map)
    {
        try
        {
            if (map.Gauge.IsMeasuring)
            {
                map.Gauge.Step();
            }
            else if (map.Timer.IsTiming)
            {
                map.Timer.Step();
            }
        }
        catch (Exception)
        {
            // A bad page of times must not end guidance. The timer has stopped, and the first ETA stands.
        }
    }

    /// <summary>Starts a search, by the layer's band for this vehicle and hour.</summary>
    public void Begin(RoadMap map, Layer layer, Goal goal, SearchKind kind, long now)
    {
        Layer = kind == SearchKind.Foreseen ? Layer : layer;
        _slot = map.Graph.SlotAt(isCar, locator.UtcAt(now) / 1000);
        Search.Begin(map, map.Graph.BandOf(layer, _slot), goal, kind, now);
    }

    /// <summary>Makes the route that the search has found the spare.</summary>
    public void KeepFound(RoadMap map)
    {
        _spare.CopyFrom(Search.Found);
        IsSpareRestOfRoute = RouteTail.IsRestOf(_spare, Route);
        map.Effort.Spent += _spare.TurnBytes * CompareSteps;
    }

    /// <summary>Whether the spare joins the route before its next manoeuvre, and is the same from there.</summary>
    public bool IsSpareSameWay(RoadMap map) => IsSpareRestOfRoute && map.Follower.IsJoinedBy(_spare);

    /// <summary>Whether the spare keeps to the route for as far as the driver will have gone before being able to act.</summary>
    public bool CanStillTakeSpare(RoadMap map)
    {
        RouteFollower follower = map.Follower;
        int start = Search.StartAlong;
        if (start == RouteSearch.NotOnRoute)
        {
            return true;
        }

        int committed = follower.Decimetres + Search.WarningDecimetres() - start;
        LinkCursor links = map.Links;
        links.Start(_spare);
        bool isWithin = committed > SliverDecimetres;
        for (; isWithin; isWithin = links.MoveNext() && links.RouteDecimetres < committed)
        {
            int from = start + links.RouteDecimetres, length = links.ToDecimetres - links.FromDecimetres;
            if (length >= SliverDecimetres
                && !follower.Line.Holds(links.Cell, links.Link, from - SlackDecimetres, from + length + SlackDecimetres))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Makes the spare the route, and puts the map's follower on it as of the latest fix.</summary>
    public void Take(RoadMap map, bool wasFollowing, bool isFirst)
    {
        Route route = _spare;
        RouteFollower follower = map.Follower;
        Instruction turn = follower.Announcer.Next;
        SetStart(map, route, isFirst);
        IsSameWay = wasFollowing && IsSpareRestOfRoute;
        _turnLatitudeE6 = turn.LatitudeE6;
        _turnLongitudeE6 = turn.LongitudeE6;
        _turnKind = KindOf(turn);
        _wasTurnAnnounced = follower.Announcer.IsNextAnnounced;
        _spare = Route;
        Route = route;
        Search.StartAlong = 0;
        follower.Start(route, map.Approach, Search.Origin, Search.OriginAt, locator.IntervalMilliseconds);
        map.Gauge.Start(route);
        map.Timer.Start(route, _slot);
        if (locator.FixAt > Search.OriginAt)
        {
            follower.Follow(locator.Fix, locator.FixAt, locator.Track);
        }
    }

    /// <summary>
    /// Returns whether the route's next instruction is the one that was up before it was taken. If so it is not announced twice.
    /// </summary>
    public bool KeepTurn(Announcer announcer)
    {
        Instruction turn = announcer.Next;
        bool isSame = turn.LatitudeE6 == _turnLatitudeE6 && turn.LongitudeE6 == _turnLongitudeE6 && KindOf(turn) == _turnKind;
        if (isSame && _wasTurnAnnounced)
        {
            announcer.MarkAnnounced();
        }

        return isSame;
    }

    private static int KindOf(Instruction turn) => (turn.Exit << 16) | ((int)turn.Type << 8) | (int)turn.Direction;

    /// <summary>
    /// A trip pays once for getting moving. A later route takes over what is left of that, so neither a wrong turn out of the
    /// station nor a search at a red light makes the ETA jump.
    /// </summary>
    private void SetStart(RoadMap map, Route route, bool isFirst)
    {
        int done = map.Follower.Line.Tenths;
        bool isAtRest = Search.Origin.SpeedCentimetresPerSecond < Fix.MovingCentimetresPerSecond;
        route.IsFromRest = isAtRest && (isFirst || (Route.IsFromRest && done < SetOffTenths));
        route.CarriedTenths = isFirst ? 0 : map.Timer.StartLeft(done);
    }
}
