using System.Text.Json;
using EmsNav.Tests.Support;

namespace EmsNav.Tests.Cli.Fleet;

public sealed class InspectCommandTests : IDisposable
{
    private const string Town =
        """
        a-b-c-d-e
        |   |   |
        f-g-h-i-j
        """;

    private readonly TempFolder _folder = new();
    private readonly string _whole;

    public InspectCommandTests() => _whole = Compile("whole", "abc", "cde", "fgh", "hij", "af", "ch", "ej");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void One_graph_is_verified_and_measured()
    {
        JsonElement summary = CommandRun.Of("inspect", _whole, "--json").JsonLines.Single();
        Assert.Equal(22 * 400, summary.GetProperty("connectedMetres").GetDouble(), 20.0);
        Assert.Equal(22 * 400, summary.GetProperty("metresByType").GetProperty("localStreet").GetDouble(), 20.0);

        byte[] bytes = File.ReadAllBytes(_whole);
        bytes[^700] ^= 1;
        File.WriteAllBytes(_whole, bytes);
        CommandRun damaged = CommandRun.Of("inspect", _whole);
        Assert.Equal((1, ""), (damaged.ExitCode, damaged.Output));
        Assert.Contains("damaged", damaged.Errors);
    }

    [Fact]
    public void The_same_roads_give_no_warning()
    {
        CommandRun run = CommandRun.Of("inspect", _whole, Compile("same", "ej", "abcde", "fghij", "fa", "hc"), "--strict");

        Assert.Equal((0, ""), (run.ExitCode, run.Errors));
        Assert.Contains("0 gained, 0 lost", run.Output);
    }

    [Fact]
    public void A_missing_district_is_caught()
    {
        CommandRun run = CommandRun.Of("inspect", _whole, Compile("west", "abc", "fgh", "af", "ch"), "--strict", "--json");

        Assert.Equal(1, run.ExitCode);
        Assert.Contains("less connected road", run.Errors);
        Assert.All(
            run.JsonLines[0].GetProperty("lostSquares").EnumerateArray(), place => Assert.True(place[0].GetDouble() > -2.977));
        Assert.NotEqual(0, run.JsonLines[0].GetProperty("lostSquares").GetArrayLength());
        Assert.True(run.JsonLines[0].GetProperty("layers")[0].GetProperty("lost").GetInt32() > 300);
    }

    [Fact]
    public void A_missing_bridge_shows_in_the_travel_times()
    {
        CommandRun run = CommandRun.Of("inspect", _whole, Compile("detour", "abc", "cde", "fgh", "hij", "af", "ej"));

        Assert.Equal(0, run.ExitCode);
        Assert.Matches("and [1-9][0-9]* change by over a quarter", run.Errors);
        Assert.Contains("--from 51.", run.Output);
    }

    private string Compile(string name, params string[] ways)
    {
        AsciiMap map = ways.Aggregate(new AsciiMap(Town, metresPerCell: 400), (drawn, way) => drawn.Way(way));
        File.WriteAllBytes(_folder.PathOf(name), new TestGraph(map).Bytes);
        return _folder.PathOf(name);
    }
}
