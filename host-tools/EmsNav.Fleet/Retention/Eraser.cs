using Dapper;
using EmsNav.Files.Input;
using EmsNav.Fleet.Crews;
using EmsNav.Fleet.Store;
using Microsoft.Data.Sqlite;

namespace EmsNav.Fleet.Retention;

/// <summary>
/// Erases incidents' addresses and notes and control's messages, and deletes old positions. An incident's place, reference and
/// times stay, and so the response statistics do. It works in short transactions, so that a server beside it goes on answering.
/// </summary>
public sealed class Eraser(FleetDatabase database, string actor, long nowMs)
{
    public const string NotScrubbed =
        "Erased, but the database's files still hold traces, because something is reading them. Ask again when it has finished.";

    private const int IncidentsAtOnce = 100;
    private const int PositionsAtOnce = 2000;
    private const int PauseMs = 20;
    private const long DayMs = 24 * 3600 * 1000;

    /// <summary>
    /// Erases all of some incidents, or none if any is open or has a crew. Returns how many had not been erased before.
    /// </summary>
    public int EraseIncidents(params long[] ids) => database.Write(db => ids.Sum(id =>
    {
        (bool IsOpen, bool HasCrew)[] found = [.. db.Query<(bool, bool)>(
            """
            SELECT closed_ms IS NULL,
              EXISTS (SELECT 1 FROM assignments WHERE incident_id = @id AND clear_ms IS NULL AND cancelled_ms IS NULL)
            FROM incidents WHERE id = @id
            """,
            new { id })];
        return found switch
        {
            [] => throw new InputException($"There is no incident {id}."),
            [{ IsOpen: true }] => throw new InputException($"Incident {id} is open. Close it first."),
            [{ HasCrew: true }] => throw new InputException($"A crew is still on incident {id}."),
            _ => Erase(db, id),
        };
    }));

    /// <summary>Erases the incidents that were closed before a time, and returns how many there were.</summary>
    public int EraseClosedBefore(long timeMs, CancellationToken stop = default) => InSlices(
        db => db.Query<long>(
            """
            SELECT id FROM incidents WHERE closed_ms NOT NULL AND erased_ms IS NULL AND closed_ms < @timeMs LIMIT @IncidentsAtOnce
            """,
            new { timeMs, IncidentsAtOnce }).Sum(id => Erase(db, id)),
        stop);

    /// <summary>Erases the messages that were sent before a time, and returns how many there were.</summary>
    public int EraseMessagesBefore(long timeMs, CancellationToken stop = default) => InSlices(
        db => db.Query<long>(
            "SELECT id FROM messages WHERE erased_ms IS NULL AND sent_ms < @timeMs LIMIT @IncidentsAtOnce",
            new { timeMs, IncidentsAtOnce }).Sum(id => EraseMessage(db, id)),
        stop);

    internal int EraseMessage(long id) => database.Write(db =>
    {
        db.Log(nowMs, actor, $"Erased message {id}");
        return EraseMessage(db, id);
    });

    /// <summary>Deletes the positions from before a time, and returns how many there were.</summary>
    public int PruneBefore(long timeMs, CancellationToken stop = default)
    {
        database.Write(db => db.Execute("DELETE FROM rejected_records WHERE received_ms < @timeMs", new { timeMs }));
        InSlices(
            db => db.Execute(
                "DELETE FROM given_routes WHERE job_id IN (SELECT job_id FROM given_routes WHERE time_ms < @timeMs LIMIT @limit)",
                new { timeMs, limit = IncidentsAtOnce }),
            stop);
        return InSlices(
            db => db.Execute(
                """
                DELETE FROM positions WHERE time_ms <= (
                  SELECT max(time_ms) FROM (
                    SELECT time_ms FROM positions WHERE time_ms < @timeMs ORDER BY time_ms LIMIT @PositionsAtOnce))
                """,
                new { timeMs, PositionsAtOnce }),
            stop);
    }

    /// <summary>Erases and deletes what has outlived the folder's periods.</summary>
    public (int Incidents, int Messages, int Positions) ApplyPeriods(CancellationToken stop = default)
    {
        Periods periods = database.Write(Periods.Read);
        long? wordsBeforeMs = nowMs - (periods.EraseAfterDays * DayMs);
        return (
            wordsBeforeMs is null ? 0 : EraseClosedBefore(wordsBeforeMs.Value, stop),
            wordsBeforeMs is null ? 0 : EraseMessagesBefore(wordsBeforeMs.Value, stop),
            periods.PruneAfterDays is int positions ? PruneBefore(nowMs - (positions * DayMs), stop) : 0);
    }

    private int Erase(SqliteConnection db, long id)
    {
        if (db.Execute("UPDATE incidents SET erased_ms = @nowMs WHERE id = @id AND erased_ms IS NULL", new { id, nowMs }) == 0)
        {
            return 0;
        }

        // As many spaces as there were bytes, so that SQLite writes over the row where it lies.
        db.Execute(
            """
            UPDATE incident_texts
            SET address = iif(address IS NULL, NULL, format('%*s', octet_length(address), '')),
              text = format('%*s', octet_length(text), '')
            WHERE incident_id = @id
            """,
            new { id });
        db.Query<long>("SELECT id FROM messages WHERE incident_id = @id", new { id }).AsList()
            .ForEach(message => EraseMessage(db, message));
        db.Log(nowMs, actor, "Erased the address and notes", incidentId: id);
        return 1;
    }

    /// <summary>One that is unanswered is withdrawn too, which takes it off its unit's screen.</summary>
    private int EraseMessage(SqliteConnection db, long id)
    {
        db.Execute(
            """
            UPDATE message_texts SET text = format('%*s', octet_length(text), ''),
              answers = format('%*s', octet_length(answers), '')
            WHERE id = @id
            """,
            new { id });
        return db.Execute(
            """
            UPDATE messages SET erased_ms = @nowMs,
              withdrawn_ms = coalesce(withdrawn_ms, iif(answered_ms IS NULL AND sent_ms > @nowMs - @LapseMs, @nowMs, NULL))
            WHERE id = @id AND erased_ms IS NULL
            """,
            new { id, nowMs, MessageTables.LapseMs });
    }

    private int InSlices(Func<SqliteConnection, int> slice, CancellationToken stop)
    {
        int total = 0;
        while (!stop.IsCancellationRequested && database.Write(slice) is > 0 and int count)
        {
            total += count;
            Thread.Sleep(PauseMs);
        }

        return total;
    }
}
