using System.Globalization;
using Dapper;
using Microsoft.Data.Sqlite;

namespace EmsNav.Fleet.Events;

/// <summary>A row of the table <c>events</c>, which the database's triggers fill, with its line of the log.</summary>
internal sealed class EventRow
{
    /// <summary>The id that stands for the time before any change.</summary>
    public const string Beginning = "0";

    private const string Select =
        """
        SELECT e.*, actor, l.text, call_sign FROM events e
        LEFT JOIN dispatch_log l ON l.id = log_id LEFT JOIN units u ON u.id = e.unit_id
        """;

    public long Number { get; init; }
    public int Tag { get; init; }
    public long TimeMs { get; init; }
    public string Type { get; init; } = "";
    public string Change { get; init; } = "";
    public long? IncidentId { get; init; }
    public int? AssignmentId { get; init; }
    public long? ClosureId { get; init; }
    public long? EmergencyId { get; init; }
    public long? MessageId { get; init; }
    public long? HospitalId { get; init; }
    public string? CallSign { get; init; }
    public string? Actor { get; init; }
    public string? Text { get; init; }

    /// <summary>
    /// What clients know it by. A restored database uses its numbers again, and the random tag tells those events apart.
    /// </summary>
    public string Id => FormattableString.Invariant($"{Number}-{Tag:x8}");

    /// <summary>The number in an id, or null if it is not one of ours.</summary>
    public static long? NumberOf(string id) =>
        long.TryParse(id.Split('-')[0], NumberStyles.None, CultureInfo.InvariantCulture, out long number) ? number : null;

    /// <summary>The table is never empty.</summary>
    public static EventRow Latest(SqliteConnection db) => db.QueryFirst<EventRow>($"{Select} ORDER BY number DESC LIMIT 1");

    /// <summary>The events after one, oldest first; null if that one is not held, so that some may be missing.</summary>
    public static EventRow[]? After(SqliteConnection db, string id, int limit)
    {
        EventRow[] rows = [.. db.Query<EventRow>(
            $"{Select} WHERE number >= @number ORDER BY number LIMIT @limit + 1", new { number = NumberOf(id), limit })];
        return rows is [var known, .. var later] && (known.Id == id || (id == Beginning && known.Number == 0)) ? later : null;
    }
}
