using System.ComponentModel;
using System.Security.Claims;
using Dapper;
using EmsNav.Core.Routing;
using EmsNav.Files.Geometry;
using EmsNav.Files.Input;
using EmsNav.Fleet.Hosting;
using EmsNav.Fleet.Retention;
using EmsNav.Fleet.Routing;
using EmsNav.Fleet.Store;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;

namespace EmsNav.Fleet.Dispatch;

internal sealed record NewIncident(
    double Lat, double Lon, string? Address = null, string? Text = null,
    [property: Description("Your own number for it. It is refused while open, so a request may be sent again safely.")]
    string? Reference = null,
    [property: Description("On a dual carriageway, the way that the traffic on its side runs, in degrees from north.")]
    int? Heading = null,
    [property: Description("The name of one of the board's categories.")] string? Category = null,
    [property: Description("When the call came, which starts its clock. Now, if left out.")] DateTime? RaisedAt = null);

/// <summary>The fields to change. Its crews are sent the change.</summary>
internal sealed record IncidentUpdate(
    double? Lat = null, double? Lon = null, string? Address = null, string? Text = null,
    [property: Description("The incident's revision when you read it. If it has changed since, the edit is refused with 409.")]
    long? Revision = null,
    [property: Description("Names its carriageway, or with -1 none. Moving an incident with no heading drops the one it had.")]
    int? Heading = null,
    [property: Description("An empty one takes the category away.")] string? Category = null,
    [property: Description("Corrects the time of the call. It is the one field that can be changed once it is closed.")]
    DateTime? RaisedAt = null);

/// <summary>Raising incidents, editing them, closing them and erasing them.</summary>
internal static class IncidentEndpoints
{
    public const int MaxReference = 24;

    private const int MaxAddress = 200;
    private const int MaxText = 1000;

    public static void Map(IEndpointRouteBuilder api, IEndpointRouteBuilder changes)
    {
        api = api.MapGroup("").WithTags("Incidents");
        api.MapGet("/incidents", List).WithName("listIncidents")
            .WithSummary("Open incidents, or closed ones, newest first. Page with before, an id.");
        api.MapGet("/incidents/{id:long}", (long id, DispatchStore store) => store.Read(db => Incident.Require(db, id)))
            .WithName("getIncident")
            .WithSummary("An incident, with its crews' status times.").ProducesProblem(StatusCodes.Status404NotFound);
        api.MapGet("/incidents/{id:long}/log", ReadLog).WithName("getIncidentLog").WithSummary("Who did what to an incident.")
            .ProducesProblem(StatusCodes.Status404NotFound);

        changes = changes.MapGroup("").WithTags("Incidents")
            .ProducesProblem(StatusCodes.Status404NotFound).ProducesProblem(StatusCodes.Status409Conflict);
        changes.MapPost("/incidents", RaiseAsync).WithName("raiseIncident").WithSummary("Raise an incident.");
        changes.MapPatch("/incidents/{id:long}", UpdateAsync).WithName("updateIncident")
            .WithSummary("Move an incident, name its carriageway, or change its text, category or time.");
        changes.MapPost("/incidents/{id:long}/close", CloseAsync).WithName("closeIncident")
            .WithSummary("Close an incident, and stand down the crews not yet there.");
        changes.MapPost("/incidents/{id:long}/erase", Erase).WithName("eraseIncident")
            .WithSummary("Erase a closed incident's address and text for good. Its place and times stay.")
            .ProducesProblem(StatusCodes.Status503ServiceUnavailable);
    }

    private static Incident[] List(
        DispatchStore store, DateTime? from, DateTime? until, string? category,
        [Description("Words that must each be in its reference, address, text or crews' call signs.")] string? q,
        bool closed = false, long? before = null, int limit = 100) =>
        store.Read(new IncidentSearch(closed, before, limit, q, category, from, until).Run);

    private static LogEntry[] ReadLog(long id, DispatchStore store) => store.Read(db => db
        .Query<(long Ms, string Actor, string Text)>(
            """
            SELECT time_ms, actor,
              iif(t.id IS NULL OR erased_ms NOT NULL, l.text,
                l.text || ' from “' || concat_ws(': ', nullif(address, ''), nullif(t.text, '')) || '”')
            FROM dispatch_log l JOIN incidents i ON i.id = l.incident_id LEFT JOIN incident_texts t ON t.id = old_text_id
            WHERE i.id = @id ORDER BY l.id
            """,
            new { id = Incident.Require(db, id).Id })
        .Select(row => new LogEntry(Times.At(row.Ms), row.Actor, row.Text)).ToArray());

    private static async Task<Created<Incident>> RaiseAsync(
        NewIncident form, ClaimsPrincipal user, DispatchStore store, Planners planners, FleetOptions options)
    {
        Category? category = options.Categories.Named(form.Category);
        Point place = OnMap(Input.Place(form.Lat, form.Lon), planners);
        int? heading = Input.Heading(form.Heading);
        Point door = DoorOf(place, heading, planners);
        string address = Input.Text(form.Address, MaxAddress), text = Input.Text(form.Text, MaxText);
        string? reference = Input.Text(form.Reference, MaxReference) is [_, ..] given ? given : null;
        Incident incident = await store.ChangeAsync(user, change =>
        {
            // Only given references count. A call must not be taken for a repeat because another incident has its number as id.
            if (Incident.Where(change.Db, "closed_ms IS NULL AND given_reference = @reference", new { reference })
                is [var other, ..])
            {
                throw RefusalException.Conflict($"Incident {other.Id} is open with the reference {reference}.");
            }

            long raisedMs = form.RaisedAt is DateTime at ? Input.Past(at, change.NowMs, "raisedAt") : change.NowMs;
            long id = change.Db.RaiseIncident(place, address, text, reference, change.NowMs, raisedMs, category);
            change.Db.SetWayIn(id, door, heading);
            change.Log(category is null ? "Raised" : $"Raised in category {category.Name}", id);
            return Incident.Require(change.Db, id);
        });
        return TypedResults.Created($"/api/v1/incidents/{incident.Id}", incident);
    }

    private static Task<Incident> UpdateAsync(
        long id, IncidentUpdate form, ClaimsPrincipal user, DispatchStore store, Planners planners, FleetOptions options)
    {
        Category? category = options.Categories.Named(form.Category);
        bool isOnlyOfTime = form.RaisedAt is not null && form with { RaisedAt = null, Revision = null } == new IncidentUpdate();
        Point? moved = Input.OptionalPlace(form.Lat, form.Lon) is Point point ? OnMap(point, planners) : null;
        int? named = form.Heading == Router.NoHeading ? null : Input.Heading(form.Heading);

        // The door is found before the change, which holds up every unit's report while it runs.
        Point sought = moved ?? store.Read(db => Incident.Require(db, id)).Position();
        Point door = DoorOf(sought, named, planners);
        return store.ChangeAsync(user, change =>
        {
            Incident old = isOnlyOfTime ? Incident.Require(change.Db, id) : RequireOpen(change, id);
            if (form.Revision is long seen && seen != old.Revision)
            {
                throw RefusalException.Conflict($"Someone else has changed incident {old.Reference} since you read it.");
            }

            if (form.RaisedAt is DateTime raisedAt)
            {
                Corrections.CorrectRaising(change, old, raisedAt);
            }

            if (form.Category is not null && category?.Name != old.Category)
            {
                change.Db.Categorize(id, category);
                change.Db.ReviseIncident(id, change.NowMs);
                change.Log($"Changed the category from {old.Category ?? "none"} to {category?.Name ?? "none"}", id);
            }

            Point place = moved ?? old.Position();
            string address = form.Address is null ? old.Address : Input.Text(form.Address, MaxAddress);
            string text = form.Text is null ? old.Text : Input.Text(form.Text, MaxText);
            if (place != old.Position())
            {
                change.Db.MoveIncident(id, place, change.NowMs);
                change.Log(FormattableString.Invariant($"Moved from {old.Lat},{old.Lon}"), id);
            }

            int? heading = form.Heading is null && place == old.Position() ? old.Heading : named;
            if (place != old.Position() || heading != old.Heading)
            {
                change.Db.SetWayIn(id, place == sought ? door : place, heading);
            }

            if (heading != old.Heading)
            {
                change.Db.ReviseIncident(id, change.NowMs);
                change.Log(heading is null ? "Put on no carriageway" : $"Put on the carriageway heading {heading}°", id);
            }

            if ((address, text) != (old.Address, old.Text))
            {
                change.Log("Changed", id, oldTextId: change.Db.RewordIncident(id, address, text, change.NowMs));
            }

            return Incident.Require(change.Db, id);
        });
    }

    private static Task<Incident> CloseAsync(long id, ClaimsPrincipal user, DispatchStore store) =>
        store.ChangeAsync(user, change =>
        {
            foreach (Assignment job in RequireOpen(change, id).Assignments.Where(job => job.Status < JobStatus.AtScene))
            {
                AssignmentEndpoints.StandDown(change, job);
            }

            change.Db.Execute("UPDATE incidents SET closed_ms = @NowMs WHERE id = @id", new { id, change.NowMs });
            change.Log("Closed", id);
            return Incident.Require(change.Db, id);
        });

    private static Incident Erase(long id, ClaimsPrincipal user, DispatchStore store, FleetDatabase database)
    {
        store.Read(db => Incident.Require(db, id));
        try
        {
            new Eraser(database, user.Identity?.Name ?? "", store.NowMs).EraseIncidents(id);
        }
        catch (InputException error)
        {
            throw RefusalException.Conflict(error.Message);
        }

        return database.TryScrub()
            ? store.Read(db => Incident.Require(db, id))
            : throw RefusalException.Unavailable(Eraser.NotScrubbed);
    }

    public static Incident RequireOpen(Change change, long id)
    {
        Incident.CheckOpen(change.Db, id);
        return Incident.Require(change.Db, id);
    }

    private static Point DoorOf(Point place, int? heading, Planners planners)
    {
        using Planner? planner = planners.HasGraph ? planners.Rent() : null;
        return planner?.Routes.DoorOf(place, heading ?? Router.NoHeading) ?? place;
    }

    /// <summary>Catches swapped coordinates. A server with no graph has to take the caller's word.</summary>
    public static Point OnMap(Point place, Planners planners)
    {
        using Planner? planner = planners.HasGraph ? planners.Rent() : null;
        return planner is null || planner.RoadNear(place) is not null ? place : throw RefusalException.Invalid(Planner.OffMap);
    }
}
