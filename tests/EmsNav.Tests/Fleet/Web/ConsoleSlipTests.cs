using EmsNav.Core.Wire;
using static EmsNav.Tests.Fleet.TestDispatch;

namespace EmsNav.Tests.Fleet.Web;

/// <summary>
/// The console when things do not go straight: a stray click, a second dispatcher, a crew that does not answer.
/// </summary>
public class ConsoleSlipTests
{
    [SkippableFact]
    public async Task What_is_typed_survives_a_stray_click_or_key_and_an_edit_does_not_undo_another_dispatchers()
    {
        ConsolePage.RequireBrowser();
        using var api = new TestDispatch();
        api.Park("A101", Town['p']);
        await using ConsolePage console = await ConsolePage.OpenAsync(api.Fleet.Url);
        await console.SignInAsync(api.Fleet);

        await console.Page.FillAsync("#search input", "east lane 7");
        await console.Page.ClickAsync("#match-0");
        await console.Expect("#detail [name=address]").ToHaveValueAsync("7 East Lane");
        await console.Page.FillAsync("#detail textarea", "Not breathing");
        await console.Page.Keyboard.PressAsync("Escape");
        await console.PressAsync("Cancel");
        await console.PressAsync("Show the whole map");
        await console.Page.ClickAsync("#map .unit");
        await console.Expect("#question").ToContainTextAsync("Discard");
        await console.PressAsync("Cancel");
        await console.PressAsync("Raise incident");
        await console.Expect("#detail .words").ToHaveTextAsync("Not breathing");

        await console.PressAsync("Edit");
        (await api.Send("PATCH", "incidents/1", new { Lat = Lat('t'), Lon = Lon('t'), Address = "12 East Street" })).Succeeded();
        await console.Page.FillAsync("#detail textarea", new string('x', 300));
        await console.PressAsync("Save");
        await console.Expect("#detail .words").ToHaveTextAsync(new string('x', 300));
        Answer incident = await api.Get("incidents/1");
        Assert.Equal((Lat('t'), "12 East Street"), (incident["lat"].GetDouble(), incident["address"].GetString()));
        Assert.Empty(console.Faults);

        // A view that fails once leaves the board still being read.
        await console.Page.EvaluateAsync(
            """
            async () => {
              const { state, subscribe } = await import('./console/state.js');
              let board = state.board, failures = 0;
              subscribe(() => {
                if (board !== (board = state.board) && failures++ === 0) throw new Error('once');
              });
              while (failures === 0) await new Promise(resolve => setTimeout(resolve, 100));
            }
            """);
        await api.Raise('q');
        await console.Expect("#list .row").ToHaveCountAsync(2);
    }

    [SkippableFact]
    public async Task A_second_crew_can_always_be_sent_is_flagged_if_it_does_not_accept_and_can_be_stood_down_after_closing()
    {
        ConsolePage.RequireBrowser();
        using var api = new TestDispatch();
        TestUnit first = api.Park("R101", Town['p']), second = api.Fleet.Enroll("A102");
        second.Wait(2);
        long id = await api.Raise('t');
        void Press(TestUnit unit, int job, params CrewStatus[] statuses)
        {
            unit.Wait(16);
            Array.ForEach(statuses, status => unit.Uplink.ReportStatus(job, status));
            unit.Wait(2);
        }

        Press(first, await api.Assign(id, first), CrewStatus.AtScene, CrewStatus.Clear);
        await using ConsolePage console = await ConsolePage.OpenAsync(api.Fleet.Url);
        await console.SignInAsync(api.Fleet);
        await console.Page.ClickAsync("#list .row");
        await console.Expect("#detail .heading .badge").ToHaveTextAsync("Attended");

        // It has never had a fix.
        await console.Expect("#ranking").ToContainTextAsync("A102Not on the map");
        await console.PhotographAsync("unplaced");
        await console.PressAsync("Send A102");
        await console.Expect("#crews .crew").ToHaveCountAsync(2);
        Press(first, await api.Assign(id, first), CrewStatus.AtScene);
        first.Wait(60);
        await console.Expect("#list .row .badge").ToHaveTextAsync("Not accepted");

        (await api.Send("POST", $"incidents/{id}/close")).Succeeded();
        await console.Page.ClickAsync("#tab-units");
        await console.Page.FillAsync("#list .filter", "at scene");
        await console.Page.ClickAsync("#list .row");
        await console.PressAsync("A closed incident");
        await console.Expect("#crews .line button").ToHaveTextAsync("Stand down");
        Assert.Empty(console.Faults);
    }
}
