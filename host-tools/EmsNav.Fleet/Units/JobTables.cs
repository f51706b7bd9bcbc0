using EmsNav.Core.Wire;
using EmsNav.Fleet.Hospitals;
using EmsNav.Fleet.Store;
using Microsoft.Data.Sqlite;

namespace EmsNav.Fleet.Units;

/// <summary>
/// Brings assignments into line with what their units say. Every report repeats its jobs' progress, so each statement here
/// writes only if it has something new.
/// </summary>
internal static class JobTables
{
    private const string Its = "id = ?1 AND unit_id = ?2";

    /// <summary>A position that is further than this in time from At scene does not say where that was pressed.</summary>
    private const long SceneMs = 60_000;

    /// <summary>The bit of At scene in <c>corrected</c>.</summary>
    private const int AtSceneBit = 1 << (int)CrewStatus.AtScene;

    /// <summary>
    /// For each <see cref="CrewStatus"/>, the statement that stores its time. The earliest counts, unless a dispatcher gave one.
    /// </summary>
    /// <remarks>
    /// A unit's clock lags a little, which must not put a press before the assignment. A status that a dispatcher has taken back
    /// counts only if the unit's own time for it (?4) is later than that.
    /// </remarks>
    private static readonly string[] StatusUpdates =
    [
        .. ((string[])["clear_ms", "accepted_ms", "mobile_ms", "at_scene_ms", "to_hospital_ms"]).Select((column, status) =>
            $"""
            UPDATE assignments SET {column} = max(assigned_ms, ?3)
            WHERE {Its} AND ({column} IS NULL OR {column} > max(assigned_ms, ?3)) AND NOT corrected & {1 << status}
              AND (set_status IS NULL OR {status} NOT BETWEEN set_status + 1 AND overruled_status OR ?4 > set_ms)
            """),
    ];

    /// <summary>A unit with no clock yet cannot say when, and no button was pressed after it reached the server.</summary>
    public static long TimeOfPress(long unitMs, long nowMs) => unitMs <= 0 ? nowMs : Math.Min(unitMs, nowMs);

    /// <summary>Applies the record of a press, which can come late, unless the crew may have taken it back.</summary>
    public static void StorePress(this SqliteConnection db, long unitId, AvlsRecord press, Contact contact)
    {
        bool isOutdated = press.Status switch
        {
            CrewStatus.Clear => contact.IsSealed && contact.Jobs.Any(job => job.Id == press.JobId),

            // The state of a unit that can take corrections has the times that are left after them.
            _ when contact.Can(Ability.Corrections)
                && db.Finds($"SELECT 1 FROM assignments WHERE {Its} AND set_ms NOT NULL", press.JobId, unitId) => true,
            CrewStatus.AtScene => db.Finds($"SELECT 1 FROM assignments WHERE {Its} AND undos > 0", press.JobId, unitId),
            _ => false,
        };
        if (!isOutdated)
        {
            StoreTime(db, unitId, press.JobId, press.Status, press.UtcMilliseconds, contact.TimeMs);
        }
    }

    /// <summary>Applies the state of a report, which makes up for any records that were lost.</summary>
    public static void StoreProgress(this SqliteConnection db, FleetUnit unit, Contact contact)
    {
        foreach (JobProgress job in contact.Jobs)
        {
            StoreProgress(db, unit, job, contact);
            db.Run(
                $"UPDATE assignments SET reported_status = ?3 WHERE {Its} AND reported_status IS NOT ?3",
                job.Id, unit.Id, (int)job.Status);
        }

        JobProgress finished = contact.State.Finished;
        if (finished.Id > 0)
        {
            StoreProgress(db, unit, finished, contact);
            StoreTime(db, unit.Id, finished.Id, CrewStatus.Clear, finished.Times[(int)CrewStatus.Clear], contact.TimeMs);
        }

        // A job that the server has never heard of came after any that it has restored. The unit will not name it for long.
        foreach (JobProgress job in contact.Jobs.Append(finished).Where(job => job.Id > 0))
        {
            db.Run(
                $"""
                UPDATE assignments SET is_unconfirmed = {OpenJob.Overtaken}
                WHERE unit_id = ?2 AND clear_ms IS NULL AND cancelled_ms IS NULL AND is_unconfirmed = 1
                  AND NOT EXISTS (SELECT 1 FROM assignments WHERE id = ?1)
                """,
                job.Id, unit.Id);
        }
    }

    /// <summary>Notes that a unit holds a revision of a job.</summary>
    public static void StoreDelivery(this SqliteConnection db, long unitId, int jobId, long revision, long nowMs) => db.Run(
        $"""
        UPDATE assignments SET delivered_ms = coalesce(delivered_ms, min(coalesce(accepted_ms, ?4), ?4)), held_revision = ?3,
          is_unconfirmed = 0
        WHERE {Its} AND (held_revision IS NOT ?3 OR is_unconfirmed)
        """,
        jobId, unitId, revision, nowMs);

    /// <summary>
    /// Ends a restored job that a unit of 0.1.0 has plainly done with: it had accepted the job and has it no more, or it is on a
    /// later one. Such a unit remembers nothing of how it went.
    /// </summary>
    public static bool EndIfLeftBehind(this SqliteConnection db, long unitId, int jobId, Contact contact)
    {
        bool isOnLaterJob = contact.Jobs.Any(job => db.IsUnknownJob(unitId, job.Id));
        return db.Run(
            $"""
            UPDATE assignments SET clear_ms = max(assigned_ms, ?3), is_unconfirmed = 0, is_outcome_lost = 1
            WHERE {Its} AND (accepted_ms NOT NULL OR ?4)
            """,
            jobId, unitId, contact.TimeMs, isOnLaterJob) > 0;
    }

    /// <summary>The status that a dispatcher has set for a job and its unit has yet to take, or null.</summary>
    public static Correction? CorrectionDue(this SqliteConnection db, long unitId, JobProgress job)
    {
        using SqliteDataReader row = db.Prepared(
            $"SELECT set_ms, set_status, overruled_status FROM assignments WHERE {Its} AND set_status NOT NULL", job.Id, unitId)
            .ExecuteReader();

        // After a restore the unit may have taken a later one than this.
        return row.Read() && (job.Correction == 0 || unchecked((int)row.GetInt64(0) - job.Correction) > 0)
            ? new Correction(job.Id, row.GetInt64(0), (CrewStatus)row.GetInt32(1), (CrewStatus)row.GetInt32(2))
            : null;
    }

    /// <summary>The id of the incident of a unit's open job, if it has one.</summary>
    public static long? OpenIncidentOf(this SqliteConnection db, long unitId) => db.Prepared(
        "SELECT incident_id FROM assignments WHERE unit_id = ?1 AND clear_ms IS NULL AND cancelled_ms IS NULL", unitId)
        .ExecuteScalar() as long?;

    /// <summary>Whether control has ended a unit's job.</summary>
    public static bool IsStoodDown(this SqliteConnection db, long unitId, int jobId) => db.Finds(
        $"""
        SELECT 1 FROM assignments WHERE {Its} AND (cancelled_ms NOT NULL OR set_status = 0)
        UNION ALL SELECT 1 FROM unknown_stand_downs WHERE job_id = ?1 AND unit_id = ?2
        """,
        jobId, unitId);

    /// <summary>Whether a job that a unit has is neither open here nor one that it is being stood down from.</summary>
    public static bool IsUnknownJob(this SqliteConnection db, long unitId, int jobId) =>
        !db.Finds($"SELECT 1 FROM assignments WHERE {Its} AND clear_ms IS NULL", jobId, unitId) && !db.IsStoodDown(unitId, jobId);

    private static void StoreProgress(SqliteConnection db, FleetUnit unit, JobProgress job, Contact contact)
    {
        long nowMs = contact.TimeMs;
        if (job.Correction != 0 && db.CorrectionDue(unit.Id, job) is null)
        {
            // The unit has taken the dispatcher's word, so its own counts again. A job that control has cleared stays so.
            db.Run(
                $"UPDATE assignments SET set_status = NULL, overruled_status = 0 WHERE {Its} AND set_status > 0",
                job.Id, unit.Id);
        }

        StoreUndos(db, unit, job, nowMs);
        for (CrewStatus status = CrewStatus.Accepted; status <= CrewStatus.ToHospital; status++)
        {
            if (job.Times[(int)status] != 0 || status == job.Status)
            {
                StoreTime(db, unit.Id, job.Id, status, job.Times[(int)status], nowMs);
            }
        }

        db.StoreHospital(unit, job, nowMs);
        if (job.Status == CrewStatus.AtScene)
        {
            StoreScene(db, unit, job, contact);
        }

        if (job.Revision == 0)
        {
            db.Run($"UPDATE assignments SET is_unconfirmed = 0 WHERE {Its} AND is_unconfirmed", job.Id, unit.Id);
        }
        else
        {
            db.StoreDelivery(unit.Id, job.Id, job.Revision, nowMs);
        }

        if (job.ReadRevision != 0)
        {
            db.Run(
                $"UPDATE assignments SET read_revision = ?3, read_ms = ?4 WHERE {Its} AND coalesce(read_revision, 0) < ?3",
                job.Id, unit.Id, job.ReadRevision, nowMs);
        }

        if (job.IsStoodDown)
        {
            // It is news here only after a restore.
            db.Run(
                $"""
                UPDATE assignments SET cancelled_ms = coalesce(clear_ms, ?3)
                WHERE {Its} AND cancelled_ms IS NULL AND set_status IS NOT 0
                """,
                job.Id, unit.Id, TimeOfPress(job.Times[(int)CrewStatus.Clear], nowMs));
        }
    }

    private static void StoreTime(SqliteConnection db, long unitId, int jobId, CrewStatus status, long unitMs, long nowMs) =>
        db.Run(StatusUpdates[(int)status], jobId, unitId, TimeOfPress(unitMs, nowMs), unitMs);

    /// <summary>Notes where the crew reported At scene, if the report that brings it can say.</summary>
    private static void StoreScene(SqliteConnection db, FleetUnit unit, JobProgress job, Contact contact)
    {
        long pressMs = TimeOfPress(job.Times[(int)CrewStatus.AtScene], contact.TimeMs);
        bool hasLostFix = pressMs - contact.NoFixSinceMs >= SceneMs;
        if (contact.Position is AvlsRecord fix && !hasLostFix && fix.UtcMilliseconds - pressMs < SceneMs)
        {
            db.Run(
                $"""
                UPDATE assignments SET scene_latitude_e6 = ?3, scene_longitude_e6 = ?4 WHERE {Its} AND scene_latitude_e6 IS NULL
                """,
                job.Id, unit.Id, fix.LatitudeE6, fix.LongitudeE6);
        }
    }

    /// <summary>
    /// Forgets an At scene that the crew has taken back. Any later one is then stored like the first, even if a dispatcher had
    /// taken this one back already. A time that a dispatcher has given stands.
    /// </summary>
    private static void StoreUndos(SqliteConnection db, FleetUnit unit, JobProgress job, long nowMs)
    {
        // A unit that has lost its count from its card starts again, and the next undoing must still be heard.
        db.Run($"UPDATE assignments SET undos = ?3 WHERE {Its} AND undos > ?3", job.Id, unit.Id, job.Undos);
        object? incidentId = job.Undos == 0 ? null : db.Prepared(
            $"""
            UPDATE assignments SET undos = ?3, scene_latitude_e6 = NULL, scene_longitude_e6 = NULL,
              at_scene_ms = iif(corrected & {AtSceneBit}, at_scene_ms, NULL),
              corrected = iif(at_scene_ms IS NULL, corrected & ~{AtSceneBit}, corrected),
              overruled_status = coalesce(set_status, 0)
            WHERE {Its} AND undos < ?3 RETURNING incident_id
            """,
            job.Id, unit.Id, job.Undos).ExecuteScalar();
        if (incidentId is not long id)
        {
            return;
        }

        db.Log(nowMs, unit.CallSign, "Took back At scene", id);

        // Closing an incident stands down the crews on their way to it, and this one was then taken to be there.
        bool isOnItsWay = job.Status < CrewStatus.AtScene && job.Times[(int)CrewStatus.Clear] == 0;
        object? closedMs = db.Prepared("SELECT closed_ms FROM incidents WHERE id = ?1", id).ExecuteScalar();
        if (isOnItsWay && closedMs is long && db.CancelAssignment(job.Id, nowMs))
        {
            db.Log(nowMs, unit.CallSign, "Stood down, since the incident is closed", id);
        }
    }

    private static bool Finds(this SqliteConnection db, string sql, int jobId, long unitId) =>
        db.Prepared(sql, jobId, unitId).ExecuteScalar() is not null;
}
