using System.ComponentModel;
using Dapper;
using EmsNav.Core.Wire;
using EmsNav.Fleet.Dispatch;
using EmsNav.Fleet.Hosting;
using EmsNav.Fleet.Messages;
using EmsNav.Fleet.Store;
using EmsNav.Fleet.Units;
using Microsoft.Data.Sqlite;

namespace EmsNav.Fleet.Crews;

/// <summary>A crew's call for help. It is open until a dispatcher takes it, whatever its unit says or does meanwhile.</summary>
internal sealed record Emergency(
    long Id, string Callsign, DateTime RaisedAt,
    [property: Description("When it reached the server, which is later than it was raised if the unit was out of contact.")]
    DateTime HeardAt,
    [property: Description("The unit's last position at that time.")] double? Lat, double? Lon,
    DateTime? TakenAt, string? TakenBy)
{
    /// <summary>The emergencies that meet a condition on <c>e</c>, newest first.</summary>
    public static Emergency[] Where(SqliteConnection db, string condition, object? values = null, int limit = int.MaxValue) =>
    [
        .. db.Query<Row>(
            $"""
            SELECT e.*, call_sign FROM emergencies e JOIN units u ON u.id = unit_id
            WHERE {condition} ORDER BY e.id DESC LIMIT {limit}
            """,
            values)
            .Select(row => new Emergency(
                row.Id, row.CallSign, Times.At(row.RaisedMs), Times.At(row.HeardMs), row.LatitudeE6 / 1e6, row.LongitudeE6 / 1e6,
                Times.At(row.TakenMs), row.TakenBy)),
    ];

    /// <summary>A unit has at most one.</summary>
    public static Emergency[] Open(SqliteConnection db) =>
        Where(db, "e.id IN (SELECT id FROM emergencies WHERE taken_ms IS NULL)");

    public static Emergency Require(SqliteConnection db, long id) =>
        Where(db, "e.id = @id", new { id }).SingleOrDefault() ?? throw RefusalException.Missing($"There is no emergency {id}.");

    public static Emergency Take(Change change, long id)
    {
        Emergency emergency = Require(change.Db, id);
        if (emergency.TakenBy is string taker)
        {
            throw RefusalException.Conflict($"{taker} has already taken the emergency of {emergency.Callsign}.");
        }

        long unitId = change.Db.ExecuteScalar<long>(
            "UPDATE emergencies SET taken_ms = @NowMs, taken_by = @Actor WHERE id = @id RETURNING unit_id",
            new { id, change.NowMs, change.Actor });
        change.Log($"Took the emergency of {emergency.Callsign}", unitId: unitId);
        return Require(change.Db, id);
    }

    /// <summary>Raises what a report names, unless it is known. A crew that raises an open one again only renumbers it.</summary>
    public static void StoreReported(SqliteConnection db, FleetUnit unit, Contact contact)
    {
        CrewState crew = contact.State.Crew;
        if (crew.Emergency == 0 || IsTaken(db, unit.Id, crew.Emergency) is not null)
        {
            return;
        }

        bool isRepeat =
            db.Run("UPDATE emergencies SET number = ?2 WHERE unit_id = ?1 AND taken_ms IS NULL", unit.Id, crew.Emergency) > 0;
        if (!isRepeat)
        {
            db.Run(
                """
                INSERT INTO emergencies (unit_id, number, raised_ms, heard_ms, latitude_e6, longitude_e6)
                VALUES (?1, ?2, ?3, ?4, ?5, ?6)
                """,
                unit.Id, crew.Emergency, JobTables.TimeOfPress(crew.EmergencyMilliseconds, contact.TimeMs), contact.TimeMs,
                contact.Position?.LatitudeE6, contact.Position?.LongitudeE6);
        }

        db.Log(
            contact.TimeMs, unit.CallSign, isRepeat ? "Raised the emergency again" : "Raised an emergency",
            db.OpenIncidentOf(unit.Id), unitId: unit.Id);
    }

    /// <summary>The field for a unit whose emergency has been taken, or nothing.</summary>
    public static byte[] NewsFor(SqliteConnection db, long unitId, CrewState crew) =>
        crew.Emergency != 0 && IsTaken(db, unitId, crew.Emergency) == true
            ? ReceiptFields.Field(Fields.EmergencyTaken, ReceiptFields.Numbers(crew.Emergency))
            : [];

    /// <summary>Null if it is unknown.</summary>
    private static bool? IsTaken(SqliteConnection db, long unitId, int number) =>
        db.Prepared("SELECT taken_ms NOT NULL FROM emergencies WHERE unit_id = ?1 AND number = ?2", unitId, number)
            .ExecuteScalar() is long isTaken ? isTaken != 0 : null;

    private sealed class Row
    {
        public long Id { get; init; }
        public string CallSign { get; init; } = "";
        public long RaisedMs { get; init; }
        public long HeardMs { get; init; }
        public int? LatitudeE6 { get; init; }
        public int? LongitudeE6 { get; init; }
        public long? TakenMs { get; init; }
        public string? TakenBy { get; init; }
    }
}
