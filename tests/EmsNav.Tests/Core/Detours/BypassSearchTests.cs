using EmsNav.Compiler.Cells;
using EmsNav.Compiler.Graphs;
using EmsNav.Compiler.Network;
using EmsNav.Core.Graph;
using EmsNav.Core.Routing;
using EmsNav.Tests.Support;

namespace EmsNav.Tests.Core.Detours;

public class BypassSearchTests
{
    private const int Side = 30;

    [Fact]
    public void The_first_way_round_a_wall_of_closures_is_clear_and_whole_and_the_same_in_slices()
    {
        RoadNetwork network = RandomNetwork.Make(new Random(2), Side);
        byte[] bytes = GraphCompiler.Compile(network, new CompileOptions { Sizes = new PartitionSizes(20) }).ToArray();
        Closure[] wall = [.. Enumerable.Range(0, 12).Select(row => network.Junctions[(row * Side) + (Side / 2)].Position)
            .Select(point => new Closure(point.LatitudeE6, point.LongitudeE6, Router.NoHeading, false))];
        int roughCount = 0;
        for (int latitudeE6 = 1000; latitudeE6 < 9000; latitudeE6 += 1000)
        {
            (Route first, Route best) = GoRound(bytes, wall, latitudeE6, int.MaxValue);
            (Route slicedFirst, Route slicedBest) = GoRound(bytes, wall, latitudeE6, Effort.LongPieceSteps + 5000);

            Assert.Equal(first.Turns[..first.TurnBytes], slicedFirst.Turns[..slicedFirst.TurnBytes]);
            Assert.Equal(best.WeightTenths, slicedBest.WeightTenths);
            Assert.InRange(best.WeightTenths, 1, first.WeightTenths);
            roughCount += first.IsRough ? 1 : 0;
        }

        Assert.InRange(roughCount, 4, 8);
    }

    private static (Route First, Route Best) GoRound(byte[] bytes, Closure[] closures, int latitudeE6, int sliceSteps)
    {
        RoadGraph graph = new TestGraph(bytes).Graph;
        var router = new Router(graph);
        (Route first, Route route, Goal goal) = (new(), new(), new());
        router.SetClosures(closures, closures.Length);
        goal.Set(4000, 26_000);
        router.Task.Begin(graph.DefaultLayer, null, latitudeE6, 4000, Router.NoHeading, goal, route);
        FindNext();
        first.CopyFrom(route);
        (int Cell, int Link) firstEnd = DriveClear(graph, first);
        if (route.IsRough)
        {
            FindNext();
        }

        Assert.Equal(DriveClear(graph, route), firstEnd);
        return (first, route);

        void FindNext()
        {
            do
            {
                graph.Reader.Effort.Allow(sliceSteps);
            }
            while (!router.Task.Continue());

            graph.Reader.Effort.End();
        }
    }

    /// <summary>Checks that a route passes no closure, and returns the cell and the road on which it ends.</summary>
    private static (int Cell, int Link) DriveClear(RoadGraph graph, Route route)
    {
        var links = new LinkCursor(graph);
        links.Start(route);
        do
        {
            Assert.Equal(Blocks.None, graph.Blocks.FirstClosed(links.Cell, links.Link, links.FromDecimetres, links.ToDecimetres));
        }
        while (links.MoveNext());

        return (links.Cell, links.Link >> 1);
    }
}
