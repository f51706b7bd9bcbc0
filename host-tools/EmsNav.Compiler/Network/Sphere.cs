namespace EmsNav.Compiler.Network;

/// <summary>Lengths and bearings over the short distances of a street map.</summary>
internal static class Sphere
{
    /// <summary>A millionth of a degree of latitude, on a sphere of the Earth's mean radius.</summary>
    public const double MetresPerE6 = 6_371_008.8 * Math.PI / 180e6;

    /// <summary>How far east and north <paramref name="to"/> lies, in metres.</summary>
    public static (double East, double North) Offset(Point from, Point to) =>
        (((double)to.LongitudeE6 - from.LongitudeE6) * MetresPerE6
                * Math.Cos((from.LatitudeE6 + to.LatitudeE6) * Math.PI / 360e6),
            (to.LatitudeE6 - from.LatitudeE6) * MetresPerE6);

    public static double Metres(Point from, Point to)
    {
        (double east, double north) = Offset(from, to);
        return Math.Sqrt((east * east) + (north * north));
    }

    /// <summary>Degrees clockwise from north, from -180 to 180.</summary>
    public static double Bearing(Point from, Point to)
    {
        (double east, double north) = Offset(from, to);
        return double.RadiansToDegrees(Math.Atan2(east, north));
    }

    /// <summary>The change from one bearing to another, from -180 to 180; positive is to the right.</summary>
    public static double Turn(double fromDegrees, double toDegrees) => Math.IEEERemainder(toDegrees - fromDegrees, 360);

    public static Point Between(Point from, Point to, double share) => new(
        from.LatitudeE6 + (int)Math.Round((to.LatitudeE6 - from.LatitudeE6) * share),
        from.LongitudeE6 + (int)Math.Round((to.LongitudeE6 - from.LongitudeE6) * share));
}
