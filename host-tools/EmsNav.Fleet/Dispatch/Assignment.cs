using System.ComponentModel;
using Dapper;
using EmsNav.Core.Wire;
using EmsNav.Fleet.Hospitals;
using EmsNav.Fleet.Hosting;
using EmsNav.Fleet.Units;
using EmsNav.Roads.Geometry;
using Microsoft.Data.Sqlite;

namespace EmsNav.Fleet.Dispatch;

/// <summary>How far a crew has got with a job: those under way in order, then the ways that one ends.</summary>
internal enum JobStatus { Sent, Delivered, Accepted, Mobile, AtScene, ToHospital, Clear, Declined, Cancelled }

/// <summary>Whether a crew has read the notes. It is unknown with firmware 0.1.0, or if a restore lost the latest.</summary>
internal enum NotesStatus { Sending, Unread, Read, Unknown }

/// <summary>One unit sent to one incident, with the time of each of its crew's statuses.</summary>
internal sealed record Assignment(
    int Id, long IncidentId, string Callsign, JobStatus Status, DateTime AssignedAt, DateTime? DeliveredAt, DateTime? AcceptedAt,
    DateTime? MobileAt, DateTime? AtSceneAt, DateTime? ToHospitalAt, DateTime? ClearAt, DateTime? CancelledAt,
    [property: Description("How far the incident's latest address and text have got.")] NotesStatus Notes,
    [property: Description("When the crew acknowledged them.")] DateTime? NotesReadAt,
    [property: Description("What a dispatcher should know. More kinds may be added.")] JobWarning[] Warnings,
    [property: Description("The statuses whose times a dispatcher has set or taken away.")] JobStep[] Corrected,
    [property: Description("The incident for which the unit was taken off this job.")] long? DivertedTo,
    [property: Description("The hospital that its crew chose last.")] ChosenHospital? Hospital)
{
    /// <summary>The assignments that meet a condition on <c>a</c>, oldest first.</summary>
    public static IEnumerable<Assignment> Where(SqliteConnection db, string condition, object? values = null) => db
        .Query<Row>(
            $"""
            SELECT a.*, call_sign, key IS NULL is_revoked, revision, address, text,
              latitude_e6, longitude_e6, door_latitude_e6, door_longitude_e6,
              (SELECT count(*) FROM contacts c WHERE c.unit_id = u.id AND length(state) = {UnitState.Size}) has_old_firmware
            FROM assignments a JOIN units u ON u.id = unit_id JOIN worded_incidents i ON i.id = incident_id
            WHERE {condition} ORDER BY assigned_ms, +a.id
            """,
            values)
        .Select(row => new Assignment(
            row.Id, row.IncidentId, row.CallSign, row.Status, Times.At(row.AssignedMs), Times.At(row.DeliveredMs),
            Times.At(row.AcceptedMs), Times.At(row.MobileMs), Times.At(row.AtSceneMs), Times.At(row.ToHospitalMs),
            Times.At(row.ClearMs), Times.At(row.CancelledMs),
            row.Notes, row.Notes == NotesStatus.Read ? Times.At(row.ReadMs) : null,
            [.. Enum.GetValues<JobWarning>().Where(row.Has)], Corrections.StepsIn(row.Corrected), row.DivertedTo, row.Hospital));

    /// <summary>Each unit's job, by call sign.</summary>
    public static Dictionary<string, Assignment> Open(SqliteConnection db) =>
        Where(db, "clear_ms IS NULL AND cancelled_ms IS NULL").ToDictionary(job => job.Callsign);

    public static Assignment Require(SqliteConnection db, int id) =>
        Where(db, "a.id = @id", new { id }).SingleOrDefault() ?? throw RefusalException.Missing($"There is no assignment {id}.");

    private sealed class Row
    {
        /// <summary>Allows for a position that is one report old.</summary>
        private const double FarFromSceneMetres = 500;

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
        public CrewStatus? ReportedStatus { get; init; }
        public long Revision { get; init; }
        public long? HeldRevision { get; init; }
        public long? ReadRevision { get; init; }
        public long? ReadMs { get; init; }
        public string Address { get; init; } = "";
        public string Text { get; init; } = "";
        public bool IsUnconfirmed { get; init; }
        public bool IsOutcomeLost { get; init; }
        public bool IsRevoked { get; init; }
        public bool HasOldFirmware { get; init; }
        public CrewStatus? SetStatus { get; init; }
        public CrewStatus OverruledStatus { get; init; }
        public int Corrected { get; init; }
        public long? DivertedTo { get; init; }
        public int LatitudeE6 { get; init; }
        public int LongitudeE6 { get; init; }
        public int? DoorLatitudeE6 { get; init; }
        public int? DoorLongitudeE6 { get; init; }
        public int? SceneLatitudeE6 { get; init; }
        public int? SceneLongitudeE6 { get; init; }
        public long? HospitalId { get; init; }
        public string? HospitalName { get; init; }
        public int? HospitalLatitudeE6 { get; init; }
        public int? HospitalLongitudeE6 { get; init; }
        public long? AtHospitalMs { get; init; }

        public ChosenHospital? Hospital => (HospitalLatitudeE6, HospitalLongitudeE6) is (int north, int east)
            ? new ChosenHospital(HospitalId, HospitalName ?? "", north / 1e6, east / 1e6, Times.At(AtHospitalMs))
            : null;

        public JobStatus Status => this switch
        {
            { CancelledMs: not null } => JobStatus.Cancelled,
            { SetStatus: CrewStatus.Clear } => JobStatus.Clear,
            { ClearMs: not null } => (AcceptedMs ?? MobileMs ?? AtSceneMs) is null ? JobStatus.Declined : JobStatus.Clear,
            _ => LatestStatus switch
            {
                CrewStatus.Accepted => JobStatus.Accepted,
                CrewStatus.Mobile => JobStatus.Mobile,
                CrewStatus.AtScene => JobStatus.AtScene,
                CrewStatus.ToHospital => JobStatus.ToHospital,
                _ => DeliveredMs is null ? JobStatus.Sent : JobStatus.Delivered,
            },
        };

        public NotesStatus Notes =>
            HeldRevision > Revision ? NotesStatus.Unknown
            : ReadRevision >= Revision ? NotesStatus.Read
            : !(HeldRevision >= Revision) ? NotesStatus.Sending
            : HasOldFirmware ? NotesStatus.Unknown
            : NotesStatus.Unread;

        private CrewStatus LatestStatus =>
            SetStatus is CrewStatus set && !(ReportedStatus > OverruledStatus) ? set : ReportedStatus ?? FurthestStatus;

        private CrewStatus FurthestStatus => this switch
        {
            { ToHospitalMs: not null } => CrewStatus.ToHospital,
            { AtSceneMs: not null } => CrewStatus.AtScene,
            { MobileMs: not null } => CrewStatus.Mobile,
            { AcceptedMs: not null } => CrewStatus.Accepted,
            _ => CrewStatus.Clear,
        };

        private bool IsOpen => Status < JobStatus.Clear;
        private bool HasArrived => (AtSceneMs ?? ToHospitalMs) is not null;

        public bool Has(JobWarning warning) => warning switch
        {
            JobWarning.ClearedBeforeArriving => Status == JobStatus.Clear && !HasArrived && !IsOutcomeLost,
            JobWarning.OutcomeLost => IsOutcomeLost && !HasArrived,
            JobWarning.StandDownUnseen =>
                Status == JobStatus.Cancelled && AcceptedMs is not null && ClearMs is null && !HasArrived && !IsUnconfirmed,
            JobWarning.UnitRevoked => IsOpen && IsRevoked,
            JobWarning.Unconfirmed => IsOpen && IsUnconfirmed,
            JobWarning.CrewHasNewerNotes => IsOpen && HeldRevision > Revision,
            JobWarning.AtSceneFarAway => AtSceneMs is not null && !Corrections.StepsIn(Corrected).Contains(JobStep.AtScene)
                && MetresFromScene(LatitudeE6, LongitudeE6) > FarFromSceneMetres
                && !(MetresFromScene(DoorLatitudeE6, DoorLongitudeE6) <= FarFromSceneMetres),
            JobWarning.NotesCutShort => IsOpen && HasOldFirmware && OrdersWriter.IsCutShort(Job.Join(Address, Text)),

            // Such a unit confirms a job only with its next report, so an edit may have come after the job and before that.
            JobWarning.EditUnannounced => IsOpen && HasOldFirmware && DeliveredMs is not null && Revision > AssignedMs,
            _ => false,
        };

        /// <summary>From where the crew reported At scene. Null if either place is unknown.</summary>
        private double? MetresFromScene(int? latitudeE6, int? longitudeE6) =>
            (SceneLatitudeE6, SceneLongitudeE6) is (int sceneNorth, int sceneEast)
                && (latitudeE6, longitudeE6) is (int north, int east)
                ? Sphere.Metres(new(sceneNorth, sceneEast), new(north, east))
                : null;
    }
}
