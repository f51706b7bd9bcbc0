using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace EmsNav.Compiler.Shortlists;

/// <summary>
/// A square of the map, in E6, and a measure of distance in E6 of latitude. That is never more than the unit measures from a
/// position in the square, since it scales longitude as at the square's narrowest.
/// </summary>
internal readonly record struct Square(long South, long West, long Height, long Width)
{
    /// <summary>So many pieces are measured at once, so their distances need room for that many more.</summary>
    public const int Lanes = 4;

    /// <summary>More than the error of the unit's cosine.</summary>
    private const double CosineError = 1e-4;

    private readonly double _cosine = Math.Max(0, double.CosPi(
        Math.Min(90e6, Math.Max(Math.Abs(South), Math.Abs(South + Height))) / 180e6) - CosineError);

    /// <summary>From the middle to a corner.</summary>
    public double Reach => double.Hypot(Height, Width * _cosine) / 2;

    /// <summary>Numbered from 0: south-west, south-east, north-west, north-east.</summary>
    public Square Quarter(int number) =>
        new(South + (number / 2 * Height / 2), West + (number % 2 * Width / 2), Height / 2, Width / 2);

    /// <summary>From the middle to each piece of road, as <c>Segment.Nearest</c> finds it. This is the hot loop.</summary>
    public void Measure(ReadOnlySpan<CellPiece> pieces, Span<float> distances)
    {
        Vector256<double> latitude = Vector256.Create((double)(South + (Height / 2)));
        Vector256<double> longitude = Vector256.Create((double)(West + (Width / 2)));
        for (int i = 0, last = pieces.Length - 1; i <= last; i += Lanes)
        {
            ref readonly CellPiece a = ref pieces[i], b = ref pieces[Math.Min(i + 1, last)];
            ref readonly CellPiece c = ref pieces[Math.Min(i + 2, last)], d = ref pieces[Math.Min(i + 3, last)];
            Vector256<double> x =
                (Four(a.From.LongitudeE6, b.From.LongitudeE6, c.From.LongitudeE6, d.From.LongitudeE6) - longitude) * _cosine;
            Vector256<double> dx =
                ((Four(a.To.LongitudeE6, b.To.LongitudeE6, c.To.LongitudeE6, d.To.LongitudeE6) - longitude) * _cosine) - x;
            Vector256<double> y = Four(a.From.LatitudeE6, b.From.LatitudeE6, c.From.LatitudeE6, d.From.LatitudeE6) - latitude;
            Vector256<double> dy = Four(a.To.LatitudeE6, b.To.LatitudeE6, c.To.LatitudeE6, d.To.LatitudeE6) - latitude - y;

            // A piece of no length gives 0 / 0, which is not greater than 0.
            Vector256<double> share = -((x * dx) + (y * dy)) / ((dx * dx) + (dy * dy));
            share = Vector256.MinNative(share & Vector256.GreaterThan(share, Vector256<double>.Zero), Vector256<double>.One);
            (x, y) = (x + (share * dx), y + (share * dy));
            Vector256<double> distance = Vector256.Sqrt((x * x) + (y * y));
            Vector128.Narrow(distance.GetLower(), distance.GetUpper()).CopyTo(distances[i..]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Four(int a, int b, int c, int d) =>
        Avx.IsSupported ? Avx.ConvertToVector256Double(Vector128.Create(a, b, c, d)) : Vector256.Create((double)a, b, c, d);
}
