using EmsNav.Core.Wire;
using EmsNav.Fleet.Store;
using Microsoft.Data.Sqlite;

namespace EmsNav.Fleet.Units;

/// <summary>Stores what a unit reports. Storing the same record again changes nothing.</summary>
internal static class ReportTables
{
    // No receiver predates GPS. Nothing is held against the server's own clock, because replayed logs are old.
    private static readonly long EarliestMs = new DateTimeOffset(1980, 1, 6, 0, 0, 0, TimeSpan.Zero).ToUnixTimeMilliseconds();
    private static readonly long LatestMs = new DateTimeOffset(2200, 1, 1, 0, 0, 0, TimeSpan.Zero).ToUnixTimeMilliseconds();

    /// <summary>The column of an assignment that holds the time of each <see cref="CrewStatus"/>.</summary>
    private static readonly string[] StatusColumns = ["clear_ms", "accepted_ms", "mobile_ms", "at_scene_ms", "to_hospital_ms"];

    /// <summary>Why a record cannot be true, or null.</summary>
    public static string? FaultOf(AvlsRecord record) => record switch
    {
        { Status: > CrewStatus.ToHospital } => "no such status",
        { IsStatusChange: true, UtcMilliseconds: 0 } => null,
        _ when record.UtcMilliseconds < EarliestMs || record.UtcMilliseconds > LatestMs => "impossible time",
        { IsStatusChange: true } => null,
        { LatitudeE6: < -90_000_000 or > 90_000_000 } or { LongitudeE6: < -180_000_000 or > 180_000_000 }
            or { LatitudeE6: 0, LongitudeE6: 0 } => "impossible position",
        _ => null,
    };

    public static void StoreRecords(this SqliteConnection db, long unitId, AvlsRecord[] records, long nowMs)
    {
        foreach (AvlsRecord record in records)
        {
            if (FaultOf(record) is string reason)
            {
                db.Run("INSERT OR IGNORE INTO rejected_records VALUES (?1, ?2, ?3, ?4)", unitId, BytesOf(record), nowMs, reason);
            }
            else if (record.IsStatusChange)
            {
                StoreStatusChange(db, unitId, record, nowMs);
            }
            else
            {
                db.Run(
                    "INSERT OR IGNORE INTO positions VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10)",
                    record.UtcMilliseconds, unitId, record.Number, record.LatitudeE6, record.LongitudeE6,
                    record.SpeedCentimetresPerSecond >= 0 ? record.SpeedCentimetresPerSecond : null,
                    record.HeadingDegrees is >= 0 and <= 360 ? record.HeadingDegrees % 360 : null,
                    record.BlueLights, (int)record.Status, record.JobId);
            }
        }
    }

    public static void StoreContact(this SqliteConnection db, long unitId, long counter, Contact contact)
    {
        byte[] state = new byte[UnitState.Size];
        contact.State.Write(state, 0);
        byte[]? position = contact.Position is null ? null : BytesOf(contact.Position);
        db.Run("INSERT OR REPLACE INTO contacts VALUES (?1, ?2, ?3, ?4, ?5)", unitId, counter, contact.TimeMs, state, position);
        if (contact.State.ClearedJobId != 0)
        {
            StoreStatusTime(db, unitId, contact.State.ClearedJobId, CrewStatus.Clear, contact.TimeMs);
        }
    }

    private static void StoreStatusChange(SqliteConnection db, long unitId, AvlsRecord record, long nowMs)
    {
        // A unit with no clock yet cannot say when, and no crew's button was pressed after it reached the server.
        long timeMs = record.UtcMilliseconds == 0 ? nowMs : Math.Min(record.UtcMilliseconds, nowMs);
        db.Run(
            "INSERT OR IGNORE INTO status_changes VALUES (?1, ?2, ?3, ?4, ?5)",
            unitId, record.Number, timeMs, record.JobId, (int)record.Status);
        StoreStatusTime(db, unitId, record.JobId, record.Status, timeMs);
    }

    /// <summary>The earliest counts. A unit's clock lags a little, which must not put it before the assignment.</summary>
    private static void StoreStatusTime(SqliteConnection db, long unitId, int jobId, CrewStatus status, long timeMs)
    {
        string column = StatusColumns[(int)status];
        db.Run(
            $"UPDATE assignments SET {column} = max(assigned_ms, min(coalesce({column}, ?1), ?1)) WHERE id = ?2 AND unit_id = ?3",
            timeMs, jobId, unitId);
    }

    private static byte[] BytesOf(AvlsRecord record)
    {
        byte[] bytes = new byte[AvlsRecord.Size];
        record.Write(bytes, 0);
        return bytes;
    }
}
