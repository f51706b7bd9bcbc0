using Dapper;
using EmsNav.Files.Geometry;
using EmsNav.Fleet.Dispatch;
using Microsoft.Data.Sqlite;

namespace EmsNav.Fleet.Store;

/// <summary>Writes what dispatch decides. A unit hears of its job at once, and of closures at its next report.</summary>
public static class DispatchTables
{
    /// <summary>Returns the incident's id, which is also its reference unless one is given.</summary>
    public static long RaiseIncident(
        this SqliteConnection db, Point place, string address, string text, string? reference, long nowMs,
        long? raisedMs = null, Category? category = null)
    {
        long id = db.ExecuteScalar<long>(
            """
            INSERT INTO incidents (
              given_reference, latitude_e6, longitude_e6, raised_ms, revision, category, priority, target_seconds)
            VALUES (
              @reference, @LatitudeE6, @LongitudeE6, coalesce(@raisedMs, @nowMs), max(@nowMs, 1), @Name, @Priority,
              @TargetSeconds)
            RETURNING id
            """,
            new
            {
                reference,
                place.LatitudeE6,
                place.LongitudeE6,
                nowMs,
                raisedMs,
                category?.Name,
                category?.Priority,
                category?.TargetSeconds,
            });
        AddWording(db, id, address, text);
        return id;
    }

    /// <summary>The target is copied, so that a later change of the categories does not rewrite past response times.</summary>
    internal static void Categorize(this SqliteConnection db, long id, Category? category) => db.Execute(
        "UPDATE incidents SET category = @Name, priority = @Priority, target_seconds = @TargetSeconds WHERE id = @id",
        new { id, category?.Name, category?.Priority, category?.TargetSeconds });

    /// <summary>Ranks the open incidents by today's categories, whose order may have changed since they were raised.</summary>
    internal static int Reprioritize(this SqliteConnection db, Categories categories) => db.Execute(
        """
        UPDATE incidents SET priority = @Priority
        WHERE closed_ms IS NULL AND category = @Name COLLATE NOCASE AND priority IS NOT @Priority
        """,
        categories.All);

    internal static int MoveIncident(this SqliteConnection db, long id, Point place, long nowMs)
    {
        db.Execute(
            """
            UPDATE incidents SET latitude_e6 = @LatitudeE6, longitude_e6 = @LongitudeE6,
              door_latitude_e6 = NULL, door_longitude_e6 = NULL, heading = NULL
            WHERE id = @id
            """,
            new { id, place.LatitudeE6, place.LongitudeE6 });
        return db.ReviseIncident(id, nowMs);
    }

    /// <summary>Says how an incident is reached: by which point of a road, and on which carriageway.</summary>
    internal static void SetWayIn(this SqliteConnection db, long id, Point door, int? heading) => db.Execute(
        """
        UPDATE incidents SET door_latitude_e6 = @LatitudeE6, door_longitude_e6 = @LongitudeE6, heading = @heading
        WHERE id = @id
        """,
        new { id, door.LatitudeE6, door.LongitudeE6, heading });

    /// <summary>Gives an incident a new address and text, and returns the id of the wording that they replace.</summary>
    internal static long RewordIncident(this SqliteConnection db, long id, string address, string text, long nowMs)
    {
        long oldTextId = db.ExecuteScalar<long>("SELECT text_id FROM worded_incidents WHERE id = @id", new { id });
        AddWording(db, id, address, text);
        db.ReviseIncident(id, nowMs);
        return oldTextId;
    }

    /// <summary>Has an incident sent to its crews again, as a later revision than any that they hold.</summary>
    internal static int ReviseIncident(this SqliteConnection db, long id, long nowMs) => db.Execute(
        """
        UPDATE incidents SET revision = max(
          @nowMs, revision + 1, (SELECT coalesce(max(held_revision), 0) + 1 FROM assignments WHERE incident_id = @id))
        WHERE id = @id
        """,
        new { id, nowMs });

    /// <summary>Returns the job's id, or null if the unit has a job already.</summary>
    internal static int? Assign(this SqliteConnection db, long incidentId, long unitId, long nowMs) => db.ExecuteScalar<int?>(
        """
        INSERT INTO assignments (id, incident_id, unit_id, assigned_ms) VALUES (@id, @incidentId, @unitId, @nowMs)
        ON CONFLICT DO NOTHING RETURNING id
        """,
        new { id = NextJobId(db), incidentId, unitId, nowMs });

    /// <summary>Stands a unit down from its open job and gives it another, whose id is returned.</summary>
    internal static int Divert(this SqliteConnection db, int jobId, long incidentId, long unitId, long nowMs)
    {
        db.Execute(
            "UPDATE assignments SET cancelled_ms = @nowMs, diverted_to = @incidentId WHERE id = @jobId",
            new { jobId, incidentId, nowMs });
        return db.Assign(incidentId, unitId, nowMs) ?? throw new InvalidOperationException("That was not the unit's open job.");
    }

    /// <summary>Has a job from a restored backup sent to its unit. False if it was not waiting for that.</summary>
    internal static bool ConfirmAssignment(this SqliteConnection db, int jobId) => db.Execute(
        """
        UPDATE assignments SET is_unconfirmed = 0
        WHERE id = @jobId AND is_unconfirmed AND clear_ms IS NULL AND cancelled_ms IS NULL
        """,
        new { jobId }) == 1;

    /// <summary>Stands a crew down from a job that the server does not hold.</summary>
    internal static int CancelUnknownJob(this SqliteConnection db, long unitId, int jobId) =>
        db.Execute("INSERT OR IGNORE INTO unknown_stand_downs VALUES (@unitId, @jobId)", new { unitId, jobId });

    /// <summary>Stands a crew down. False if the job was not open.</summary>
    internal static bool CancelAssignment(this SqliteConnection db, int jobId, long nowMs) => db.Execute(
        "UPDATE assignments SET cancelled_ms = @nowMs WHERE id = @jobId AND clear_ms IS NULL AND cancelled_ms IS NULL",
        new { jobId, nowMs }) == 1;

    /// <summary>Returns the closure's id. With no heading it holds both ways, and with an end it is a stretch.</summary>
    internal static long AddClosure(
        this SqliteConnection db, Point place, int? heading, bool isObstruction, string note, long fromMs, long untilMs,
        bool isAccident = false, Point? end = null) =>
        db.ExecuteScalar<long>(
            """
            INSERT INTO closures (
              latitude_e6, longitude_e6, heading, is_obstruction, note, from_ms, until_ms, is_accident,
              end_latitude_e6, end_longitude_e6)
            VALUES (
              @LatitudeE6, @LongitudeE6, @heading, @isObstruction, @note, @fromMs, @untilMs, @isAccident,
              @endLatitudeE6, @endLongitudeE6)
            RETURNING id
            """,
            new
            {
                place.LatitudeE6,
                place.LongitudeE6,
                heading,
                isObstruction,
                note,
                fromMs,
                untilMs,
                isAccident,
                endLatitudeE6 = end?.LatitudeE6,
                endLongitudeE6 = end?.LongitudeE6,
            });

    /// <summary>Lifts a closure early. False if it had ended.</summary>
    internal static bool EndClosure(this SqliteConnection db, long id, long nowMs) =>
        db.Execute("UPDATE closures SET until_ms = @nowMs WHERE id = @id AND until_ms > @nowMs", new { id, nowMs }) == 1;

    /// <summary>Adds a line to the log of who did what. It is never erased, so it must say nothing of a patient.</summary>
    internal static void Log(
        this SqliteConnection db, long nowMs, string actor, string text, long? incidentId = null, long? closureId = null,
        long? oldTextId = null, long? unitId = null) =>
        db.Execute(
            "INSERT INTO dispatch_log VALUES (NULL, @nowMs, @actor, @incidentId, @closureId, @text, @oldTextId, @unitId)",
            new { nowMs, actor, incidentId, closureId, text, oldTextId, unitId });

    private static void AddWording(SqliteConnection db, long incidentId, string address, string text) =>
        db.Execute("INSERT INTO incident_texts VALUES (NULL, @incidentId, @address, @text)", new { incidentId, address, text });

    /// <summary>Ids count up from where <see cref="Restoration"/> put them, passing over any that are taken.</summary>
    private static int NextJobId(SqliteConnection db)
    {
        int id = db.ExecuteScalar<int>("SELECT last_job_id FROM settings");
        do
        {
            id = (id % int.MaxValue) + 1;
        }
        while (db.Prepared("SELECT 1 FROM assignments WHERE id = ?1", id).ExecuteScalar() is not null);

        db.Execute("UPDATE settings SET last_job_id = @id", new { id });
        return id;
    }
}
