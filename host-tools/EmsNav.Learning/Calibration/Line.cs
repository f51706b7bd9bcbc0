using MathNet.Numerics;

namespace EmsNav.Learning.Calibration;

/// <summary>A straight line from some positive measure of a trip to its seconds, which never gives less than none.</summary>
internal readonly record struct Line(double Factor, double OffsetSeconds)
{
    public double At(double measure) => Math.Max(0, (Factor * measure) + OffsetSeconds);

    public static Line LeastSquares((double Measure, double Seconds)[] points)
    {
        if (points.DistinctBy(point => point.Measure).Count() < 2)
        {
            return LeastAbsolute(points);
        }

        (double offset, double factor) = Fit.Line(
            [.. points.Select(point => point.Measure)], [.. points.Select(point => point.Seconds)]);
        return new Line(factor, offset);
    }

    /// <summary>The line with the least sum of absolute errors, which a few very slow trips do not pull.</summary>
    /// <param name="points">With none, the measure is taken for the seconds.</param>
    /// <param name="offsetPrice">
    /// What each second of offset adds to that sum, so that one is used only where it earns its place.
    /// </param>
    public static Line LeastAbsolute((double Measure, double Seconds)[] points, double offsetPrice = 1e-3)
    {
        if (points.Length == 0)
        {
            return new Line(1, 0);
        }

        // For a given offset the best factor is a weighted median, and the error that is left is convex in the offset.
        Line With(double offset)
        {
            double half = points.Sum(point => point.Measure) / 2;
            (double measure, double seconds) = points.OrderBy(point => (point.Seconds - offset) / point.Measure)
                .First(point => (half -= point.Measure) <= 0);
            return new Line((seconds - offset) / measure, offset);
        }

        double Error(Line line) =>
            points.Sum(point => Math.Abs((line.Factor * point.Measure) + line.OffsetSeconds - point.Seconds))
            + (offsetPrice * Math.Abs(line.OffsetSeconds));
        (double low, double high) = (-1800, 1800);
        while (high - low > 0.02)
        {
            double middle = (low + high) / 2;
            (low, high) = Error(With(middle - 0.005)) < Error(With(middle + 0.005)) ? (low, middle) : (middle, high);
        }

        return With(Math.Round((low + high) / 2, 1) + 0.0);
    }
}
