using System.Globalization;
using System.Numerics;

namespace EmsNav.Files.Values;

/// <summary>A transverse Mercator grid of eastings and northings: the British National Grid or a UTM zone.</summary>
/// <param name="RadiusMetres">The ellipsoid's, at the equator.</param>
/// <param name="Flattening">The ellipsoid's.</param>
/// <param name="Scale">On the central meridian.</param>
/// <param name="Origin">The true origin, in degrees.</param>
/// <param name="FalseOrigin">The true origin's grid position.</param>
/// <param name="IsOsgb36">Its datum is OSGB36, where the others' is within a metre of WGS 84.</param>
public sealed record MapGrid(
    double RadiusMetres, double Flattening, double Scale, (double Latitude, double Longitude) Origin,
    (double Northing, double Easting) FalseOrigin, bool IsOsgb36 = false)
{
    private const double Wgs84RadiusMetres = 6_378_137;
    private const double Wgs84Flattening = 1 / 298.257223563;

    /// <summary>The grid with an EPSG code such as EPSG:27700, or null.</summary>
    public static MapGrid? Named(string name)
    {
        string digits = name.StartsWith("EPSG:", StringComparison.OrdinalIgnoreCase) ? name[5..] : name;
        return !int.TryParse(digits, CultureInfo.InvariantCulture, out int code) ? null : code switch
        {
            27700 => new MapGrid(6_377_563.396, 1 / 299.3249646, 0.9996012717, (49, -2), (-100_000, 400_000), IsOsgb36: true),
            (>= 32601 and <= 32660) or (>= 25828 and <= 25838) => Utm(code % 100, 0),
            >= 32701 and <= 32760 => Utm(code % 100, 10_000_000),
            _ => null,
        };
    }

    /// <summary>WGS 84 degrees, by Krüger's series in the third flattening.</summary>
    public (double Latitude, double Longitude) ToDegrees(double northing, double easting)
    {
        double n = Flattening / (2 - Flattening), n2 = n * n, n3 = n2 * n;
        double metresPerRadian = Scale * RadiusMetres / (1 + n) * (1 + (n2 / 4));
        double originArc = Series(
            double.DegreesToRadians(Origin.Latitude), (-1.5 * n) + (9 * n3 / 16), 15 * n2 / 16, -35 * n3 / 48).Real;
        Complex sphere = Series(
            originArc + (new Complex(northing - FalseOrigin.Northing, easting - FalseOrigin.Easting) / metresPerRadian),
            (-n / 2) + (2 * n2 / 3) - (37 * n3 / 96), (-n2 / 48) - (n3 / 15), -17 * n3 / 480);
        double latitude = Series(
            Math.Asin(Math.Sin(sphere.Real) / Math.Cosh(sphere.Imaginary)),
            (2 * n) - (2 * n2 / 3) - (2 * n3), (7 * n2 / 3) - (8 * n3 / 5), 56 * n3 / 15).Real;
        double longitude =
            double.DegreesToRadians(Origin.Longitude) + Math.Atan2(Math.Sinh(sphere.Imaginary), Math.Cos(sphere.Real));
        (latitude, longitude) = IsOsgb36 ? FromOsgb36(latitude, longitude) : (latitude, longitude);
        return (double.RadiansToDegrees(latitude), Math.IEEERemainder(double.RadiansToDegrees(longitude), 360));
    }

    private static MapGrid Utm(int zone, double falseNorthing) =>
        new(Wgs84RadiusMetres, Wgs84Flattening, 0.9996, (0, (zone * 6) - 183), (falseNorthing, 500_000));

    private static Complex Series(Complex angle, double first, double second, double third) =>
        angle + (first * Complex.Sin(2 * angle)) + (second * Complex.Sin(4 * angle)) + (third * Complex.Sin(6 * angle));

    /// <summary>The seven-parameter Helmert transformation EPSG:1314, which is good to a few metres. Radians.</summary>
    private (double, double) FromOsgb36(double latitude, double longitude)
    {
        const double Second = Math.PI / 180 / 3600, Stretch = 1 - 20.489e-6;
        const double AboutX = 0.15 * Second, AboutY = 0.247 * Second, AboutZ = 0.842 * Second;
        double squared = Flattening * (2 - Flattening);
        double normal = RadiusMetres / Math.Sqrt(1 - (squared * Math.Pow(Math.Sin(latitude), 2)));
        double x = normal * Math.Cos(latitude) * Math.Cos(longitude), y = normal * Math.Cos(latitude) * Math.Sin(longitude);
        double z = normal * (1 - squared) * Math.Sin(latitude);
        (x, y, z) = (
            446.448 + (Stretch * x) - (AboutZ * y) + (AboutY * z),
            -125.157 + (AboutZ * x) + (Stretch * y) - (AboutX * z),
            542.06 - (AboutY * x) + (AboutX * y) + (Stretch * z));

        // Exact on the ellipsoid's surface, and a point 50 m off it moves by 0.2 m.
        return (Math.Atan2(z, double.Hypot(x, y) * Math.Pow(1 - Wgs84Flattening, 2)), Math.Atan2(y, x));
    }
}
