using System.Buffers;
using System.Numerics;
using EmsNav.Compiler.Cells;
using EmsNav.Compiler.Network;
using EmsNav.Core.Graph;
using EmsNav.Core.Snapping;
using EmsNav.Files.Geometry;

namespace EmsNav.Compiler.Shortlists;

/// <summary>A straight piece of one of a cell's roads.</summary>
internal readonly record struct CellPiece(int Cell, int Doubt, Point From, Point To);

/// <summary>A cell, and how far its nearest road is from the middle of a square.</summary>
internal readonly record struct ListedCell(int Cell, float Distance);

/// <summary>What a square holds: its four quarters, or else its cells, nearest first, and how far off any other is.</summary>
internal sealed record SquareContents(SquareContents[] Quarters, ListedCell[] Cells, double Clear);

/// <summary>
/// Divides the map into squares, and lists the cells that can hold the road nearest to a position in each. The unit can tell when
/// a list stops short, and then walks the index. So the limits here bear on speed and size, never on the answer.
/// </summary>
internal sealed class Shortlister
{
    private const int RoadsPerGridSquare = 4;
    private const int MostCells = 24;

    /// <summary>About 110 m. A larger square is quartered if a position in it is likely to need a second cell.</summary>
    private const int UsualHeightE6 = 1024;

    /// <summary>One of the usual height is quartered only if more cells than this are likely to be needed.</summary>
    private const int CrowdedCells = 2;

    /// <summary>Quartering gains little where the nearest road is this many heights away.</summary>
    private const int RemoteHeights = 16;

    /// <summary>A road that not every position may be put on counts as this much further, in judging how far to list.</summary>
    private const int DoubtE6 = 250 * Snapper.E6PerMetre;

    /// <summary>A list goes this much further than the nearest road needs, for one that a heading or a need rules out.</summary>
    private const int MarginE6 = 40 * Snapper.E6PerMetre;
    private const int ManyPieces = 20_000;

    public Shortlister(CellLayout layout)
    {
        (int Cell, Road Road)[] roads = [.. layout.Cells.SelectMany((cell, number) =>
            cell.Roads.Take(cell.OwnRoads).Select(road => (number, layout.Graph.Links.Network.Roads[road])))];
        Box all = Box.Around(roads.SelectMany(road => road.Road.Shape));

        // A width is a whole number of sixteenths of the height, so that it halves exactly.
        long sixteenths = (long)Math.Round(16 / Math.Max(0.125, double.CosPi(all.Middle.LatitudeE6 / 180e6)));
        long height = UsualHeightE6;
        long RowCount() => ((all.North - all.South) / height) + 1;
        long ColumnCount() => ((all.East - all.West) / (height / 16 * sixteenths)) + 1;
        while (RowCount() * ColumnCount() > 4 + (roads.Length / RoadsPerGridSquare))
        {
            height *= 2;
        }

        (Rows, Columns) = ((int)RowCount(), (int)ColumnCount());
        First = new Square(all.South, all.West, height, height / 16 * sixteenths);
        long side = BitOperations.RoundUpToPowerOf2((uint)Math.Max(Rows, Columns));
        CellPiece[] pieces = [.. roads.SelectMany(road => road.Road.Shape.Zip(
            road.Road.Shape.Skip(1), (from, to) => new CellPiece(road.Cell, SuitsAll(road.Road) ? 0 : DoubtE6, from, to)))];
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

    private static SquareContents ContentsOf(Square square, ReadOnlySpan<CellPiece> pieces, double clear)
    {
        using IMemoryOwner<CellPiece> room = MemoryPool<CellPiece>.Shared.Rent(pieces.Length);
        (Memory<CellPiece> near, List<ListedCell> cells) = Narrow(square, pieces, room.Memory, ref clear);
        double nearest = cells.Count == 0 ? clear : cells[0].Distance;
        int likely = cells.Count(cell => cell.Distance <= nearest + square.Reach);
        bool isCrowded = square.Height >= UsualHeightE6 && likely > (square.Height == UsualHeightE6 ? CrowdedCells : 1);
        if (isCrowded && nearest < RemoteHeights * square.Height)
        {
            Square[] quarters = [.. Enumerable.Range(0, 4).Select(square.Quarter)];
            return new SquareContents(Array.ConvertAll(quarters, part => ContentsOf(part, near.Span, clear - part.Reach)), [], 0);
        }

        return new SquareContents([], [.. cells.Take(MostCells)], cells.Count > MostCells ? cells[MostCells].Distance : clear);
    }

    /// <summary>
    /// Keeps the pieces that can be nearest to some position in a square, and lists their cells. Both before and after, no piece
    /// that is left out is nearer to the middle than <paramref name="clear"/>. The pieces of a cell follow each other.
    /// </summary>
    private static (Memory<CellPiece> Pieces, List<ListedCell> Cells) Narrow(
        Square square, ReadOnlySpan<CellPiece> pieces, Memory<CellPiece> room, ref double clear)
    {
        float[] distances = ArrayPool<float>.Shared.Rent(pieces.Length + Square.Lanes);
        square.Measure(pieces, distances);
        double nearest = double.MaxValue;
        for (int i = 0; i < pieces.Length; i++)
        {
            nearest = double.MinNative(nearest, distances[i] + pieces[i].Doubt);
        }

        clear = Math.Min(clear, nearest + (2 * square.Reach) + MarginE6);
        Span<CellPiece> kept = room.Span;
        int keptCount = 0;
        List<ListedCell> cells = [];
        for (int i = 0; i < pieces.Length; i++)
        {
            if (distances[i] > clear)
            {
                continue;
            }

            kept[keptCount++] = pieces[i];
            if (cells.Count == 0 || cells[^1].Cell != pieces[i].Cell)
            {
                cells.Add(new ListedCell(pieces[i].Cell, distances[i]));
            }
            else if (distances[i] < cells[^1].Distance)
            {
                cells[^1] = cells[^1] with { Distance = distances[i] };
            }
        }

        cells.Sort((a, b) => (a.Distance, a.Cell).CompareTo((b.Distance, b.Cell)));
        ArrayPool<float>.Shared.Return(distances);
        return (room[..keptCount], cells);
    }

    private IEnumerable<(int, SquareContents)> GridIn(Square square, ReadOnlySpan<CellPiece> pieces, double clear)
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

        using IMemoryOwner<CellPiece> room = MemoryPool<CellPiece>.Shared.Rent(pieces.Length);
        (Memory<CellPiece> near, _) = Narrow(square, pieces, room.Memory, ref clear);
        var quarters = new (int, SquareContents)[4][];
        Parallel.For(0, 4, new ParallelOptions { MaxDegreeOfParallelism = near.Length > ManyPieces ? -1 : 1 },
            i => quarters[i] = [.. GridIn(square.Quarter(i), near.Span, clear - square.Quarter(i).Reach)]);
        return quarters.SelectMany(quarter => quarter);
    }
}
