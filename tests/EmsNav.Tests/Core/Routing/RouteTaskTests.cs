using EmsNav.Compiler.Cells;
using EmsNav.Compiler.Graphs;
using EmsNav.Compiler.Network;
using EmsNav.Core.Graph;
using EmsNav.Core.Routing;
using EmsNav.Files.Geometry;
using EmsNav.Roads.Graphs;
using EmsNav.Roads.Routes;
using EmsNav.Tests.Support;

namespace EmsNav.Tests.Core.Routing;

public class RouteTaskTests
{
    /// <summary>The least in which every piece of work can start.</summary>
    private const int SliceSteps = Effort.LongPieceSteps + 1;

    [Fact]
    public void Closures_and_routes_made_in_slices_equal_those_made_whole_and_no_rough_route_passes_a_closure()
    {
        int pauses = 0, improved = 0, cutOffs = 0;
        Seeded.Check(6, random =>
        {
            RoadNetwork network = RandomNetwork.Make(random, random.Next(6, 16));
            var sizes = new PartitionSizes(random.Next(10, 60), random.Next(10, 300));
            var whole = new TestGraph(GraphCompiler.Compile(network, new CompileOptions { Sizes = sizes }).ToArray());
            var graph = new RoadGraph(new GraphFile(whole.Bytes));
            var router = new Router(graph);
            (Route route, Goal goal) = (new Route(), new Goal());
            Point Place() => RandomNetwork.Place(random, network);
            Point to = Place();
            for (int trip = 0; trip < 60; trip++)
            {
                // Most trips keep their target, so that what was listed for the one before is used again.
                to = random.Next(5) == 0 ? Place() : to;
                var request = new RouteRequest(Place(), to, random.Next(2) == 0 ? Router.NoHeading : random.Next(360));
                Closure[] closures = [.. Enumerable.Range(0, random.Next(8)).Select(_ => AnyClosure(random, Place(), Place()))];
                void Begin(Point from) => router.Task.Begin(
                    graph.DefaultLayer, null, from.LatitudeE6, from.LongitudeE6, request.HeadingDegrees, goal, route);

                // A search that is dropped half-way must leave nothing behind.
                goal.Set(to.LatitudeE6, to.LongitudeE6);
                Begin(Place());
                Slice(graph, random, () => router.Task.Continue());
                router.Task.Abandon();
                router.Placer.Begin(closures, closures.Length);
                while (!Slice(graph, random, router.Placer.Continue))
                {
                    pauses++;
                }

                Assert.Equal(whole.Planner.SetClosures(closures), router.Placer.Strays);
                int roughTenths = 0;
                Begin(request.From);
                if (random.Next(2) == 0)
                {
                    router.Task.ExpectPreparation();
                }

                while (router.Task.IsFinding(route))
                {
                    bool hasResult = false;
                    pauses += Slice(graph, random, () => hasResult = router.Task.Continue()) ? 0 : 1;
                    if (hasResult && router.Task.Status == RouteStatus.Ok && route.IsRough)
                    {
                        roughTenths = route.WeightTenths;
                        AssertClear(graph, route);
                    }
                }

                Assert.Equal(whole.Planner.Find(whole.Graph.DefaultLayer, request, SearchMethod.Exhaustive), router.Task.Status);
                if (router.Task.Status == RouteStatus.Ok)
                {
                    // One that is cut off is weighed without unpacking its clear part.
                    cutOffs += route.IsCutOff ? 1 : 0;
                    Assert.Equal((whole.Planner.Route.WeightTenths, true), (route.WeightTenths, route.IsExact));
                    Assert.Equal(new LinkCursor(graph).TimeOf(route), route.DurationTenths);
                    AssertClear(graph, route);
                    improved += roughTenths > route.WeightTenths ? 1 : 0;
                }

                for (int slices = random.Next(20); slices > 0; slices--)
                {
                    Slice(graph, random, () => router.Task.Prepare());
                }
            }
        });
        Assert.InRange(pauses, 2000, int.MaxValue);
        Assert.InRange(cutOffs, 5, int.MaxValue);
        Assert.InRange(improved, 5, int.MaxValue);
    }

    private static Closure AnyClosure(Random random, Point at, Point end)
    {
        var closure = new Closure(at.LatitudeE6, at.LongitudeE6, Router.NoHeading, random.Next(4) == 0);
        return random.Next(8) == 0 ? closure.StretchedTo(end.LatitudeE6, end.LongitudeE6) : closure;
    }

    /// <summary>Does a slice, mostly a very short one, and empties the cache as drawing may. False if it paused.</summary>
    private static bool Slice(RoadGraph graph, Random random, Action work)
    {
        Effort effort = graph.Reader.Effort;
        effort.Allow(random.Next(4) == 0 ? SliceSteps : random.Next(3000));
        work();
        bool isOver = !effort.IsPaused;
        effort.End();
        graph.Cache.Clear();
        return isOver;
    }

    private static void AssertClear(RoadGraph graph, Route route)
    {
        var links = new LinkCursor(graph);
        links.Start(route);
        do
        {
            Assert.Equal(Blocks.None, graph.Blocks.FirstClosed(links.Cell, links.Link, links.FromDecimetres, links.ToDecimetres));
        }
        while (links.MoveNext());
    }
}
