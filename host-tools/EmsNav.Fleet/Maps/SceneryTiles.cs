using EmsNav.Files.Geometry;
using EmsNav.Roads.Maps;

namespace EmsNav.Fleet.Maps;

/// <summary>Water or a railway on a tile, with lines in the form of its roads.</summary>
internal sealed record TileShape(SceneryKind Kind, List<List<int>> Lines);

/// <summary>Cuts the graph's water and railways into tiles. Threads may share it.</summary>
internal sealed class SceneryTiles(SceneryShape[] scenery)
{
    private const double MarginPixels = 16;

    /// <summary>Water that would be smaller is left out.</summary>
    private const double LeastPixels = 2;

    /// <summary>By kind, the first zoom that shows it.</summary>
    private static readonly int[] FirstZooms = [0, 8, 12, 8, 13];

    private readonly (SceneryKind Kind, Box Box, (double X, double Y)[][] Lines)[] _shapes = Array.ConvertAll(scenery, shape => (
        shape.Kind, Box.Around(shape.Lines.SelectMany(line => line)),
        Array.ConvertAll(shape.Lines, line => Array.ConvertAll(line, Lines.Project))));

    public List<TileShape> Cut(int zoom, int x, int y)
    {
        double tiles = Math.Pow(2, zoom), scale = tiles * Atlas.TilePixels, margin = MarginPixels / Atlas.TilePixels;
        (double northE6, double westE6) = Lines.Unproject((x - margin) / tiles, (y - margin) / tiles);
        (double southE6, double eastE6) = Lines.Unproject((x + 1.0 + margin) / tiles, (y + 1.0 + margin) / tiles);
        (double X, double Y) Pixel((double X, double Y) point) =>
            ((point.X - (x / tiles)) * scale, (point.Y - (y / tiles)) * scale);

        List<TileShape> drawn = [];
        foreach ((SceneryKind kind, Box box, (double X, double Y)[][] lines) in _shapes)
        {
            bool isArea = kind == SceneryKind.Water;
            bool isSpeck = isArea && Math.Max(box.East - box.West, box.North - box.South) * scale / 360e6 < LeastPixels;
            if (zoom >= FirstZooms[(int)kind] && !isSpeck
                && box.West < eastE6 && box.East > westE6 && box.South < northE6 && box.North > southE6)
            {
                drawn.Add(new TileShape(kind, [.. lines.Select(line => Array.ConvertAll(line, Pixel))
                    .Select(line => isArea ? Clipped(line) : line).Where(line => line.Length > 1).Select(Atlas.Steps)]));
            }
        }

        return drawn;
    }

    /// <summary>The part of a ring that is on the tile, cut by one side at a time (Sutherland and Hodgman).</summary>
    private static (double X, double Y)[] Clipped((double X, double Y)[] ring)
    {
        const double Far = Atlas.TilePixels + MarginPixels;
        Func<(double X, double Y), double>[] depths =
            [point => point.X + MarginPixels, point => point.Y + MarginPixels, point => Far - point.X, point => Far - point.Y];
        foreach (Func<(double X, double Y), double> depthOf in depths)
        {
            List<(double X, double Y)> kept = [];
            for (int i = 0; i < ring.Length; i++)
            {
                ((double X, double Y) from, (double X, double Y) to) = (ring[i], ring[(i + 1) % ring.Length]);
                (double before, double after) = (depthOf(from), depthOf(to));
                if (before >= 0)
                {
                    kept.Add(from);
                }

                if ((before >= 0) != (after >= 0))
                {
                    double share = before / (before - after);
                    kept.Add((double.Lerp(from.X, to.X, share), double.Lerp(from.Y, to.Y, share)));
                }
            }

            ring = [.. kept];
        }

        return ring;
    }
}
