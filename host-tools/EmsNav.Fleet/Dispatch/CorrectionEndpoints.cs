using System.ComponentModel;
using System.Security.Claims;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace EmsNav.Fleet.Dispatch;

internal sealed record StatusSetting(
    JobStep Status, [property: Description("When it began. Now, if left out.")] DateTime? At = null);

internal sealed record TimeCorrection(JobStep Status, [property: Description("Null takes the time away.")] DateTime? At);

/// <summary>Setting a crew's status for it, and correcting its times.</summary>
internal static class CorrectionEndpoints
{
    public static void Map(IEndpointRouteBuilder changes)
    {
        changes = changes.MapGroup("/assignments/{id:int}").WithTags("Incidents")
            .ProducesProblem(StatusCodes.Status404NotFound).ProducesProblem(StatusCodes.Status409Conflict);
        changes.MapPost("/status", SetStatusAsync).WithName("setJobStatus")
            .WithSummary("Set the status of an open job, as when its crew reports by radio.");
        changes.MapPost("/times", CorrectTimeAsync).WithName("correctJobTime")
            .WithSummary("Correct the time of one of a job's statuses. The unit's reports no longer change it.");
    }

    private static Task<Assignment> SetStatusAsync(int id, StatusSetting form, ClaimsPrincipal user, DispatchStore store) =>
        store.ChangeAsync(user, change =>
        {
            Corrections.SetStatus(change, Assignment.Require(change.Db, id), form.Status, form.At);
            return Assignment.Require(change.Db, id);
        });

    private static Task<Assignment> CorrectTimeAsync(int id, TimeCorrection form, ClaimsPrincipal user, DispatchStore store) =>
        store.ChangeAsync(user, change =>
        {
            Corrections.CorrectTime(change, Assignment.Require(change.Db, id), form.Status, form.At);
            return Assignment.Require(change.Db, id);
        });
}
