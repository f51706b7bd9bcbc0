using System.Numerics;
using System.Runtime.InteropServices;
using EmsNav.Roads.Geometry;

namespace EmsNav.Roads.LinkModel;

/// <summary>The point of a road that is nearest to a place, on its forward link.</summary>
/// <param name="Link">The road's forward link.</param>
/// <param name="Metres">How far along that link the point is.</param>
/// <param name="GapMetres">How far the place is from the point.</param>
/// <param name="Direction">The way the link runs there, as a unit vector.</param>
public readonly record struct Nearby(int Link, float Metres, float GapMetres, Vector2 Direction);

/// <summary>Finds the roads near a place, by a grid of their straight pieces. Read-only, so threads may share it.</summary>
public sealed class RoadIndex
{
    private const float SquareMetres = 100;

    private readonly Dictionary<(int, int), List<int>> _squares = [];
    private readonly List<Piece> _pieces = [];

    public RoadIndex(LinkTable links)
    {
        for (int link = 0; link < links.Count; link += 2)
        {
            Vector2[] line = Array.ConvertAll(links.Shape(link), links.FlatMap.Of);
            float scale = links.Metres(link) / Math.Max(1e-3f, line.Zip(line.Skip(1), Vector2.Distance).Sum()), along = 0;
            for (int i = 1; i < line.Length; i++)
            {
                float metres = Vector2.Distance(line[i - 1], line[i]) * scale;
                if (metres > 0)
                {
                    Add(new Piece(link, line[i - 1], line[i] - line[i - 1], along, Math.Min(metres, links.Metres(link) - along)));
                    along += metres;
                }
            }
        }
    }

    /// <summary>Fills the list with each road within the radius, nearest first.</summary>
    public void Find(Vector2 place, float radiusMetres, List<Nearby> found)
    {
        found.Clear();
        foreach ((int, int) square in SquaresOf(place - new Vector2(radiusMetres), place + new Vector2(radiusMetres)))
        {
            foreach (int number in CollectionsMarshal.AsSpan(_squares.GetValueOrDefault(square)))
            {
                Piece piece = _pieces[number];
                Vector2 offset = place - piece.Start;
                float share = (float)Segment.Nearest(default, (piece.Step.X, piece.Step.Y), (offset.X, offset.Y)).Share;
                float gap = Vector2.Distance(place, piece.Start + (piece.Step * share));
                if (gap <= radiusMetres)
                {
                    float metres = piece.Along + (share * piece.Metres);
                    Keep(new Nearby(piece.Link, metres, gap, Vector2.Normalize(piece.Step)), found);
                }
            }
        }

        found.Sort(static (a, b) => a.GapMetres != b.GapMetres ? a.GapMetres.CompareTo(b.GapMetres) : a.Link - b.Link);
    }

    private static IEnumerable<(int, int)> SquaresOf(Vector2 southWest, Vector2 northEast) =>
        Grid.Block(Grid.Square(southWest, SquareMetres), Grid.Square(northEast, SquareMetres));

    private static void Keep(Nearby road, List<Nearby> found)
    {
        foreach (ref Nearby known in CollectionsMarshal.AsSpan(found))
        {
            if (known.Link == road.Link)
            {
                known = road.GapMetres < known.GapMetres ? road : known;
                return;
            }
        }

        found.Add(road);
    }

    private void Add(Piece piece)
    {
        Vector2 end = piece.Start + piece.Step;
        foreach ((int, int) square in SquaresOf(Vector2.Min(piece.Start, end), Vector2.Max(piece.Start, end)))
        {
            (CollectionsMarshal.GetValueRefOrAddDefault(_squares, square, out _) ??= []).Add(_pieces.Count);
        }

        _pieces.Add(piece);
    }

    private readonly record struct Piece(int Link, Vector2 Start, Vector2 Step, float Along, float Metres);
}
