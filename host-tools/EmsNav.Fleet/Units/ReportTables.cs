using Dapper;
using EmsNav.Core.Wire;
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
        db.Execute(
            """
            INSERT OR IGNORE INTO positions
            VALUES (@UtcMilliseconds, @unitId, @Number, @LatitudeE6, @LongitudeE6, @speed, @heading, @BlueLights, @Status, @JobId)
            """,
            records.Where(record => !record.IsStatusChange && FaultOf(record) is null).Select(record => new
            {
                record.UtcMilliseconds,
                unitId,
                record.Number,
                record.LatitudeE6,
                record.LongitudeE6,
                speed = record.SpeedCentimetresPerSecond >= 0 ? record.SpeedCentimetresPerSecond : (int?)null,
                heading = record.HeadingDegrees is >= 0 and <= 360 ? record.HeadingDegrees % 360 : (int?)null,
                record.BlueLights,
                record.Status,
                record.JobId,
            }));

        foreach (AvlsRecord record in records)
        {
            if (FaultOf(record) is string reason)
            {
                db.Execute(
                    "INSERT OR IGNORE INTO rejected_records VALUES (@unitId, @record, @nowMs, @reason)",
                    new { unitId, record = BytesOf(record), nowMs, reason });
            }
            else if (record.IsStatusChange)
            {
                StoreStatusChange(db, unitId, record, nowMs);
            }
        }
    }

    public static void StoreContact(this SqliteConnection db, long unitId, long counter, Contact contact)
    {
        byte[] state = new byte[UnitState.Size];
        contact.State.Write(state, 0);
        db.Execute(
            "INSERT OR REPLACE INTO contacts VALUES (@unitId, @counter, @TimeMs, @state, @position)",
            new { unitId, counter, contact.TimeMs, state, position = contact.Position is null ? null : BytesOf(contact.Position) });
        if (contact.State.ClearedJobId != 0)
        {
            StoreStatusTime(db, unitId, contact.State.ClearedJobId, CrewStatus.Clear, contact.TimeMs);
        }
    }

    private static void StoreStatusChange(SqliteConnection db, long unitId, AvlsRecord record, long nowMs)
    {
        // A unit with no clock yet cannot say when, and no crew's button was pressed after it reached the server.
        long timeMs = record.UtcMilliseconds == 0 ? nowMs : Math.Min(record.UtcMilliseconds, nowMs);
        var change = new { unitId, record.Number, timeMs, record.JobId, record.Status };
        if (db.Execute("INSERT OR IGNORE INTO status_changes VALUES (@unitId, @Number, @timeMs, @JobId, @Status)", change) == 1)
        {
            StoreStatusTime(db, unitId, record.JobId, record.Status, timeMs);
        }
    }

    /// <summary>The earliest counts. The unit's clock lags by a reply's journey, which must not put it before the assignment.</summary>
    private static void StoreStatusTime(SqliteConnection db, long unitId, int jobId, CrewStatus status, long timeMs)
    {
        string column = StatusColumns[(int)status];
        db.Execute(
            $"""
            UPDATE assignments SET {column} = max(assigned_ms, min(coalesce({column}, @timeMs), @timeMs))
            WHERE id = @jobId AND unit_id = @unitId
            """,
            new { unitId, jobId, timeMs });
    }

    private static byte[] BytesOf(AvlsRecord record)
    {
        byte[] bytes = new byte[AvlsRecord.Size];
        record.Write(bytes, 0);
        return bytes;
    }
}
