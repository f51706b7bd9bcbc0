using EmsNav.Tests.Support;

namespace EmsNav.Tests.Shifts.World;

/// <summary>A tiny town. Every call and vehicle is on its winding main road, so a place is a distance along that.</summary>
internal static class ShiftTown
{
    public const int RoadMetres = (CornerCount - 1) * LegMetres;

    private const int LegMetres = 300;
    private const int CornerCount = 5;
    private const string Corners = "abcde";

    private static readonly AsciiMap Map = new AsciiMap(
        """
        a--b-s
           |
           |
        h--c--d-f
              |
              |
              e
        """, metresPerCell: 100)
        .Way("abs", "name=High Street").Way("bc", "name=Church Lane").Way("hcdf", "name=Mill Road").Way("de", "name=The Quay")
        .Node('h', "amenity=hospital", "emergency=yes", "name=Town Infirmary")
        .Node('e', "amenity=hospital", "emergency=yes", "name=Quay General")
        .Node('s', "emergency=ambulance_station", "name=Base");

    public static readonly byte[] Graph = new TestGraph(Map).Bytes;

    /// <summary>The place so far along the road, and the way that the road runs there.</summary>
    public static (double Lat, double Lon, int HeadingDegrees) At(int metres)
    {
        int leg = Math.Min(metres / LegMetres, CornerCount - 2);
        double share = (double)(metres - (leg * LegMetres)) / LegMetres;
        (var from, var to) = (Map[Corners[leg]], Map[Corners[leg + 1]]);
        return (
            Math.Round(double.Lerp(from.LatitudeE6, to.LatitudeE6, share)) / 1e6,
            Math.Round(double.Lerp(from.LongitudeE6, to.LongitudeE6, share)) / 1e6,
            from.LatitudeE6 == to.LatitudeE6 ? 90 : 180);
    }
}
