using System.Security.Claims;
using Dapper;
using EmsNav.Fleet.Dispatch;
using EmsNav.Fleet.Osrm;
using EmsNav.Fleet.Routing;
using EmsNav.Fleet.Units;
using EmsNav.Roads.Travel;

namespace EmsNav.Fleet.Accuracy;

/// <summary>Keeps the ETA and the route that a unit had when it was sent, so that they can be set against the drive.</summary>
internal static class GivenEta
{
    /// <summary>The decimal places of a stored route, which is then true to about a metre.</summary>
    public const int RoutePlaces = 5;

    /// <summary>Call it once the job is stored, so that routing never holds up a crew. A doubtful ETA is not kept.</summary>
    public static async Task KeepAsync(
        Assignment job, FleetUnit sent, ClaimsPrincipal user, DispatchStore store, Planners planners)
    {
        if (planners.HasGraph && Find(job, sent, store, planners) is (Arrival eta, int graphId, string polyline))
        {
            await store.ChangeAsync(user, change => change.Db.Execute(
                """
                UPDATE assignments
                SET eta_seconds = @Seconds, eta_early_seconds = @Earliest, eta_late_seconds = @Latest, eta_graph_id = @graphId
                WHERE id = @Id;
                INSERT INTO given_routes VALUES (@Id, @NowMs, @polyline)
                """,
                new { eta.Seconds, eta.Earliest, eta.Latest, graphId, job.Id, change.NowMs, polyline }));
        }
    }

    private static (Arrival Eta, int GraphId, string Polyline)? Find(
        Assignment job, FleetUnit sent, DispatchStore store, Planners planners)
    {
        (UnitView unit, Incident incident) =
            store.Read(db => (UnitView.Of(db, sent, sent.Contact, job, store.NowMs), Incident.Require(db, job.IncidentId)));
        using Planner planner = planners.Rent();

        // A chance is given only for a route that runs from the unit to the place.
        return UnitEta.Of(planner, unit, incident.Position(), DateTime.MaxValue, incident.Heading)
            is { IsInContact: true, IsCutOff: false, ChanceInTime: not null } route
            ? (planner.ArrivalOf(unit.IsCar()).Arrival, planner.Graph.Reader.GraphId,
                EncodedPolyline.Encode(route.Geometry.Coordinates.Select(pair => Input.Place(pair[1], pair[0])), RoutePlaces))
            : null;
    }
}
