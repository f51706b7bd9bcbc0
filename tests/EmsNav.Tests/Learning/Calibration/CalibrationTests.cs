using EmsNav.Compiler.Graphs;
using EmsNav.Compiler.Network;
using EmsNav.Compiler.Profiles;
using EmsNav.Core.Routing;
using EmsNav.Files.Geometry;
using EmsNav.Learning.Calibration;
using EmsNav.Learning.LinkModel;
using EmsNav.Learning.Matching;
using EmsNav.Learning.Speeds;
using EmsNav.Roads.Matching;
using EmsNav.Roads.Routes;
using EmsNav.Tests.Support;

namespace EmsNav.Tests.Learning.Calibration;

public class CalibrationTests
{
    [Fact]
    public void The_papers_correction_is_recovered_despite_very_slow_trips()
    {
        var line = Line.LeastAbsolute(
            [.. Enumerable.Range(1, 200).Select(i => (i * 5.0, (i * 5 / 0.8029) - 23.3843 + (i % 10 == 0 ? 900 : 0)))]);

        Assert.Equal(1 / 0.8029, line.Factor, 0.002);
        Assert.Equal(-23.38, line.OffsetSeconds, 0.2);
        Assert.Equal(0, line.At(10));
    }

    [Fact]
    public void Coincidence_is_the_share_of_the_driven_links_overall_and_by_quarter()
    {
        Stretch[] driven = [.. Enumerable.Range(0, 8).Select(link => new Stretch(link, 0, 100))];

        var shared = Coincidence.Of(new MatchedLeg(0, [.. driven.Select(stretch => new TimedPass(stretch, 0, 1))]),
            [.. driven[..3], new Stretch(99, 0, 9), driven[7]]);

        Assert.Equal(0.5, shared.Overall);
        Assert.Equal([1, 0.5, 0, 0.5], shared.Quarters);
    }

    [Fact]
    public void Tuning_learns_that_crews_cut_through_back_streets()
    {
        var town = new TestMap(new AsciiMap("""
            s-a--------b-t
              |        |
              c--------d
            """, metresPerCell: 100).Way("sa").Way("ab").Way("bt").Way("acdb", "highway=primary"));
        FleetObservations fleet = town.Learn([("AEU", town.Drive("sabt").Fixes()), ("AEU", town.Drive("tbas").Fixes())],
            sampleSize: 9);

        Tuning tuning = MetricTuner.Tune(town.Map, Profile.Default, fleet.Trips);

        Assert.True(tuning.Before < 0.7);
        Assert.Equal(1, tuning.After);
        Assert.True(tuning.Metric.SpeedsMph.LocalStreet / tuning.Metric.SpeedsMph.ARoad > 0.8);
    }

    [SkippableFact]
    public void The_trip_router_times_sev_as_the_graphs_own_search_does()
    {
        // What a layer adds for gates and hazards steers the route, and is no part of SEV's time.
        var options = new CompileOptions { Profile = new() { PrivateGateSeconds = 0, HazardSeconds = 0 }, Layers = ["sev"] };
        RoadNetwork network = NetworkBuilder.Build(SharedData.Require("maps/newport.osm.pbf"), new(), new NetworkReport());
        var graph = new TestGraph(GraphCompiler.Compile(network, options).ToArray());
        var town = new TestMap(graph.Bytes);
        var router = new TripRouter(town.Map, Profile.Default.UTurnSeconds);
        Method sev = Method.Steady(town.Links, link => town.Links.SevSeconds(link, Profile.Default));
        router.Use(link => sev.Seconds(link, 0), sev.MaxMetresASecond);
        int[] streets = [.. Enumerable.Range(0, town.Links.Count)
            .Where(link => town.Links.IsOpen(link) && town.Links.Metres(link) > 60
            && town.Map.Graph.LinkOf(town.Map.StateOf(link)).IsConnected(EmsNav.Core.Graph.Access.BlueLights))];
        var random = new Random(1);
        for (int i = 0; i < 40; i++)
        {
            (int from, int to) = (streets[random.Next(streets.Length)], streets[random.Next(streets.Length)]);
            Point Middle(int link) => town.Links.Shape(link, 0, town.Links.Metres(link) / 2)[^1];

            Assert.Equal(RouteStatus.Ok,
                graph.Planner.Find(graph.Graph.DefaultLayer, new RouteRequest(Middle(from), Middle(to))));

            // They differ in where on the first and last links they put the delays, and in the U-turns that this sum leaves out.
            double seconds = graph.Planner.Route.WeightTenths / 10.0;
            Assert.Equal(seconds, town.Seconds(router.Route(town.Between(from, to)), link => sev.Seconds(link, 0)), 45.0);
        }
    }
}
