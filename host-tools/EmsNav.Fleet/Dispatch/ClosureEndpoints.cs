using System.ComponentModel;
using System.Security.Claims;
using Dapper;
using EmsNav.Core.Detours;
using EmsNav.Core.Routing;
using EmsNav.Files.Geometry;
using EmsNav.Fleet.Hosting;
using EmsNav.Fleet.Routing;
using EmsNav.Fleet.Store;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;

namespace EmsNav.Fleet.Dispatch;

internal sealed record NewClosure(
    double Lat, double Lon,
    [property: Description("When it expires. A time with no offset is in UTC.")] DateTime Until,
    ClosureKind Kind = ClosureKind.Closed,
    [property: Description("The direction of travel, in degrees from north. Both carriageways, if left out.")]
    int? Heading = null,
    string? Note = null, [property: Description("Now, if left out.")] DateTime? From = null,
    [property: Description("With endLon, makes it a stretch that runs along the road to there.")] double? EndLat = null,
    double? EndLon = null);

internal sealed record ClosureUpdate(DateTime Until);

/// <summary>Reporting closures and lifting them.</summary>
internal static class ClosureEndpoints
{
    private const int MaxNote = 200;
    private const long MaxMs = 366L * 24 * 3600 * 1000;

    public static void Map(IEndpointRouteBuilder api, IEndpointRouteBuilder changes)
    {
        api = api.MapGroup("/closures").WithTags("Closures");
        api.MapGet("",
            (DispatchStore store, Planners planners) => store.Read(db => RoadClosure.Current(db, planners, store.NowMs)))
            .WithName("listClosures").WithSummary("The closures in force or planned.");
        api.MapGet("/site", (double lat, double lon, double? endLat, double? endLon, Planners planners) =>
                SiteAt(planners, Input.Place(lat, lon), null, Input.OptionalPlace(endLat, endLon))).WithName("getClosureSite")
            .WithSummary("The road that a closure at a position, or a stretch from there to an end, would fall on.");

        changes = changes.MapGroup("/closures").WithTags("Closures").ProducesProblem(StatusCodes.Status404NotFound);
        changes.MapPost("", ReportAsync).WithName("reportClosure")
            .WithSummary("Report a closure, accident or blocking vehicle. It is moved on to the nearest road.");
        changes.MapPatch("/{id:long}", ExtendAsync).WithName("updateClosure").WithSummary("Change when a closure expires.");
        changes.MapDelete("/{id:long}", LiftAsync).WithName("liftClosure").WithSummary("Lift a closure now.");
    }

    private static ClosureSite SiteAt(Planners planners, Point point, int? heading, Point? end)
    {
        using Planner planner = planners.Rent();
        var closure = new Closure(point.LatitudeE6, point.LongitudeE6, heading ?? Router.NoHeading, isObstruction: false);
        return ClosureSite.Of(planner, end is { } far ? closure.StretchedTo(far.LatitudeE6, far.LongitudeE6) : closure) switch
        {
            null => throw RefusalException.Invalid(
                $"There is no road within {ClosurePlacer.MaxDecimetres / 10} m of that place."),
            { Lines: [] } => throw RefusalException.Invalid(
                "No road was found from one end of that stretch to the other. If it is long, close it in parts."),
            var site => site,
        };
    }

    private static async Task<Created<RoadClosure>> ReportAsync(
        NewClosure form, ClaimsPrincipal user, DispatchStore store, Planners planners)
    {
        int? way = Input.Heading(form.Heading);
        Point? end = Input.OptionalPlace(form.EndLat, form.EndLon);
        ClosureSite site = SiteAt(planners, Input.Place(form.Lat, form.Lon), way, end);
        (long id, long nowMs) = await store.ChangeAsync(user, change =>
        {
            long fromMs = form.From?.Ms() ?? change.NowMs;
            long id = change.Db.AddClosure(
                Input.Place(site.Lat, site.Lon), way, form.Kind != ClosureKind.Closed, Input.Text(form.Note, MaxNote),
                fromMs, Expiry(form.Until, fromMs, change.NowMs), form.Kind == ClosureKind.Accident, end);
            change.Log("Reported", closureId: id);
            return (id, change.NowMs);
        });
        return TypedResults.Created((string?)null, Require(store, planners, id, nowMs));
    }

    private static async Task<RoadClosure> ExtendAsync(
        long id, ClosureUpdate form, ClaimsPrincipal user, DispatchStore store, Planners planners) =>
        Require(store, planners, id, await store.ChangeAsync(user, change =>
        {
            long fromMs = change.Db.ExecuteScalar<long?>(
                "SELECT from_ms FROM closures WHERE id = @id AND until_ms > @NowMs", new { id, change.NowMs })
                ?? throw Ended(id);
            change.Db.Execute("UPDATE closures SET until_ms = @untilMs WHERE id = @id",
                new { id, untilMs = Expiry(form.Until, fromMs, change.NowMs) });
            change.Log($"Set to expire at {Times.At(form.Until.Ms()):u}", closureId: id);
            return change.NowMs;
        }));

    private static Task<NoContent> LiftAsync(long id, ClaimsPrincipal user, DispatchStore store) =>
        store.ChangeAsync(user, change =>
    {
        if (!change.Db.EndClosure(id, change.NowMs))
        {
            throw Ended(id);
        }

        change.Log("Lifted", closureId: id);
        return TypedResults.NoContent();
    });

    private static long Expiry(DateTime until, long fromMs, long nowMs) =>
        until.Ms() is long untilMs && untilMs > Math.Max(fromMs, nowMs) && untilMs <= nowMs + MaxMs
            ? untilMs
            : throw RefusalException.Invalid("A closure must expire after it starts, in the future, and within a year.");

    private static RoadClosure Require(DispatchStore store, Planners planners, long id, long nowMs) =>
        store.Read(db => RoadClosure.Current(db, planners, nowMs, id)).SingleOrDefault() ?? throw Ended(id);

    private static RefusalException Ended(long id) => RefusalException.Missing($"Closure {id} has ended, or never was.");
}
