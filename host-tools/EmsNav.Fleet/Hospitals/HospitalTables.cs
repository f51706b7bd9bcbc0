using Dapper;
using EmsNav.Core.Graph;
using EmsNav.Core.Wire;
using EmsNav.Files.Geometry;
using EmsNav.Fleet.Hosting;
using EmsNav.Fleet.Messages;
using EmsNav.Fleet.Store;
using EmsNav.Fleet.Units;
using EmsNav.Roads.Geometry;
using EmsNav.Roads.Travel;
using Microsoft.Data.Sqlite;

namespace EmsNav.Fleet.Hospitals;

/// <summary>Keeps the list of hospitals, and the one that each job's crew chose.</summary>
internal static class HospitalTables
{
    /// <summary>
    /// Makes the table the service's own list, or else the graph's. A hospital that is still there, by its name and about its
    /// place, keeps its id and stays marked. With neither list, the table is left as it was.
    /// </summary>
    public static int Refresh(SqliteConnection db, FleetOptions options)
    {
        (FacilityKind Kind, string Name, Point Door)[] listed;
        if (options.Hospitals is { } own)
        {
            listed = [.. own.Doors.Select(each => (FacilityKind.EmergencyHospital, each.Name, each.Door))];
        }
        else if (options.Graph is { } file)
        {
            var graph = new RoadGraph(file);
            listed = [.. graph.FacilitiesOf(FacilityKind.EmergencyHospital), .. graph.FacilitiesOf(FacilityKind.Hospital)];
        }
        else
        {
            return 0;
        }

        List<Hospital> unmatched = [.. Hospital.All(db)];
        bool isOwn = options.Hospitals is not null;
        foreach ((FacilityKind kind, string name, Point door) in listed)
        {
            var same = Hospital.At(unmatched.Where(old => old.Name == name), door);
            unmatched.RemoveAll(old => old.Id == same?.Id);
            db.Run(
                """
                INSERT INTO hospitals (id, name, latitude_e6, longitude_e6, takes_emergencies, is_own)
                  VALUES (?1, ?2, ?3, ?4, ?5, ?6)
                ON CONFLICT DO UPDATE SET latitude_e6 = ?3, longitude_e6 = ?4, takes_emergencies = ?5, is_own = ?6
                WHERE (latitude_e6, longitude_e6, takes_emergencies, is_own) != (?3, ?4, ?5, ?6)
                """,
                same?.Id, name, door.LatitudeE6, door.LongitudeE6, kind == FacilityKind.EmergencyHospital, isOwn);
        }

        return unmatched.Sum(gone => db.Run("DELETE FROM hospitals WHERE id = ?1", gone.Id));
    }

    /// <summary>
    /// The list as units are sent it. No circle of a hospital that is not receiving reaches half way to another.
    /// </summary>
    public static byte[] Encode(SqliteConnection db)
    {
        Hospital[] all = Hospital.All(db);
        int DecimetresRound(Hospital hospital) => (int)(10 * all.Where(other => other.Id != hospital.Id)
            .Select(other => Sphere.Metres(hospital.Door(), other.Door()) / 2).Append(Hospital.SameDoorMetres).Min());

        bool areOwn = db.ExecuteScalar<bool>("SELECT EXISTS (SELECT 1 FROM hospitals WHERE is_own)");
        return CrewFields.EncodeHospitals(
            areOwn ? [.. all.Select(hospital => (hospital.Name, hospital.Door()))] : [],
            all.Where(hospital => !hospital.IsReceiving).Select(hospital => (hospital.Door(), DecimetresRound(hospital))));
    }

    /// <summary>
    /// Stores the hospital that a job's progress names, and the arrival there. The last that the crew chose counts.
    /// </summary>
    public static void StoreHospital(this SqliteConnection db, FleetUnit unit, JobProgress job, long nowMs)
    {
        if (job is not { Status: CrewStatus.ToHospital, HasDestination: true })
        {
            return;
        }

        const string ItsJourney = "id = ?1 AND unit_id = ?2 AND to_hospital_ms NOT NULL";
        var door = new Point(job.DestinationLatitudeE6, job.DestinationLongitudeE6);
        object? incident = db.Prepared(
            $"""
            SELECT incident_id FROM assignments
            WHERE {ItsJourney} AND (hospital_latitude_e6, hospital_longitude_e6) IS NOT (?3, ?4)
            """,
            job.Id, unit.Id, door.LatitudeE6, door.LongitudeE6).ExecuteScalar();
        if (incident is long incidentId)
        {
            var hospital = Hospital.At(Hospital.All(db), door);
            db.Run(
                """
                UPDATE assignments SET hospital_id = ?2, hospital_name = ?3, hospital_latitude_e6 = ?4,
                  hospital_longitude_e6 = ?5, at_hospital_ms = NULL
                WHERE id = ?1
                """,
                job.Id, hospital?.Id, hospital?.Name ?? "", door.LatitudeE6, door.LongitudeE6);
            string name = hospital?.Name ?? "a hospital that is not listed";
            db.Log(nowMs, unit.CallSign, $"Going to {name}", incidentId, unitId: unit.Id);
        }

        if (job.ArrivedMilliseconds != 0)
        {
            db.Run(
                $"UPDATE assignments SET at_hospital_ms = max(to_hospital_ms, ?3) WHERE {ItsJourney} AND at_hospital_ms IS NULL",
                job.Id, unit.Id, JobTables.TimeOfPress(job.ArrivedMilliseconds, nowMs));
        }
    }
}
