using System.ComponentModel;
using System.Text.Json;
using Dapper;
using EmsNav.Files.Geometry;
using EmsNav.Fleet.Hosting;
using EmsNav.Fleet.Store;
using Microsoft.Data.Sqlite;

namespace EmsNav.Fleet.Dispatch;

/// <summary>
/// An incident waits while no crew has it and none has reached it, and is attended once those that did have left.
/// </summary>
internal enum IncidentStatus { Waiting, Assigned, EnRoute, AtScene, ToHospital, Attended, Closed }

/// <summary>A call for help, and the units sent to it.</summary>
internal sealed record Incident(
    long Id, string Reference, double Lat, double Lon, string Address, string Text, IncidentStatus Status,
    DateTime RaisedAt, DateTime? ClosedAt,
    [property: Description("From raising it until the first crew reported being at the scene.")] double? ResponseSeconds,
    Assignment[] Assignments,
    [property: Description("Rises with each edit. Send it back with yours, which is then refused if another came between.")]
    long Revision,
    [property: Description("When its address and text were erased.")] DateTime? ErasedAt,
    [property: Description("The way that the traffic on its carriageway runs. Null if none is named.")] int? Heading,
    string? Category, [property: Description("Of its category: 1 for the most urgent.")] int? Priority,
    [property: Description("Of its category. With none, the board's applies.")] int? TargetSeconds,
    [property: Description("While it is open, the ids of earlier open incidents within 100 m.")] long[] PossibleDuplicateOf)
{
    /// <summary>The incidents that meet a condition on <c>i</c>, newest first.</summary>
    public static Incident[] Where(SqliteConnection db, string condition, object? values = null, int limit = int.MaxValue)
    {
        Row[] rows =
            [.. db.Query<Row>($"SELECT * FROM worded_incidents i WHERE {condition} ORDER BY id DESC LIMIT {limit}", values)];
        string ids = JsonSerializer.Serialize(rows.Select(row => row.Id));
        ILookup<long, Assignment> jobs = Assignment.Where(db, "incident_id IN (SELECT value FROM json_each(@ids))", new { ids })
            .ToLookup(job => job.IncidentId);
        var open = new OpenCalls(db, [.. rows.Where(row => row.ClosedMs is null).Select(row => row.Place)]);
        return [.. rows.Select(row => row.With([.. jobs[row.Id]], row.ClosedMs is null ? open.Before(row.Id, row.Place) : []))];
    }

    public static Incident Require(SqliteConnection db, long id) =>
        Where(db, "id = @id", new { id }).SingleOrDefault() ?? throw Missing(id);

    /// <summary>Refuses an incident that is closed or unknown, without the cost of reading it whole.</summary>
    public static void CheckOpen(SqliteConnection db, long id)
    {
        if (db.Prepared("SELECT closed_ms FROM incidents WHERE id = ?1", id).ExecuteScalar() is var closedMs and not DBNull)
        {
            throw closedMs is null ? Missing(id) : RefusalException.Conflict($"Incident {id} is closed.");
        }
    }

    public Point Position() => Input.Place(Lat, Lon);

    /// <summary>When its target runs out.</summary>
    public DateTime DueAt(FleetOptions options) => RaisedAt.AddSeconds(TargetSeconds ?? options.TargetSeconds);

    private static RefusalException Missing(long id) => RefusalException.Missing($"There is no incident {id}.");

    private sealed class Row
    {
        public long Id { get; init; }
        public string Reference { get; init; } = "";
        public int LatitudeE6 { get; init; }
        public int LongitudeE6 { get; init; }
        public string Address { get; init; } = "";
        public string Text { get; init; } = "";
        public int? Heading { get; init; }
        public long RaisedMs { get; init; }
        public long? ClosedMs { get; init; }
        public long Revision { get; init; }
        public long? ErasedMs { get; init; }
        public string? Category { get; init; }
        public int? Priority { get; init; }
        public int? TargetSeconds { get; init; }

        public Point Place => new(LatitudeE6, LongitudeE6);

        public Incident With(Assignment[] jobs, long[] earlierCalls)
        {
            TimeSpan? response = jobs.Min(job => job.AtSceneAt) - Times.At(RaisedMs);
            IncidentStatus status = ClosedMs is not null
                ? IncidentStatus.Closed
                : jobs.Where(job => job.Status < JobStatus.Clear).Max(job => (JobStatus?)job.Status) switch
                {
                    null => response is null ? IncidentStatus.Waiting : IncidentStatus.Attended,
                    JobStatus.Sent or JobStatus.Delivered => IncidentStatus.Assigned,
                    JobStatus.Accepted or JobStatus.Mobile => IncidentStatus.EnRoute,
                    JobStatus.AtScene => IncidentStatus.AtScene,
                    _ => IncidentStatus.ToHospital,
                };
            return new Incident(
                Id, Reference, LatitudeE6 / 1e6, LongitudeE6 / 1e6, Address, Text, status, Times.At(RaisedMs), Times.At(ClosedMs),
                response?.TotalSeconds, jobs, Revision, Times.At(ErasedMs), Heading, Category, Priority, TargetSeconds,
                earlierCalls);
        }
    }
}
