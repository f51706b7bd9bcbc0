using Dapper;
using EmsNav.Files.Geometry;
using EmsNav.Roads.Geometry;
using Microsoft.Data.Sqlite;

namespace EmsNav.Fleet.Dispatch;

/// <summary>Finds the open incidents that a call may repeat, without comparing every call with every other.</summary>
internal sealed class OpenCalls
{
    private const double SamePlaceMetres = 100;

    /// <summary>The height of a strip of the map, which is a little more than that.</summary>
    private const int StripE6 = 1000;

    private readonly ILookup<int, (long Id, int LatitudeE6, int LongitudeE6)> _byStrip;

    /// <summary>Reads those that are as far north as some places, or nearly.</summary>
    public OpenCalls(SqliteConnection db, Point[] places)
    {
        IEnumerable<(long Id, int LatitudeE6, int LongitudeE6)> calls = places is [] ? [] : db.Query<(long, int, int)>(
            """
            SELECT id, latitude_e6, longitude_e6 FROM incidents WHERE closed_ms IS NULL AND latitude_e6 BETWEEN @south AND @north
            """,
            new { south = places.Min(at => at.LatitudeE6) - StripE6, north = places.Max(at => at.LatitudeE6) + StripE6 });
        _byStrip = calls.ToLookup(call => call.LatitudeE6 / StripE6);
    }

    /// <summary>The ids, in order, of those near one of the places that were raised before an incident.</summary>
    public long[] Before(long id, Point place) =>
    [
        .. Enumerable.Range((place.LatitudeE6 / StripE6) - 1, 3).SelectMany(strip => _byStrip[strip])
            .Where(call => call.Id < id && Sphere.Metres(new(call.LatitudeE6, call.LongitudeE6), place) <= SamePlaceMetres)
            .Select(call => call.Id).Order(),
    ];
}
