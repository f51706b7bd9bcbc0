using System.ComponentModel;
using Dapper;
using Microsoft.Data.Sqlite;

namespace EmsNav.Fleet.Dispatch;

/// <summary>The lesser call that a unit has, and would have to leave.</summary>
internal sealed record LesserCall(long IncidentId, string Reference, string Category)
{
    /// <summary>
    /// By call sign, the units' calls that are less urgent than some priority. Nothing is lesser than a call with no category,
    /// and such a call is lesser than none.
    /// </summary>
    public static Dictionary<string, LesserCall> Than(SqliteConnection db, int? priority, long? except) =>
        priority is null ? [] : db.Query<(string Callsign, long Id, string Reference, string Category)>(
            """
            SELECT call_sign, i.id, reference, category
            FROM assignments JOIN incidents i ON i.id = incident_id JOIN units u ON u.id = unit_id
            WHERE clear_ms IS NULL AND cancelled_ms IS NULL AND priority > @priority AND i.id IS NOT @except
            """,
            new { priority, except })
        .ToDictionary(row => row.Callsign, row => new LesserCall(row.Id, row.Reference, row.Category));
}

/// <summary>What came of diverting a unit.</summary>
internal sealed record Diversion(
    [property: Description("The unit's new job.")] Assignment Assignment,
    [property: Description("The call that it left, which waits again unless it has another crew.")] Incident Left,
    [property: Description("The best unit for that call now. It is only offered, not sent. Null if none can be timed.")]
    UnitEta? NextBest);
