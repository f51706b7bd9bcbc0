using System.Security.Claims;
using EmsNav.Core.Wire;
using EmsNav.Fleet.Accuracy;
using EmsNav.Fleet.Hosting;
using EmsNav.Fleet.Routing;
using EmsNav.Fleet.Store;
using EmsNav.Fleet.Units;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;

namespace EmsNav.Fleet.Dispatch;

internal sealed record NewAssignment(string Callsign);

/// <summary>Sending units to incidents, and standing them down.</summary>
internal static class AssignmentEndpoints
{
    public static void Map(IEndpointRouteBuilder changes)
    {
        changes = changes.MapGroup("").WithTags("Incidents")
            .ProducesProblem(StatusCodes.Status404NotFound).ProducesProblem(StatusCodes.Status409Conflict);
        changes.MapPost("/incidents/{id:long}/assignments", AssignAsync).WithName("sendUnit").WithSummary("Send a unit.");
        changes.MapPost("/incidents/{id:long}/divert", DivertAsync).WithName("divertUnit")
            .WithSummary("Send a unit that is on its way to a lesser call, and put that call back in the queue.");
        changes.MapPost("/assignments/{id:int}/cancel", CancelAsync).WithName("cancelAssignment")
            .WithSummary("Stand a crew down.");
        changes.MapPost("/assignments/{id:int}/confirm", ConfirmAsync).WithName("confirmAssignment")
            .WithSummary("Send a job again that was open in a restored backup, and that its unit knows nothing of.");
        changes.MapPost("/units/{callsign}/cancel-unknown-job", CancelUnknownAsync).WithName("cancelUnknownJob")
            .WithSummary("Stand a crew down from a job that the server does not hold, as after a restore.");
    }

    public static void StandDown(Change change, Assignment job)
    {
        if (!change.Db.CancelAssignment(job.Id, change.NowMs))
        {
            throw RefusalException.Conflict($"{job.Callsign} no longer has that job.");
        }

        change.Log($"Stood down {job.Callsign}", job.IncidentId);
    }

    public static async Task<Created<Assignment>> AssignAsync(
        long id, NewAssignment form, ClaimsPrincipal user, DispatchStore store, Roster roster, Planners planners)
    {
        FleetUnit unit = RequireEnrolled(roster, form.Callsign);
        Assignment sent = await store.ChangeAsync(user, change =>
        {
            Incident.CheckOpen(change.Db, id);
            int job = change.Db.Assign(id, unit.Id, change.NowMs)
                ?? throw RefusalException.Conflict($"{unit.CallSign} already has a job.");
            change.Log($"Sent {unit.CallSign}", id);
            return Assignment.Require(change.Db, job);
        });
        await GivenEta.KeepAsync(sent, unit, user, store, planners);
        return TypedResults.Created((string?)null, sent);
    }

    /// <summary>One transaction, so that the unit is never free for another dispatcher to take, nor on both calls.</summary>
    private static async Task<Diversion> DivertAsync(
        long id, NewAssignment form, ClaimsPrincipal user, DispatchStore store, Roster roster, Planners planners,
        FleetOptions options)
    {
        FleetUnit unit = RequireEnrolled(roster, form.Callsign);
        (Assignment sent, Incident left) = await store.ChangeAsync(user, change =>
        {
            Incident call = IncidentEndpoints.RequireOpen(change, id);
            Assignment old = JobToLeave(change, unit, call);
            Incident lesser = Incident.Require(change.Db, old.IncidentId);
            int job = change.Db.Divert(old.Id, id, unit.Id, change.NowMs);
            change.Log($"Diverted {unit.CallSign} to incident {call.Reference}", lesser.Id);
            change.Log($"Sent {unit.CallSign}, diverted from incident {lesser.Reference}", id);
            return (Assignment.Require(change.Db, job), Incident.Require(change.Db, lesser.Id));
        });
        await GivenEta.KeepAsync(sent, unit, user, store, planners);
        return new Diversion(sent, left, NextBestFor(left, store, roster, planners, options));
    }

    private static Assignment JobToLeave(Change change, FleetUnit unit, Incident call) =>
        Assignment.Where(change.Db, "unit_id = @Id AND clear_ms IS NULL AND cancelled_ms IS NULL", new { unit.Id })
            .SingleOrDefault() switch
        {
            null => throw RefusalException.Conflict($"{unit.CallSign} has no job to be diverted from. Send it instead."),
            var job when job.IncidentId == call.Id => throw RefusalException.Conflict($"{unit.CallSign} already has this job."),
            { Status: >= JobStatus.AtScene } => throw RefusalException.Conflict($"{unit.CallSign} has reached its patient."),
            var job when LesserCall.Than(change.Db, call.Priority, except: call.Id).ContainsKey(unit.CallSign) => job,
            _ => throw RefusalException.Conflict($"{unit.CallSign} is not on a call of a lesser category."),
        };

    private static UnitEta? NextBestFor(
        Incident call, DispatchStore store, Roster roster, Planners planners, FleetOptions options)
    {
        try
        {
            return BoardEndpoints.Rank(null, null, call.Id, store, roster, planners, options, limit: 1).Units.FirstOrDefault();
        }
        catch (RefusalException)
        {
            // The server has no map, or the call is off it. The divert stands, and must not be answered as a failure.
            return null;
        }
    }

    private static Task<Assignment> CancelAsync(int id, ClaimsPrincipal user, DispatchStore store) =>
        store.ChangeAsync(user, change =>
        {
            StandDown(change, Assignment.Require(change.Db, id));
            return Assignment.Require(change.Db, id);
        });

    private static Task<Assignment> ConfirmAsync(int id, ClaimsPrincipal user, DispatchStore store) =>
        store.ChangeAsync(user, change =>
        {
            Assignment job = Assignment.Require(change.Db, id);
            if (!change.Db.ConfirmAssignment(id))
            {
                throw RefusalException.Conflict($"That job of {job.Callsign} is not waiting to be confirmed.");
            }

            change.Log($"Sent {job.Callsign} again after a restore", job.IncidentId);
            return Assignment.Require(change.Db, id);
        });

    private static Task<NoContent> CancelUnknownAsync(string callsign, ClaimsPrincipal user, DispatchStore store, Roster roster)
    {
        FleetUnit unit = RequireEnrolled(roster, callsign);
        return store.ChangeAsync(user, change =>
        {
            JobProgress[] unknown = [.. unit.Contact?.Jobs.Where(job => change.Db.IsUnknownJob(unit.Id, job.Id)) ?? []];
            if (unknown.Length == 0)
            {
                throw RefusalException.Conflict($"{unit.CallSign} has no job that the server does not hold.");
            }

            Array.ForEach(unknown, job => change.Db.CancelUnknownJob(unit.Id, job.Id));
            change.Log($"Stood down {unit.CallSign} from a job that the server did not hold", unitId: unit.Id);
            return TypedResults.NoContent();
        });
    }

    public static FleetUnit RequireEnrolled(Roster roster, string callsign) => roster.Find(callsign) is { Key: not null } unit
        ? unit
        : throw RefusalException.Missing(
            $"No enrolled unit has the call sign '{Input.Text(callsign, IncidentEndpoints.MaxReference)}'.");
}
