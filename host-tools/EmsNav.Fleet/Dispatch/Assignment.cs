using Dapper;
using EmsNav.Fleet.Hosting;
using Microsoft.Data.Sqlite;

namespace EmsNav.Fleet.Dispatch;

/// <summary>How far a crew has got with a job: those under way in order, then the ways that one ends.</summary>
internal enum JobStatus { Sent, Delivered, Accepted, Mobile, AtScene, ToHospital, Clear, Declined, Cancelled }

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
