using EmsNav.Files.Geometry;
using EmsNav.Fleet.Maps;
using EmsNav.Roads.Geometry;
using EmsNav.Roads.Graphs;
using EmsNav.Tests.Support;

namespace EmsNav.Tests.Fleet.Maps;

public class AtlasTests
{
    [SkippableFact]
    public void Strokes_hold_every_road_once_and_each_is_drawn_where_it_lies()
    {
        FlatGraph network = TestGraph.OfRealMap("newport.osm.pbf").Planner.Network;
        Point[][] roads = [.. Enumerable.Range(0, network.StateCount).Select(network.LinkOf).Where(link => link.IsFirstOfRoad)
            .Select(link => link.Shape())];
        static IEnumerable<(int, int)> Pieces(IEnumerable<Point[]> lines) => lines
            .SelectMany(line => line.Zip(line.Skip(1)))
            .Select(ends => (ends.First.LatitudeE6 + ends.Second.LatitudeE6, ends.First.LongitudeE6 + ends.Second.LongitudeE6))
            .Order();

        Stroke[] strokes = Stroke.AllOf(network);

        Assert.Equal(Pieces(roads), Pieces(strokes.Select(stroke => stroke.Points)));
        Assert.True(strokes.Length < roads.Length * 0.7);
        var atlas = new Atlas(strokes, [], []);
        foreach (Stroke stroke in strokes.Where((_, i) => i % 97 == 0))
        {
            const int Zoom = 16;
            (double x, double y) = Lines.Project(stroke.Points[stroke.Points.Length / 2]);
            (x, y) = (x * (1 << Zoom), y * (1 << Zoom));
            (double, double) pixel = (x % 1 * Atlas.TilePixels, y % 1 * Atlas.TilePixels);
            Assert.InRange(atlas.Cut(Zoom, (int)x, (int)y).Roads[(int)stroke.Type].Min(steps => SquareTo(steps, pixel)), 0, 0.5);
        }
    }

    private static double SquareTo(List<int> steps, (double, double) pixel)
    {
        (double X, double Y) at = (steps[0] / 4.0, steps[1] / 4.0);
        return steps.Chunk(2).Skip(1)
            .Min(step => Segment.Nearest(at, at = (at.X + (step[0] / 4.0), at.Y + (step[1] / 4.0)), pixel).Square);
    }
}
