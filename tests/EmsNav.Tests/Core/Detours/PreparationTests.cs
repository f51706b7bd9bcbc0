using EmsNav.Compiler.Cells;
using EmsNav.Compiler.Graphs;
using EmsNav.Compiler.Network;
using EmsNav.Core.Graph;
using EmsNav.Core.Routing;
using EmsNav.Files.Geometry;
using EmsNav.Roads.Routes;
using EmsNav.Tests.Support;

namespace EmsNav.Tests.Core.Detours;

public class PreparationTests
{
    private const int Side = 30;

    private static readonly Point From = new(2000, 2000);
    private static readonly Point To = new(26_000, 27_000);
    private static readonly RoadNetwork Grid = RandomNetwork.Make(new Random(2), Side);
    private static readonly byte[] Bytes =
        GraphCompiler.Compile(Grid, new CompileOptions { Sizes = new PartitionSizes(20, 150) }).ToArray();

    [Fact]
    public void Ways_made_ready_are_clear_whole_and_quick_further_down_the_route_and_the_same_however_the_work_was_sliced()
    {
        var map = new TestGraph(Bytes);
        Assert.Equal(RouteStatus.Ok, map.Planner.Find(map.Graph.DefaultLayer, new RouteRequest(From, To)));
        Point[] line = map.Planner.Detail().Geometry;
        Trip whole = new(int.MaxValue), sliced = new(Effort.LongPieceSteps + 1), unprepared = new(null);
        var random = new Random(1);
        long readySteps = 0, searchSteps = 0;
        for (int point = line.Length / 3; point < line.Length - 8; point += 2)
        {
            // The vehicle has driven on, and other closures have come since, some of them on the ready ways.
            Point start = line[line.Length / 6];
            Closure[] closures = [.. Enumerable.Range(0, 4).Select(_ => RandomNetwork.Place(random, Grid)).Append(line[point])
                .Select(place => new Closure(place.LatitudeE6, place.LongitudeE6, Router.NoHeading, false))];
            map.Planner.SetClosures(closures);
            map.Planner.Find(map.Graph.DefaultLayer, new RouteRequest(start, To), SearchMethod.Exhaustive);

            readySteps += whole.GoRound(start, closures);
            searchSteps += unprepared.GoRound(start, closures);
            sliced.GoRound(start, closures);

            Assert.Equal(whole.First.Turns[..whole.First.TurnBytes], sliced.First.Turns[..sliced.First.TurnBytes]);
            Assert.All([whole, sliced, unprepared], trip => Assert.Equal(map.Planner.Route.WeightTenths, trip.Best.WeightTenths));
        }

        Assert.InRange(readySteps, 1, searchSteps * 2 / 3);
    }

    /// <summary>A router that has found the route, and has worked ahead of need in slices of some size or not at all.</summary>
    private sealed class Trip
    {
        private readonly RoadGraph _graph = new TestGraph(Bytes).Graph;
        private readonly Router _router;
        private readonly Goal _goal = new();

        public Trip(int? sliceSteps)
        {
            _router = new Router(_graph);
            _goal.Set(To.LatitudeE6, To.LongitudeE6);
            GoRound(From, []);
            for (bool isDone = sliceSteps == null; !isDone; _graph.Reader.Effort.End())
            {
                _graph.Reader.Effort.Allow(sliceSteps!.Value);
                isDone = _router.Task.Prepare();
            }
        }

        public Route First { get; } = new();
        public Route Best { get; } = new();

        /// <summary>Returns the effort up to the first way, which it checks link by link.</summary>
        public long GoRound(Point start, Closure[] closures)
        {
            _router.SetClosures(closures, closures.Length);
            long before = _graph.Reader.Effort.Spent;
            _router.Task.Begin(_graph.DefaultLayer, null, start.LatitudeE6, start.LongitudeE6, Router.NoHeading, _goal, Best);
            _router.Task.Continue();
            long steps = _graph.Reader.Effort.Spent - before;
            First.CopyFrom(Best);
            while (Best.IsRough)
            {
                _router.Task.Continue();
            }

            var links = new LinkCursor(_graph);
            links.Start(First);
            do
            {
                int closed = _graph.Blocks.FirstClosed(links.Cell, links.Link, links.FromDecimetres, links.ToDecimetres);
                Assert.Equal(Blocks.None, closed);
            }
            while (links.MoveNext());

            Assert.Equal(links.RouteTenths + links.LinkTenths, First.DurationTenths);
            Assert.Equal((Best.EndLatitudeE6, Best.EndLongitudeE6), (First.EndLatitudeE6, First.EndLongitudeE6));
            Assert.InRange(Best.WeightTenths, 0, First.WeightTenths);
            return steps;
        }
    }
}
