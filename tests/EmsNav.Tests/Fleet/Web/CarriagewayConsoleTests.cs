using System.Text.Json;
using EmsNav.Tests.Fleet.Dispatch;

namespace EmsNav.Tests.Fleet.Web;

public class CarriagewayConsoleTests
{
    [SkippableFact]
    public async Task A_dispatcher_names_an_incidents_carriageway_and_closes_a_stretch_of_both()
    {
        ConsolePage.RequireBrowser();
        using var api = new TestDispatch(options => options with { UsesMiles = false }, WayInTests.Graph);
        api.Park("A101", WayInTests.Bypass['p']);
        await using ConsolePage console = await ConsolePage.OpenAsync(api.Fleet.Url);
        await console.SignInAsync(api.Fleet);
        await console.Expect("#map .unit").ToBeVisibleAsync();

        await console.ClickMapAsync(WayInTests.Bypass['m']);
        await console.Expect("#ranking").ToContainTextAsync("280\u00a0m");
        await console.Page.SelectOptionAsync("#carriageway", "270");
        await console.Expect("#ranking").ToContainTextAsync("780\u00a0m");
        await console.PhotographAsync("carriageway");
        await console.PressAsync("Raise incident");
        await console.Expect("#detail .address").ToContainTextAsync("heading west");

        await console.PressAsync("Close a road");
        await console.ClickMapAsync(WayInTests.Bypass['x']);
        await console.Page.SelectOptionAsync("#detail [name=extent]", "stretch");
        await console.Expect("#detail .caution").ToContainTextAsync("other end");
        await console.ClickMapAsync(WayInTests.Bypass['y']);
        await console.Expect("#detail .caution").ToHaveCountAsync(0);
        await console.PhotographAsync("stretch");
        await console.PressAsync("Report closure");
        await console.Expect("#list .row").ToContainTextAsync("Stretch · Both ways");

        JsonElement closure = (await api.Get("closures")).Json[0];
        Assert.Equal(2, closure.GetProperty("road").GetProperty("lines").GetArrayLength());
        Assert.Equal(270, (await api.Get("incidents")).Json[0].GetProperty("heading").GetInt32());
        Assert.Empty(console.Faults);
    }
}
