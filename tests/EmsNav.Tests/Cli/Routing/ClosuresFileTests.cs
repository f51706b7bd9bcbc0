using System.Globalization;
using EmsNav.Tests.Support;

namespace EmsNav.Tests.Cli.Routing;

/// <summary>The trip goes from s to t: west, though north-north-west where it passes x.</summary>
public sealed class ClosuresFileTests : IDisposable
{
    private static readonly AsciiMap Map = new AsciiMap("""
        t-b-------c
          |       |
           x      |
           |      |
            a-----s
        """).Way("sab", "name=Hill Road").Way("bt").Way("scb", "highway=service");

    private static readonly byte[] Graph = new TestGraph(Map).Bytes;

    private readonly TempFolder _folder = new();

    [Theory]
    [InlineData("from,until", "2026-03-20,2026-03-20", true)]
    [InlineData("from,until", "14/03/2026,20/03/2026", true)]
    [InlineData("until", "2026-03-19", false)]
    [InlineData("until", "2026-03-20 00:00", false)]
    [InlineData("end date,end time", "2026-03-20,11:00", false)]
    [InlineData("proposed_start_date,proposed_end_date", "2026-03-02T08:00:00Z,2026-03-14T18:00:00Z", false)]
    [InlineData("direction", "Eastbound", false)]
    [InlineData("direction", "WB", true)]
    [InlineData("direction", "Both ways", true)]
    [InlineData("heading", "E", false)]
    [InlineData("heading", "north-west", true)]
    [InlineData("kind", "Accident", true)]
    [InlineData("kind", "blockingVehicle", true)]
    public void A_list_of_roadworks_is_read_as_it_is_written(string headings, string cells, bool isClosed)
    {
        CommandRun run = Route($"lat,lon,{headings}\n{Place('x')},{cells}\n");

        Assert.Equal("", run.Errors);
        Assert.Equal(isClosed, !run.Output.Contains("Hill Road"));
    }

    [Theory]
    [InlineData("direction", "clockwise", 0, "both ways are closed")]
    [InlineData("estimated_completion_date", "2026-03-01", 0, "never end")]
    [InlineData("Status,Days", "Cancelled,Sundays", 0, "\"Status\" and \"Days\" are not used")]
    [InlineData("to_lat", "51.6", 1, "to_lon is empty")]
    [InlineData("end_lat,end_lon", "51.6,-3", 0, "only its ends")]
    [InlineData("from,until", "2026-03-20T09:00Z,2026-03-20T09:00Z", 1, "ends as it begins")]
    [InlineData("heading", "sideways", 1, "heading")]
    public void What_cannot_be_used_is_named(string headings, string cells, int exitCode, string words)
    {
        CommandRun run = Route($"lat,lon,{headings}\n{Place('x')},{cells}\n");

        Assert.Equal(exitCode, run.ExitCode);
        Assert.Contains(words, run.Errors);
    }

    [Fact]
    public void A_row_with_two_ends_is_a_stretch() =>
        Assert.Contains("cut the target off", Route($"lat,lon,to_lat,to_lon\n{Place('x')},{Place('t')}\n").Output);

    public void Dispose() => _folder.Dispose();

    private static string Place(char node) =>
        string.Create(CultureInfo.InvariantCulture, $"{Map[node].LatitudeE6 / 1e6},{Map[node].LongitudeE6 / 1e6}");

    private CommandRun Route(string closures)
    {
        File.WriteAllBytes(_folder.PathOf("g.blrn"), Graph);
        return CommandRun.Of(
            "route", _folder.PathOf("g.blrn"), "--from", Place('s'), "--to", Place('t'), "--at", "2026-03-20T12:00Z",
            "--time-zone", "Europe/London", "--closures", _folder.Write("closures.csv", closures));
    }
}
