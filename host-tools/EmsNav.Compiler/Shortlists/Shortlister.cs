using EmsNav.Compiler.Cells;
using EmsNav.Compiler.Network;
using EmsNav.Core.Graph;
using EmsNav.Core.Snapping;
using EmsNav.Files.Geometry;

namespace EmsNav.Compiler.Shortlists;

/// <summary>A road of a cell, and how far it is from the middle of a square.</summary>
internal readonly record struct ListedRoad(int Cell, int Road, float Distance);

/// <summary>What a square holds: its four quarters, or else its roads, nearest first, and how far off any other is.</summary>
internal sealed record SquareContents(SquareContents[] Quarters, ListedRoad[] Roads, double Clear);

/// <summary>
/// Divides the map into squares, and lists the roads that can be nearest to a position in each. A list may stop short, since
/// the unit can tell when it has, and then walks the index. So the limits here bear on speed and size, never on the answer.
/// </summary>
internal sealed class Shortlister
{
    private const int RoadsPerGridSquare = 4;
    private const int LeastGridHeightE6 = 1024;
    private const int LeastHeightE6 = 256;

    /// <summary>A square that needs more roads than this is quartered.</summary>
    private const int UsualRoads = 32;
    private const int MostRoads = 44;

    /// <summary>Far from any road too many are nearly as near, so a list only gives the walk a radius to start with.</summary>
    private const int RemoteRoads = 3;
    private const int RemoteHeights = 2;

    /// <summary>A road that not every position may be put on counts as this much further, in judging how far to list.</summary>
    private const int DoubtE6 = 60 * Snapper.E6PerMetre;
    private const int ManyPieces = 20_000;

    private readonly (int Cell, int Road, int Doubt)[] _roads;

    public Shortlister(CellLayout layout)
    {
        (int Cell, int Index, Road Road)[] roads = [.. layout.Cells.SelectMany((cell, number) =>
            cell.Roads.Take(cell.OwnRoads).Select((road, index) => (number, index, layout.Graph.Links.Network.Roads[road])))];
        _roads = Array.ConvertAll(roads, road => (road.Cell, road.Index, SuitsAll(road.Road) ? 0 : DoubtE6));
        Box all = Box.Around(roads.SelectMany(road => road.Road.Shape));

        // A width is a whole number of sixteenths of the height, so that it halves exactly.
        long sixteenths = (long)Math.Round(16 / Math.Max(0.125, double.CosPi(all.Middle.LatitudeE6 / 180e6)));
        long height = LeastGridHeightE6;
        long RowsAt() => ((all.North - all.South) / height) + 1;
        long ColumnsAt() => ((all.East - all.West) / (height / 16 * sixteenths)) + 1;
        while (RowsAt() * ColumnsAt() > 4 + (roads.Length / RoadsPerGridSquare))
        {
            height *= 2;
        }

        (Rows, Columns) = ((int)RowsAt(), (int)ColumnsAt());
        First = new Square(all.South, all.West, height, height / 16 * sixteenths);
        long side = System.Numerics.BitOperations.RoundUpToPowerOf2((uint)Math.Max(Rows, Columns));
        Piece[] pieces = [.. roads.SelectMany((road, number) =>
            road.Road.Shape.Zip(road.Road.Shape.Skip(1), (from, to) => new Piece(number, from, to)))];
        Grid = [.. GridIn(new Square(all.South, all.West, height * side, First.Width * side), pieces, double.MaxValue)];
    }

    /// <summary>The south-western square of the grid.</summary>
    public Square First { get; }
    public int Rows { get; }
    public int Columns { get; }

    /// <summary>Each square of the grid with its number, row by row, in an order that keeps neighbours together.</summary>
    public (int Number, SquareContents Contents)[] Grid { get; }

    private static bool SuitsAll(Road road) => (road.Forward | road.Backward) == Access.All
        && road.Type != RoadType.Motorway && !road.Tunnel && (road.Traits & (RoadTraits.Bridge | RoadTraits.Ferry)) == 0;

    private IEnumerable<(int, SquareContents)> GridIn(Square square, Piece[] pieces, double clear)
    {
        long row = (square.South - First.South) / First.Height, column = (square.West - First.West) / First.Width;
        if (row >= Rows || column >= Columns)
        {
            return [];
        }

        if (square.Height == First.Height)
        {
            return [((int)((row * Columns) + column), ContentsOf(square, pieces, clear))];
        }

        (Piece[] near, _) = Narrow(square, pieces, ref clear);
        var quarters = new (int, SquareContents)[4][];
        Parallel.For(0, 4, new ParallelOptions { MaxDegreeOfParallelism = near.Length > ManyPieces ? -1 : 1 },
            i => quarters[i] = [.. GridIn(square.Quarter(i), near, clear - square.Quarter(i).Reach)]);
        return quarters.SelectMany(quarter => quarter);
    }

    private SquareContents ContentsOf(Square square, Piece[] pieces, double clear)
    {
        (Piece[] near, float[] distances) = Narrow(square, pieces, ref clear);

        // From a corner, the unit must see every road that is as near the middle as that corner plus its nearest road.
        double enough = square.Corners.Max(corner => Nearest(square, corner, near)) + square.Reach + (square.Height / 16);
        double listed = Math.Min(clear, enough);
        List<ListedRoad> roads = RoadsWithin(listed, near, distances);
        bool isRemote = roads.Count > UsualRoads && roads[0].Distance > RemoteHeights * square.Height;
        if (roads.Count > UsualRoads && square.Height > LeastHeightE6 && !isRemote)
        {
            Square[] quarters = [.. Enumerable.Range(0, 4).Select(square.Quarter)];
            return new SquareContents(Array.ConvertAll(quarters, part => ContentsOf(part, near, clear - part.Reach)), [], 0);
        }

        int most = isRemote ? RemoteRoads : MostRoads;
        return new SquareContents([], [.. roads.Take(most)], roads.Count > most ? roads[most].Distance : listed);
    }

    /// <summary>
    /// Keeps the pieces that can be nearest to some position in a square, with their distances from its middle. Both before and
    /// after, no piece that is left out is nearer to the middle than <paramref name="clear"/>.
    /// </summary>
    private (Piece[] Pieces, float[] Distances) Narrow(Square square, Piece[] pieces, ref double clear)
    {
        float[] distances = new float[pieces.Length];
        (long, long) middle = square.Middle;
        double nearest = double.MaxValue;
        for (int i = 0; i < pieces.Length; i++)
        {
            distances[i] = (float)square.Distance(middle, pieces[i].From, pieces[i].To);
            nearest = Math.Min(nearest, distances[i] + _roads[pieces[i].Road].Doubt);
        }

        clear = Math.Min(clear, nearest + (2 * square.Reach) + (square.Height / 16));
        List<Piece> kept = [];
        for (int i = 0; i < pieces.Length; i++)
        {
            if (distances[i] <= clear)
            {
                distances[kept.Count] = distances[i];
                kept.Add(pieces[i]);
            }
        }

        return ([.. kept], distances);
    }

    private double Nearest(Square square, (long, long) from, Piece[] pieces)
    {
        double nearest = double.MaxValue;
        foreach (Piece piece in pieces)
        {
            nearest = Math.Min(nearest, square.Distance(from, piece.From, piece.To) + _roads[piece.Road].Doubt);
        }

        return nearest;
    }

    /// <summary>Nearest first. The pieces of a road follow each other.</summary>
    private List<ListedRoad> RoadsWithin(double radius, Piece[] pieces, float[] distances)
    {
        List<ListedRoad> roads = [];
        for (int i = 0; i < pieces.Length;)
        {
            int road = pieces[i].Road;
            float distance = float.MaxValue;
            for (; i < pieces.Length && pieces[i].Road == road; i++)
            {
                distance = Math.Min(distance, distances[i]);
            }

            if (distance <= radius)
            {
                roads.Add(new ListedRoad(_roads[road].Cell, _roads[road].Road, distance));
            }
        }

        roads.Sort((a, b) => (a.Distance, a.Cell, a.Road).CompareTo((b.Distance, b.Cell, b.Road)));
        return roads;
    }

    private readonly record struct Piece(int Road, Point From, Point To);
}
