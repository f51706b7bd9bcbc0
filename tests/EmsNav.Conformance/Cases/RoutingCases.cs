using EmsNav.Core.Graph;
using EmsNav.Core.Routing;

namespace EmsNav.Conformance.Cases;

/// <summary>Searching. Lengths are worked out from the town's drawing.</summary>
internal static class RoutingCases
{
    // A quarter of the roundabout, which is drawn as a square.
    private const int QuarterMetres = 28;

    public static void A_route_starts_and_ends_part_way_along_a_link(Town town) =>
        Check.Near(120, 1, town.MetresOf(town.Route("sev", 30, 0, 150, 0)), "metres");

    public static void A_roundabout_is_driven_clockwise(Town town)
    {
        Check.Near(180 + QuarterMetres + 80, 2, town.MetresOf(town.Route("normal", 500, 0, 700, 100)), "to the north");
        Check.Near(180 + (3 * QuarterMetres) + 80, 2, town.MetresOf(town.Route("normal", 500, 0, 700, -100)), "to the south");
    }

    public static void Only_blue_lights_pass_the_bollard(Town town)
    {
        Check.Near(100, 1, town.MetresOf(town.Route("sev", 250, -200, 350, -200)), "with them");
        Check.Near(50 + 600 + 50, 2, town.MetresOf(town.Route("normal", 250, -200, 350, -200)), "without");
    }

    public static void Only_blue_lights_make_the_banned_turn(Town town)
    {
        Check.Near(150 + 100, 1, town.MetresOf(town.Route("sev", 50, 0, 200, -100, 90)), "with them");
        Check.That(town.MetresOf(town.Route("normal", 50, 0, 200, -100, 90)) > 600, "without them the route goes round");
    }

    public static void The_duration_is_that_of_the_links_and_turns(Town town)
    {
        Route route = town.Route("sev", 50, 0, 900, 0);
        LinkCursor last = town.EndOf(route);
        Check.Equal(last.RouteTenths + last.LinkTenths, route.DurationTenths, "tenths");

        // 867 m of main road at between 20 and 70 mph.
        Check.Near(620, 350, route.DurationTenths, "a likely time");
    }

    public static void A_closed_road_is_gone_round(Town town)
    {
        var router = new Router(town.Graph);
        var route = new Route();
        router.SetClosures([new Closure(Town.LatitudeE6(0), Town.LongitudeE6(300), Router.NoHeading, false)], 1);
        router.Find(
            town.Graph.DefaultLayer, Town.LatitudeE6(0), Town.LongitudeE6(50), 90,
            Town.LatitudeE6(0), Town.LongitudeE6(500), route);

        Check.Near(150 + 600 + 100, 2, town.MetresOf(route), "by Mill Lane, the bollard and Church Street");
    }

    public static void A_reroute_equals_a_fresh_search(Town town)
    {
        var router = new Router(town.Graph);
        Layer layer = town.Graph.DefaultLayer;
        var route = new Route();
        router.Find(layer, Town.LatitudeE6(0), Town.LongitudeE6(50), 90, Town.LatitudeE6(0), Town.LongitudeE6(900), route);
        router.Find(layer, Town.LatitudeE6(-40), Town.LongitudeE6(200), 180, Town.LatitudeE6(0), Town.LongitudeE6(900), route);

        Route fresh = town.Route("sev", 200, -40, 900, 0, 180);
        Check.Equal(fresh.WeightTenths, route.WeightTenths, "weight");
        Check.Equal(town.MetresOf(fresh), town.MetresOf(route), "metres");
    }
}
