using EmsNav.Core.Routing;

namespace EmsNav.Conformance.Cases;

/// <summary>Putting positions on the network.</summary>
internal static class SnappingCases
{
    public static void A_position_goes_to_the_nearest_point_of_a_road(Town town)
    {
        Route route = town.Route("sev", 50, 12, 430, -100);
        Check.Near(120, 3, route.StartGapDecimetres, "start's gap");
        Check.Near(300, 3, route.EndGapDecimetres, "end's gap");
        Check.Near(Town.LatitudeE6(-100), 5, route.EndLatitudeE6, "end's latitude");
        Check.Near(Town.LongitudeE6(400), 5, route.EndLongitudeE6, "end's longitude");
    }

    public static void The_heading_decides_which_way_the_route_sets_off(Town town)
    {
        Check.Near(50, 1, town.MetresOf(town.Route("sev", 850, 0, 800, 0, 270)), "facing the target");
        Check.Near(150 + 200, 2, town.MetresOf(town.Route("normal", 850, 0, 800, 0, 90)), "by the dead end");
    }

    public static void A_road_with_no_way_in_gives_way_to_the_nearest_with_one(Town town)
    {
        Route route = town.Route("sev", 900, 0, 50, 100);
        Check.Near(1000, 5, route.EndGapDecimetres, "distance left");
        Check.Near(Town.LatitudeE6(0), 5, route.EndLatitudeE6, "ends on Station Road");
    }

    public static void A_place_far_outside_is_off_the_map(Town town)
    {
        Check.Equal(
            (int)RouteStatus.StartOffMap, (int)town.Find("sev", -90_000, 0, Router.NoHeading, 50, 0, new Route()), "start");
        Check.Equal(
            (int)RouteStatus.TargetOffMap, (int)town.Find("sev", 50, 0, Router.NoHeading, 0, -9_000_000, new Route()), "target");
    }
}
