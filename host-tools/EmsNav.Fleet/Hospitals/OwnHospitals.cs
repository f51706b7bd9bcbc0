using EmsNav.Core.Graph;
using EmsNav.Core.Snapping;
using EmsNav.Core.Wire;
using EmsNav.Files.Geometry;
using EmsNav.Files.Input;
using EmsNav.Files.Tables;
using EmsNav.Fleet.Messages;
using EmsNav.Fleet.Routing;
using EmsNav.Roads.Graphs;

namespace EmsNav.Fleet.Hospitals;

/// <summary>A service's own list of hospitals and their doors, which takes the place of the graph's.</summary>
public sealed class OwnHospitals
{
    /// <summary>Two lines of a crew's list, with room to say that it is not receiving.</summary>
    private const int MaxNameCharacters = 40;

    /// <summary>The list leaves room for at least so many doors to be marked as not receiving.</summary>
    private const int SpareMarks = 20;

    private OwnHospitals((string Name, Point Door)[] doors) => Doors = doors;

    internal (string Name, Point Door)[] Doors { get; }

    /// <summary>Reads a table with the columns name, lat and lon, and perhaps door. Each row is one door.</summary>
    public static OwnHospitals Read(string path, TableStyle style, GraphFile? graph = null)
    {
        NearestRoads? roads = graph is null ? null : new NearestRoads(new RoadGraph(graph));
        List<(string Name, Point Door)> doors = [];
        using var table = Table.Open(path, style, "name", "lat", "lon");
        foreach (TableRow row in table)
        {
            string hospital = Excerpt.Of(row.Text("name"), int.MaxValue), door = Excerpt.Of(row.Text("door"), int.MaxValue);
            (string Name, Point Door) next = (door == "" ? hospital : $"{hospital}, {door}", row.Position("lat", "lon"));
            string? fault = hospital == "" ? "name is empty"
                : next.Name.Length > MaxNameCharacters ? $"the name and the door may have {MaxNameCharacters} characters together"
                : doors.Exists(other => other.Name == next.Name) ? $"{next.Name} is listed twice; name each of its doors"
                : doors.Exists(other => other.Door == next.Door) ? $"{next.Name} is at the very place of another door"
                : roads?.Find(next.Door, Access.All, maxMetres: Snapper.MaxTargetMetres) is []
                    ? $"{next.Name} is over 50 km from the map's roads; are lat and lon the right way round?"
                : doors.Count == byte.MaxValue || !Fits([.. doors, next])
                    ? $"a unit has room for only the {doors.Count} doors above"
                : null;
            doors.Add(fault is null ? next : throw row.Error(fault));
        }

        return doors is [] ? throw new InputException($"{path} lists no hospital.") : new OwnHospitals([.. doors]);
    }

    private static bool Fits((string Name, Point Door)[] doors) =>
        CrewFields.EncodeHospitals(doors, Enumerable.Repeat((doors[0].Door, 0), SpareMarks)).Length <= HospitalList.MaxBytes;
}
