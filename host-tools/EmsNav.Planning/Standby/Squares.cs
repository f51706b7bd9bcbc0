using EmsNav.Compiler.Network;

namespace EmsNav.Planning.Standby;

/// <summary>Numbers the squares of a grid, whose sides have their true length at one point of the map.</summary>
internal sealed class Squares(Point trueAt, double sideMetres)
{
    private const long Row = 1_000_003;

    private readonly double _rowsPerE6 = Sphere.MetresPerE6 / sideMetres;
    private readonly double _columnsPerE6 = Sphere.MetresPerE6 * Math.Cos(trueAt.LatitudeE6 * Math.PI / 180e6) / sideMetres;

    /// <summary>A square and the eight that touch it.</summary>
    public static long[] Around(long square) =>
    [
        square - Row - 1, square - Row, square - Row + 1, square - 1, square, square + 1,
        square + Row - 1, square + Row, square + Row + 1,
    ];

    public long Of(Point point) =>
        (Row * (long)Math.Floor(point.LatitudeE6 * _rowsPerE6)) + (long)Math.Floor(point.LongitudeE6 * _columnsPerE6);
}
