using System.Diagnostics;
using System.Text.Json;
using EmsNav.Files.Geometry;
using EmsNav.Roads.Geometry;
using EmsNav.Simulator.Driving;
using EmsNav.Tests.Fleet;
using EmsNav.Tests.Fleet.Web;
using EmsNav.Tests.Support;
using EmsNav.Unit.Storage;
using Microsoft.Playwright;

namespace EmsNav.Tests.Live;

/// <summary><c>emsnav unit</c> as a service would try it, in real time.</summary>
public class LiveUnitTests
{
    /// <summary>Only guidance names the road to turn into without the target's number.</summary>
    private const string Turn = @"^(?!.*12 Church).*Church Lane";

    /// <summary>Cells of 25 m.</summary>
    private static readonly AsciiMap Town = new AsciiMap(
        """
        a-----b---c
              |
              t
              d
        """, metresPerCell: 25)
        .Way("abc", "name=High Street").Way("btd", "name=Church Lane")
        .Node('t', "addr:housenumber=12", "addr:street=Church Lane");

    private static readonly byte[] Graph = new TestGraph(Town).Bytes;

    [SkippableFact]
    public async Task Through_gpsd_a_phone_takes_a_job_from_the_server_and_is_guided_to_it()
    {
        ConsolePage.RequireBrowser();
        Gpsd.Require();
        using var control = new TestDispatch(options => options with { Time = TimeProvider.System }, Graph);
        TempFolder folder = control.Fleet.Folder;
        string settings = folder.PathOf("a101.txt");
        Assert.Equal(0, control.Fleet.Command("enroll", "A101", "--server", control.Fleet.Url, "-o", settings).ExitCode);
        File.AppendAllText(settings, "\nblack_box_mb = 1\n");
        string card = CardIn(folder, "--unit", settings);
        File.WriteAllBytes(Path.Combine(card, CardFiles.Voice), MadeUpVoice.English);

        // The unit starts before gpsd does.
        int port = Gpsd.FreePort();
        using var unit = new UnitProcess(card, $"gpsd://127.0.0.1:{port}");
        await unit.LogsAsync("No receiver");
        using var receiver = new PseudoTerminal(folder.PathOf("gps0"));
        using var gpsd = new Gpsd(receiver.Device, port);
        await using Phone phone = await Phone.OpenAsync(unit.Url);
        await phone.ShowsAsync("No GPS");
        await Assertions.Expect(phone.Page.Locator("#find")).ToBeHiddenAsync();
        await phone.TapAsync("Blue lights", AriaRole.Switch);
        await Assertions.Expect(phone.Page.GetByRole(AriaRole.Switch, new() { Name = "Sound" })).ToBeCheckedAsync();

        Point scene = Town['t'];
        var call = new { Lat = scene.LatitudeE6 / 1e6, Lon = scene.LongitudeE6 / 1e6, Address = "12 Church Lane", Text = "Fall" };
        long incident = (await control.Post("incidents", call))["id"].GetInt64();
        await control.Assign(incident, "A101");
        await phone.ShowsAsync("12 Church Lane");
        await phone.PhotographAsync("job");
        await phone.TapAsync("Accept");
        await phone.ShowsAsync("Waiting for GPS");

        await unit.HearsAsync(receiver);
        Task drive = PlayAsync(receiver, Log("abt"));
        await phone.ShowsAsync(Turn);
        await phone.PhotographAsync("turn");
        await phone.ShowsAsync("Arrived");
        await phone.TapAsync("At scene");
        await drive;
        await UntilAsync(async () => (await control.JobOf(incident)).Status == "atScene");
        await phone.PhotographAsync("scene");

        // Eight touches of the left button, with no wait for the labels that they change.
        await phone.Page.Locator("#buttons button").First.EvaluateAsync(
            "button => [1, 2, 3, 4, 5, 6, 7, 8].forEach(() => button.dispatchEvent(new PointerEvent('pointerdown')))");
        await UntilAsync(async () => (await control.Get("emergencies")).Json.GetArrayLength() == 1);

        JsonElement[] track = control.Fleet.Command("export", "--json").JsonLines;
        Assert.Contains(track, record => record.GetProperty("blue_lights").GetBoolean());
        var replay = CommandRun.Of("drive", Path.Combine(card, CardFiles.GraphA), "--black-box", card);
        Assert.Contains("Arrived", replay.Output);
        Assert.StartsWith("The replay made the same", replay.Errors);
        Assert.True(await phone.HeardAsync("tunes") >= 1, "A job has a tone.");
        Assert.True(await phone.HeardAsync("speechSeconds") >= 2, "The turn and the arrival are spoken.");
        Assert.Empty(phone.Faults);
    }

    [SkippableFact]
    public async Task On_a_serial_port_with_no_server_it_drives_to_a_place_found_on_the_page_and_never_shows_a_stale_turn()
    {
        ConsolePage.RequireBrowser();
        PseudoTerminal.RequireLinux();
        using var folder = new TempFolder();
        string card = CardIn(folder), port = folder.PathOf("gps0");
        using var unit = new UnitProcess(card, port, options: "--require-key");
        await unit.LogsAsync("no such port");
        await using Phone phone = await Phone.OpenAsync(unit.Url);
        await phone.TurnSidewaysAsync();
        await phone.Page.GetByRole(AriaRole.Textbox, new() { Name = "Key" }).FillAsync(unit.Key.ToUpperInvariant());
        await phone.PhotographAsync("key");
        await phone.TapAsync("Open");

        await phone.TapAsync("Find a place");
        await phone.Page.GetByRole(AriaRole.Searchbox).FillAsync("12 church");
        ILocator found = phone.Page.GetByRole(AriaRole.Button, new() { Name = "12 Church Lane" });
        await found.WaitForAsync();
        await phone.PhotographAsync("search");
        await found.TapAsync();
        await phone.ShowsAsync("Waiting for GPS");

        using (var first = new PseudoTerminal(port))
        {
            await unit.HearsAsync(first);
        }

        await unit.LogsAsync("No receiver");
        using var receiver = new PseudoTerminal(port);
        await unit.HearsAsync(receiver);
        await PlayAsync(receiver, Log("abt")[..6]);
        await phone.ShowsAsync(Turn);
        await phone.PhotographAsync("sideways");

        // The unit goes on, but its answers no longer reach the page.
        await phone.Page.RouteAsync("**/unit/news*", _ => { });
        await Assertions.Expect(phone.Page.GetByRole(AriaRole.Alert)).ToContainTextAsync("No contact with the unit");
        await phone.ShowsAsync("^$");
        await Assertions.Expect(phone.Page.Locator("#buttons")).ToHaveTextAsync("");
        await phone.PhotographAsync("lost");

        unit.Dispose();
        await phone.Page.UnrouteAllAsync();
        using var restarted = new UnitProcess(card, port, unit.Url, "--require-key");
        await phone.ShowsAsync("12 Church Lane");
        Assert.Empty(phone.Faults);
    }

    private static string CardIn(TempFolder folder, params string[] options)
    {
        string graph = folder.PathOf("town.blrn"), card = folder.PathOf("card");
        File.WriteAllBytes(graph, Graph);
        Assert.Equal(0, CommandRun.Of(["card", graph, card, .. options]).ExitCode);
        return card;
    }

    /// <summary>A made-up receiver's log, a second to each item: it stands, drives from node to node, and stands again.</summary>
    private static string[] Log(string nodes)
    {
        const int MetresPerSecond = 14, StandingSeconds = 4;
        List<(Point Place, double Speed, double Heading)> fixes =
            [.. Enumerable.Repeat((Town[nodes[0]], 0.0, 0.0), StandingSeconds)];
        foreach ((Point from, Point to) in nodes.Zip(nodes.Skip(1), (from, to) => (Town[from], Town[to])))
        {
            int seconds = (int)Math.Round(Sphere.Metres(from, to) / MetresPerSecond);
            double heading = (Sphere.Bearing(from, to) + 360) % 360;
            fixes.AddRange(Enumerable.Range(1, seconds).Select(
                second => (Sphere.Between(from, to, (double)second / seconds), (double)MetresPerSecond, heading)));
        }

        fixes.AddRange(Enumerable.Repeat((Town[nodes[^1]], 0.0, 0.0), 2));
        var start = DateTimeOffset.FromUnixTimeSeconds(DateTimeOffset.UtcNow.ToUnixTimeSeconds());
        return [.. fixes.Select((fix, second) => Sentences.Epoch(
            start.AddSeconds(second), fix.Place.LatitudeE6 / 1e6, fix.Place.LongitudeE6 / 1e6, fix.Speed, fix.Heading))];
    }

    private static Task PlayAsync(PseudoTerminal receiver, string[] log) => Task.Factory.StartNew(
        () =>
        {
            var watch = Stopwatch.StartNew();
            foreach ((int second, string sentences) in log.Index())
            {
                Thread.Sleep((int)Math.Max(0, (second * 1000) - watch.ElapsedMilliseconds));
                receiver.Send(sentences);
            }
        },
        CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private static async Task UntilAsync(Func<Task<bool>> holds)
    {
        for (var patience = Stopwatch.StartNew(); !await holds(); await Task.Delay(200))
        {
            Assert.True(patience.Elapsed < TimeSpan.FromMinutes(1), "It never came about.");
        }
    }
}
