using System.ComponentModel;
using Dapper;
using EmsNav.Fleet.Dispatch;
using EmsNav.Fleet.Hosting;
using EmsNav.Fleet.Osrm;
using EmsNav.Roads.Routes;
using Microsoft.Data.Sqlite;

namespace EmsNav.Fleet.Accuracy;

/// <summary>The server's forecast for a unit as it was sent.</summary>
internal sealed record GivenRoute(
    double EtaSeconds, [property: Description("The 10th and 90th percentiles of the drive's seconds.")] double[] Likely,
    [property: Description("The route. Null once it has been pruned with the positions.")] LineString? Geometry);

/// <summary>Where a unit drove on a job, beside the route and the ETA that it was given.</summary>
internal sealed record JobReplay(
    Assignment Assignment,
    [property: Description("Null if there was none to trust, as for a unit with no position.")] GivenRoute? Forecast,
    [property: Description("What it reported from being sent until the job ended, oldest first.")] UnitPosition[] Track)
{
    /// <summary>Positions are stored by time for the whole fleet, so a job left open for days must not read them all.</summary>
    private const long MaxMs = 12 * 3_600_000;

    public static JobReplay Of(SqliteConnection db, int jobId, long nowMs)
    {
        Assignment job = Assignment.Require(db, jobId);
        long fromMs = job.AssignedAt.Ms();

        // A crew that is stood down at the scene stays on the job until it clears.
        DateTime? end = job.AtSceneAt is null ? job.CancelledAt ?? job.ClearAt : job.ClearAt;
        long untilMs = Math.Min(end?.Ms() ?? nowMs, fromMs + MaxMs);
        return new JobReplay(job, GivenRouteOf(db, jobId), [.. db
            .Query<(int LatitudeE6, int LongitudeE6, int? Heading, int? Speed, bool BlueLights, long TimeMs)>(
                """
                SELECT latitude_e6, longitude_e6, heading, speed_cm_per_s, blue_lights, time_ms FROM positions
                WHERE time_ms BETWEEN @fromMs AND @untilMs AND unit_id = (SELECT unit_id FROM assignments WHERE id = @jobId)
                ORDER BY time_ms
                """,
                new { fromMs, untilMs, jobId })
            .Select(row => new UnitPosition(
                row.LatitudeE6 / 1e6, row.LongitudeE6 / 1e6, row.Heading, row.Speed / 100.0, row.BlueLights,
                Times.At(row.TimeMs)))]);
    }

    private static GivenRoute? GivenRouteOf(SqliteConnection db, int jobId) => db
        .Query<(double Seconds, double Earliest, double Latest, string? Polyline)>(
            """
            SELECT eta_seconds, eta_early_seconds, eta_late_seconds, polyline
            FROM assignments LEFT JOIN given_routes ON job_id = id WHERE id = @jobId AND eta_seconds NOT NULL
            """,
            new { jobId })
        .Select(row => new GivenRoute(row.Seconds, [row.Earliest, row.Latest], LineOf(row.Polyline))).SingleOrDefault();

    private static LineString? LineOf(string? polyline) =>
        polyline is not null && EncodedPolyline.Decode(polyline, GivenEta.RoutePlaces) is { } points
            ? LineString.Of(points.Select(point => Input.Place(point.Lat, point.Lon)))
            : null;
}
