using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using Dapper;
using EmsNav.Fleet.Crews;
using EmsNav.Fleet.Dispatch;
using EmsNav.Fleet.Events;
using EmsNav.Fleet.Hosting;
using EmsNav.Fleet.Security;
using EmsNav.Fleet.Store;
using EmsNav.Fleet.Units;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Data.Sqlite;
using Prometheus;

namespace EmsNav.Fleet.Monitoring;

/// <summary>
/// The server's metrics for Prometheus. The fleet is counted when it is asked for, so a unit's report does no work for them.
/// </summary>
internal sealed class FleetMetrics
{
    private static readonly double[] BucketSeconds = [0.005, 0.025, 0.1, 0.25, 0.5, 1, 2.5, 10];

    private readonly CollectorRegistry _registry = Metrics.NewCustomRegistry();
    private readonly MetricFactory _metrics;
    private readonly Histogram _requestSeconds;

    public FleetMetrics(DispatchStore store, Roster roster, WriteQueue writes, EventEndpoint events)
    {
        _metrics = Metrics.WithCustomRegistry(_registry);
        _requestSeconds = _metrics.CreateHistogram(
            "emsnav_request_seconds", "Time to answer the API's requests.", ["operation", "code"],
            new HistogramConfiguration { Buckets = BucketSeconds });
        DotNetStats.Register(_registry);
        _registry.AddBeforeCollectCallback(() =>
        {
            Set("database_failing", "1 while the database refuses writes.", writes.IsFailing ? 1 : 0);
            Set("event_streams", "Clients that are reading the events.", events.OpenStreams);
            store.Read(db =>
            {
                MeasureUnits(UnitView.All(db, roster, store.NowMs));
                MeasureWork(db, store.NowMs);
                return true;
            });
        });
    }

    public static void Map(IEndpointRouteBuilder routes) => routes
        .MapGet("/metrics", (FleetMetrics metrics, CancellationToken aborted) => metrics.ScrapeAsync(aborted))
        .RequireAuthorization().RequireRateLimiting(AccessSetup.CallerLimit)
        .WithName("getMetrics").WithTags("Server").WithSummary("Metrics in Prometheus's text format.")
        .Produces<string>(contentType: "text/plain").ProducesProblem(StatusCodes.Status401Unauthorized);

    /// <summary>Middleware that times the routes that have a name, which keeps the labels few.</summary>
    public async Task TimeAsync(HttpContext context, RequestDelegate next)
    {
        long startedAt = Stopwatch.GetTimestamp();
        int code = StatusCodes.Status500InternalServerError;
        try
        {
            await next(context);
            code = context.Response.StatusCode;
        }
        finally
        {
            if (context.GetEndpoint()?.Metadata.GetMetadata<IEndpointNameMetadata>()?.EndpointName is string operation
                && operation != EventEndpoint.Operation && !context.RequestAborted.IsCancellationRequested)
            {
                _requestSeconds.WithLabels(operation, code.ToString(CultureInfo.InvariantCulture))
                    .Observe(Stopwatch.GetElapsedTime(startedAt).TotalSeconds);
            }
        }
    }

    private async Task<IResult> ScrapeAsync(CancellationToken aborted)
    {
        using var text = new MemoryStream();
        await _registry.CollectAndExportAsTextAsync(text, aborted);
        return Results.Bytes(text.ToArray(), PrometheusConstants.TextContentTypeWithVersionAndEncoding);
    }

    private void MeasureUnits(UnitView[] units)
    {
        Count("units", "Enrolled units.", "status", units.Select(unit => unit.Status));
        Count("unit_warnings", "Units that have each warning.", "warning", units.SelectMany(unit => unit.Warnings));
        Set("units_in_contact", "Units that have called in during the last minute.", units.Count(unit => unit.IsInContact));
        Set("backlog_records", "Records on the units' cards that are not yet stored.", units.Sum(unit => (long)unit.Backlog));
    }

    private void MeasureWork(SqliteConnection db, long nowMs)
    {
        Incident[] open = Incident.Where(db, "closed_ms IS NULL");
        Count("open_incidents", "Open incidents.", "status", open.Select(incident => incident.Status));
        Set("longest_wait_seconds", "The age of the oldest incident that is waiting for a unit.",
            open.Where(incident => incident.Status == IncidentStatus.Waiting)
                .Max(incident => (double?)(Times.At(nowMs) - incident.RaisedAt).TotalSeconds) ?? 0);
        Set("open_emergencies", "Crews' emergencies that nobody has taken.", Emergency.Open(db).Length);
        Set("closures", "Closures in force.",
            db.ExecuteScalar<int>("SELECT count(*) FROM closures WHERE from_ms <= @nowMs AND until_ms > @nowMs", new { nowMs }));
        Set("database_bytes", "The size of the database.",
            db.ExecuteScalar<long>("SELECT page_count * page_size FROM pragma_page_count, pragma_page_size"));
    }

    private void Set(string name, string help, double value) => _metrics.CreateGauge($"emsnav_{name}", help).Set(value);

    /// <summary>Every value has its series, even at 0, and is spelt as in the API.</summary>
    private void Count<T>(string name, string help, string label, IEnumerable<T> things) where T : struct, Enum
    {
        Gauge gauge = _metrics.CreateGauge($"emsnav_{name}", help, label);
        ILookup<T, T> counted = things.ToLookup(thing => thing);
        foreach (T value in Enum.GetValues<T>())
        {
            gauge.WithLabels(JsonNamingPolicy.CamelCase.ConvertName(value.ToString())).Set(counted[value].Count());
        }
    }
}
