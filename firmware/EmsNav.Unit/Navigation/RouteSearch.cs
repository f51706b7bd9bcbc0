using EmsNav.Core.Geometry;
using EmsNav.Core.Graph;
using EmsNav.Core.Guidance;
using EmsNav.Core.Nmea;
using EmsNav.Core.Routing;
using EmsNav.Unit.Hardware;
using EmsNav.Unit.Tracking;

namespace EmsNav.Unit.Navigation;

/// <summary>Searches from where the vehicle will be when the search is over and the driver can act on it.</summary>
internal sealed class RouteSearch(IClock clock, Locator locator, IUnitObserver? observer)
{
    private const int ReactionMilliseconds = 1500;
    private const int MaxLeadMilliseconds = 8000;

    /// <summary>A start stays this far short of the target or the next turn, lest the route go round the block or drop the turn.</summary>
    private const int MarginDecimetres = 100;

    /// <summary>With no road this near the point straight ahead, the road bends or ends, and the search starts from the fix.</summary>
    private const int MissedRoadDecimetres = 250;

    /// <summary>Rises at once to a slow search's time, and falls gradually.</summary>
    private int _expectedMilliseconds = 1000;

    /// <summary>Where the vehicle was, or was reckoned to be, when the last search began.</summary>
    public Fix Origin { get; } = new();
    public long OriginAt { get; private set; }

    /// <summary>Fills in the route. While the map's follower is on an earlier one, the start is taken from that.</summary>
    public RouteStatus Find(RoadMap map, Layer layer, bool isFollowing, int latitudeE6, int longitudeE6, Route route)
    {
        long began = clock.UptimeMilliseconds;
        Fix fix = locator.Fix, origin = Origin;
        RouteFollower follower = map.Follower;
        RouteLine line = follower.Line;
        bool isOnRoute = isFollowing && follower.IsOnRoute;
        origin.LatitudeE6 = isOnRoute ? line.LatitudeE6 : fix.LatitudeE6;
        origin.LongitudeE6 = isOnRoute ? line.LongitudeE6 : fix.LongitudeE6;
        origin.HeadingDegrees = isOnRoute ? line.Bearing : locator.HeadingAt(began);
        origin.SpeedCentimetresPerSecond = fix.SpeedCentimetresPerSecond;
        OriginAt = isOnRoute ? follower.AdvancedAt : locator.FixAt;

        long milliseconds = began - OriginAt + _expectedMilliseconds + ReactionMilliseconds;
        int lead = fix.SpeedCentimetresPerSecond < Fix.MovingCentimetresPerSecond || origin.HeadingDegrees < 0 ? 0
            : fix.SpeedCentimetresPerSecond * (int)(milliseconds < MaxLeadMilliseconds ? milliseconds : MaxLeadMilliseconds) / 10_000;
        int room = isOnRoute
            ? follower.Announcer.Next.RouteDecimetres - follower.Decimetres - MarginDecimetres
            : (Geo.DistanceDecimetres(fix.LatitudeE6, fix.LongitudeE6, latitudeE6, longitudeE6) / 2) - MarginDecimetres;
        lead = lead < room ? lead : room > 0 ? room : 0;

        RouteStatus status;
        if (isOnRoute)
        {
            line.Locate(follower.Decimetres + lead);
            status = Run(map.Router, layer, line.LatitudeE6, line.LongitudeE6, line.Bearing, latitudeE6, longitudeE6, route);
        }
        else
        {
            status = RunAhead(map.Router, layer, lead, latitudeE6, longitudeE6, route);
            if (status == RouteStatus.Ok && route.StartGapDecimetres > MissedRoadDecimetres && lead > MissedRoadDecimetres)
            {
                status = RunAhead(map.Router, layer, 0, latitudeE6, longitudeE6, route);
            }
        }

        long took = clock.UptimeMilliseconds - began;
        took = took < MaxLeadMilliseconds ? took : MaxLeadMilliseconds;
        _expectedMilliseconds = (int)(took > _expectedMilliseconds ? took : (took + _expectedMilliseconds) / 2);
        return status;
    }

    private RouteStatus RunAhead(Router router, Layer layer, int decimetres, int latitudeE6, int longitudeE6, Route route)
    {
        Fix origin = Origin;
        int lead = Geo.DecimetresToE6(decimetres), heading = origin.HeadingDegrees;
        int north = lead * Geo.NorthQ15(heading) / 32768;
        int east = lead * Geo.EastQ15(heading) / (Geo.CosineQ15(origin.LatitudeE6) + 1);
        return Run(router, layer, origin.LatitudeE6 + north, origin.LongitudeE6 + east, heading, latitudeE6, longitudeE6, route);
    }

    private RouteStatus Run(
        Router router, Layer layer, int fromLatitudeE6, int fromLongitudeE6, int heading, int latitudeE6, int longitudeE6, Route route)
    {
        RouteStatus status = router.Find(layer, fromLatitudeE6, fromLongitudeE6, heading, latitudeE6, longitudeE6, route);
        observer?.Searched();
        return status;
    }
}
