using EmsNav.Core.Routing;
using EmsNav.Core.Wire;
using EmsNav.Fleet.Store;
using Microsoft.Data.Sqlite;

namespace EmsNav.Fleet.Units;

/// <summary>A unit's open assignment.</summary>
/// <param name="Job">As the unit is to be sent it.</param>
/// <param name="MayBeOver">Whether the unit has ever shown that it held the job, or a later one.</param>
/// <param name="IsUnconfirmed">It was open in a restored backup, and may since have been finished.</param>
/// <param name="IsAsRestored">It comes from a backup and nobody has edited it since, so the unit may have later notes.</param>
internal sealed record OpenJob(Job Job, bool MayBeOver, bool IsUnconfirmed, bool IsAsRestored)
{
    /// <summary>The value of <c>is_unconfirmed</c> once the unit is known to have had a later job.</summary>
    public const string Overtaken = "2";

    public static OpenJob? Of(SqliteConnection db, long unitId)
    {
        using SqliteDataReader row = db.Prepared(
            $"""
            SELECT a.id, latitude_e6, longitude_e6, reference, address, text, assigned_ms, revision,
              delivered_ms NOT NULL OR is_unconfirmed = {Overtaken}, is_unconfirmed, restored_revision IS revision,
              coalesce(door_latitude_e6, latitude_e6), coalesce(door_longitude_e6, longitude_e6), heading,
              coalesce(category, ''), coalesce(priority, 0)
            FROM assignments a JOIN worded_incidents i ON i.id = incident_id
            WHERE unit_id = ?1 AND clear_ms IS NULL AND cancelled_ms IS NULL
            """,
            unitId).ExecuteReader();
        if (!row.Read())
        {
            return null;
        }

        string address = row.GetString(4), notes = row.GetString(5);
        var job = new Job(row.GetInt32(0), row.GetInt32(1), row.GetInt32(2), row.GetString(3), Job.Join(address, notes))
        {
            Address = address,
            Notes = notes,
            AssignedMilliseconds = row.GetInt64(6),
            Revision = row.GetInt64(7),
            DoorLatitudeE6 = row.GetInt32(11),
            DoorLongitudeE6 = row.GetInt32(12),
            HeadingDegrees = row.IsDBNull(13) ? Router.NoHeading : row.GetInt32(13),
            Category = row.GetString(14),
            Priority = row.GetInt32(15),
        };
        return new OpenJob(job, row.GetBoolean(8), row.GetBoolean(9), row.GetBoolean(10));
    }
}
