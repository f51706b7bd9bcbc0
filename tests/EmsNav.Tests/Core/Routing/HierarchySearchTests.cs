using EmsNav.Compiler.Cells;
using EmsNav.Compiler.Graphs;
using EmsNav.Compiler.Layers;
using EmsNav.Compiler.Network;
using EmsNav.Core.Graph;
using EmsNav.Core.Routing;
using EmsNav.Files.Geometry;
using EmsNav.Roads.Geometry;
using EmsNav.Roads.Routes;
using EmsNav.Tests.Support;

namespace EmsNav.Tests.Core.Routing;

public class HierarchySearchTests
{
    [Fact]
    public void On_random_networks_with_restrictions_it_equals_plain_dijkstra()
    {
        int found = 0;
        Seeded.Check(40, random =>
        {
            RoadNetwork network = RandomNetwork.Make(random, random.Next(2, 13));
            var sizes = new PartitionSizes(random.Next(10, 130), random.Next(10, 400), WideEdges: random.Next(4) == 0);
            var graph = new TestGraph(
                GraphCompiler.Compile(network, new CompileOptions { Layers = LayerCatalogue.Names, Sizes = sizes }).ToArray());
            Point to = default;
            for (int pair = 0; pair < 180; pair++)
            {
                // Runs of trips to one target in one layer, as reroutes are.
                to = pair % 3 == 0 ? RandomNetwork.Place(random, network) : to;
                var trip = new RouteRequest(
                    RandomNetwork.Place(random, network), to, random.Next(2) == 0 ? Router.NoHeading : random.Next(360));
                found += CheckAgainstDijkstra(graph.Planner, graph.Graph.Layers[pair / 3 % graph.Graph.Layers.Length], trip)
                    ? 1
                    : 0;
            }
        });
        Assert.InRange(found, 6500, 7200);
    }

    [SkippableTheory]
    [InlineData("newport.osm.pbf")]
    [InlineData("london-city.osm.pbf")]
    [InlineData("monaco.osm.pbf")]
    public void On_a_real_map_it_equals_plain_dijkstra_for_1000_pairs_in_each_layer(string map)
    {
        TestGraph graph = TestGraph.OfRealMap(map);
        RouteRequest[] trips = graph.TripsOnPublicRoads(1000, seed: 1);
        foreach (Layer layer in graph.Graph.Layers)
        {
            int found = trips.Index().Count(trip =>
                CheckAgainstDijkstra(graph.Planner, layer,
                    trip.Item with { HeadingDegrees = trip.Index % 4 == 0 ? trip.Index % 360 : Router.NoHeading }));

            // Agreeing that there is no route would prove little. Clipped maps have a few roads that lead only off the edge.
            Assert.InRange(found, 950, 1000);
        }
    }

    [SkippableFact]
    public void At_least_99_percent_of_pairs_on_Newports_public_roads_get_a_route()
    {
        TestGraph graph = TestGraph.OfRealMap("newport.osm.pbf");

        int routed = graph.TripsOnPublicRoads(1000, seed: 2)
            .Count(trip => graph.Planner.Find(graph.Graph.DefaultLayer, trip) == RouteStatus.Ok);

        Assert.InRange(routed, 990, 1000);
    }

    /// <summary>Also drives the fast route's own turns, which must be allowed and must add up to what it claims.</summary>
    internal static bool CheckAgainstDijkstra(RoutePlanner planner, Layer layer, RouteRequest trip)
    {
        Route route = planner.Route;
        RouteStatus expected = planner.Find(layer, trip, SearchMethod.Exhaustive);
        (int Weight, int Gap, bool IsCutOff) best = (route.WeightTenths, route.EndGapDecimetres, route.IsCutOff);
        Assert.Equal(expected, planner.Find(layer, trip));
        if (expected != RouteStatus.Ok)
        {
            return false;
        }

        // Two routes to a cut-off target can tie and yet meet different closures first.
        Assert.Equal(best.IsCutOff, route.IsCutOff);
        if (!route.IsCutOff)
        {
            Assert.Equal((best.Weight, best.Gap), (route.WeightTenths, route.EndGapDecimetres));
        }

        var links = new LinkCursor(planner.Graph);
        links.Start(route);
        int weight = 0;
        List<int> states = [];
        do
        {
            states.Add(planner.Network.StateAt(links.Cell, links.State));
            Assert.True(links.Access.HasFlag(layer.Access) && (links.Turn == 0 || layer.Weight.TurnCosts[links.Turn] >= 0));
            weight += (links.Turn == 0 ? 0 : layer.Weight.TurnCosts[links.Turn])
                + layer.Weight.Cost(links.Page, links.State, links.FromDecimetres, links.ToDecimetres)
                + planner.Graph.Blocks.Weight(
                    layer, links.Cell, links.Page, links.State, links.FromDecimetres, links.ToDecimetres);
        }
        while (links.MoveNext());

        Assert.Equal((route.WeightTenths, route.DurationTenths), (weight, links.RouteTenths + links.LinkTenths));
        Assert.True(states.SequenceEqual(planner.Network.StatesOf(route, [])));
        RouteDetail detail = planner.Detail();
        Assert.InRange(Sphere.Metres(detail.Geometry[^1], new Point(route.EndLatitudeE6, route.EndLongitudeE6)), 0, 1.5);
        Assert.Equal(detail.Metres, detail.Steps.Sum(step => step.Metres), 0.01);
        return true;
    }
}
