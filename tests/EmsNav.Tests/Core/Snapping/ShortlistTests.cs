using System.Runtime.CompilerServices;
using EmsNav.Compiler.Cells;
using EmsNav.Compiler.Graphs;
using EmsNav.Core.Graph;
using EmsNav.Core.Routing;
using EmsNav.Core.Snapping;
using EmsNav.Files.Geometry;
using EmsNav.Roads.Graphs;
using EmsNav.Tests.Support;

namespace EmsNav.Tests.Core.Snapping;

/// <summary>The exhaustive search shares the snapper, so only these tests would notice a shortlist that lacks a cell.</summary>
public class ShortlistTests
{
    private const int RoundingE6 = 2;

    private static readonly int[] Needs = [Snapper.AnyLink, Snapper.AnyLink, Snapper.AnyLink, Snapper.Connected, 1, 2];

    [Fact]
    public void On_random_networks_a_snap_finds_what_the_index_alone_finds() => Seeded.Check(4, random => Compare(
        GraphCompiler.Compile(RandomNetwork.Make(random, 16), new CompileOptions { Sizes = new PartitionSizes(20) }).ToArray(),
        random, 500));

    [SkippableTheory]
    [InlineData("london-city.osm.pbf")]
    [InlineData("monaco.osm.pbf")]
    public void On_a_real_map_a_snap_finds_what_the_index_alone_finds(string map) =>
        Compare(TestGraph.OfRealMap(map).Bytes, new Random(1), 5000);

    private static void Compare(byte[] bytes, Random random, int count)
    {
        TestGraph listed = new(bytes), indexed = new(bytes);
        indexed.Graph.Shortlists = null;
        Snapper snapper = new(listed.Graph), reference = new(indexed.Graph);
        Effort effort = listed.Graph.Reader.Effort;
        Box box = BoxPages.BoundsOf(listed.Graph);
        RoadsAndSurroundings places = new(listed, box, random);
        Place place = new(), expected = new();
        int pauses = 0;
        for (int i = 0; i < count; i++)
        {
            Point point = places.Next();
            Layer layer = listed.Graph.Layers[random.Next(2)];
            int heading = random.Next(3) == 0 ? random.Next(360) : Router.NoHeading, need = Needs[random.Next(Needs.Length)];
            bool isStart = random.Next(2) == 0;
            bool Snap(Snapper by, Place into) => isStart
                ? by.SnapStart(layer, point.LatitudeE6, point.LongitudeE6, heading, need, into)
                : by.SnapEnd(layer, point.LatitudeE6, point.LongitudeE6, heading, need, Snapper.MaxMetres, into);

            // It pauses at every chance, and loses its pages in between.
            bool isFound, isPaused;
            do
            {
                listed.Graph.Cache.Clear();
                effort.Allow(1);
                isFound = Snap(snapper, place);
                isPaused = effort.IsPaused;
                pauses += isPaused ? 1 : 0;
                effort.End();
            }
            while (isPaused);

            Assert.Equal(Snap(reference, expected), isFound);
            Assert.InRange(isFound ? ScoreOf(snapper) - ScoreOf(reference) : 0, -RoundingE6, RoundingE6);
        }

        Assert.True(pauses >= count);
    }

    /// <summary>The distance to the road chosen, with its penalties. Of two that tie, either may be chosen.</summary>
    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "Radius")]
    private static extern ref int ScoreOf(RoadFinder finder);

    /// <summary>Half the positions lie beside a road, and the rest anywhere on the map or a little beyond it.</summary>
    private sealed class RoadsAndSurroundings(TestGraph graph, Box box, Random random)
    {
        private const int BesideE6 = 500;
        private const int BeyondE6 = 5000;

        public Point Next()
        {
            Point road = graph.Planner.Network.LinkOf(random.Next(graph.Planner.Network.StateCount)).Shape()[0];
            int Aside() => random.Next(-BesideE6, BesideE6);
            return random.Next(2) == 0
                ? new Point(road.LatitudeE6 + Aside(), road.LongitudeE6 + Aside())
                : new Point(random.Next(box.South - BeyondE6, box.North), random.Next(box.West - BeyondE6, box.East));
        }
    }
}
