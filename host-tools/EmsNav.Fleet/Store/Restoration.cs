using System.Security.Cryptography;
using Dapper;
using Microsoft.Data.Sqlite;

namespace EmsNav.Fleet.Store;

/// <summary>Readies a database for serving, given that units and other systems may have seen a later state of it.</summary>
internal static class Restoration
{
    /// <summary>Far more than any fleet raises, so that an id from the clock is ahead of all that were issued.</summary>
    private const int IdsPerSecond = 5;
    private const int LeastIdLeap = 1000;

    /// <summary>Returns how many open jobs must be confirmed if the database is a backup, and otherwise null.</summary>
    public static int? Prepare(FleetDatabase database, long nowMs)
    {
        int? openJobs = database.Write(db =>
        {
            // At every start, since a folder that was copied by hand cannot be told from the original.
            db.Execute("UPDATE settings SET last_job_id = @id", new { id = RandomNumberGenerator.GetInt32(int.MaxValue) });
            return BackupMark.IsOn(db) ? TakeUpBackup(db, nowMs) : (int?)null;
        });
        using SqliteConnection connection = database.Connect();
        connection.Execute("PRAGMA journal_mode = WAL");
        return openJobs;
    }

    private static int TakeUpBackup(SqliteConnection db, long nowMs)
    {
        BackupMark.Remove(db);
        db.Execute("UPDATE settings SET restored_ms = @nowMs", new { nowMs });

        // People read these ids out, so they go on counting. The first enrolment is a moment that all of a fleet's backups share.
        long firstMs = db.ExecuteScalar<long?>("SELECT min(enrolled_ms) FROM units") ?? nowMs;
        long byClock = (nowMs - firstMs) * IdsPerSecond / 1000;
        foreach (string table in (string[])["incidents", "closures", "messages", "emergencies"])
        {
            db.Execute(
                """
                INSERT INTO sqlite_sequence SELECT @table, 0 WHERE @table NOT IN (SELECT name FROM sqlite_sequence);
                UPDATE sqlite_sequence SET seq = max(seq, @byClock) + @LeastIdLeap WHERE name = @table
                """,
                new { table, byClock, LeastIdLeap });
        }

        return db.Execute(
            """
            UPDATE assignments
            SET is_unconfirmed = max(is_unconfirmed, 1), restored_revision = (SELECT revision FROM incidents WHERE id = incident_id)
            WHERE clear_ms IS NULL AND cancelled_ms IS NULL
            """);
    }
}
