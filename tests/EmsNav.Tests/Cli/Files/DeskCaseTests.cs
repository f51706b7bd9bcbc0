using System.Text.Json;
using EmsNav.Tests.Support;

namespace EmsNav.Tests.Cli.Files;

/// <summary>Tables as services write them, read in place and used on Newport, each with its right answer.</summary>
public sealed class DeskCaseTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private string Newport
    {
        get
        {
            File.WriteAllBytes(_folder.PathOf("g.blrn"), TestGraph.OfRealMap("newport.osm.pbf").Bytes);
            return _folder.PathOf("g.blrn");
        }
    }

    public void Dispose() => _folder.Dispose();

    [SkippableTheory]
    [InlineData("closure-one-day.csv", true)]
    [InlineData("closure-last-day.csv", true)]
    [InlineData("closure-other-date-headings.csv", false)]
    [InlineData("closure-direction.csv", false)]
    [InlineData("closure-compass.csv", false)]
    [InlineData("closure-accident.csv", true)]
    public void Stow_Hill_is_closed_westbound_only_when_the_table_says_so(string file, bool isClosed)
    {
        CommandRun run = CommandRun.Of(
            "route", Newport, "--from", "51.58068,-2.99012", "--to", "51.5832,-3.0099", "--at", "2026-03-20T12:00:00Z",
            "--time-zone", "Europe/London", "--closures", Case(file), "--json");

        Assert.Equal("", run.Errors);
        JsonElement route = run.JsonLines[0].GetProperty("routes")[0];
        Assert.Equal(isClosed ? 2400 : 1800, route.GetProperty("distance").GetDouble(), 150.0);
    }

    [SkippableTheory]
    [InlineData("Lights and Sirens", "12 with blue lights off")]
    [InlineData("Beacons", "12 with blue lights off")]
    [InlineData("Light Bar", "12 with blue lights off")]
    [InlineData("Emergency", "\"Emergency\" is not used. If it holds blue_lights")]
    public void Records_with_the_lights_off_are_dropped_or_the_column_is_warned_of(string heading, string words)
    {
        string table = File.ReadAllText(Case("avls-lights-and-sirens.csv")).Replace("Lights and Sirens", heading);
        CommandRun run = CommandRun.Of("learn", Newport, _folder.Write("avls.csv", table), "-o", _folder.PathOf("x.speeds"));

        Assert.Single((run.Output + run.Errors).Split('\n'), line => line.Contains(words, StringComparison.Ordinal));
    }

    [SkippableFact]
    public void A_trackers_device_id_tells_the_vehicles_apart_and_a_plain_id_is_warned_of()
    {
        string graph = Newport;
        CommandRun run = CommandRun.Of("match", graph, Case("avls-device-id.csv"), "--json");
        Assert.Equal(["7", "8"], run.JsonLines.Select(journey => journey.GetProperty("callsign").GetString()).Order());
        Assert.DoesNotContain("warning", run.Errors);

        string table = File.ReadAllText(Case("avls-device-id.csv")).Replace("deviceId", "id");
        Assert.Contains("nothing tells one vehicle", CommandRun.Of("match", graph, _folder.Write("avls.csv", table)).Errors);
    }

    [SkippableFact]
    public void Places_off_the_roads_cost_the_walk_and_the_page_carries_the_warning()
    {
        CommandRun run = CommandRun.Of(
            "site", "mclp", "--graph", Newport, "--demand", Case("site-off-map-demand.csv"),
            "--candidates", Case("site-off-map-station.csv"), "--sites", "1", "--within", "480", "-o", _folder.PathOf("plan"),
            "--json");

        // They are 550 m apart.
        JsonElement plan = run.JsonLines[0];
        Assert.InRange(plan.GetProperty("meanTime").GetDouble(), 300, 600);
        Assert.Contains("timed on foot", run.Errors);
        Assert.Contains("timed on foot", File.ReadAllText(_folder.PathOf("plan/map.html")));
    }

    [SkippableFact]
    public void In_a_table_of_pairs_a_plain_latitude_is_not_the_targets()
    {
        string pairs = _folder.Write("pairs.csv", "from_lat,from_lon,lat,lon\n51.58068,-2.99012,51.5832,-3.0099\n");

        Assert.Contains("has no column to_lat", CommandRun.Of("route", Newport, "--pairs", pairs).Errors);
    }

    private static string Case(string name) => SharedData.Require(Path.Combine("..", "cases", "desk", name));
}
