using System.ComponentModel;
using Dapper;
using EmsNav.Compiler.Network;
using EmsNav.Fleet.Hosting;
using Microsoft.Data.Sqlite;

namespace EmsNav.Fleet.Dispatch;

/// <summary>How far a crew has got with a job: those under way in order, then the ways that one ends.</summary>
internal enum JobStatus { Sent, Delivered, Accepted, Mobile, AtScene, ToHospital, Clear, Declined, Cancelled }

/// <summary>
/// An incident waits while no crew has it and none has reached it, and is attended once those that did have left.
/// </summary>
internal enum IncidentStatus { Waiting, Assigned, EnRoute, AtScene, ToHospital, Attended, Closed }

/// <summary>One unit sent to one incident, with the time of each of its crew's statuses.</summary>
internal sealed record Assignment(
    int Id, long IncidentId, string Callsign, JobStatus Status, DateTime AssignedAt, DateTime? DeliveredAt, DateTime? AcceptedAt,
    DateTime? MobileAt, DateTime? AtSceneAt, DateTime? ToHospitalAt, DateTime? ClearAt, DateTime? CancelledAt)
{
    /// <summary>The assignments that meet a condition on <c>a</c>, oldest first.</summary>
    public static IEnumerable<Assignment> Where(SqliteConnection db, string condition, object? values = null) => db
        .Query<Row>(
            $"SELECT a.*, call_sign FROM assignments a JOIN units u ON u.id = unit_id WHERE {condition} ORDER BY +a.id", values)
        .Select(row => new Assignment(
            row.Id, row.IncidentId, row.CallSign, row.Status, Times.At(row.AssignedMs), Times.At(row.DeliveredMs),
            Times.At(row.AcceptedMs), Times.At(row.MobileMs), Times.At(row.AtSceneMs), Times.At(row.ToHospitalMs),
            Times.At(row.ClearMs), Times.At(row.CancelledMs)));

    /// <summary>Each unit's job, by call sign.</summary>
    public static Dictionary<string, Assignment> Open(SqliteConnection db) =>
        Where(db, "clear_ms IS NULL AND cancelled_ms IS NULL").ToDictionary(job => job.Callsign);

    public static Assignment Require(SqliteConnection db, int id) =>
        Where(db, "a.id = @id", new { id }).SingleOrDefault() ?? throw RefusalException.Missing($"There is no assignment {id}.");

    private sealed class Row
    {
        public int Id { get; init; }
        public long IncidentId { get; init; }
        public string CallSign { get; init; } = "";
        public long AssignedMs { get; init; }
        public long? DeliveredMs { get; init; }
        public long? AcceptedMs { get; init; }
        public long? MobileMs { get; init; }
        public long? AtSceneMs { get; init; }
        public long? ToHospitalMs { get; init; }
        public long? ClearMs { get; init; }
        public long? CancelledMs { get; init; }

        public JobStatus Status => this switch
        {
            { CancelledMs: not null } => JobStatus.Cancelled,
            { ClearMs: not null } => (AcceptedMs ?? MobileMs ?? AtSceneMs) is null ? JobStatus.Declined : JobStatus.Clear,
            { ToHospitalMs: not null } => JobStatus.ToHospital,
            { AtSceneMs: not null } => JobStatus.AtScene,
            { MobileMs: not null } => JobStatus.Mobile,
            { AcceptedMs: not null } => JobStatus.Accepted,
            _ => DeliveredMs is null ? JobStatus.Sent : JobStatus.Delivered,
        };
    }
}

/// <summary>A call for help, and the units sent to it.</summary>
internal sealed record Incident(
    long Id, string Reference, double Lat, double Lon, string Address, string Text, IncidentStatus Status,
    DateTime RaisedAt, DateTime? ClosedAt,
    [property: Description("From raising it until the first crew reported being at the scene.")] double? ResponseSeconds,
    Assignment[] Assignments)
{
    /// <summary>The incidents that meet a condition, newest first.</summary>
    public static Incident[] Where(SqliteConnection db, string condition, object? values = null, int limit = int.MaxValue)
    {
        string chosen = $"FROM incidents WHERE {condition} ORDER BY id DESC LIMIT {limit}";
        ILookup<long, Assignment> jobs = Assignment.Where(db, $"incident_id IN (SELECT id {chosen})", values)
            .ToLookup(job => job.IncidentId);
        return [.. db.Query<Row>($"SELECT * {chosen}", values).Select(row => row.With([.. jobs[row.Id]]))];
    }

    public static Incident Require(SqliteConnection db, long id) =>
        Where(db, "id = @id", new { id }).SingleOrDefault() ?? throw RefusalException.Missing($"There is no incident {id}.");

    public Point Position() => Input.Place(Lat, Lon);

    private sealed class Row
    {
        public long Id { get; init; }
        public string Reference { get; init; } = "";
        public int LatitudeE6 { get; init; }
        public int LongitudeE6 { get; init; }
        public string Address { get; init; } = "";
        public string Text { get; init; } = "";
        public long RaisedMs { get; init; }
        public long? ClosedMs { get; init; }

        public Incident With(Assignment[] jobs)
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
                response?.TotalSeconds, jobs);
        }
    }
}
