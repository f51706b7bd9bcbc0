using EmsNav.Compiler.Network;

namespace EmsNav.Compiler.Obstacles;

/// <summary>The point of a road that is nearest to a place.</summary>
/// <param name="Road">The road.</param>
/// <param name="OffsetMetres">From the road's first point.</param>
/// <param name="AwayMetres">From the place.</param>
/// <param name="BearingDegrees">Of the road there, going forward.</param>
internal readonly record struct RoadSpot(int Road, double OffsetMetres, double AwayMetres, double BearingDegrees);

/// <summary>Finds the roads near a place through a grid.</summary>
internal sealed class RoadFinder(Road[] roads)
{
    private const int CellBits = 11;

    private readonly ILookup<(int, int), int> cells = roads.Index()
        .SelectMany(road => CellsUnder(road.Item.Shape), (road, cell) => (Cell: cell, Road: road.Index))
        .ToLookup(entry => entry.Cell, entry => entry.Road);

    /// <summary>The grid's cells that a road's bounding box touches.</summary>
    public static IEnumerable<(int, int)> CellsUnder(Point[] shape)
    {
        (int south, int west) = shape[0];
        (int north, int east) = shape[0];
        foreach ((int latitudeE6, int longitudeE6) in shape)
        {
            (south, north) = (Math.Min(south, latitudeE6), Math.Max(north, latitudeE6));
            (west, east) = (Math.Min(west, longitudeE6), Math.Max(east, longitudeE6));
        }

        return Cells(new Point(south, west), new Point(north, east));
    }

    /// <summary>The grid's cells that may hold a point within the distance.</summary>
    public static IEnumerable<(int, int)> CellsAround(Point place, double withinMetres)
    {
        int north = (int)(withinMetres / Sphere.MetresPerE6) + 1;
        int east = (int)(north / Math.Max(0.01, Math.Cos(double.DegreesToRadians(place.LatitudeE6 / 1e6))));
        return Cells(
            new Point(place.LatitudeE6 - north, place.LongitudeE6 - east),
            new Point(place.LatitudeE6 + north, place.LongitudeE6 + east));
    }

    /// <summary>Each road within the distance, nearest first.</summary>
    public List<RoadSpot> Near(Point place, double withinMetres) =>
    [
        .. CellsAround(place, withinMetres).SelectMany(cell => cells[cell]).Distinct().Select(road => Nearest(road, place))
            .Where(spot => spot.AwayMetres <= withinMetres).OrderBy(spot => (spot.AwayMetres, spot.Road)),
    ];

    /// <summary>Where a road is at a distance from its first point, and its bearing there.</summary>
    public (Point Position, double BearingDegrees) At(int road, double offsetMetres)
    {
        Point[] shape = roads[road].Shape;
        for (int i = 1; ; i++)
        {
            double step = Sphere.Metres(shape[i - 1], shape[i]);
            if (offsetMetres <= step || i == shape.Length - 1)
            {
                return (Sphere.Between(shape[i - 1], shape[i], offsetMetres / step), Sphere.Bearing(shape[i - 1], shape[i]));
            }

            offsetMetres -= step;
        }
    }

    private RoadSpot Nearest(int road, Point place)
    {
        Point[] shape = roads[road].Shape;
        var best = new RoadSpot(road, 0, double.MaxValue, 0);
        double before = 0;
        for (int i = 1; i < shape.Length; i++)
        {
            (double east, double north) = Sphere.Offset(shape[i - 1], shape[i]);
            (double placeEast, double placeNorth) = Sphere.Offset(shape[i - 1], place);
            double step = double.Hypot(east, north);
            double share = Math.Clamp(((east * placeEast) + (north * placeNorth)) / (step * step), 0, 1);
            double away = double.Hypot(placeEast - (share * east), placeNorth - (share * north));
            if (away < best.AwayMetres)
            {
                double offset = Math.Min(before + (share * step), roads[road].LengthMetres);
                best = new RoadSpot(road, offset, away, Sphere.Bearing(shape[i - 1], shape[i]));
            }

            before += step;
        }

        return best;
    }

    private static IEnumerable<(int, int)> Cells(Point southWest, Point northEast)
    {
        for (int row = southWest.LatitudeE6 >> CellBits; row <= northEast.LatitudeE6 >> CellBits; row++)
        {
            for (int column = southWest.LongitudeE6 >> CellBits; column <= northEast.LongitudeE6 >> CellBits; column++)
            {
                yield return (row, column);
            }
        }
    }
}
