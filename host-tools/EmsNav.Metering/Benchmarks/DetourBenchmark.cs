using EmsNav.Bench;
using EmsNav.Core.Graph;
using EmsNav.Core.Routing;
using EmsNav.Files.Geometry;
using EmsNav.Files.Input;
using EmsNav.Metering.Steps;
using EmsNav.Roads.Geometry;
using EmsNav.Roads.Graphs;
using EmsNav.Roads.Routes;

namespace EmsNav.Metering.Benchmarks;

/// <summary>What closures cost a trip on the unit.</summary>
/// <param name="Placing">Putting them all on the network, which the unit does once for each, as it arrives.</param>
/// <param name="Elsewhere">From a cold cache to the first instruction, with every closure but the one on the route.</param>
/// <param name="Preparing">What the unit then does ahead of need, in the time that it has to spare.</param>
/// <param name="Cold">From a cold cache, with that closure too.</param>
/// <param name="EnRoute">
/// From the arrival of that one, placing it included, at a unit that has found its route and done that work.
/// </param>
/// <param name="IsExact">Whether the detour fitted the unit's memory.</param>
public sealed record DetourCost(
    DeviceCost Placing, DeviceCost Elsewhere, DeviceCost Preparing, WaysRound Cold, WaysRound EnRoute, bool IsExact);

/// <summary>The cost up to the first instruction of the first route that passes no closure, and of the best.</summary>
public sealed record WaysRound(DeviceCost FirstSafe, DeviceCost Exact);

/// <summary>
/// Meters trips with made-up closures: one at a seeded random distance along the open route, the rest on random roads.
/// </summary>
public static class DetourBenchmark
{
    /// <summary>Fails unless every exact detour weighs what plain Dijkstra's does, and no first way passes a closure.</summary>
    public static DetourCost[] Run(string graphPath, string? layerName, IEnumerable<RouteRequest> trips, int closureCount)
    {
        var planner = new RoutePlanner(GraphFile.Open(graphPath));
        Layer layer = planner.Graph.LayerAt(planner.LayerNamed(layerName), isCar: false, utcSeconds: 0);
        var random = new Random(1);
        var jobs = new List<MeteredDetour>();
        foreach (RouteRequest trip in trips.Select(trip => trip with { At = DateTimeOffset.UnixEpoch, IsBare = true }))
        {
            planner.SetClosures([]);
            if (planner.Find(layer, trip) == RouteStatus.Ok)
            {
                (Point[] line, List<int> along) = RouteDetail.Trace(planner.Graph, planner.Route);
                int decimetres = random.Next(along[^1] + 1);
                int piece = Math.Max(1, along.FindIndex(point => point >= decimetres));
                Point[] places =
                [
                    .. Enumerable.Range(1, closureCount - 1)
                        .Select(_ => planner.Network.LinkOf(random.Next(planner.Network.StateCount)).Shape())
                        .Select(shape => Sphere.Between(shape[0], shape[1], 0.5)),
                    Sphere.Between(line[piece - 1], line[piece], 0.5),
                ];
                planner.SetClosures(Closing(places));
                planner.Find(layer, trip, SearchMethod.Exhaustive);
                jobs.Add(new MeteredDetour(trip, places, planner.Route.IsCutOff ? null : planner.Route.WeightTenths));
            }
        }

        return RouteBenchmark.Context.Value.Run((graphPath, layer.Index, jobs), static input =>
        {
            GraphFile file = GraphFile.Open(input.graphPath);
            return input.jobs.Select(job => Measure(file, input.Index, job)).ToArray();
        });
    }

    private static Closure[] Closing(Point[] places) =>
        [.. places.Select(place => new Closure(place.LatitudeE6, place.LongitudeE6, Router.NoHeading, isObstruction: false))];

    private static DetourCost Measure(GraphFile file, int layerIndex, MeteredDetour job)
    {
        Closure[] all = Closing(job.Places);
        Query cold = new(new MeteredCard(file), layerIndex), driving = new(new MeteredCard(file), layerIndex);
        DeviceCost placing = Meter.Measure(() => cold.Router.SetClosures(all, all.Length));
        cold.Graph.Cache.Clear();
        WaysRound fromCold = GoRound(file, cold, job, arrival: null);

        driving.Router.SetClosures(all, all.Length - 1);
        driving.Graph.Cache.Clear();
        DeviceCost elsewhere = Meter.Measure(() => driving.Ask(job.Trip));
        DeviceCost preparing = Meter.Measure(() => PrepareWhole(driving.Router.Task));
        WaysRound enRoute = GoRound(file, driving, job, Meter.Measure(() => driving.Router.SetClosures(all, all.Length)));
        return new DetourCost(placing, elsewhere, preparing, fromCold, enRoute, cold.Route.IsExact);
    }

    private static void PrepareWhole(RouteTask task)
    {
        bool isDone = false;
        while (!isDone)
        {
            isDone = task.Prepare();
        }
    }

    /// <summary>Searches as the unit does, which reads the first instruction of each route that it is given.</summary>
    private static WaysRound GoRound(GraphFile file, Query query, MeteredDetour job, DeviceCost? arrival)
    {
        (RouteTask task, Route route, RouteRequest trip) = (query.Router.Task, query.Route, job.Trip);
        var goal = new Goal();
        var firstWay = new Route();
        goal.Set(trip.To.LatitudeE6, trip.To.LongitudeE6);
        void FindNext()
        {
            task.Continue();
            query.FirstInstruction();
        }

        DeviceCost first = Meter.Measure(() =>
        {
            task.Begin(query.Layer, null, trip.From.LatitudeE6, trip.From.LongitudeE6, trip.HeadingDegrees, goal, route);
            if (arrival != null)
            {
                task.ExpectPreparation();
            }

            FindNext();
        });
        first = arrival == null ? first : DeviceCost.Sum([arrival, first]);
        firstWay.CopyFrom(route);
        DeviceCost rest = Meter.Measure(() =>
        {
            while (route.IsRough)
            {
                FindNext();
            }
        });
        bool isWrong = route.IsExact && job.WeightTenths != (route.IsCutOff ? null : route.WeightTenths);
        return isWrong || PassesClosure(new RoadGraph(file), query.Graph.Blocks, firstWay)
            ? throw new InputException(
                $"From {trip.From} a detour passes a closure or disagrees with plain Dijkstra, which is a fault in EmsNav.")
            : new WaysRound(first, DeviceCost.Sum([first, rest]));
    }

    private static bool PassesClosure(RoadGraph graph, Blocks blocks, Route route)
    {
        var links = new LinkCursor(graph);
        links.Start(route);
        while (blocks.FirstClosed(links.Cell, links.Link, links.FromDecimetres, links.ToDecimetres) == Blocks.None)
        {
            if (!links.MoveNext())
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>A trip, where its closures are, and the weight that Dijkstra found; null if they cut the target off.</summary>
    private sealed record MeteredDetour(RouteRequest Trip, Point[] Places, int? WeightTenths);
}
