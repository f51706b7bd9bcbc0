using System.ComponentModel;
using System.Security.Claims;
using EmsNav.Core.Wire;
using EmsNav.Files.Geometry;
using EmsNav.Fleet.Dispatch;
using EmsNav.Fleet.Hosting;
using EmsNav.Fleet.Retention;
using EmsNav.Fleet.Routing;
using EmsNav.Fleet.Store;
using EmsNav.Fleet.Units;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Routing;

namespace EmsNav.Fleet.Crews;

internal sealed record NewMessage(
    string Text, [property: Description("Up to 8, in place of the service's own list.")] string[]? Answers = null);

internal sealed record NewStandby(
    double Lat, double Lon, [property: Description("Its name, for the crew.")] string? Place = null);

/// <summary>Sending crews messages and standby moves, and reading their answers.</summary>
internal static class MessageEndpoints
{
    private const int MaxText = 500;
    private const int MaxPlace = 200;

    public static void Map(IEndpointRouteBuilder api, IEndpointRouteBuilder changes)
    {
        api = api.MapGroup("").WithTags("Messages");
        api.MapGet("/messages", List).WithName("listMessages")
            .WithSummary("Messages and standby moves with their answers, newest first. Page with before, an id.");
        api.MapGet("/messages/{id:long}", Read).WithName("getMessage")
            .WithSummary("A message, and how far it has got.").ProducesProblem(StatusCodes.Status404NotFound);

        changes = changes.MapGroup("").WithTags("Messages")
            .ProducesProblem(StatusCodes.Status404NotFound).ProducesProblem(StatusCodes.Status409Conflict);
        changes.MapPost("/units/{callsign}/messages", SendAsync).WithName("sendMessage")
            .WithSummary("Send a crew some text, which it answers from a short list.");
        changes.MapPost("/units/{callsign}/standby", SendMoveAsync).WithName("sendStandbyMove")
            .WithSummary("Ask a free unit to wait at a place. If its crew agrees it is guided there, and stays free.");
        changes.MapPost("/messages/{id:long}/withdraw", WithdrawAsync).WithName("withdrawMessage")
            .WithSummary("Take an unanswered message or standby move off the crew's screen.");
        changes.MapPost("/messages/{id:long}/erase", Erase).WithName("eraseMessage")
            .WithSummary("Erase a message's text and answers for good. It is withdrawn if it is unanswered.")
            .ProducesProblem(StatusCodes.Status503ServiceUnavailable);
    }

    private static CrewMessage Read(long id, DispatchStore store) => store.Read(db => CrewMessage.Require(db, id, store.NowMs));

    private static CrewMessage[] List(
        DispatchStore store, string? callsign = null, long? incident = null, long? before = null, int limit = 100) =>
        store.Read(db => CrewMessage.Where(
            db, store.NowMs,
            $"m.id < @before{(callsign is null ? "" : " AND call_sign = @callsign")}"
                + (incident is null ? "" : " AND incident_id = @incident"),
            new { callsign, incident, before = before ?? long.MaxValue }, Input.InRange(limit, 1, 1000)));

    private static Task<Created<CrewMessage>> SendAsync(
        string callsign, NewMessage form, ClaimsPrincipal user, DispatchStore store, Roster roster, FleetOptions options)
    {
        FleetUnit unit = RequireAble(roster, callsign);
        string text = Input.Text(form.Text, MaxText) is [_, ..] given ? given : throw RefusalException.Invalid("text is empty.");
        string[] answers = AnswerList.Checked(form.Answers ?? options.Answers);
        return store.ChangeAsync(user, change => Send(change, unit, text, answers, null));
    }

    private static Task<Created<CrewMessage>> SendMoveAsync(
        string callsign, NewStandby form, ClaimsPrincipal user, DispatchStore store, Roster roster, Planners planners)
    {
        FleetUnit unit = RequireAble(roster, callsign);
        Point place = IncidentEndpoints.OnMap(Input.Place(form.Lat, form.Lon), planners);
        string name = Input.Text(form.Place, MaxPlace);
        return store.ChangeAsync(user, change => UnitView.Of(change.Db, unit, change.NowMs).Status == UnitStatus.Free
            ? Send(change, unit, name, [], place)
            : throw RefusalException.Conflict($"{unit.CallSign} is not free."));
    }

    private static Created<CrewMessage> Send(Change change, FleetUnit unit, string text, string[] answers, Point? place)
    {
        long id = change.Db.SendMessage(unit.Id, text, answers, place, change.Actor, change.NowMs);
        var sent = CrewMessage.Require(change.Db, id, change.NowMs);
        change.Log(
            $"Sent {unit.CallSign} message {id}{(place is null ? "" : ", a standby move")}", sent.IncidentId, unitId: unit.Id);
        return TypedResults.Created($"/api/v1/messages/{id}", sent);
    }

    private static Task<CrewMessage> WithdrawAsync(long id, ClaimsPrincipal user, DispatchStore store) =>
        store.ChangeAsync(user, change =>
        {
            var message = CrewMessage.Require(change.Db, id, change.NowMs);
            if (!change.Db.WithdrawMessage(id, change.NowMs))
            {
                throw RefusalException.Conflict(
                    $"Message {id} has been {(message.AnsweredAt is null ? "withdrawn" : "answered")}.");
            }

            change.Log($"Withdrew message {id}", message.IncidentId, unitId: change.Db.UnitId(message.Callsign));
            return CrewMessage.Require(change.Db, id, change.NowMs);
        });

    private static CrewMessage Erase(long id, ClaimsPrincipal user, DispatchStore store, FleetDatabase database)
    {
        Read(id, store);
        new Eraser(database, user.Identity?.Name ?? "", store.NowMs).EraseMessage(id);
        return database.TryScrub() ? Read(id, store) : throw RefusalException.Unavailable(Eraser.NotScrubbed);
    }

    private static FleetUnit RequireAble(Roster roster, string callsign)
    {
        FleetUnit unit = AssignmentEndpoints.RequireEnrolled(roster, callsign);
        return unit.Contact?.Can(Ability.Messages) == true
            ? unit
            : throw RefusalException.Conflict(
                $"{unit.CallSign} {(unit.Contact is null ? "has never called in" : "has firmware that cannot show messages")}. "
                + "Use the radio.");
    }
}
