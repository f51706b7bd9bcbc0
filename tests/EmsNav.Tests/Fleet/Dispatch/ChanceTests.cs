using System.Net;
using System.Text.Json;
using EmsNav.Compiler.Graphs;
using EmsNav.Compiler.Network;
using EmsNav.Compiler.Routes;
using EmsNav.Core.Wire;
using EmsNav.Fleet.Store;
using EmsNav.Planning.Travel;
using EmsNav.Tests.Fleet.Coverage;
using EmsNav.Tests.Learning.Timetables;
using EmsNav.Tests.Support;
using static EmsNav.Tests.Fleet.TestDispatch;

namespace EmsNav.Tests.Fleet.Dispatch;

public class ChanceTests
{
    [Fact]
    public async Task The_chance_falls_as_the_target_runs_out_and_a_crew_on_its_way_is_timed_from_its_position()
    {
        using var api = new TestDispatch();
        TestUnit unit = api.Park("A101", Town['a']);
        long id = await api.Raise('h'), dueMs = api.Fleet.NowMs + 480_000;
        async Task<JsonElement> Ranked(string query) => (await api.Get($"ranking?{query}"))["units"][0];
        JsonElement first = await Ranked($"incident={id}");
        long etaMs = (long)Math.Round(first.GetProperty("etaSeconds").GetDouble() * 1000);
        Assert.True(first.GetProperty("isChanceAssumed").GetBoolean());

        api.Fleet.NowMs = dueMs - (long)(etaMs * (1 + Arrival.AssumedLateShare));
        Assert.Equal(0.9, ChanceOf(await Ranked($"incident={id}")));
        Assert.Equal(ChanceOf(first), ChanceOf(await Ranked(QueryOf('h'))));

        int job = await api.Assign(id, unit);
        api.Fleet.NowMs = dueMs - etaMs;
        async Task<double> Assigned() => ChanceOf((await api.Get($"assignments/{job}/route")).Json);
        Assert.Equal(0.5, await Assigned());
        unit.Report(fix =>
            (fix.LatitudeE6, fix.LongitudeE6, fix.HeadingDegrees) = (Town['a'].LatitudeE6, Town['a'].LongitudeE6, -1));
        unit.Wait(20);
        Assert.InRange(await Assigned(), 0.1, 0.45);
        unit.Link.ReportStatus(job, CrewStatus.Mobile);
        unit.Wait(2);
        Assert.Equal(0.5, await Assigned());

        api.Fleet.NowMs = dueMs + 1;
        Assert.Equal(0, await Assigned());
        (await api.Send("GET", "ranking?incident=99")).IsRefused(HttpStatusCode.NotFound, "99");
        (await api.Send("GET", "ranking")).IsRefused(HttpStatusCode.BadRequest, "or incident");
    }

    [Fact]
    public async Task A_unit_that_is_cut_off_has_no_chance_and_one_whose_road_ends_short_is_given_none()
    {
        var map = new AsciiMap("A-x-B-C-D-E    F--G", metresPerCell: 100).Way("ABCDE", "name=Main").Way("FG", "name=Island");
        using var api = new TestDispatch(options => options with { Graph = new GraphFile(new TestGraph(map).Bytes) });
        api.Park("A101", map['A']);
        async Task<JsonElement> Chance(char node) =>
            (await api.Get($"ranking?{QueryOf(map[node])}"))["units"][0].GetProperty("chanceInTime");

        Assert.Equal(JsonValueKind.Null, (await Chance('G')).ValueKind);
        Assert.Equal(1, (await Chance('B')).GetDouble());
        (await api.Send("POST", "closures", new
        {
            Lat = map['x'].LatitudeE6 / 1e6,
            Lon = map['x'].LongitudeE6 / 1e6,
            Until = api.Fleet.GetUtcNow().AddHours(1),
        })).Succeeded();
        Assert.Equal(0, (await Chance('B')).GetDouble());
    }

    [Fact]
    public async Task On_learned_speeds_the_range_is_the_learned_one_and_every_answer_goes_by_the_servers_hour()
    {
        var town = new RushHourTown();
        (Point from, Point to) = (town.Drawing[RushHourTown.Node(3, 0)], town.Drawing[RushHourTown.Node(3, 6)]);
        using var api = new TestDispatch(options => options with { Graph = new GraphFile(town.Graph), TargetSeconds = 150 });
        TestUnit unit = api.Park("A101", from);
        RoutePlanner plain = new TestGraph(town.Graph).Planner;
        List<(double Seconds, double Share)> byHour = [];

        // The server's clock starts on a Monday at 8, in the jam, and goes on to 3 the next morning.
        foreach (int hours in (int[])[0, 19])
        {
            api.Fleet.NowMs += hours * 3_600_000L;
            unit.Wait(16);
            plain.Find(plain.Graph.DefaultLayer, new Trip(from, to, At: api.Fleet.GetUtcNow()));
            RouteDetail drive = plain.Detail();
            var learned = new Arrival(drive.Seconds, drive.LikelySeconds[0], drive.LikelySeconds[1]);
            JsonElement ranked = (await api.Get($"ranking?{QueryOf(to)}"))["units"][0];
            Assert.False(ranked.GetProperty("isChanceAssumed").GetBoolean());
            Assert.Equal(drive.Seconds, ranked.GetProperty("etaSeconds").GetDouble());

            long raised = api.Fleet.Write(db => db.RaiseIncident(to, "", "", null, api.Fleet.NowMs - 150_000
                + (long)Math.Round(learned.Latest * 1000)));
            Assert.Equal(0.9, ChanceOf((await api.Get($"ranking?incident={raised}"))["units"][0]));

            string places = FormattableString.Invariant(
                $"{from.LongitudeE6 / 1e6},{from.LatitudeE6 / 1e6};{to.LongitudeE6 / 1e6},{to.LatitudeE6 / 1e6}");
            Assert.Equal(drive.Seconds,
                (await api.Get($"/route/v1/car/{places}"))["routes"][0].GetProperty("duration").GetDouble());
            Assert.Equal(drive.Seconds, (await api.Get($"/table/v1/car/{places}"))["durations"][0][1].GetDouble());
            byHour.Add((drive.Seconds, (await CoverageTests.CoverAsync(api))["shareCovered"].GetDouble()));
        }

        Assert.True(byHour[0].Seconds > 1.3 * byHour[1].Seconds && byHour[0].Share < byHour[1].Share, string.Join(' ', byHour));
    }

    private static double ChanceOf(JsonElement approach) => approach.GetProperty("chanceInTime").GetDouble();
}
