using System.Globalization;
using System.Text.Json;
using EmsNav.Files.Geometry;
using EmsNav.Tests.Support;

namespace EmsNav.Tests.Cli.Benchmarking;

public sealed class BenchCommandTests(BenchCommandTests.GridTown town) : IClassFixture<BenchCommandTests.GridTown>
{
    // About a quarter above what is measured. Counts are exact, so a failure here is a real change in the unit's speed.
    [Theory]
    [InlineData("median", 140_000, 11)]
    [InlineData("p99", 180_000, 14)]
    [InlineData("reroute.median", 75_000, 5)]
    [InlineData("boot", 90_000, 3)]
    public void Routes_stay_within_their_budgets(string figure, int steps, int reads)
    {
        JsonElement cost = town.Figure(figure);

        Assert.InRange(cost.GetProperty("steps").GetInt32(), 1000, steps);
        Assert.InRange(cost.GetProperty("reads").GetInt32(), 0, reads);
    }

    [Fact]
    public void Modelled_time_is_steps_and_card_time()
    {
        JsonElement boot = town.Figure("boot");

        Assert.Equal(
            (boot.GetProperty("steps").GetDouble() / 500_000) + boot.GetProperty("cardSeconds").GetDouble(),
            boot.GetProperty("modelSeconds").GetDouble(),
            1e-5);
    }

    [Fact]
    public void The_range_of_speeds_lies_either_side_of_the_model() => Assert.InRange(
        town.Figure("median.modelSeconds").GetDouble(),
        town.Figure("model.fastestMedianSeconds").GetDouble() * 1.5,
        town.Figure("model.slowestMedianSeconds").GetDouble() / 1.2);

    [Fact]
    public void Every_pair_is_routed_and_nearly_all_have_a_turn_to_miss()
    {
        Assert.Equal(GridTown.Pairs, town.Figure("routed").GetInt32());
        Assert.InRange(town.Figure("reroute.pairs").GetInt32(), GridTown.Pairs * 3 / 4, GridTown.Pairs);
    }

    [Fact]
    public void The_breakdown_accounts_for_all_the_steps() => Assert.Equal(
        100, town.Figure("breakdown").EnumerateArray().Sum(method => method.GetProperty("percent").GetDouble()), 2.0);

    [Fact]
    public void The_baselines_agree_on_every_pair_and_cost_more()
    {
        Assert.Equal(GridTown.Pairs, town.Figure("baselines.pairs").GetInt32());
        Assert.True(town.Figure("baselines.router.steps").GetInt32() < town.Figure("baselines.aStar.steps").GetInt32());
        Assert.True(town.Figure("baselines.aStar.reads").GetInt32() < town.Figure("baselines.dijkstra.reads").GetInt32());
    }

    [Fact]
    public void People_get_a_table_that_calls_its_times_modelled()
    {
        var run = CommandRun.Of("bench", town.GraphPath, "--pairs", town.PairsPath, "--baselines", "0", "--layer", "normal");

        Assert.Contains("cold cache, median", run.Output, StringComparison.Ordinal);
        Assert.Contains("Seconds are modelled", run.Output, StringComparison.Ordinal);
        Assert.DoesNotContain("Dijkstra", run.Output, StringComparison.Ordinal);
    }

    [Fact]
    public void A_pair_off_the_map_is_measured_too()
    {
        string pairs = town.Folder.Write("far.csv", "from_lat,from_lon,to_lat,to_lon\n10,10,11,11\n");

        JsonElement report = CommandRun.Of("bench", town.GraphPath, "--pairs", pairs, "--json").JsonLines.Single();

        Assert.Equal((1, 0), (report.GetProperty("pairs").GetInt32(), report.GetProperty("routed").GetInt32()));
        Assert.False(report.TryGetProperty("reroute", out _));
    }

    [Theory]
    [InlineData("", "--methods", "3", 1, "has no pairs")]
    [InlineData("51.5,-3,51.5,-3", "--layer", "hover", 1, "no layer 'hover'")]
    [InlineData("51.5,-3,51.5,-3", "--peer", "no-such.so", 1, "not a shared library that exports peer_route")]
    [InlineData("51.5,-3,51.5,-3", "--baselines", "-1", 2, "--baselines takes a whole number")]
    public void Bad_input_is_refused_by_name(string row, string option, string value, int exitCode, string message)
    {
        string pairs = town.Folder.Write("bad.csv", $"from_lat,from_lon,to_lat,to_lon\n{row}\n");

        var run = CommandRun.Of("bench", town.GraphPath, "--pairs", pairs, option, value);

        Assert.Equal(exitCode, run.ExitCode);
        Assert.Contains(message, run.Errors, StringComparison.Ordinal);
    }

    /// <summary>A made-up town of 24 by 24 junctions, 150 m apart, in which every sixth street is a main road.</summary>
    public sealed class GridTown : IDisposable
    {
        public const int Pairs = 40;

        private const int Side = 24;

        private readonly JsonElement report;

        public GridTown()
        {
            int[] lines = [.. Enumerable.Range(0, Side)];
            string[] rows = [.. lines.Select(row => string.Concat(lines.Select(column => Junction(row, column))))];
            var map = new AsciiMap(string.Join('\n', rows), metresPerCell: 150);
            foreach (int line in lines)
            {
                string type = line % 6 == 0 ? "highway=primary" : "highway=residential";
                map.Way(rows[line], type, $"name=Street {line}");
                map.Way(string.Concat(lines.Select(row => Junction(row, line))), type, $"name=Avenue {line}");
            }

            var random = new Random(1);
            File.WriteAllBytes(GraphPath, new TestGraph(map).Bytes);
            File.WriteAllLines(
                PairsPath,
                ["from_lat,from_lon,to_lat,to_lon", .. Enumerable.Range(0, Pairs).Select(_ => $"{Place()},{Place()}")]);
            var run = CommandRun.Of("bench", GraphPath, "--pairs", PairsPath, "--baselines", $"{Pairs}", "--json");
            Assert.Equal("", run.Errors);
            report = run.JsonLines.Single();

            string Place()
            {
                Point corner = map[Junction(random.Next(Side), random.Next(Side))];
                return string.Create(
                    CultureInfo.InvariantCulture,
                    $"{(corner.LatitudeE6 - random.Next(900)) / 1e6},{(corner.LongitudeE6 + random.Next(900)) / 1e6}");
            }
        }

        public string GraphPath => Folder.PathOf("grid.blrn");
        public string PairsPath => Folder.PathOf("pairs.csv");
        internal TempFolder Folder { get; } = new();

        /// <summary>A field of the JSON report, by its dotted path.</summary>
        public JsonElement Figure(string path) => path.Split('.').Aggregate(report, (element, name) => element.GetProperty(name));

        public void Dispose() => Folder.Dispose();

        // A drawing's nodes are letters, and the CJK block has enough.
        private static char Junction(int row, int column) => (char)(0x4E00 + (row * Side) + column);
    }
}
