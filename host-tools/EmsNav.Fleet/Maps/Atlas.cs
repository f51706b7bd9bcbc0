using EmsNav.Core.Graph;
using EmsNav.Files.Geometry;
using EmsNav.Roads.Addresses;
using EmsNav.Roads.Geometry;
using EmsNav.Roads.Maps;

namespace EmsNav.Fleet.Maps;

/// <summary>A square of the map, in pixels from its top left corner.</summary>
/// <param name="Roads">
/// For each <see cref="RoadType"/> its lines: x and y of the first point, then the steps, all in quarter pixels.
/// </param>
/// <param name="Labels">Where names would fit. The console leaves out those that collide.</param>
/// <param name="Scenery">Water and railways, in the order in which to draw them.</param>
internal sealed record Tile(List<List<int>>[] Roads, List<TileLabel> Labels, List<TileShape> Scenery);

/// <summary>A name to draw round a point. Ranks below zero are settlements, the rest road types; the lowest goes first.</summary>
internal sealed record TileLabel(string Text, int X, int Y, int Degrees, int Rank);

/// <summary>Cuts the graph's roads into tiles for the console to draw. Threads may share it.</summary>
internal sealed class Atlas
{
    public const int MaxZoom = 19;

    /// <summary>At zoom 0 one tile holds the world, so these zooms are one less than those of 256-pixel tiles.</summary>
    public const int TilePixels = 512;

    private const int Quarters = 4;
    private const double MarginPixels = 16;
    private const double LinePixels = 0.4;
    private const double UnderLabelPixels = 3;
    private const double LetterPixels = 6.5;
    private const double BetweenLabelsPixels = 360;

    // By road type, the first zoom that shows the road and the first that names it.
    private static readonly int[] FirstZooms = [0, 0, 8, 10, 12, 13, 14, 14, 14];
    private static readonly int[] FirstLabelZooms = [10, 11, 12, 13, 14, 15, 16, 16, 15];

    private readonly ProjectedStroke[] _shapes;
    private readonly (Address Place, (double X, double Y) At)[] _settlements;
    private readonly SceneryTiles _scenery;

    public Atlas(Stroke[] strokes, IEnumerable<Address> addresses, SceneryShape[] scenery)
    {
        _scenery = new SceneryTiles(scenery);
        Bounds = Box.Around(strokes.SelectMany(stroke => stroke.Points));
        _shapes = [.. strokes.OrderBy(stroke => stroke.Type).Select(stroke => new ProjectedStroke(stroke))];
        _settlements = [.. addresses.Where(address => address.IsSettlement)
            .Select(place => (place, Lines.Project(place.Position)))];
    }

    public Box Bounds { get; }

    public Tile Cut(int zoom, int x, int y)
    {
        double tiles = Math.Pow(2, zoom), scale = tiles * TilePixels, margin = MarginPixels / scale;
        double west = x / tiles, north = y / tiles, east = west + (1 / tiles), south = north + (1 / tiles);
        (double X, double Y) Pixel((double X, double Y) point) => ((point.X - west) * scale, (point.Y - north) * scale);

        // A whole city's boxes are checked in about a millisecond, so there is no index.
        var tile = new Tile([.. FirstZooms.Select(_ => new List<List<int>>())], [], _scenery.Cut(zoom, x, y));
        foreach (ref readonly ProjectedStroke shape in _shapes.AsSpan())
        {
            if (zoom < FirstZooms[(int)shape.Type])
            {
                break;
            }

            if (shape.West < east + margin && shape.East > west - margin && shape.North < south + margin
                && shape.South > north - margin)
            {
                (double X, double Y)[] line = Array.ConvertAll(shape.Points, Pixel);
                tile.Roads[(int)shape.Type].Add(Steps(line));
                if (zoom >= FirstLabelZooms[(int)shape.Type])
                {
                    AddLabels(tile, shape.Stroke, line, zoom);
                }
            }
        }

        foreach ((Address place, (double X, double Y) at) in _settlements)
        {
            (int rank, int from, int to) = place.Kind switch
            {
                "city" or "town" => (-3, 0, 12),
                "suburb" or "village" => (-2, 11, 14),
                _ => (-1, 13, 15),
            };
            if (zoom >= from && zoom <= to)
            {
                AddLabel(tile, place.Name, Pixel(at), 0, rank);
            }
        }

        return tile;
    }

    /// <summary>A line of pixels, simplified, in the form of a tile's roads.</summary>
    public static List<int> Steps((double X, double Y)[] line)
    {
        List<int> steps = [];
        (int X, int Y) last = default;
        foreach (int i in Segment.Simplify(line, LinePixels))
        {
            (int X, int Y) next = ((int)Math.Round(line[i].X * Quarters), (int)Math.Round(line[i].Y * Quarters));
            steps.Add(next.X - last.X);
            steps.Add(next.Y - last.Y);
            last = next;
        }

        return steps;
    }

    /// <summary>
    /// Names go on the straight stretches that are long enough. Every tile finds the same places, and keeps its own.
    /// </summary>
    private static void AddLabels(Tile tile, Stroke stroke, (double X, double Y)[] line, int zoom)
    {
        string text = stroke.Name == "" || (stroke.Ref != "" && zoom < 13) ? stroke.Ref : stroke.Name;
        List<int> corners = text == "" ? [] : Segment.Simplify(line, UnderLabelPixels);
        for (int i = 1; i < corners.Count; i++)
        {
            (double x, double y) = line[corners[i - 1]];
            double dx = line[corners[i]].X - x, dy = line[corners[i]].Y - y, length = double.Hypot(dx, dy);
            int count = length < text.Length * LetterPixels * 0.8 ? 0 : 1 + (int)(length / BetweenLabelsPixels);
            for (int n = 0; n < count; n++)
            {
                double share = (n + 0.5) / count;
                int degrees = (int)Math.Round(double.RadiansToDegrees(Math.Atan(dy / dx)));
                AddLabel(tile, text, (x + (dx * share), y + (dy * share)), degrees, (int)stroke.Type);
            }
        }
    }

    private static void AddLabel(Tile tile, string text, (double X, double Y) at, int degrees, int rank)
    {
        if (at is ( >= 0 and < TilePixels, >= 0 and < TilePixels))
        {
            tile.Labels.Add(new TileLabel(text, (int)at.X, (int)at.Y, degrees, rank));
        }
    }

    private readonly struct ProjectedStroke
    {
        public ProjectedStroke(Stroke stroke)
        {
            (Stroke, Type, Points) = (stroke, stroke.Type, Array.ConvertAll(stroke.Points, Lines.Project));
            (West, East, North, South) = (Points.Min(p => p.X), Points.Max(p => p.X), Points.Min(p => p.Y), Points.Max(p => p.Y));
        }

        public Stroke Stroke { get; }
        public RoadType Type { get; }
        public (double X, double Y)[] Points { get; }
        public double West { get; }
        public double East { get; }
        public double North { get; }
        public double South { get; }
    }
}
