using EmsNav.Compiler.Graphs;
using EmsNav.Compiler.Network;
using EmsNav.Simulator.Driving;
using EmsNav.Simulator.Trials;
using EmsNav.Tests.Support;

namespace EmsNav.Tests.Simulator.Trials;

public class TrialTests
{
    [SkippableTheory]
    [InlineData("newport.osm.pbf", false)]
    [InlineData("london-city.osm.pbf", false)]
    [InlineData("london-city.osm.pbf", true)]
    public void Seeded_drives_with_8_metres_of_noise_are_guided_well(string map, bool isWhite)
    {
        var trial = new Trial(TestGraph.OfRealMap(map).Bytes, seed: 1);
        TrialScore score = trial.Run(trial.Trips(20), new GpsNoise(8, isWhite), pollSeconds: 0, missesTurn: true);
        Assert.Equal(20, score.Arrived);
        Assert.True(score.Turns > 100 && score.TurnsInTime >= 0.99 * (score.Turns - score.TurnsJustAfterReroute));
        Assert.True(score.FalseReroutes <= score.Metres / 100_000);
        Assert.True(score.NoticeSeconds.Count > 12
            && score.NoticeSeconds.Count(seconds => seconds > TrialScore.LimitSeconds) <= 1);
    }

    [SkippableFact]
    public void Drifts_as_large_as_real_ones_seldom_cause_a_reroute()
    {
        var trial = new Trial(TestGraph.OfRealMap("newport.osm.pbf").Bytes, seed: 1);
        TrialScore score = trial.Run(trial.Trips(20), new GpsNoise(8) { Drifts = true }, pollSeconds: 0, missesTurn: false);
        Assert.Equal(20, score.Arrived);
        Assert.True(score.FalseReroutes <= score.Metres / 100_000);
    }

    [SkippableFact]
    public void Seeded_drives_with_a_fix_every_15_seconds_all_arrive()
    {
        var trial = new Trial(TestGraph.OfRealMap("london-city.osm.pbf").Bytes, seed: 1);
        TrialScore score = trial.Run(trial.Trips(20), new GpsNoise(8), pollSeconds: 15, missesTurn: true);
        Assert.Equal(20, score.Arrived);
        Assert.True(score.TurnsInTime >= 0.9 * score.Turns);
    }

    [SkippableFact]
    public void The_examiner_does_find_fault_when_the_noise_is_too_great()
    {
        var trial = new Trial(TestGraph.OfRealMap("london-city.osm.pbf").Bytes, seed: 1);
        TrialScore score = trial.Run(trial.Trips(10), new GpsNoise(50), pollSeconds: 0, missesTurn: false);
        Assert.True(score.FalseReroutes > 5 && score.TurnsInTime < score.Turns);
    }

    [Fact]
    public void With_closures_jobs_and_updates_no_tick_is_too_long_and_no_fix_is_lost_or_late()
    {
        using var folder = new TempFolder();
        byte[] graph = GraphCompiler.Compile(RandomNetwork.Make(new Random(5), 24), new CompileOptions()).ToArray();
        File.WriteAllBytes(folder.PathOf("grid.blrn"), graph);
        var cost = TickCost.Measure(
            folder.PathOf("grid.blrn"), new Trial(graph, seed: 1).Trips(2), new GpsNoise(3), MadeUpVoice.English);
        Assert.True(
            cost.Longest[0].SecondsWithFrames is > 0.15 and <= TickCost.LimitSeconds,
            $"{cost.Longest[0].SecondsWithFrames} s: {string.Join(", ", cost.Longest[0].Breakdown().Take(5))}");
        Assert.Equal((0, 2), (cost.LostBytes, cost.Switches));
        Assert.InRange(cost.OldestFixSeconds, 0, 0.5);
        Assert.NotEmpty(cost.WayRoundSeconds);
    }

    [Fact]
    public void Following_keeps_to_its_budget_and_allocates_nothing_and_boot_takes_under_a_second()
    {
        using var folder = new TempFolder();
        string map = Path.Combine(SharedData.RepositoryRoot, "tests", "EmsNav.Conformance", "town.osm");
        byte[] graph = GraphCompiler.Compile(
            NetworkBuilder.Build(map, new NetworkOptions(), new NetworkReport()), new CompileOptions()).ToArray();
        File.WriteAllBytes(folder.PathOf("town.blrn"), graph);
        var cost = UnitCost.Measure(folder.PathOf("town.blrn"), new Trial(graph, seed: 1).Trips(3), new GpsNoise(8));
        Assert.InRange(cost.Following.Steps / cost.Fixes, 5000, 25_000);
        Assert.Empty(cost.Following.Methods.Where(method => method.Value.Allocations > 0).Select(method => method.Key));
        Assert.InRange(cost.Boot.ModelSeconds, 0.01, 1);
    }
}
