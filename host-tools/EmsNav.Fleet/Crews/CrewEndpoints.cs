using System.Security.Claims;
using EmsNav.Core.Wire;
using EmsNav.Fleet.Dispatch;
using EmsNav.Fleet.Hosting;
using EmsNav.Fleet.Units;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace EmsNav.Fleet.Crews;

internal sealed record NewAvailability(Availability Availability);

/// <summary>Crews' availability and their emergencies.</summary>
internal static class CrewEndpoints
{
    public static void Map(IEndpointRouteBuilder api, IEndpointRouteBuilder changes)
    {
        api.MapGet("/emergencies", ListEmergencies).WithName("listEmergencies").WithTags("Crews")
            .WithSummary("The emergencies that nobody has taken, or those that someone has, newest first.");

        changes = changes.MapGroup("").WithTags("Crews").ProducesProblem(StatusCodes.Status404NotFound);
        changes.MapPost("/emergencies/{id:long}/take", TakeAsync).WithName("takeEmergency")
            .WithSummary("Take charge of an emergency. That ends its alarm, and tells its crew.")
            .ProducesProblem(StatusCodes.Status409Conflict);
        changes.MapPut("/units/{callsign}/availability", SetAvailabilityAsync).WithName("setAvailability")
            .WithSummary("Say whether a unit is available. One that is not is neither ranked nor counted as cover.");
    }

    private static Emergency[] ListEmergencies(DispatchStore store, bool taken = false, int limit = 100) => store.Read(db =>
        Emergency.Where(db, taken ? "taken_ms NOT NULL" : "taken_ms IS NULL", limit: Input.InRange(limit, 1, 1000)));

    private static Task<Emergency> TakeAsync(long id, ClaimsPrincipal user, DispatchStore store) =>
        store.ChangeAsync(user, change => Emergency.Take(change, id));

    private static async Task<UnitView> SetAvailabilityAsync(
        string callsign, NewAvailability form, ClaimsPrincipal user, DispatchStore store, Roster roster)
    {
        FleetUnit unit = AssignmentEndpoints.RequireEnrolled(roster, callsign);
        if (!Enum.IsDefined(form.Availability))
        {
            throw RefusalException.Invalid("availability must be available, onBreak, offDuty or outOfService.");
        }

        return await store.ChangeAsync(user, change =>
        {
            Availabilities.Set(change.Db, unit, form.Availability, change.Actor, change.NowMs);
            return UnitView.Of(change.Db, unit, change.NowMs);
        });
    }
}
