using System.ComponentModel;
using System.Diagnostics;
using System.Net.Mime;
using System.Net.ServerSentEvents;
using System.Runtime.CompilerServices;
using System.Security.Claims;
using System.Threading.RateLimiting;
using EmsNav.Fleet.Hosting;
using EmsNav.Fleet.Routing;
using EmsNav.Fleet.Security;
using EmsNav.Fleet.Store;
using EmsNav.Fleet.Units;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.RateLimiting;
using Microsoft.AspNetCore.Routing;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace EmsNav.Fleet.Events;

/// <summary>
/// Streams changes as server-sent events. Each stream looks at the database for itself, so it costs the writers nothing, and it
/// sees what other processes have written too.
/// </summary>
internal sealed class EventEndpoint(
    FleetDatabase database, Roster roster, Planners planners, TimeProvider time, IHostApplicationLifetime lifetime)
{
    public const string Operation = "streamEvents";

    private const string StreamLimit = "streams";
    private const int StreamsPerCaller = 32;

    private static readonly TimeSpan LookEvery = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan PositionsEvery = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan HeartbeatAfter = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan ReconnectAfter = TimeSpan.FromSeconds(1);

    private int _openStreams;

    public int OpenStreams => _openStreams;

    public static void Add(IServiceCollection services) => services.AddSingleton<EventEndpoint>().Configure<RateLimiterOptions>(
        limits => limits.AddPolicy(StreamLimit, context => RateLimitPartition.GetConcurrencyLimiter(
            context.User.Identity?.Name ?? "", _ => new ConcurrencyLimiterOptions { PermitLimit = StreamsPerCaller })));

    public static void Map(IEndpointRouteBuilder api) => api.MapGet("/events", OpenAsync).RequireRateLimiting(StreamLimit)
        .WithName(Operation).WithTags("Dispatch").WithSummary("Every change, as server-sent events that can be resumed.")
        .WithDescription("The schema is that of each event's data. On the event reset, read the board afresh.")
        .Produces<FleetEvent>(contentType: MediaTypeNames.Text.EventStream);

    private static Task OpenAsync(
        HttpContext context, EventEndpoint events, [FromHeader(Name = "Last-Event-ID")] string? lastEventId,
        [Description("The id of the last event that you had, if you cannot send the header; 0 for the beginning.")] string? after,
        [Description("Also send each unit that has moved, every 2 s. These events are not kept.")] bool positions = false)
    {
        // A proxy that gathers a response before it passes it on, as nginx does, would hold the events back.
        context.Response.Headers["X-Accel-Buffering"] = "no";
        string? lastId = Array.Find([lastEventId, after], id => !string.IsNullOrEmpty(id));
        return TypedResults.ServerSentEvents(events.StreamAsync(context, lastId, positions, context.RequestAborted))
            .ExecuteAsync(context);
    }

    private static SseItem<FleetEvent> ItemOf(FleetEvent sent, bool isFirst = false) =>
        new(sent, sent.Type) { EventId = sent.Id, ReconnectionInterval = isFirst ? ReconnectAfter : null };

    private async IAsyncEnumerable<SseItem<FleetEvent>> StreamAsync(
        HttpContext context, string? lastId, bool hasPositions, [EnumeratorCancellation] CancellationToken aborted)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(aborted, lifetime.ApplicationStopping);
        using SqliteConnection db = database.Connect();
        var feed = new EventFeed(lastId, roster, planners, time);
        long sentAt = 0, positionsAt = 0;
        Interlocked.Increment(ref _openStreams);
        try
        {
            while (!stop.IsCancellationRequested)
            {
                bool isPositionsDue = hasPositions && Stopwatch.GetElapsedTime(positionsAt) >= PositionsEvery;
                positionsAt = isPositionsDue ? Stopwatch.GetTimestamp() : positionsAt;
                if (Read(db, context, feed, isPositionsDue) is not FleetEvent[] events)
                {
                    yield return ItemOf(feed.Notice("end", "revoked") with { Text = "The token or the sign-in has ended." });
                    yield break;
                }

                bool isQuiet = events is [];
                bool isHeartbeatDue = isQuiet && Stopwatch.GetElapsedTime(sentAt) >= HeartbeatAfter;
                foreach (FleetEvent next in isHeartbeatDue ? [feed.Notice("heartbeat", "none")] : events)
                {
                    yield return ItemOf(next, isFirst: sentAt == 0);
                    sentAt = Stopwatch.GetTimestamp();
                }

                if (isQuiet)
                {
                    await Task.Delay(LookEvery, stop.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                }
            }
        }
        finally
        {
            Interlocked.Decrement(ref _openStreams);
        }
    }

    /// <summary>
    /// Null once the caller may read no more. That is asked in the same transaction, so nothing that came later is sent.
    /// </summary>
    private FleetEvent[]? Read(SqliteConnection db, HttpContext context, EventFeed feed, bool withPositions)
    {
        db.Run("BEGIN DEFERRED");
        bool isAllowed = TokenHandler.TokenOf(context.Request) is string token
            ? db.FindToken(token) is not null
            : db.HasSession(context.User.FindFirstValue(ClaimTypes.Sid), time.NowMs());
        FleetEvent[]? events = isAllowed ? [.. feed.Next(db), .. withPositions ? feed.Positions(db) : []] : null;
        db.Run("COMMIT");
        return events;
    }
}
