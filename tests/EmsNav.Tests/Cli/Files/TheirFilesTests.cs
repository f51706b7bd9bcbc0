using System.Text;
using EmsNav.Tests.Support;
using static System.FormattableString;

namespace EmsNav.Tests.Cli.Files;

/// <summary>
/// Each kind of file, saved in each way, gives the clean result, or else a message with the option that gives it.
/// </summary>
public sealed class TheirFilesTests : IDisposable
{
    private static readonly AsciiMap Town = new AsciiMap("""
        s-a--m--b-t
          |     |
          c-----d
        """, metresPerCell: 100).Way("sambt", "highway=primary").Way("acdb").Node('m', "highway=traffic_signals");

    private static readonly byte[] GraphBytes = new TestGraph(Town).Bytes;

    private readonly TempFolder _folder = new();
    private readonly string _file, _graph, _map, _output;

    public TheirFilesTests()
    {
        (_file, _graph, _output) = (_folder.PathOf("theirs"), _folder.PathOf("town.blrn"), _folder.PathOf("out.blrn"));
        _map = _folder.Write("town.osm", Town.ToOsmXml());
        File.WriteAllBytes(_graph, GraphBytes);
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Avls() => Check(
        "callsign,incident,vehicle,time,lat,lon,speed_mph\n" + string.Join('\n', "sambt".Select(
            (node, i) => $"Zoë,17,AEU,2026-03-02T08:0{i / 3}:{i % 3 * 20:00}Z,{At(node)},22.5")),
        "match", _graph, _file);

    [Fact]
    public void Closures() => Check(
        $"lat,lon,kind,from,until\n{At('m')},closed,2026-03-02T08:00:00Z,2026-03-02T08:00:02Z\n"
            + $"{At('c')},closed,2026-03-02T07:00:00Z,2026-03-02T08:00:00Z",
        "route", _graph, "--from", At('s'), "--to", At('t'), "--at", "2026-03-02T08:00:01Z", "--closures", _file);

    [Fact]
    public void Pairs() => Check(
        $"from_lat,from_lon,to_lat,to_lon,at\n{At('s')},{At('t')},2026-03-02T08:00:01Z\n{At('t')},{At('s')},2026-03-02T09:00:00Z",
        "route", _graph, "--pairs", _file, "--closures", _folder.Write("none.csv", "lat,lon\n"));

    [Fact]
    public void Obstacles() => Check(
        $"lat,lon,kind,delay_seconds\n{At('m')},bump,12.5", "compile", _map, "-o", _output, "--layers", "sev", "--obstacles",
        _file);

    [Fact]
    public void Signals_and_delays()
    {
        string table = $"lat,lon,cycle_seconds,green_seconds,flow_per_hour,probability,delay_seconds\n{At('m')},90,36.5,600,,\n"
            + $"{At('b')},,,,0.3,120";

        Check(table, "compile", _map, "-o", _output, "--layers", "sev", "--delays", _file);
        Check(
            table, "options", _graph, "--from", At('s'), "--to", At('t'), "--at", "2026-03-02T08:00Z", "--runs", "100",
            "--delays", _file);
    }

    [Fact]
    public void Arcs() => Check(
        "from,to,seconds\n0,Café,42.5\nCafé,End,20\n0,End,70.5",
        "options", "--from", "0", "--to", "End", "--at", "2026-03-02T08:00Z", "--runs", "100", "--table", _file);

    [Fact]
    public void Demand() => Check(
        $"id,lat,lon,weight\nCafé,{At('a')},1200.5\n007a,{At('t')},900",
        "site", "mclp", "--sites", "1", "--within", "20", "--graph", _graph, "--demand", _file);

    [Theory]
    [InlineData("--candidates")]
    [InlineData("--stations")]
    public void Sites(string option) => Check(
        $"id,lat,lon\nCafé,{At('s')}\nYard,{At('t')}",
        "site", "mclp", "--sites", "1", "--within", "20", "--graph", _graph,
        "--demand", _folder.Write("demand.csv", $"id,lat,lon,weight\nA,{At('a')},2\nB,{At('b')},1"), option, _file);

    [Fact]
    public void Costs() => Check(
        "site,demand,cost\nCafé,A,12.5\nCafé,B,300\nYard,B,9.25",
        "site", "mclp", "--sites", "1", "--within", "20", "--demand", PlainDemand(), "--costs", _file);

    [Fact]
    public void Ratings() => Check(
        "site,demand,travel,target\nCafé,A,VL,H\nCafé,B,L,H\nYard,B,VL,VH",
        "site", "rbdsm", "--sites", "1", "--beta2", "0", "--share", "0.1", "--demand", PlainDemand(), "--ratings", _file);

    [Fact]
    public void A_name_that_is_typed_in_two_ways_is_matched_or_warned_of()
    {
        CommandRun run = CommandRun.Of(
            "site", "mclp", "--sites", "1", "--within", "20", "--json", "--demand", PlainDemand(),
            "--costs", _folder.Write("costs.csv", "site,demand,cost\nOld Yard,A,1\nOld\u00A0Yard,B,1\nMill,A,1\nMILL,B,1"));

        Assert.Equal(3, run.JsonLines[0].GetProperty("covered").GetDouble());
        Assert.Contains("nearly alike, and counts each: Mill; MILL", run.Errors);
    }

    [Fact]
    public void Eastings_and_northings_need_their_grid()
    {
        string[] command = ["route", _graph, "--from", At('s'), "--to", At('t'), "--closures", _file];
        string clean = Result(Encoding.UTF8.GetBytes($"lat,lon\n{At('m')}"), command);
        byte[] grid = "Easting,Northing\n331184,178363"u8.ToArray();

        Assert.Matches("theirs, line 2: .*northing and an easting.*--crs", Result(grid, command));
        Assert.Equal(clean, Result(grid, [.. command, "--crs", "EPSG:27700"]));
        Assert.NotEqual(clean, Result(command[..^2]));
    }

    [Fact]
    public void Profile() => CheckText(
        "// Réglages\n{ \"version\": 1,\n\"JunctionSeconds\": 7.5, }", "compile", _map, "-o", _output, "--layers", "sev,ii",
        "--profile", _file);

    [Fact]
    public void Unit_settings()
    {
        string[] command = ["drive", _graph, "--from", At('s'), "--to", At('a'), "--unit", _file];
        string clean = CheckText("# Réglages\ncallsign = B7\ngps_poll_seconds = 5", command);
        File.Move(_file, _file + ".txt");

        Assert.Equal(clean, Result(command));
    }

    private static string At(char node) => Invariant($"{Town[node].LatitudeE6 / 1e6},{Town[node].LongitudeE6 / 1e6}");

    private string PlainDemand() => _folder.Write("demand.csv", "id,weight\nA,2\nB,1");

    private void Check(string table, params string[] command)
    {
        string[][] rows = [.. table.Split('\n').Select(line => line.Split(','))];
        string clean = Result(SavedAs.Clean.Save(rows), command);
        Assert.StartsWith("{", clean);
        Assert.NotEqual(clean, Result(SavedAs.Clean.Save([rows[0], .. rows[2..]]), command));
        SavedAs[] ways =
            [.. SavedAs.Any, .. table.Contains("T0") ? SavedAs.Times : [],
                .. rows[0].Any(heading => heading.EndsWith("lat", StringComparison.Ordinal)) ? [SavedAs.Swapped] : (SavedAs[])[]];
        Assert.All(ways, way =>
        {
            if (way.Options is [string option, ..])
            {
                Assert.Matches($"^emsnav: .*theirs.*, (line|row) [0-9]+: .*{option}", Result(way.Save(rows), command));
            }

            Assert.Equal(clean, Result(way.Save(rows), [.. command, .. way.Options]));
        });
    }

    private string CheckText(string text, params string[] command)
    {
        string clean = Result(Encoding.UTF8.GetBytes(text + "\n"), command);
        Assert.StartsWith("{", clean);
        Assert.NotEqual(clean, Result(command[..^2]));
        Assert.All([Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.Latin1], encoding =>
            Assert.Equal(clean, Result([.. encoding.Preamble, .. encoding.GetBytes(text.ReplaceLineEndings("\r\n"))], command)));
        return clean;
    }

    private string Result(byte[] file, string[] command)
    {
        File.WriteAllBytes(_file, file);
        return Result(command);
    }

    /// <summary>What a command prints and writes, or else its last message.</summary>
    private string Result(string[] command)
    {
        CommandRun run = CommandRun.Of([.. command, "--json"]);
        return run.ExitCode != 0 ? run.Errors.TrimEnd().Split('\n')[^1]
            : command[0] == "compile" ? $"{{{Convert.ToBase64String(File.ReadAllBytes(_output))}}}"
            : run.Output;
    }
}
