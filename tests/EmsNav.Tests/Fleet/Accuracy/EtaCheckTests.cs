using System.Text.Json;
using Dapper;
using EmsNav.Compiler.Profiles;
using EmsNav.Core.Wire;
using EmsNav.Fleet.Accuracy;
using EmsNav.Roads.Travel;
using EmsNav.Tests.Fleet.Web;
using EmsNav.Tests.Support;
using static EmsNav.Tests.Fleet.TestDispatch;

namespace EmsNav.Tests.Fleet.Accuracy;

public class EtaCheckTests
{
    [Theory]
    [InlineData(29, 2, 1, "TooFewDrives")]
    [InlineData(200, 1, 1, "Sound")]
    [InlineData(200, 1.07, 1, "Sound")]
    [InlineData(30, 1.15, 1, "Sound")]
    [InlineData(200, 1.15, 1, "EtasTooShort")]
    [InlineData(30, 0.6, 1, "EtasTooLong")]
    [InlineData(200, 1, 2, "RangeTooNarrow")]
    [InlineData(200, 1, 0.5, "RangeTooWide")]
    public void A_fault_is_reported_once_it_both_matters_and_is_beyond_luck(
        int count, double slowness, double scatter, string verdict)
    {
        var eta = new Arrival(240, 170, 360);

        var check = EtaCheck.Of([.. Enumerable.Range(0, count).Select(i => new CheckedDrive(
            "A1", default, eta.Seconds, eta.Earliest, eta.Latest,
            slowness * eta.Seconds * Math.Pow(eta.SecondsAt((i + 0.5) / count) / eta.Seconds, scatter)))]);

        Assert.Equal(verdict, check.Verdict.ToString());
        Assert.Equal(verdict is not ("TooFewDrives" or "Sound"), check.ShouldCalibrate);
    }

    [Fact]
    public async Task The_ETA_that_ranking_showed_is_set_against_the_drive_while_the_graph_is_the_same()
    {
        using var api = new TestDispatch();
        TestUnit unit = api.Park("A101", Town['a']);
        double ranked = (await api.Get($"ranking?{QueryOf('h')}"))["units"][0].GetProperty("etaSeconds").GetDouble();

        int job = await api.Assign(await api.Raise('h'), unit);
        unit.Wait(5);
        unit.Uplink.ReportStatus(job, CrewStatus.Mobile);
        unit.Wait(60);
        unit.Uplink.ReportStatus(job, CrewStatus.AtScene);
        unit.Wait(5);
        unit.Uplink.ReportStatus(job, CrewStatus.Clear);
        unit.Wait(5);
        await Drive(api, unit, 'a', 'h', seconds: 600, hasBlueLights: false);

        JsonElement drive = Assert.Single((await api.Get("eta-check"))["drives"].EnumerateArray());
        Assert.Equal(ranked, drive.GetProperty("etaSeconds").GetDouble(), 0.1);
        Assert.Equal(60, drive.GetProperty("takenSeconds").GetDouble(), 1.0);
        api.Fleet.Write(db => db.Execute("UPDATE assignments SET eta_graph_id = eta_graph_id + 1"));
        Assert.Equal(0, (await api.Get("eta-check"))["drives"].GetArrayLength());
    }

    [Fact]
    public async Task Slow_drives_call_for_calibration_which_the_fleets_own_database_gives()
    {
        using var api = new TestDispatch();
        await DriveSlowly(api);
        string graph = api.Fleet.Folder.PathOf("town.blrn"), profile = api.Fleet.Folder.PathOf("profile.json");
        await File.WriteAllBytesAsync(graph, Graph);

        var calibration = CommandRun.Of("calibrate", graph, api.Fleet.DataFolder, "-o", profile, "--json");
        var evaluation = CommandRun.Of("evaluate", graph, api.Fleet.DataFolder, "--log-only", "--json");

        Assert.Equal("etasTooShort", (await api.Get("eta-check"))["verdict"].GetString());
        Assert.Equal(30, calibration.JsonLines.Single().GetProperty("log").GetProperty("rows").GetInt32());
        Assert.InRange(Profile.Load(profile).Times.Level, 1.2, 2.5);
        double[] errors = [.. evaluation.JsonLines[^2..].Select(score => score.GetProperty("medianError").GetDouble())];
        Assert.True(errors[1] < errors[0] / 2, evaluation.Output);
    }

    [SkippableFact]
    public async Task The_console_says_when_it_is_time_to_calibrate_again()
    {
        ConsolePage.RequireBrowser();
        using var api = new TestDispatch();
        await DriveSlowly(api);
        await using ConsolePage console = await ConsolePage.OpenAsync(api.Fleet.Url);
        await console.SignInAsync(api.Fleet);

        await console.Expect("#figures").ToContainTextAsync("need calibrating");
        await console.Page.ClickAsync("#tab-review");

        await console.Expect("#eta-check .caution").ToContainTextAsync("longer than their ETAs");
        await console.Expect("#eta-check tr").ToHaveCountAsync(9);
        await console.PhotographAsync("eta-check");
        Assert.Empty(console.Faults);
    }

    /// <summary>Thirty jobs that take from 1.3 to 1.7 times their ETA.</summary>
    private static async Task DriveSlowly(TestDispatch api)
    {
        TestUnit unit = api.Park("A101", Town['a']);
        var graph = new TestGraph(Town);
        for (int i = 0; i < 30; i++)
        {
            (char from, char to) = ("ag"[i % 2], "htrqx"[i % 5]);
            await Drive(api, unit, from, to, (int)(graph.Route(from, to).Seconds * (1.3 + (0.2 * (i % 3)))));
        }
    }

    private static async Task Drive(TestDispatch api, TestUnit unit, char from, char to, int seconds, bool hasBlueLights = true)
    {
        void Stand(char node) => unit.Report(fix =>
        {
            (fix.LatitudeE6, fix.LongitudeE6, fix.HeadingDegrees) = (Town[node].LatitudeE6, Town[node].LongitudeE6, -1);
            fix.BlueLights = hasBlueLights;
        });

        Stand(from);
        unit.Wait(20);
        long incident = await api.Raise(to);
        int job = await api.Assign(incident, unit);
        (long mobileMs, long atSceneMs) = (api.Fleet.NowMs, api.Fleet.NowMs += seconds * 1000);
        api.Fleet.Write(db => db.Execute(
            "UPDATE assignments SET mobile_ms = @mobileMs, at_scene_ms = @atSceneMs, clear_ms = @atSceneMs WHERE id = @job",
            new { mobileMs, atSceneMs, job }));
        Stand(to);
        unit.Wait(20);
    }
}
