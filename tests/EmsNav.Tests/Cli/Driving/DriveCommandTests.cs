using System.Text.Json;
using EmsNav.Simulator.Driving;
using EmsNav.Tests.Support;
using EmsNav.Tests.Unit;

namespace EmsNav.Tests.Cli.Driving;

public sealed class DriveCommandTests : IDisposable
{
    private const string From = "51.5,-3", To = "51.4982,-2.99422";

    private readonly TempFolder _folder = new();
    private readonly string _graph;

    public DriveCommandTests()
    {
        AsciiMap map = new AsciiMap("""
            a-------b---c
                    |
                    |
                    |
                    t
            """).Way("abc", "name=High Street").Way("bt", "name=Mill Lane");
        File.WriteAllBytes(_graph = _folder.PathOf("town.blrn"), new TestGraph(map).Bytes);
    }

    public void Dispose() => _folder.Dispose();

    [SkippableFact]
    public void On_Newport_a_drive_from_the_station_gives_instructions_and_records_and_arrives()
    {
        File.WriteAllBytes(_graph, TestGraph.OfRealMap("newport.osm.pbf").Bytes);
        var run = CommandRun.Of("drive", _graph, "--from", "51.58068,-2.99012", "--to", "51.5880,-2.9500", "--json");
        string[] events = [.. run.JsonLines.Select(KindOf)];
        Assert.Equal((0, "route", "arrived"), (run.ExitCode, events[0], events[^1]));
        Assert.True(events.Count(kind => kind == "instruction") > 5 && events.Count(kind => kind == "avls") > 20);
    }

    [Fact]
    public void A_drive_gives_its_events_as_JSON_and_is_the_same_for_a_seed()
    {
        var run = CommandRun.Of("drive", _graph, "--from", From, "--to", To, "--json");
        JsonElement turn = run.JsonLines.Where(line => KindOf(line) == "instruction").ElementAt(1);
        Assert.Equal(["turn", "right", "Mill Lane"],
            ((string[])["type", "modifier", "name"]).Select(name => turn.GetProperty(name).GetString()));
        JsonElement[] records = [.. run.JsonLines.Where(line => KindOf(line) == "avls")];
        Assert.Equal(TimeSpan.FromSeconds(15),
            records[1].GetProperty("time").GetDateTime() - records[0].GetProperty("time").GetDateTime());
        Assert.Equal(90, records[1].GetProperty("heading").GetInt32());
        Assert.InRange(run.JsonLines[^1].GetProperty("metresLeft").GetDouble(), 0, 2);
        Assert.Equal(run, CommandRun.Of("drive", _graph, "--from", From, "--to", To, "--json"));
        Assert.NotEqual(run, CommandRun.Of("drive", _graph, "--from", From, "--to", To, "--json", "--seed", "2"));
    }

    [Fact]
    public void A_drive_writes_its_screens_and_reads_as_English()
    {
        var run =
            CommandRun.Of("drive", _graph, "--from", From, "--to", To, "--no-lights", "--screens", _folder.PathOf("screens"));
        Assert.Contains("by the normal layer", run.Output);
        Assert.Contains("turn right on to Mill Lane", run.Output);
        string[] files = [.. Directory.GetFiles(_folder.PathOf("screens")).Order()];
        Assert.EndsWith("-arrived.png", files[^1]);
        Assert.All(files, file => Assert.Equal("PNG"u8.ToArray(), File.ReadAllBytes(file)[1..4]));
    }

    [Fact]
    public void A_drive_to_where_the_vehicle_stands_arrives() =>
        Assert.Equal("arrived", KindOf(CommandRun.Of("drive", _graph, "--from", To, "--to", To, "--json").JsonLines[^1]));

    [Fact]
    public void A_log_that_stops_short_ends_the_drive_and_says_so()
    {
        string log = _folder.Write("short.log", string.Concat(Enumerable.Range(0, 20).Select(second =>
            Sentences.Epoch(Replay.Start.AddSeconds(second), 51.5, -3 + (second * 0.000144), 10, 90))));
        var run = CommandRun.Of("drive", _graph, "--nmea", log, "--to", To, "--json");
        Assert.Equal((0, 2), (run.ExitCode, run.JsonLines.Count(line => KindOf(line) == "avls")));
        Assert.Contains("before the vehicle reached the target", run.Errors);

        JsonElement[] fixes = CommandRun.Of("nmea", log, "--json").JsonLines;
        Assert.Equal(20, fixes.Length);
        Assert.Equal("""{"time":"2026-03-02T08:00:00Z","lat":51.5,"lon":-3,"speed":10,"heading":90}""", fixes[0].GetRawText());
        Assert.StartsWith("2045-10-16", CommandRun.Of("nmea", log, "--not-before", "2030-01-01").Output);
    }

    [Theory]
    [InlineData(1, "The target is off the map", "--from", From, "--to", "52,-3")]
    [InlineData(1, "The start is off the map", "--from", "52,-3", "--to", To)]
    [InlineData(1, "holds no fix", "--nmea", "bad.txt", "--to", To)]
    [InlineData(1, "no such file", "--nmea", "absent.txt", "--to", To)]
    [InlineData(1, "line 1: expected name = value", "--from", From, "--to", To, "--unit", "bad.txt")]
    [InlineData(2, "either --from or --nmea", "--to", To)]
    [InlineData(2, "--noise takes", "--from", From, "--to", To, "--noise", "NaN")]
    public void Bad_input_gets_one_clear_message(int exitCode, string message, params string[] arguments)
    {
        _folder.Write("bad.txt", Sentences.NoFix(Replay.Start));
        var run = CommandRun.Of(["drive", _graph,
            .. arguments.Select(word => word.EndsWith(".txt", StringComparison.Ordinal) ? _folder.PathOf(word) : word)]);
        Assert.Equal(exitCode, run.ExitCode);
        Assert.Contains(message, run.Errors);
    }

    [Fact]
    public void A_trial_scores_both_ways_of_reading_the_receiver()
    {
        JsonElement[] lines = CommandRun.Of("trial", _graph, "--drives", "3", "--json").JsonLines;
        Assert.Equal([(0, 3), (15, 3)],
            lines.Select(line => (line.GetProperty("pollSeconds").GetInt32(), line.GetProperty("arrived").GetInt32())));
    }

    private static string KindOf(JsonElement line) => line.GetProperty("event").GetString();
}
