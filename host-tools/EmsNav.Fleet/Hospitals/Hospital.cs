using System.ComponentModel;
using Dapper;
using EmsNav.Files.Geometry;
using EmsNav.Fleet.Dispatch;
using EmsNav.Fleet.Hosting;
using EmsNav.Roads.Geometry;
using Microsoft.Data.Sqlite;

namespace EmsNav.Fleet.Hospitals;

/// <summary>A unit that is on its way to a hospital, or is there and has yet to clear.</summary>
internal sealed record InboundUnit(string Callsign, long? IncidentId, DateTime? EtaAt, DateTime? ArrivedAt);

/// <summary>The hospital that a job's crew chose. It has no id or name if it is not in the server's list.</summary>
internal sealed record ChosenHospital(long? Id, string Name, double Lat, double Lon, DateTime? ArrivedAt);

/// <summary>One door of a hospital, from the service's own list or else the graph's.</summary>
internal sealed record Hospital(
    long Id, string Name, double Lat, double Lon,
    [property: Description("False if the map does not say.")] bool TakesEmergencies, bool IsReceiving,
    [property: Description("For dispatchers. Crews are not sent it, and it is never erased.")] string Note,
    DateTime? ChangedAt, string? ChangedBy)
{
    /// <summary>Another graph may put a hospital's door this far from where the server's does.</summary>
    public const int SameDoorMetres = 400;

    [Description("Filled in by the routes under /hospitals.")]
    public InboundUnit[] Inbound { get; init; } = [];

    /// <summary>In order of name.</summary>
    public static Hospital[] All(SqliteConnection db) => Where(db, "TRUE");

    public static Hospital Require(SqliteConnection db, long id) =>
        Where(db, "id = @id", new { id }).SingleOrDefault() ?? throw RefusalException.Missing($"There is no hospital {id}.");

    /// <summary>The one of some hospitals that is at a place, or null.</summary>
    public static Hospital? At(IEnumerable<Hospital> hospitals, Point place) =>
        hospitals.MinBy(hospital => Sphere.Metres(hospital.Door(), place)) is Hospital nearest
        && Sphere.Metres(nearest.Door(), place) <= SameDoorMetres
            ? nearest
            : null;

    public Point Door() => Input.Place(Lat, Lon);

    private static Hospital[] Where(SqliteConnection db, string condition, object? values = null) =>
    [
        .. db.Query<Row>($"SELECT * FROM hospitals WHERE {condition} ORDER BY name, id", values).Select(row => new Hospital(
            row.Id, row.Name, row.LatitudeE6 / 1e6, row.LongitudeE6 / 1e6, row.TakesEmergencies, row.IsReceiving, row.Note,
            Times.At(row.ChangedMs), row.ChangedBy)),
    ];

    private sealed class Row
    {
        public long Id { get; init; }
        public string Name { get; init; } = "";
        public int LatitudeE6 { get; init; }
        public int LongitudeE6 { get; init; }
        public bool TakesEmergencies { get; init; }
        public bool IsReceiving { get; init; }
        public string Note { get; init; } = "";
        public long? ChangedMs { get; init; }
        public string? ChangedBy { get; init; }
    }
}
