using EmsNav.Core.Routing;
using EmsNav.Files.Geometry;
using EmsNav.Roads.Geometry;
using EmsNav.Roads.Routes;

namespace EmsNav.Fleet.Osrm;

/// <summary>OSRM's route service. It never offers alternatives, which OSRM does not promise either.</summary>
internal static class RouteService
{
    public static readonly string[] Options = [.. RouteStyle.Options, "continue_straight", "alternatives", "waypoints"];

    private const int MaxWaypoints = 100;

    public static RouteAnswer Answer(OsrmRequest request)
    {
        var style = new RouteStyle(request);
        OsrmRequest.Refuse("waypoints", request["waypoints"] is string stops
            && stops != string.Join(';', request.Waypoints.Select(each => each.Index)));
        List<RouteDetail> legs = FindLegs(request);
        ServedRoute whole = style.Serve(legs);
        (RouteStep Step, Point At)[] ends =
            [(legs[0].Steps[0], legs[0].Geometry[0]), .. legs.Select(leg => (leg.Steps[^1], leg.Geometry[^1]))];
        return new RouteAnswer("Ok", [whole], request.SkipsWaypoints ? null : [.. ends.Zip(request.Waypoints, (end, asked) =>
            new OsrmWaypoint(end.Step.Instruction.Name, LineString.Position(end.At),
                Math.Round(Sphere.Metres(asked.Position, end.At), 1)))]);
    }

    private static List<RouteDetail> FindLegs(OsrmRequest request)
    {
        Waypoint[] waypoints = request.TwoOrMore(MaxWaypoints, "route");
        bool keepsStraight = request.Choice("continue_straight", "default", "true", "false") == "true";
        Point[] places = [.. waypoints.Select(waypoint => OsrmRequest.PlaceOf(waypoint, request.RoadsNear(waypoint, 1)[0]))];
        RoutePlanner routes = request.Planner.Routes;
        List<RouteDetail> legs = [];
        for (int i = 1; i < places.Length; i++)
        {
            // A later leg starts where the one before ended, which is not always the road nearest its coordinate.
            RouteDetail? before = legs.LastOrDefault();
            int heading = keepsStraight && before is not null
                ? before.Steps[^1].Instruction.BearingBefore
                : waypoints[i - 1].HeadingDegrees;
            var trip = new RouteRequest(before?.Geometry[^1] ?? places[0], places[i], heading, request.Planner.Now);
            RouteStatus status = routes.Find(request.Layer, trip with { IsBare = OsrmRequest.IsBare(waypoints[i]) });
            if (status != RouteStatus.Ok || routes.Route.IsCutOff)
            {
                throw new OsrmException("NoRoute", status == RouteStatus.Ok
                    ? $"Closures cut coordinate {i} off."
                    : Phrases.Describe(status));
            }

            legs.Add(routes.Detail());
            if (!OsrmRequest.KeepsToRadiuses(routes.Route, waypoints[i - 1], waypoints[i]))
            {
                throw new OsrmException(
                    "NoRoute", $"The roads within the radiuses of coordinates {i - 1} and {i} are not connected.");
            }
        }

        return legs;
    }
}
