using System.Runtime.CompilerServices;
using EmsNav.Files.Geometry;
using EmsNav.Roads.Geometry;

namespace EmsNav.Compiler.Shortlists;

/// <summary>
/// A square of the map, in E6, and a measure of distance in E6 of latitude. That is never more than the unit measures from a
/// position in the square, since it scales longitude as at the square's narrowest.
/// </summary>
internal readonly record struct Square(long South, long West, long Height, long Width)
{
    /// <summary>More than the error of the unit's cosine.</summary>
    private const double CosineError = 1e-4;

    private readonly double _cosine = Math.Max(0, double.CosPi(
        Math.Min(90e6, Math.Max(Math.Abs(South), Math.Abs(South + Height))) / 180e6) - CosineError);

    /// <summary>From the middle to a corner.</summary>
    public double Reach => double.Hypot(Height, Width * _cosine) / 2;

    /// <summary>Numbered from 0: south-west, south-east, north-west, north-east.</summary>
    public Square Quarter(int number) =>
        new(South + (number / 2 * Height / 2), West + (number % 2 * Width / 2), Height / 2, Width / 2);

    /// <summary>From the middle to a straight piece of road.</summary>
    public double Distance(Point from, Point to) => Math.Sqrt(Segment.Nearest(Offset(from), Offset(to), default).Square);

    /// <summary>No more than <see cref="Distance"/>, and much quicker: to the box round the piece, along one axis.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double LeastDistance(Point from, Point to)
    {
        long latitude = South + (Height / 2), longitude = West + (Width / 2);
        long north = Outside(from.LatitudeE6 - latitude, to.LatitudeE6 - latitude);
        long east = Outside(from.LongitudeE6 - longitude, to.LongitudeE6 - longitude);
        return double.MaxNative(north, east * _cosine);
    }

    /// <summary>How far zero lies outside the range between two offsets; negative if it is inside.</summary>
    private static long Outside(long first, long second) => Math.Max(Math.Min(first, second), -Math.Max(first, second));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double X, double Y) Offset(Point point) =>
        ((point.LongitudeE6 - West - (Width / 2)) * _cosine, point.LatitudeE6 - South - (Height / 2));
}
