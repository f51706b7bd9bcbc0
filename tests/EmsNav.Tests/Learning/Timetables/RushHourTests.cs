using EmsNav.Compiler.Graphs;
using EmsNav.Compiler.Layers;
using EmsNav.Compiler.Profiles;
using EmsNav.Core.Graph;
using EmsNav.Core.Routing;
using EmsNav.Core.Timing;
using EmsNav.Files.Geometry;
using EmsNav.Learning.Calibration;
using EmsNav.Learning.Evaluation;
using EmsNav.Learning.LinkModel;
using EmsNav.Learning.Matching;
using EmsNav.Learning.Speeds;
using EmsNav.Learning.Timetables;
using EmsNav.Roads.LinkModel;
using EmsNav.Roads.Matching;
using EmsNav.Roads.Routes;
using EmsNav.Simulator.Driving;
using EmsNav.Tests.Roads.Travel;
using EmsNav.Tests.Support;
using Xunit.Abstractions;
using static EmsNav.Tests.Learning.Timetables.RushHourTown;
using RoadNetwork = EmsNav.Compiler.Network.RoadNetwork;

namespace EmsNav.Tests.Learning.Timetables;

public class RushHourTests(RushHourTown fleet, ITestOutputHelper output) : IClassFixture<RushHourTown>
{
    private readonly TestGraph _graph = new(fleet.Graph);

    private RouteRequest Eastward => new(fleet.Drawing[Node(3, 0)], fleet.Drawing[Node(3, 6)]);

    [Theory]
    [InlineData("v", 3)]
    [InlineData("v", 8)]
    [InlineData("hybrid", 17)]
    public void Planning_times_a_drive_as_the_unit_does_at_that_hour(string layer, int hour)
    {
        var graph = new TestGraph(fleet.Graph);
        RouteRequest[] trips =
            [.. graph.TripsOnPublicRoads(15, hour).Select(trip => trip with { At = RushHourTown.TimeOf(hour) })];

        (int compared, int otherTimes) = TravelTests.AssertTableIsTheRouters(graph.Planner, layer, trips);

        // On a grid many of hybrid's routes weigh the same, and the table takes the quickest of them.
        Assert.Equal(225, compared);
        Assert.InRange(otherTimes, 0, layer == "v" ? 2 : 100);
    }

    [Fact]
    public void Inspect_names_each_changed_trip_so_that_route_gives_the_same_time()
    {
        using var folder = new TempFolder();
        (string old, string next) = (folder.PathOf("old.blrn"), folder.PathOf("new.blrn"));
        RoadNetwork network = fleet.Drawing.Build();
        SpeedFile later =
            fleet.Speeds with { Eta = fleet.Speeds.Eta with { OffsetSeconds = fleet.Speeds.Eta.OffsetSeconds + 90 } };
        fleet.Speeds.Write(folder.PathOf("speeds"), fleet.Town.Links);
        LinkTable links = LinkTimes.TableOf(network, Profile.Default);
        later = later with { Records = SpeedFile.Read(folder.PathOf("speeds"), links).Records };
        LearnedTimes learned = new TimetableBuilder(links, later, Profile.Default).Build(["v"]);
        File.WriteAllBytes(old, fleet.Graph);
        File.WriteAllBytes(
            next, GraphCompiler.Compile(network, new CompileOptions { Layers = ["v"], Learned = learned }).ToArray());

        CommandRun run = CommandRun.Of("inspect", old, next);

        string[] row = run.Output.Split('\n').First(line => line.Contains("--from"))
            .Split(' ', StringSplitOptions.RemoveEmptyEntries);
        string Eta(string graph) => Phrases.Duration(CommandRun.Of(["route", graph, "--json", .. row[..6]]).JsonLines[0]
            .GetProperty("routes")[0].GetProperty("duration").GetDouble());
        Assert.Equal("--at", row[4]);
        Assert.Equal($"{Eta(old)} {Eta(next)}", string.Join(' ', row[6..]).TrimEnd());
        Assert.Contains("On v, the median trip's time changes by +", run.Errors);
    }

    [Fact]
    public void Well_driven_links_are_learned_to_within_ten_percent()
    {
        double[] errors =
            [.. fleet.Speeds.Records.Links.SelectMany(link => fleet.Speeds.Records.Of(link).Where(sums => sums.Passes >= 10)
            .Select(sums => Math.Abs((fleet.TrueSeconds(link, sums.Slot) / fleet.Model.Seconds(link, sums.Slot)) - 1)))];

        output.WriteLine(
            $"{errors.Length} links and slots with ten passes: speed error mean {errors.Average():P1}, worst {errors.Max():P1}");
        Assert.True(errors.Length > 200);
        Assert.InRange(errors.Max(), 0, 0.1);
    }

    [Theory]
    [InlineData("2026-03-03T03:20:00Z", true)]
    [InlineData("2026-03-03T08:20:00Z", false)]
    [InlineData("2026-03-03T17:20:00Z", true)]
    [InlineData("2026-03-07T08:20:00Z", true)]
    [InlineData("2026-07-07T07:20:00Z", false)]
    [InlineData("2026-07-07T16:20:00Z", true)]
    public void The_route_leaves_the_main_road_only_in_its_local_rush_hour(string time, bool keepsToMainRoad)
    {
        var at = DateTimeOffset.Parse(time, System.Globalization.CultureInfo.InvariantCulture);

        RouteDetail route = Route("v", Eastward with { At = at });
        RouteEvent driven = Drive.Simulate(fleet.Graph, Eastward.From, Eastward.To, new DriveOptions { Start = at }).Run()
            .OfType<RouteEvent>().First();

        Assert.Equal(keepsToMainRoad, route.Metres < 1810);
        Assert.Equal(keepsToMainRoad, driven.Detail.Metres < 1810);
    }

    [Fact]
    public void The_unit_shows_the_eta_and_range_for_its_vehicle()
    {
        foreach (bool isCar in (bool[])[false, true])
        {
            byte[] settings = System.Text.Encoding.UTF8.GetBytes($"callsign = A1\nvehicle = {(isCar ? "FRU" : "AEU")}\n");
            var options = new DriveOptions { Start = TimeOf(8), Noise = new GpsNoise(0) };
            var drive = Drive.Of(new SimulatedCrew(
                fleet.Graph, SimulatedUnit.CardWith(fleet.Graph, settings), Eastward.From, options), Eastward.To);
            RouteDetail route = Route("v", Eastward with { At = options.Start, IsCar = isCar });

            Assert.Contains(drive.Ticks().Take(100), _ => drive.Unit.Unit.Screen.LatestSeconds > 0);

            EmsNav.Unit.Screens.ScreenModel screen = drive.Unit.Unit.Screen;
            Assert.Equal(route.Seconds, screen.RemainingSeconds, 4.0);
            Assert.Equal(route.LikelySeconds[0], screen.EarliestSeconds, 4.0);
            Assert.Equal(route.LikelySeconds[1], screen.LatestSeconds, 4.0);
            Assert.InRange(screen.ClockSeconds, 8 * 3600, (8 * 3600) + 20);
        }
    }

    [Fact]
    public void The_graph_gives_the_models_own_eta_and_range_in_every_slot_and_exact_routes()
    {
        var router = new TripRouter(fleet.Town.Map, 30);
        var random = new Random(2);
        double longer = 0;
        for (int slot = 0; slot < Week.Slots; slot++)
        {
            MatchedLeg ends = fleet.Town.Between(random.Next(fleet.Town.Links.Count), random.Next(fleet.Town.Links.Count));
            Point Middle(TimedPass pass) => fleet.Town.Links.Shape(pass.Stretch.Link, 0, 150)[^1];
            var trip =
                new RouteRequest(Middle(ends.Passes[0]), Middle(ends.Passes[1]), At: TimeOf(slot)) { IsCar = slot >= Week.Hours };
            router.Use(link => fleet.Model.Seconds(link, slot));
            Stretch[] best = router.Route(ends);
            (double seconds, _, double latest) = fleet.Speeds.Eta.Of(new RouteSums(
                fleet.Town.Seconds(best, link => fleet.Model.Seconds(link, slot)),
                fleet.Town.Seconds(best, link => fleet.Model.Seconds(link, slot) * fleet.Model.Spread(link))));

            RouteDetail route = Route("v", trip);

            Assert.Equal(Route("v", trip, SearchMethod.Exhaustive).Weight, route.Weight);
            Assert.InRange(route.Seconds, (seconds * 0.985) - 0.3, (seconds * 1.1) + 0.3);
            Assert.InRange(route.LikelySeconds?[1] ?? 0, (latest * 0.95) - 0.3, (latest * 1.1) + 0.3);
            Assert.Equal(route.Seconds, route.Steps.Sum(step => step.Seconds), 1.0);
            longer += seconds > 1 ? ((route.Seconds / seconds) - 1) / Week.Slots : 0;
        }

        output.WriteLine(
            $"{_graph.Graph.Layers.Count(layer => layer.Name == "v")} bands: routes take {longer:P2} longer than exact ones");
        Assert.InRange(longer, -0.005, 0.01);
    }

    [Fact]
    public void The_hybrid_layer_keeps_its_route_and_is_timed_by_the_hour()
    {
        (RouteDetail night, RouteDetail rush) =
            (Route("hybrid", Eastward with { At = TimeOf(3) }), Route("hybrid", Eastward with { At = TimeOf(8) }));

        Assert.Equal(night.Geometry, rush.Geometry);
        Assert.Equal(1800 / 16.0, night.Seconds, 11.0);
        Assert.Equal(1800 / 5.0, rush.Seconds, 36.0);
    }

    [Theory]
    [InlineData("iii")]
    [InlineData("iv")]
    public void The_papers_box_metrics_are_compiled_as_they_are(string layer)
    {
        var metrics = new PaperMetrics(fleet.Town.Links, fleet.Speeds.Records, Profile.Default);
        LinkSeconds seconds = layer == "iii" ? metrics.Three : metrics.Four;
        foreach (int slot in (int[])[3, 8, (5 * 24) + 8])
        {
            RouteDetail route =
                Route(layer, new RouteRequest(fleet.Drawing[Node(3, 1)], fleet.Drawing[Node(3, 2)], At: TimeOf(slot)));

            Assert.Equal(1, route.Seconds / seconds(fleet.Town.Link($"{Node(3, 1)}{Node(3, 2)}"), slot), 0.02);
        }
    }

    [Fact]
    public void Hours_that_do_not_differ_share_one_band() =>
        Assert.Equal(1, Bands.Of(
            fleet.Town.Links, fleet.Speeds.Records, (link, slot) => fleet.TrueSeconds(link, 3) * (1 + (slot / 100.0)), 8).Count);

    [Fact]
    public void Cross_validation_finds_the_rush_hours_that_steady_metrics_miss()
    {
        Prediction[] outcomes = new Evaluator(fleet.Town.Map, Profile.Default)
            .Run(fleet.Observations with { Sample = fleet.Observations.Sample[..60] }, _ => { });

        Dictionary<string, MetricScore> scores =
            Scores.Of(outcomes, fleet.Town.Links.FlatMap).ToDictionary(score => score.Metric);

        Assert.All(scores.Values, score => Assert.Equal(60, score.Trips));
        Assert.True(scores[Evaluator.V].DrivenMedianError < 0.6 * scores["II"].DrivenMedianError);
    }

    [Fact]
    public void A_held_out_journey_has_no_part_in_its_own_prediction()
    {
        JourneyObservations[] sample = fleet.Observations.Sample[..50];
        MatchedLeg leg = sample[0].Trips[0].Leg;
        JourneyObservations slowed = sample[0] with
        {
            Sums = [.. sample[0].Sums.Select(
                sum => (sum.Link, sum.Sums with { Paces = sum.Sums.Paces * 9, SpotPaces = sum.Sums.SpotPaces * 9 }))],
            Trips = [sample[0].Trips[0] with
            {
                Leg = leg with { Passes = [.. leg.Passes.Select(pass => pass with { ExitSeconds = pass.ExitSeconds * 9 })] },
            }],
        };
        ILookup<bool, (string, double, double?)> Predictions(JourneyObservations first) =>
            new Evaluator(fleet.Town.Map, Profile.Default)
            .Run(new FleetObservations(new SpeedRecords(fleet.Town.Links.Count), [first, .. sample[1..]], null), _ => { })
            .ToLookup(outcome => ReferenceEquals(outcome.Trip, first.Trips[0]),
                outcome => (outcome.Metric, outcome.Seconds, outcome.DrivenSeconds));

        (ILookup<bool, (string, double, double?)> before, ILookup<bool, (string, double, double?)> after) =
            (Predictions(sample[0]), Predictions(slowed));

        Assert.Equal(10, before[true].Count());
        Assert.Equal(before[true], after[true]);
        Assert.NotEqual(before[false], after[false]);
    }

    private RouteDetail Route(string name, RouteRequest trip, SearchMethod method = SearchMethod.Hierarchy)
    {
        Layer layer = _graph.Planner.LayerNamed(name);
        Assert.Equal(RouteStatus.Ok, _graph.Planner.Find(layer, trip, method));
        return _graph.Planner.Detail();
    }
}
