using System.ComponentModel;
using Dapper;
using EmsNav.Fleet.Hosting;
using Microsoft.Data.Sqlite;

namespace EmsNav.Fleet.Crews;

/// <summary>How far a message has got. It lapses, and leaves the screen, if it has gone unanswered for an hour.</summary>
internal enum MessageStatus { Sent, Delivered, Answered, Withdrawn, Lapsed }

/// <summary>Where a standby move sends a unit.</summary>
internal sealed record StandbyPoint(double Lat, double Lon);

/// <summary>Text that control sent to a crew, or a standby move, and the crew's answer.</summary>
internal sealed record CrewMessage(
    long Id, string Callsign,
    [property: Description("The unit's incident when this was sent. Erasing that erases this.")] long? IncidentId,
    [property: Description("Of a standby move, the name of its place.")] string Text,
    [property: Description("What the crew may answer.")] string[] Answers, MessageStatus Status, DateTime SentAt, string SentBy,
    [property: Description("When it was on the crew's screen. A unit shows one at a time, oldest first.")] DateTime? DeliveredAt,
    DateTime? AnsweredAt, string? Answer, [property: Description("Null unless it is a standby move.")] StandbyPoint? Standby,
    [property: Description("When its text and answers were erased.")] DateTime? ErasedAt)
{
    private const int MaxRecent = 200;

    private static readonly string[] MoveAnswers = ["Going", "Cannot go"];

    /// <summary>The messages that meet a condition on <c>m</c>, newest first.</summary>
    public static CrewMessage[] Where(SqliteConnection db, long nowMs, string condition, object? values, int limit) =>
    [
        .. db.Query<Row>(
            $"""
            SELECT m.*, call_sign, text, answers
            FROM messages m JOIN message_texts t ON t.id = m.id JOIN units u ON u.id = unit_id
            WHERE {condition} ORDER BY m.id DESC LIMIT {limit}
            """,
            values).Select(row => row.At(nowMs)),
    ];

    /// <summary>Those that are too young to have lapsed.</summary>
    public static CrewMessage[] Recent(SqliteConnection db, long nowMs) => Where(
        db, nowMs, "m.id IN (SELECT id FROM messages WHERE sent_ms > @sinceMs)", new { sinceMs = nowMs - MessageTables.LapseMs },
        MaxRecent);

    public static CrewMessage Require(SqliteConnection db, long id, long nowMs) =>
        Where(db, nowMs, "m.id = @id", new { id }, 1).SingleOrDefault()
        ?? throw RefusalException.Missing($"There is no message {id}.");

    private sealed class Row
    {
        public long Id { get; init; }
        public string CallSign { get; init; } = "";
        public long? IncidentId { get; init; }
        public string Text { get; init; } = "";
        public string Answers { get; init; } = "";
        public long SentMs { get; init; }
        public string SentBy { get; init; } = "";
        public long? DeliveredMs { get; init; }
        public long? AnsweredMs { get; init; }
        public int? Answer { get; init; }
        public long? WithdrawnMs { get; init; }
        public int? LatitudeE6 { get; init; }
        public int? LongitudeE6 { get; init; }
        public long? ErasedMs { get; init; }

        public CrewMessage At(long nowMs)
        {
            StandbyPoint? standby = (LatitudeE6, LongitudeE6) is (int north, int east) ? new(north / 1e6, east / 1e6) : null;
            string[] answers = standby is not null ? MoveAnswers : ErasedMs is null ? MessageTables.AnswersIn(Answers) : [];
            MessageStatus status = this switch
            {
                { AnsweredMs: not null } => MessageStatus.Answered,
                { WithdrawnMs: not null } => MessageStatus.Withdrawn,
                _ when SentMs <= nowMs - MessageTables.LapseMs => MessageStatus.Lapsed,
                { DeliveredMs: not null } => MessageStatus.Delivered,
                _ => MessageStatus.Sent,
            };
            return new CrewMessage(
                Id, CallSign, IncidentId, ErasedMs is null ? Text : "", answers, status, Times.At(SentMs), SentBy,
                Times.At(DeliveredMs), Times.At(AnsweredMs), Answer is int index ? answers.ElementAtOrDefault(index) : null,
                standby, Times.At(ErasedMs));
        }
    }
}
