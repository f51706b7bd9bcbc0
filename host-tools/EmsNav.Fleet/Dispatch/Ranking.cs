using System.ComponentModel;
using EmsNav.Compiler.Network;
using EmsNav.Compiler.Routes;
using EmsNav.Core.Routing;
using EmsNav.Fleet.Hosting;
using EmsNav.Fleet.Routing;

namespace EmsNav.Fleet.Dispatch;

/// <summary>A unit's drive from its last position to a place, under blue lights and round the closures in force.</summary>
internal sealed record Approach(
    string Callsign, string Vehicle, double EtaSeconds, double Metres, bool IsInContact,
    [property: Description("Closures leave no way there. The figures are for getting as near as it can.")] bool IsCutOff,
    [property: Description("From the end of the route to the place, in a straight line.")] double MetresLeft, LineString Geometry)
{
    /// <summary>Null if the unit has no position, or no route from it.</summary>
    public static Approach? Of(Planner planner, UnitView unit, Point place)
    {
        if (Ranking.Find(planner, unit, place) is not Route route)
        {
            return null;
        }

        (Point[] points, List<int> decimetres) = RouteDetail.Trace(planner.Graph, route);
        return new Approach(
            unit.Callsign, unit.Vehicle, planner.Routes.EtaTenths() / 10.0, decimetres[^1] / 10.0, unit.IsInContact,
            route.IsCutOff, route.EndGapDecimetres / 10.0, LineString.Of(points));
    }
}

/// <summary>The free units that would reach a place soonest.</summary>
internal sealed record Ranking(
    [property: Description("Those in contact first, then those that can get all the way; then by ETA.")] Approach[] Units,
    [property: Description("How many free units were timed.")] int Timed,
    [property: Description("Free units with no position, or none on the map.")] string[] Unplaced)
{
    /// <summary>
    /// A route that ends this much further from the place than another's has been stopped by a gap in the network.
    /// </summary>
    private const int ShortDecimetres = 1000;

    /// <summary>Times every free unit with its own router. They share the target's half of the search.</summary>
    public static Ranking Of(Planner planner, IEnumerable<UnitView> units, Point place, int limit)
    {
        _ = planner.RoadNear(place) ?? throw RefusalException.Invalid(Planner.OffMap);
        List<(UnitView Unit, bool IsCutOff, int GapDecimetres, int Tenths)> timed = [];
        List<string> unplaced = [];

        // One type at a time, since each may have its own band of learned speeds, and a change of band aims the search afresh.
        foreach (UnitView unit in units.Where(unit => unit.Status == UnitStatus.Free).OrderBy(unit => unit.Vehicle == "FRU"))
        {
            if (Find(planner, unit, place) is Route route)
            {
                timed.Add((unit, route.IsCutOff, route.EndGapDecimetres, planner.Routes.EtaTenths()));
            }
            else
            {
                unplaced.Add(unit.Callsign);
            }
        }

        int nearest = timed.Select(each => each.GapDecimetres).DefaultIfEmpty().Min();
        IEnumerable<UnitView> best = timed
            .OrderBy(each => (!each.Unit.IsInContact, each.IsCutOff, each.GapDecimetres - nearest > ShortDecimetres, each.Tenths))
            .Take(limit).Select(each => each.Unit);
        return new Ranking([.. best.Select(unit => Approach.Of(planner, unit, place)!)], timed.Count, [.. unplaced]);
    }

    /// <summary>The planner's route, good until its next search; null if there is none.</summary>
    public static Route? Find(Planner planner, UnitView unit, Point place)
    {
        if (unit.Position is not UnitPosition from)
        {
            return null;
        }

        var trip = new Trip(Input.Place(from.Lat, from.Lon), place, from.Heading ?? Router.NoHeading)
        {
            IsCar = unit.Vehicle == "FRU",
        };
        return planner.Routes.Find(planner.Graph.DefaultLayer, trip) == RouteStatus.Ok ? planner.Routes.Route : null;
    }
}
