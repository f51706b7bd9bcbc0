using System.ComponentModel;
using EmsNav.Core.Routing;
using EmsNav.Files.Geometry;
using EmsNav.Fleet.Routing;
using EmsNav.Fleet.Standby;
using EmsNav.Roads.Geometry;
using EmsNav.Roads.Routes;
using EmsNav.Roads.Travel;

namespace EmsNav.Fleet.Dispatch;

/// <summary>A unit's drive from its last position to a place, under blue lights and round the closures in force.</summary>
internal sealed record UnitEta(
    string Callsign, string Vehicle, double EtaSeconds, double Metres,
    [property: Description("Of arriving within what is left of the target, from 0 to 1. Null if the route leaves out much.")]
    double? ChanceInTime,
    [property: Description("The graph's likely range is neither learned nor calibrated, so the chance rests on the default one.")]
    bool IsChanceAssumed, bool IsInContact,
    [property: Description("Closures leave no way there. The figures are for getting as near as it can.")] bool IsCutOff,
    [property: Description("From the unit to the start of the route, in a straight line. The ETA leaves it out.")]
    double MetresToRoad,
    [property: Description("From the end of the route to the place, in a straight line.")] double MetresLeft, LineString Geometry,
    [property: Description("The 10th and 90th percentiles of the drive's seconds.")] double[] Likely)
{
    [Description("In a ranking, the lesser call that it is on its way to. It must be diverted, not sent. Null if it is free.")]
    public LesserCall? DivertFrom { get; init; }

    /// <summary>
    /// A route that ends this much further from the place than it might has been stopped by a gap in the network.
    /// </summary>
    public const int ShortDecimetres = 1000;

    /// <summary>For a target that runs out at a time. Null if the unit has no position, or no route from it.</summary>
    public static UnitEta? Of(Planner planner, UnitView unit, Point place, DateTime due, int? heading)
    {
        if (Find(planner, planner.Routes, unit, place, heading) is not Route route)
        {
            return null;
        }

        (Arrival arrival, bool isAssumed) = planner.ArrivalOf(unit.IsCar());
        Point door = planner.Routes.DoorOf(place, heading ?? Router.NoHeading);
        double? leastMetres = Sphere.Metres(place, door) + planner.RoadNear(door)?.Metres;
        bool endsShort = route.EndGapDecimetres > ShortDecimetres + (10 * leastMetres);
        DateTime now = planner.Now.UtcDateTime;
        double? chance = route.IsCutOff || now > due ? 0
            : endsShort || StartsFarOff(route) || !unit.HasFix() ? null
            : Math.Round(arrival.ChanceWithin((due - SetOff(unit, now)).TotalSeconds), 3);
        (Point[] points, List<int> decimetres) = RouteDetail.Trace(planner.Graph, route);
        return new UnitEta(
            unit.Callsign, unit.Vehicle, arrival.Seconds, decimetres[^1] / 10.0, chance, isAssumed, unit.IsInContact,
            route.IsCutOff, route.StartGapDecimetres / 10.0, route.EndGapDecimetres / 10.0, LineString.Of(points),
            [Math.Round(arrival.Earliest, 1), Math.Round(arrival.Latest, 1)]);
    }

    /// <summary>Whether the unit is so far from the map's roads that the ETA says little.</summary>
    public static bool StartsFarOff(Route route) => route.StartGapDecimetres > 10 * StandbyPlanner.OffRoadMetres;

    /// <summary>The router's own route, good until its next search; null if there is none.</summary>
    public static Route? Find(Planner planner, RoutePlanner routes, UnitView unit, Point place, int? heading) =>
        unit.Position is UnitPosition from
        && routes.Find(
            routes.Graph.DefaultLayer,
            new RouteRequest(from.Point(), place, from.Heading ?? Router.NoHeading, planner.Now)
            {
                IsCar = unit.IsCar(),
                IsAtRest = from.IsAtRest(),
                ToHeadingDegrees = heading ?? Router.NoHeading,
            }) == RouteStatus.Ok
            ? routes.Route
            : null;

    /// <summary>When the drive starts. A crew that is on its way has been driving since its position was taken.</summary>
    private static DateTime SetOff(UnitView unit, DateTime now) =>
        unit is { Status: UnitStatus.Accepted or UnitStatus.Mobile, Position: { MetresPerSecond: > 0 } position }
        && (now - position.At).TotalMilliseconds is > 0 and <= UnitView.SilenceMs
            ? position.At
            : now;
}
