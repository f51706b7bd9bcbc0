using System.Globalization;
using System.Text.Json;
using EmsNav.Compiler.Profiles;
using EmsNav.Tests.Learning;
using EmsNav.Tests.Support;

namespace EmsNav.Tests.Cli.Learning;

/// <summary>A fleet that only ever takes the main road, which is free at 2 in the night and jammed at 8.</summary>
public sealed class LearningCommandTests : IDisposable
{
    private static readonly AsciiMap Drawing = new AsciiMap("""
        s-a--------b-t
          |        |
          c--------d
        """, metresPerCell: 100).Way("sabt", "highway=primary", "name=Main Road")
        .Way("acdb", "highway=tertiary", "name=Back Lane");

    private static readonly TestMap Town = new(Drawing);

    private readonly TempFolder _folder = new();
    private readonly string _map, _graph, _tracks, _speeds;

    public LearningCommandTests()
    {
        (_map, _graph, _speeds) =
            (_folder.Write("town.osm", Drawing.ToOsmXml()), _folder.PathOf("town.blrn"), _folder.PathOf("town.speeds"));
        File.WriteAllBytes(_graph, Town.Bytes);
        _tracks = Tracks("march&.csv", week: 0);
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Match_gives_each_journey_its_line_and_timed_links()
    {
        JsonElement[] journeys = Succeed("match", _graph, _tracks, "--json").JsonLines;

        JsonElement matching = journeys[0].GetProperty("matchings")[0], link = matching.GetProperty("links")[1];
        Assert.Equal(40, journeys.Length);
        Assert.Equal("LineString", matching.GetProperty("geometry").GetProperty("type").GetString());
        Assert.Equal(1300, matching.GetProperty("distance").GetDouble(), 15.0);
        Assert.Equal(900 / 15.0,
            (link.GetProperty("exit").GetDateTime() - link.GetProperty("enter").GetDateTime()).TotalSeconds, 2.0);
    }

    [Fact]
    public void Learned_speeds_become_the_default_layer_and_route_by_the_time_given()
    {
        Succeed("learn", _graph, _tracks, "-o", _speeds);
        JsonElement summary = Succeed("compile", _map, "-o", _graph, "--speeds", _speeds, "--json").JsonLines.Single();
        string pairs = _folder.Write(
            "pairs.csv", $"from_lat,from_lon,to_lat,to_lon,at\n{At('s')},{At('t')},2026-03-09T02:30Z\n{At('s')},{At('t')},\n");

        JsonElement[] routes = [.. Succeed(
            "route", _graph, "--pairs", pairs, "--at", "2026-03-09T09:30", "--time-zone", "Europe/Paris", "--json").JsonLines
            .Select(response => response.GetProperty("routes")[0])];

        Assert.Equal("""["v","sev","normal","patient","hybrid"]""", summary.GetProperty("layers").ToString());
        Assert.Equal(1300 / 15.0, routes[0].GetProperty("duration").GetDouble(), 5.0);
        Assert.True(routes[0].GetProperty("likely")[1].GetDouble() > routes[0].GetProperty("likely")[0].GetDouble());
        Assert.Equal([false, true], routes.Select(route => route.ToString().Contains("Back Lane", StringComparison.Ordinal)));
    }

    [Fact]
    public void A_new_month_adds_to_the_file_as_if_both_were_read_together_but_never_twice()
    {
        string april = Tracks("april.csv", week: 1);
        static string Coverage(CommandRun run) => run.JsonLines.Single().GetProperty("coverage").ToString();
        Succeed("learn", _graph, _tracks, "-o", _speeds);

        CommandRun added = Succeed("learn", _graph, april, "--speeds", _speeds, "-o", _speeds, "--json");
        CommandRun twice = CommandRun.Of("learn", _graph, april, "--speeds", _speeds, "-o", _speeds);

        Assert.Equal(Coverage(Succeed("learn", _graph, _tracks, april, "-o", _folder.PathOf("both"), "--json")), Coverage(added));
        Assert.NotEqual(Coverage(Succeed("learn", _graph, april, "-o", _folder.PathOf("one"), "--json")), Coverage(added));
        Assert.Equal(1, twice.ExitCode);
        Assert.Contains("already learned", twice.Errors);
    }

    [Fact]
    public void Journeys_with_the_lights_off_are_matched_but_teach_nothing()
    {
        string dark = _folder.Write(
            "dark.csv", File.ReadAllText(_tracks).Replace("\n", ",0\n").Replace("lon,0", "lon,blue_lights"));

        CommandRun run = CommandRun.Of("learn", _graph, dark, "-o", _speeds);

        Succeed("match", _graph, dark);
        Assert.Equal((1, false), (run.ExitCode, File.Exists(_speeds)));
        Assert.Contains("with blue lights off", run.Errors);
    }

    [Fact]
    public void Evaluate_scores_every_metric_and_writes_a_page_that_stands_alone()
    {
        JsonElement[] scores = Succeed("evaluate", _graph, _tracks, "-o", _folder.PathOf("report.html"), "--json").JsonLines;

        string page = File.ReadAllText(_folder.PathOf("report.html"));
        Assert.Equal(["I", "II", "SEV", "III", "IV", "V", "v layer", "hybrid layer"],
            scores[2..].Select(score => score.GetProperty("metric").GetString()));
        Assert.Equal(5, page.Split("<svg").Length - 1);
        Assert.Contains("march&amp;.csv", page);
        Assert.DoesNotMatch("http|<script|NaN", page);
    }

    [Fact]
    public void Calibrate_writes_a_profile_that_keeps_the_services_own_settings()
    {
        string profile = _folder.Write(
            "profile.json", """{ "vehicle": { "heightMetres": 3.1 }, "exemptions": { "precincts": false } }""");

        Succeed("calibrate", _graph, _tracks, "--profile", profile, "-o", profile);

        var fitted = Profile.Load(profile);
        Assert.Equal((3.1, false), (fitted.Vehicle.HeightMetres, fitted.Exemptions.Precincts));
        Assert.NotEqual(Profile.Default.Eta, fitted.Eta);
        Assert.Equal(1, fitted.Eta.Factor, 0.1);
    }

    [Fact]
    public void Mistakes_are_named_and_lose_nothing()
    {
        void Refused(string message, params string[] arguments)
        {
            CommandRun run = CommandRun.Of(arguments);
            Assert.NotEqual(0, run.ExitCode);
            Assert.Contains(message, run.Errors);
        }

        Refused("would overwrite", "learn", _graph, _tracks, "-o", _tracks);
        Refused("would overwrite", "calibrate", _graph, _tracks, "--speeds", _speeds, "-o", _speeds);
        Refused("would overwrite", "compile", _map, "--delays", _tracks, "-o", _tracks);
        Refused("would overwrite", "compile", _map, "--obstacles", _tracks, "-o", _tracks);
        Refused("needs --speeds", "compile", _map, "-o", _graph, "--layers", "v");
        Refused("not a speed file", "compile", _map, "-o", _graph, "--speeds", _tracks);
        Refused("--time-zone takes", "learn", _graph, _tracks, "-o", _speeds, "--time-zone", "Mars");
        Refused("same place", "match", _graph,
            _folder.Write("far.csv", "time,lat,lon\n1772409600,10,10\n1772409615,10.001,10\n"));
        Refused("takes 10 direct journeys", "evaluate", _graph, _tracks, "--until", "2026-03-02T02:05:00Z");
        Assert.Equal(Town.Bytes, File.ReadAllBytes(_graph));
    }

    private static string At(char node) =>
        string.Create(CultureInfo.InvariantCulture, $"{Drawing[node].LatitudeE6 / 1e6},{Drawing[node].LongitudeE6 / 1e6}");

    private static CommandRun Succeed(params string[] arguments)
    {
        var run = CommandRun.Of(arguments);
        Assert.True(run.ExitCode == 0, run.Errors);
        return run;
    }

    private string Tracks(string name, int week) => _folder.Write(name, Track.Csv(Enumerable.Range(0, 40).Select(i =>
        Town.Drive("sabt", i % 2 == 0 ? 15 - week : 3,
            Track.MondayMs + (((week * 168) + (i % 2 == 0 ? 2 : 8)) * Track.HourMs) + (i * 60_000))
            .Fixes(noiseMetres: 3, seed: i))));
}
