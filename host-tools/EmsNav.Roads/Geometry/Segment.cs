namespace EmsNav.Roads.Geometry;

/// <summary>The straight pieces of lines on a plane.</summary>
public static class Segment
{
    /// <summary>What share of the way along a segment it comes nearest to a point, and the square of that distance.</summary>
    public static (double Share, double Square) Nearest(
        (double X, double Y) from, (double X, double Y) to, (double X, double Y) point)
    {
        double dx = to.X - from.X, dy = to.Y - from.Y, x = point.X - from.X, y = point.Y - from.Y;
        double share = dx == 0 && dy == 0 ? 0 : Math.Clamp(((x * dx) + (y * dy)) / ((dx * dx) + (dy * dy)), 0, 1);
        (x, y) = (x - (share * dx), y - (share * dy));
        return (share, (x * x) + (y * y));
    }

    /// <summary>Douglas-Peucker: the indices of the points to keep, so that the rest lie within the tolerance.</summary>
    public static List<int> Simplify(ReadOnlySpan<(double X, double Y)> line, double tolerance)
    {
        List<int> kept = [0];
        Stack<int> ends = new([line.Length - 1]);
        while (ends.TryPeek(out int last))
        {
            int farthest = 0;
            double most = tolerance * tolerance;
            for (int i = kept[^1] + 1; i < last; i++)
            {
                double square = Nearest(line[kept[^1]], line[last], line[i]).Square;
                (farthest, most) = square > most ? (i, square) : (farthest, most);
            }

            if (farthest == 0)
            {
                kept.Add(ends.Pop());
            }
            else
            {
                ends.Push(farthest);
            }
        }

        return kept;
    }
}
