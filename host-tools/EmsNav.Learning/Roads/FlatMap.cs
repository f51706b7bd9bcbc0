using System.Numerics;
using EmsNav.Compiler.Network;

namespace EmsNav.Learning.Roads;

/// <summary>A flat map around an origin, in metres east and north.</summary>
internal sealed class FlatMap(Point origin)
{
    private readonly double _eastPerE6 = Sphere.MetresPerE6 * Math.Cos(double.DegreesToRadians(origin.LatitudeE6 / 1e6));

    public Point Origin => origin;

    /// <summary>The column and row of the square of that size in which a place lies.</summary>
    public static (int Column, int Row) Square(Vector2 place, float metres) =>
        ((int)MathF.Floor(place.X / metres), (int)MathF.Floor(place.Y / metres));

    /// <summary>The unit vector of a heading.</summary>
    public static Vector2 Towards(float degrees) => new(float.SinPi(degrees / 180), float.CosPi(degrees / 180));

    public Vector2 Of(Point point) => new(
        (float)((point.LongitudeE6 - origin.LongitudeE6) * _eastPerE6),
        (float)((point.LatitudeE6 - origin.LatitudeE6) * Sphere.MetresPerE6));
}
