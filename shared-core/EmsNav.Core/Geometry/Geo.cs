namespace EmsNav.Core.Geometry;

/// <summary>Integer geometry on a locally flat Earth. Angles of position are in millionths of a degree (E6).</summary>
/// <remarks>
/// Distances are good to 0.1% over a city. The unit has no fast floating point, and its Math is single precision.
/// </remarks>
internal static class Geo
{
    /// <summary>Stands for "no heading" wherever a heading in degrees is passed.</summary>
    public const int NoHeading = -1;

    /// <summary>Decimetres in one E6 of latitude, times 65,536.</summary>
    public const int DecimetresPerE6Q16 = 72873;

    /// <summary>The cosine of any angle, times 32,768. At a latitude, it turns E6 of longitude into E6 of latitude.</summary>
    public static int CosineQ15(int angleE6)
    {
        int angle = (angleE6 < 0 ? -angleE6 : angleE6) % 360_000_000;
        if (angle > 180_000_000)
        {
            angle = 360_000_000 - angle;
        }

        bool negative = angle > 90_000_000;
        const long One = 1L << 30;
        long radians = (negative ? 180_000_000 - angle : angle) * 18_740_330L / 1_000_000;
        long square = (radians * radians) >> 30;
        long series = One - (square / 56);
        series = One - (((square * series) >> 30) / 30);
        series = One - (((square * series) >> 30) / 12);
        series = One - (((square * series) >> 30) / 2);
        int cosine = (int)((series + (1 << 14)) >> 15);
        return negative ? -cosine : cosine;
    }

    /// <summary>The northward part of a unit vector on a heading, times 32,768.</summary>
    public static int NorthQ15(int headingDegrees) => CosineQ15(headingDegrees % 360 * 1_000_000);

    /// <summary>The eastward part of a unit vector on a heading, times 32,768.</summary>
    public static int EastQ15(int headingDegrees) => CosineQ15(((headingDegrees % 360) - 90) * 1_000_000);

    /// <summary>The length of a vector, to the nearest whole number or the one beside it.</summary>
    public static int Hypotenuse(int x, int y)
    {
        long a = x < 0 ? -x : x;
        long b = y < 0 ? -y : y;
        if (a == 0 || b == 0)
        {
            return (int)(a + b);
        }

        long square = (a * a) + (b * b);
        long root = a > b ? a + ((b * 3) >> 3) : b + ((a * 3) >> 3);
        root = (root + (square / root)) >> 1;
        return (int)((root + (square / root) + 1) >> 1);
    }

    public static int E6ToDecimetres(int latitudeE6) => (int)((((long)latitudeE6 * DecimetresPerE6Q16) + 32768) >> 16);

    public static int DecimetresToE6(int decimetres) => (int)(((long)decimetres << 16) / DecimetresPerE6Q16);

    public static int DistanceDecimetres(int fromLatitudeE6, int fromLongitudeE6, int toLatitudeE6, int toLongitudeE6)
    {
        int east = (int)(((long)(toLongitudeE6 - fromLongitudeE6) * CosineQ15((fromLatitudeE6 + toLatitudeE6) / 2)) >> 15);
        return E6ToDecimetres(Hypotenuse(east, toLatitudeE6 - fromLatitudeE6));
    }

    /// <summary>Degrees clockwise from north, 0 to 359, from one position to another.</summary>
    public static int Bearing(int fromLatitudeE6, int fromLongitudeE6, int toLatitudeE6, int toLongitudeE6) =>
        Bearing((int)(((long)(toLongitudeE6 - fromLongitudeE6) * CosineQ15(fromLatitudeE6)) >> 15),
            toLatitudeE6 - fromLatitudeE6);

    /// <summary>Degrees clockwise from north, 0 to 359, of a vector; within one degree.</summary>
    public static int Bearing(int east, int north)
    {
        long x = east < 0 ? -east : east;
        long y = north < 0 ? -north : north;
        if (x == 0 && y == 0)
        {
            return 0;
        }

        // For z in 0..1, atan z is close to 45z + 15.6z(1 - z) degrees.
        int ratio = (int)(x < y ? (x << 10) / y : (y << 10) / x);
        int octant = ((450 * ratio) + ((156 * ratio * (1024 - ratio)) >> 10) + 5120) / 10240;
        int degrees = x < y ? octant : 90 - octant;
        if (north < 0)
        {
            degrees = 180 - degrees;
        }

        return east < 0 ? (360 - degrees) % 360 : degrees;
    }

    /// <summary>The turn from one bearing (0 to 360) to another: -180 to 179, positive to the right.</summary>
    public static int TurnDegrees(int fromBearing, int toBearing) => ((toBearing - fromBearing + 540) % 360) - 180;
}
