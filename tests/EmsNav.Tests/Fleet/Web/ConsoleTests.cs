using System.Text.RegularExpressions;
using System.Threading.Channels;
using EmsNav.Cli.Demo;
using EmsNav.Cli.Demo.Live;
using EmsNav.Compiler.Graphs;
using EmsNav.Compiler.Network;
using EmsNav.Files.Geometry;
using EmsNav.Fleet.Hosting;
using EmsNav.Roads.Geometry;
using EmsNav.Simulator.Driving;
using EmsNav.Tests.Support;
using Microsoft.Playwright;

namespace EmsNav.Tests.Fleet.Web;

public partial class ConsoleTests
{
    [SkippableFact]
    public async Task A_dispatcher_signs_in_sends_a_unit_closes_a_road_ahead_of_it_and_sees_it_reroute_and_arrive()
    {
        ConsolePage.RequireBrowser();
        using var folder = new TempFolder();
        using var log = new StringWriter();
        RoadNetwork town = NetworkBuilder.Build(DemoTown.OpenOsm(), DemoTown.Name, new NetworkOptions(), new NetworkReport());
        Point[] hospitals = [.. town.Facilities.Select(facility => facility.Position).OrderBy(place => place.LongitudeE6)];
        await using LiveFleet fleet = await LiveFleet.StartAsync(
            GraphCompiler.Compile(town, new CompileOptions()).ToArray(), [DemoTown.Station, hospitals[1]],
            new FleetOptions(folder.Root) { Urls = "http://127.0.0.1:0", Log = log, UsesMiles = false });

        // The simulation pauses at the first route, the first detour and the arrival, so a slow browser is never left behind.
        HashSet<bool> routesByIsDetour = [];
        var happened = Channel.CreateUnbounded<DriveEvent>();
        fleet.Happened += (_, happening) =>
        {
            if (happening is ArrivalEvent || (happening is RouteEvent route && routesByIsDetour.Add(route.Reason == "closure")))
            {
                fleet.Pace = 0;
                happened.Writer.TryWrite(happening);
            }
        };
        async Task<T> Next<T>() =>
            Assert.IsType<T>(await happened.Reader.ReadAsync().AsTask().WaitAsync(TimeSpan.FromMinutes(3)));

        string password = CommandRun.Of("dispatcher", "desk1", "--data", folder.Root, "--json").JsonLines[0]
            .GetProperty("password").GetString();
        await using ConsolePage console = await ConsolePage.OpenAsync(fleet.Server.Urls[0]);
        await console.SignInAsync("desk1", "not the password");
        await console.Expect("#sign-in .error").ToContainTextAsync("wrong");
        await console.PhotographAsync("sign-in");
        await console.SignInAsync("desk1", password);
        await console.Expect("#map .unit").ToHaveCountAsync(2);
        await console.PressAsync("Pause");

        await console.Page.FillAsync("#search input", "41 larch gr");
        await console.Expect("#matches .title").ToHaveTextAsync(["41 Larch Grove"]);
        await console.PhotographAsync("search");
        await console.Page.Keyboard.PressAsync("Enter");
        await console.Page.FillAsync("#detail textarea", "Chest pain, 67, conscious");
        await console.Expect("#ranking .candidate").ToHaveCountAsync(2);
        await console.Expect("#ranking .chance").ToHaveTextAsync([Percentage(), Percentage()]);
        await console.Expect("#ranking .assumed").ToContainTextAsync("assumed");
        await console.PhotographAsync("draft");
        await console.PressAsync("Raise incident");
        await console.PressAsync("Send A101");
        await console.Expect("#crews .badge").ToHaveTextAsync("Sent");
        await console.PressAsync("4×");
        await console.PressAsync("A101: Accept");
        RouteEvent first = await Next<RouteEvent>();
        await console.Expect("#crews .eta").ToContainTextAsync("km");
        await console.Expect("#crews .chance").ToHaveTextAsync(Percentage());
        string before = await console.Page.InnerTextAsync("#crews .eta");

        await console.PressAsync("Show the whole map");
        await console.PressAsync("Close a road");
        await console.ClickMapAsync(new Point(hospitals[2].LatitudeE6 + 2200, hospitals[2].LongitudeE6));
        await console.Expect("#toast").ToContainTextAsync("no road within 100 m");
        Point[] way = first.Detail.Geometry;
        Point closed = Sphere.Between(way[way.Length / 2], way[(way.Length / 2) + 1], 0.5);
        await console.ClickMapAsync(closed);
        await console.Expect("#detail h2").ToHaveTextAsync("Northern Way");
        await console.PhotographAsync("closure");
        await console.PressAsync("Report closure");
        await console.Expect("#list .row").ToContainTextAsync("Northern Way");
        await console.Page.ClickAsync("#map .pin:not(.standby)");
        await console.Expect("#crews .eta").ToContainTextAsync("km");
        await console.Expect("#crews .eta").Not.ToHaveTextAsync(before);

        await console.PressAsync("16×");
        RouteEvent second = await Next<RouteEvent>();
        Assert.Equal("closure", second.Reason);
        Assert.True(MetresBetween(second.Detail.Geometry, closed) > 20);

        // Nobody presses Mobile. Moving off sets it, which may come before the closure does or after.
        await console.PressAsync("4×");
        await console.Expect("#crews .badge").ToHaveTextAsync("Mobile");
        await console.PhotographAsync("rerouted");

        fleet.Pace = 100;
        Assert.InRange((await Next<ArrivalEvent>()).MetresLeft, 0, 30);
        await console.PhotographAsync("arrived");
        await console.PressAsync("A101: At scene");
        await console.PressAsync("4×");
        await console.Expect("#detail .heading .badge").ToHaveTextAsync("At scene");
        await console.Page.ClickAsync("#tab-review");
        await console.Expect("#list .report:not(#eta-check)").ToContainTextAsync("1 of 1 reached in time");
        await console.PhotographAsync("times");
        Assert.Empty(console.Faults);
        Assert.Equal("", log.ToString());
    }

    [SkippableFact]
    public async Task The_gaps_in_the_cover_are_shaded_and_a_move_is_suggested_until_its_unit_is_sent_to_a_call()
    {
        ConsolePage.RequireBrowser();
        using var api = new TestDispatch(options => options with { TargetSeconds = 120 });
        TestUnit unit = api.Park("A101", TestDispatch.Town['a']);
        await using ConsolePage console = await ConsolePage.OpenAsync(api.Fleet.Url);
        await console.SignInAsync(api.Fleet);

        await console.Expect("#coverage .figure").ToContainTextAsync("of road length covered");
        await console.Expect("#coverage .move").ToContainTextAsync("Move A101 to East Quay / East Street");
        await console.Expect("#map .pin.standby").ToHaveTextAsync("A101 here?");
        await console.ExpectShadeAsync(TestDispatch.Town['s'], true);
        await console.ExpectShadeAsync(TestDispatch.Town['p'], false);
        await Assertions.Expect(console.Page.GetByRole(AriaRole.Link, new() { Name = "OpenStreetMap" })).ToBeInViewportAsync();
        await console.PhotographAsync("cover");

        await api.Assign(await api.Raise('t'), unit);
        await console.Expect("#coverage").ToContainTextAsync("No free unit");
        await console.Expect("#map .pin.standby").ToHaveCountAsync(0);
        await console.ExpectShadeAsync(TestDispatch.Town['p'], true);

        await console.Page.UncheckAsync("#coverage input");
        await console.Expect("#map .gaps").ToHaveCountAsync(0);
        await console.Page.CheckAsync("#coverage input");
        await console.ExpectShadeAsync(TestDispatch.Town['p'], true);
        Assert.Empty(console.Faults);
    }

    [SkippableFact]
    public async Task Text_stays_text_and_a_console_that_loses_its_server_says_so()
    {
        const string Markup = "=SUM(A1) <img src=x onerror=alert(1)><b>x</b>&amp;";
        ConsolePage.RequireBrowser();
        using var api = new TestDispatch();
        api.Park("A101", TestDispatch.Town['p']);
        (await api.Send("POST", "incidents", new
        {
            Lat = TestDispatch.Lat('t'),
            Lon = TestDispatch.Lon('t'),
            Reference = "<i>1</i>",
            Address = Markup,
            Text = Markup,
        })).Succeeded();
        await using ConsolePage console = await ConsolePage.OpenAsync(api.Fleet.Url);
        await console.Expect("#no-dispatchers").ToBeVisibleAsync();
        await console.SignInAsync(api.Fleet);

        await console.Expect("#list .row .note").ToHaveTextAsync(Markup);
        await console.Expect("#map .pin.waiting").ToHaveTextAsync("<i>1</i>");
        await console.Page.ClickAsync("#list .row");
        await console.Expect("#detail .address, #detail .words").ToHaveTextAsync([Markup, Markup]);
        await console.PressAsync("Edit");
        await console.Expect("#detail textarea").ToHaveValueAsync(Markup);
        await console.Page.FillAsync("#detail textarea", "</textarea><script>alert(1)</script>");
        await console.PressAsync("Save");
        await console.Expect("#detail .words").ToHaveTextAsync("</textarea><script>alert(1)</script>");
        await console.Expect("#detail .log").ToContainTextAsync(Markup);
        await console.Expect("#side img, #side script, #side i, #map .pin *").ToHaveCountAsync(0);
        await console.PhotographAsync("markup");

        await console.Page.ClickAsync("#tab-units");
        await console.Expect("#list .row").ToContainTextAsync(GraphAndContact());
        Assert.Empty(console.Faults);

        await console.Page.Context.SetOfflineAsync(true);
        await console.Expect("#alarm").ToContainTextAsync("Not live");
        await console.PhotographAsync("offline");
        await console.Page.Context.SetOfflineAsync(false);
        await console.Expect("#alarm").ToBeHiddenAsync();

        // Even the console's own script could not turn a string into markup.
        await Assert.ThrowsAsync<PlaywrightException>(
            () => console.Page.EvaluateAsync("document.body.innerHTML = '<b>x</b>'"));
        api.Fleet.Command("dispatcher", "desk1", "--remove");
        await console.Expect("#sign-in").ToBeVisibleAsync();
    }

    private static double MetresBetween(Point[] line, Point point) =>
        Math.Sqrt(line.Zip(line.Skip(1),
            (a, b) => Segment.Nearest(Sphere.Offset(point, a), Sphere.Offset(point, b), default).Square).Min());

    [GeneratedRegex(@"^[<>]?\d+%$")]
    private static partial Regex Percentage();

    [GeneratedRegex(@"Graph [0-9a-f]{8}\d+ s ago")]
    private static partial Regex GraphAndContact();
}
