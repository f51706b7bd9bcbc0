using Dapper;
using EmsNav.Core.Wire;
using EmsNav.Fleet.Messages;
using EmsNav.Fleet.Store;
using EmsNav.Fleet.Units;
using Microsoft.Data.Sqlite;

namespace EmsNav.Fleet.Crews;

/// <summary>A unit's availability, when the server learned of it, and who set it.</summary>
internal sealed record SetAvailability(Availability Availability, long SinceMs, string SetBy);

/// <summary>Both a crew and control can set a unit's availability. Each setting has a stamp, and the higher one wins.</summary>
internal static class Availabilities
{
    /// <summary>A stamp that no clock could give would leave control none to beat it with.</summary>
    private const long MaxStamp = CrewState.MaxStamp / 2;

    /// <summary>The units that are not available, by id.</summary>
    public static Dictionary<long, SetAvailability> Unavailable(SqliteConnection db) => db
        .Query<(long UnitId, int Availability, long SinceMs, string SetBy)>(
            "SELECT unit_id, availability, since_ms, set_by FROM availabilities WHERE availability != 0")
        .ToDictionary(row => row.UnitId, row => new SetAvailability((Availability)row.Availability, row.SinceMs, row.SetBy));

    /// <summary>
    /// Sets it for control. Even with the value unchanged, this overrules an earlier press that has yet to arrive.
    /// </summary>
    public static void Set(SqliteConnection db, FleetUnit unit, Availability availability, string actor, long nowMs) =>
        Store(db, unit, availability, Math.Max(nowMs, Read(db, unit.Id).Stamp + 1), actor, nowMs);

    public static void StoreReported(SqliteConnection db, FleetUnit unit, CrewState crew, long nowMs)
    {
        if (crew.AvailabilityStamp is > 0 and < MaxStamp && crew.AvailabilityStamp > Read(db, unit.Id).Stamp)
        {
            Store(db, unit, crew.Availability, crew.AvailabilityStamp, unit.CallSign, nowMs);
        }
    }

    /// <summary>The field for a unit that lacks the latest setting, or nothing. At one stamp, control's stands.</summary>
    public static byte[] NewsFor(SqliteConnection db, long unitId, CrewState crew)
    {
        (Availability availability, long stamp) = Read(db, unitId);
        bool isLacking = stamp > crew.AvailabilityStamp || (stamp == crew.AvailabilityStamp && availability != crew.Availability);
        return stamp != 0 && isLacking ? CrewFields.Of(availability, stamp) : [];
    }

    private static (Availability Availability, long Stamp) Read(SqliteConnection db, long unitId)
    {
        using SqliteDataReader row =
            db.Prepared("SELECT availability, stamp FROM availabilities WHERE unit_id = ?1", unitId).ExecuteReader();
        return row.Read() ? ((Availability)row.GetInt32(0), row.GetInt64(1)) : (Availability.Available, 0);
    }

    private static void Store(
        SqliteConnection db, FleetUnit unit, Availability availability, long stamp, string actor, long nowMs)
    {
        bool isChange = Read(db, unit.Id).Availability != availability;
        db.Run(
            """
            INSERT INTO availabilities VALUES (?1, ?2, ?3, ?4, ?5)
            ON CONFLICT DO UPDATE SET availability = ?2, stamp = ?3,
              since_ms = iif(?6, ?4, since_ms), set_by = iif(?6, ?5, set_by)
            """,
            unit.Id, (int)availability, stamp, nowMs, actor, isChange);
        if (isChange)
        {
            string words = availability switch
            {
                Availability.Available => "available",
                Availability.OnBreak => "on a break",
                Availability.OffDuty => "off duty",
                _ => "out of service",
            };
            db.Log(nowMs, actor, $"{unit.CallSign} is {words}", unitId: unit.Id);
        }
    }
}
