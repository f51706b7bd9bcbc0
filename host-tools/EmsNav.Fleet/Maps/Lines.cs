using EmsNav.Files.Geometry;

namespace EmsNav.Fleet.Maps;

/// <summary>Geometry for drawing.</summary>
internal static class Lines
{
    /// <summary>Web Mercator, with the world from 0 to 1 eastward and southward.</summary>
    public static (double X, double Y) Project(Point point) => (
        0.5 + (point.LongitudeE6 / 360e6),
        0.5 - (Math.Atanh(Math.Sin(Math.Clamp(point.LatitudeE6, -89_000_000, 89_000_000) * Math.PI / 180e6)) / Math.Tau));

    /// <summary>The inverse of <see cref="Project"/>.</summary>
    public static (double LatitudeE6, double LongitudeE6) Unproject(double x, double y) =>
        (Math.Asin(Math.Tanh((0.5 - y) * Math.Tau)) * 180e6 / Math.PI, (x - 0.5) * 360e6);
}
