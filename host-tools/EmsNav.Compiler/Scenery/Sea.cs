using EmsNav.Files.Geometry;
using EmsNav.Roads.Geometry;

namespace EmsNav.Compiler.Scenery;

/// <summary>
/// Makes an area of the sea. The map has only the coast, with the water on its right, and an extract leaves that open at both
/// ends. Each end is carried out to a frame round the map, and the frame is followed clockwise to where a coast comes in again.
/// </summary>
internal sealed class Sea
{
    private const int Sides = 4;

    private readonly Box _mapped;
    private readonly Box _frame;

    private Sea(Box mapped)
    {
        _mapped = mapped;
        int marginE6 = Math.Max(mapped.North - mapped.South, mapped.East - mapped.West) / 2;
        _frame = new Box(
            Math.Max(mapped.South - marginE6, -90_000_000), Math.Min(mapped.North + marginE6, 90_000_000),
            Math.Max(mapped.West - marginE6, -180_000_000), Math.Min(mapped.East + marginE6, 180_000_000));
    }

    /// <summary>The rings of the sea and its islands.</summary>
    public static List<List<Point>> RingsOf(List<List<Point>> coasts, Box roads)
    {
        var sea = new Sea(Box.Around([roads, Box.Around(coasts.SelectMany(coast => coast))]));
        List<List<Point>> rings = coasts.FindAll(Chains.IsClosed);
        List<List<Point>> open = [.. coasts.Except(rings).Select(coast => coast.ToList())];
        sea.BridgeGaps(open, rings);
        bool isAllIslands = open is [] && AreaOf(rings.MaxBy(ring => Math.Abs(AreaOf(ring)))!) > 0;
        return [.. rings, .. isAllIslands ? [[.. Enumerable.Range(0, Sides + 1).Select(sea.Corner)]] : sea.RoundTheFrame(open)];
    }

    /// <summary>Positive if it runs anticlockwise, as the coast of an island does.</summary>
    private static double AreaOf(List<Point> ring) => ring.Zip(
        ring.Skip(1), (from, to) => ((double)from.LongitudeE6 - to.LongitudeE6) * (from.LatitudeE6 + to.LatitudeE6)).Sum();

    /// <summary>Joins an end to a start that is nearer to it than the edge of the map is.</summary>
    private void BridgeGaps(List<List<Point>> open, List<List<Point>> rings)
    {
        foreach (List<Point> coast in open.ToArray().Where(open.Contains))
        {
            while (open.Contains(coast) && open.MinBy(other => Sphere.Metres(coast[^1], other[0])) is { } next
                && Sphere.Metres(coast[^1], next[0]) < NearestSide(coast[^1]).Metres)
            {
                open.Remove(next);
                coast.AddRange(next == coast ? [coast[0]] : next);
                rings.AddRange(next == coast ? [coast] : []);
            }
        }
    }

    private List<List<Point>> RoundTheFrame(List<List<Point>> open)
    {
        List<List<Point>> rings = [];
        while (open is [var first, ..])
        {
            List<Point> ring = [];
            List<Point> coast = first;
            do
            {
                (Point exit, double leftAt) = OnFrame(coast[^1]);
                ring.AddRange([OnFrame(coast[0]).Point, .. coast, exit]);
                double Clockwise(List<Point> other) => (OnFrame(other[0]).Turn - leftAt + Sides) % Sides;
                coast = open.MinBy(Clockwise)!;
                for (int corner = (int)leftAt + 1; corner < leftAt + Clockwise(coast); corner++)
                {
                    ring.Add(Corner(corner));
                }

                open.Remove(coast);
            }
            while (coast != first);

            rings.Add([.. ring, ring[0]]);
        }

        return rings;
    }

    /// <summary>Clockwise from the north-west.</summary>
    private Point Corner(int number) =>
        new(number % Sides < 2 ? _frame.North : _frame.South, number % Sides is 1 or 2 ? _frame.East : _frame.West);

    /// <summary>Sides are numbered clockwise from the north.</summary>
    private (int Side, double Metres) NearestSide(Point point) => ((Point[])
        [
            point with { LatitudeE6 = _mapped.North }, point with { LongitudeE6 = _mapped.East },
            point with { LatitudeE6 = _mapped.South }, point with { LongitudeE6 = _mapped.West },
        ]).Select((edge, side) => (side, Metres: Sphere.Metres(point, edge))).MinBy(each => each.Metres);

    /// <summary>Where the end of a coast is carried to, and how many sides round from the first corner that is.</summary>
    private (Point Point, double Turn) OnFrame(Point end)
    {
        int side = NearestSide(end).Side;
        (Point first, Point last) = (Corner(side), Corner(side + 1));
        return side % 2 == 0
            ? (first with { LongitudeE6 = end.LongitudeE6 },
                side + ((double)(end.LongitudeE6 - first.LongitudeE6) / (last.LongitudeE6 - first.LongitudeE6)))
            : (first with { LatitudeE6 = end.LatitudeE6 },
                side + ((double)(end.LatitudeE6 - first.LatitudeE6) / (last.LatitudeE6 - first.LatitudeE6)));
    }
}
