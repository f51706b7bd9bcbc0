using System.Security.Cryptography;
using Dapper;
using EmsNav.Core.Wire;
using EmsNav.Files.Geometry;
using EmsNav.Fleet.Messages;
using EmsNav.Fleet.Store;
using EmsNav.Fleet.Units;
using Microsoft.Data.Sqlite;

namespace EmsNav.Fleet.Crews;

/// <summary>Stores control's messages and crews' answers, and chooses the one message that a unit should be showing.</summary>
internal static class MessageTables
{
    /// <summary>An older message would mislead, and might meet the next shift's crew.</summary>
    public const long LapseMs = 3_600_000;

    private const string Unanswered = "answered_ms IS NULL AND withdrawn_ms IS NULL";

    public static string[] AnswersIn(string stored) => stored.Split('\n', StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Returns the message's id. One with a place is a standby move, which replaces any that is unanswered.</summary>
    public static long SendMessage(
        this SqliteConnection db, long unitId, string text, IEnumerable<string> answers, Point? place, string actor, long nowMs)
    {
        db.Execute(
            $"""
            UPDATE messages SET withdrawn_ms = @nowMs
            WHERE @isMove AND unit_id = @unitId AND latitude_e6 NOT NULL AND {Unanswered}
            """,
            new { unitId, nowMs, isMove = place is not null });

        // Units know a message by a random number, so that no restore can repeat one.
        long id = (long)db.Prepared(
            """
            INSERT INTO messages (unit_id, number, incident_id, sent_ms, sent_by, latitude_e6, longitude_e6)
            VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7) RETURNING id
            """,
            unitId, RandomNumberGenerator.GetInt32(1, int.MaxValue), db.OpenIncidentOf(unitId), nowMs, actor,
            place?.LatitudeE6, place?.LongitudeE6).ExecuteScalar()!;
        db.Execute(
            "INSERT INTO message_texts VALUES (@id, @text, @answers)", new { id, text, answers = string.Join('\n', answers) });
        return id;
    }

    /// <summary>False if it has been answered or withdrawn already.</summary>
    public static bool WithdrawMessage(this SqliteConnection db, long id, long nowMs) =>
        db.Execute($"UPDATE messages SET withdrawn_ms = @nowMs WHERE id = @id AND {Unanswered}", new { id, nowMs }) == 1;

    /// <summary>An answer counts even if the message was withdrawn meanwhile, since the crew may be acting on it.</summary>
    public static void StoreReported(SqliteConnection db, FleetUnit unit, CrewState crew, long nowMs)
    {
        if (crew.HeldMessage != 0)
        {
            db.Run(
                "UPDATE messages SET delivered_ms = ?3 WHERE unit_id = ?1 AND number = ?2 AND delivered_ms IS NULL",
                unit.Id, crew.HeldMessage, nowMs);
        }

        object? id = crew.AnsweredMessage == 0 ? null : db.Prepared(
            """
            UPDATE messages SET delivered_ms = coalesce(delivered_ms, ?3), answered_ms = ?3, answer = ?4
            WHERE unit_id = ?1 AND number = ?2 AND answered_ms IS NULL RETURNING id
            """,
            unit.Id, crew.AnsweredMessage, nowMs, crew.Answer).ExecuteScalar();
        if (id is long answered)
        {
            db.Log(
                nowMs, unit.CallSign, $"Answered message {answered}", CrewMessage.Require(db, answered, nowMs).IncidentId,
                unitId: unit.Id);
        }
    }

    /// <summary>
    /// The next message for a unit that shows none, or the withdrawal of the one that it shows. One that a restore has lost
    /// stays until the crew answers it.
    /// </summary>
    public static byte[] NewsFor(SqliteConnection db, long unitId, CrewState crew, long nowMs)
    {
        if (crew.HeldMessage != 0)
        {
            bool isOver = db.Prepared(
                $"SELECT 1 FROM messages WHERE unit_id = ?1 AND number = ?2 AND NOT ({Unanswered} AND sent_ms > ?3)",
                unitId, crew.HeldMessage, nowMs - LapseMs).ExecuteScalar() is not null;
            return isOver ? ReceiptFields.Field(Fields.MessageWithdrawn, ReceiptFields.Numbers(crew.HeldMessage)) : [];
        }

        using SqliteDataReader row = db.Prepared(
            $"""
            SELECT number, sent_ms, text, answers, latitude_e6 NOT NULL, coalesce(latitude_e6, 0), coalesce(longitude_e6, 0)
            FROM messages m JOIN message_texts t ON t.id = m.id
            WHERE unit_id = ?1 AND {Unanswered} AND sent_ms > ?2 ORDER BY m.id LIMIT 1
            """,
            unitId, nowMs - LapseMs).ExecuteReader();
        return !row.Read() ? [] : CrewFields.Of(new ControlMessage
        {
            Number = row.GetInt32(0),
            SentMilliseconds = row.GetInt64(1),
            Text = row.GetString(2),
            Answers = AnswersIn(row.GetString(3)),
            IsMove = row.GetBoolean(4),
            LatitudeE6 = row.GetInt32(5),
            LongitudeE6 = row.GetInt32(6),
        });
    }
}
