using System.ComponentModel;
using EmsNav.Core.Routing;
using EmsNav.Files.Geometry;
using EmsNav.Fleet.Crews;
using EmsNav.Fleet.Hosting;
using EmsNav.Fleet.Routing;
using EmsNav.Fleet.Units;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace EmsNav.Fleet.Dispatch;

/// <summary>All that is going on, at one moment by the server's clock.</summary>
internal sealed record Board(
    DateTime Now, int TargetSeconds, UnitView[] Units, Incident[] Incidents, RoadClosure[] Closures,
    [property: Description("The ids of the incidents: those waiting first, then by category, then the oldest.")] long[] Queue,
    IReadOnlyList<Category> Categories,
    [property: Description("Whether the console shows miles. The API is always in metres.")] bool UsesMiles,
    [property: Description("Those that nobody has taken.")] Emergency[] Emergencies,
    [property: Description("Those of the last hour, newest first, up to 200.")] CrewMessage[] Messages);

/// <summary>The units, and the questions that are asked about them.</summary>
internal static class BoardEndpoints
{
    public static void MapBoardEndpoints(this IEndpointRouteBuilder api)
    {
        api = api.MapGroup("").WithTags("Dispatch");
        api.MapGet("/board", ReadBoard).WithName("getBoard")
            .WithSummary("The units, open incidents and closures, in one request for polling.");
        api.MapGet("/units", Units).WithName("listUnits")
            .WithSummary("Every unit: its status, position, graph version and last contact.");
        api.MapGet("/ranking", Rank).WithName("rankUnits")
            .WithSummary("The units that would reach a place soonest, round the closures in force.")
            .WithDescription(
                "Give lat and lon, or an incident's id. Its target runs from when it was raised; a place's, from now. "
                + "A heading names the carriageway, as in an incident. For a category, or an incident that has one, units "
                + "on their way to a lesser call are ranked with the free ones.")
            .ProducesProblem(StatusCodes.Status404NotFound)
            .ProducesProblem(StatusCodes.Status503ServiceUnavailable);
        api.MapGet("/assignments/{id:int}/route", RouteOf).WithName("getAssignmentRoute")
            .WithSummary("A unit's route, ETA and chance of being in time, from its last position to its incident.")
            .ProducesProblem(StatusCodes.Status404NotFound);
        api.MapGet("/response-times", ReadResponseTimes).WithName("getResponseTimes")
            .WithSummary("Response times against the target, for the last so many hours.");
    }

    private static Board ReadBoard(DispatchStore store, Roster roster, Planners planners, FleetOptions options) =>
        store.Read(db =>
        {
            UnitView[] units = UnitView.All(db, roster, store.NowMs);
            Incident[] open = Incident.Where(db, "closed_ms IS NULL");
            return new Board(
                Times.At(store.NowMs), options.TargetSeconds, units, open, RoadClosure.Current(db, planners, store.NowMs),
                [.. options.Categories.InQueueOrder(open, options.TargetSeconds).Select(incident => incident.Id)],
                options.Categories.All, options.UsesMiles, Emergency.Open(db), CrewMessage.Recent(db, store.NowMs));
        });

    private static UnitView[] Units(DispatchStore store, Roster roster) =>
        store.Read(db => UnitView.All(db, roster, store.NowMs));

    public static Ranking Rank(
        double? lat, double? lon, long? incident, DispatchStore store, Roster roster, Planners planners, FleetOptions options,
        int limit = 5, int? heading = null, string? category = null)
    {
        Incident? call = incident is long id ? store.Read(db => Incident.Require(db, id)) : null;
        Point place = Input.OptionalPlace(lat, lon) ?? call?.Position()
            ?? throw RefusalException.Invalid("Give lat and lon, or incident.");
        using Planner planner = planners.Rent();
        Category? named = options.Categories.Named(category);
        (int? priority, int? targetSeconds) =
            category is null ? (call?.Priority, call?.TargetSeconds) : (named?.Priority, named?.TargetSeconds);
        DateTime due = (call?.RaisedAt ?? planner.Now.UtcDateTime).AddSeconds(targetSeconds ?? options.TargetSeconds);
        int? carriageway = heading == Router.NoHeading ? null
            : Input.Heading(heading) ?? (place == call?.Position() ? call.Heading : null);
        (UnitView[] units, Dictionary<string, LesserCall> lesser) =
            store.Read(db => (UnitView.All(db, roster, store.NowMs), LesserCall.Than(db, priority, except: incident)));
        return Ranking.Of(planner, units, place, due, Input.InRange(limit, 1, 1000), carriageway, lesser);
    }

    private static UnitEta RouteOf(int id, DispatchStore store, Roster roster, Planners planners, FleetOptions options)
    {
        Assignment job = store.Read(db => Assignment.Require(db, id));
        Incident incident = store.Read(db => Incident.Require(db, job.IncidentId));
        using Planner planner = planners.Rent();
        FleetUnit sent = roster.Require(job.Callsign);
        UnitView unit = store.Read(db => UnitView.Of(db, sent, sent.Contact, job, store.NowMs));
        return UnitEta.Of(planner, unit, incident.Position(), incident.DueAt(options), incident.Heading)
            ?? throw RefusalException.Missing($"{job.Callsign} has no position from which there is a route.");
    }

    private static ResponseTimes ReadResponseTimes(DispatchStore store, FleetOptions options, int hours = 24) => store.Read(db =>
        ResponseTimes.Over(db, Input.InRange(hours, 1, 366 * 24), store.NowMs, options));
}
