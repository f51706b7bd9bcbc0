using System.Globalization;
using System.Text.RegularExpressions;
using EmsNav.Core.Wire;
using EmsNav.Tests.Fleet.Units;
using EmsNav.Tests.Support;
using EmsNav.Tests.Unit.Crew;
using EmsNav.Unit.Hardware;
using Microsoft.Playwright;

namespace EmsNav.Tests.Fleet.Web;

/// <summary>Two dispatchers in their browsers and three crews at whole units, with a real server between them.</summary>
public sealed partial class ConsoleShiftTests : IDisposable
{
    // The first note of each of the console's tunes.
    private const int SirenHertz = 960, ChimeHertz = 660, AnswerHertz = 1040;

    /// <summary>Cells of 100 m. The station is a, and F and G are hospitals.</summary>
    private static readonly AsciiMap Town = new AsciiMap("""
        a-m-b---n---u-t-F
            |       |
            |       |
        e---c--k----d
                    |
                    G
        """, metresPerCell: 100)
        .Way("ambnutF", "name=High Street").Way("bc", "name=Church Lane").Way("eckd", "name=Back Lane")
        .Way("udG", "name=Mill Road").Node('a', "emergency=ambulance_station", "name=Base")
        .Node('F', "amenity=hospital", "emergency=yes", "name=Royal Infirmary")
        .Node('G', "amenity=hospital", "emergency=yes", "name=County Hospital");

    private readonly TestDispatch _api = new(graph: new TestGraph(Town).Bytes);
    private Cab _first, _second, _third;
    private ConsolePage _desk1, _desk2;

    public void Dispose() => _api.Dispose();

    [SkippableFact]
    public async Task Two_dispatchers_work_a_shift()
    {
        ConsolePage.RequireBrowser();
        _first = new Cab(_api.Fleet, Town, "A101").Stand('a');
        _second = new Cab(_api.Fleet, Town, "A102").Stand('e');
        _third = new Cab(_api.Fleet, Town, "A103").Stand('n');
        await using ConsolePage desk1 = _desk1 = await ConsolePage.OpenAsync(_api.Fleet.Url);
        await using ConsolePage desk2 = _desk2 = await ConsolePage.OpenAsync(_api.Fleet.Url);
        await Task.WhenAll(desk1.SignInAsync(_api.Fleet), desk2.SignInAsync(_api.Fleet, "desk2"));
        await desk1.Expect("#figures").ToContainTextAsync("3/3units free");

        await TakeABreakAsync();
        await DivertAsync();
        await RaiseAnEmergencyAsync();
        await ExchangeAMessageAsync();
        await AvoidAHospitalAsync();
        await MoveToStandbyAsync();
        await ReviewAsync();
        await MeetOldFirmwareReadOnlyAsync();

        Assert.Empty(desk1.Faults.Concat(desk2.Faults));
        Assert.Equal("", _api.Fleet.Log.ToString());
    }

    [GeneratedRegex(@"\d\s(m|km|km/h)\b")]
    private static partial Regex Metric();

    /// <summary>Each scene must fit the window, and have no metres among its miles.</summary>
    private static async Task LookAsync(ConsolePage desk, string scene)
    {
        await desk.PhotographAsync($"shift-{scene}");
        await desk.ExpectFitAsync();
        Assert.DoesNotMatch(Metric(), await desk.Page.InnerTextAsync("#console"));
    }

    private static async Task OpenAsync(ConsolePage desk, string tab, string text)
    {
        await desk.Page.ClickAsync($"#tab-{tab}");
        await desk.Page.ClickAsync($"#list .row:has(.title:has-text('{text}'))");
    }

    private static async Task DraftAsync(ConsolePage desk, char place, string category, string text)
    {
        await desk.ClickMapAsync(Town[place]);
        await desk.Page.FillAsync("#detail textarea", text);
        await desk.PressAsync($"Category {category}");
    }

    private static void Sees(Cab cab, string text) => cab.Until(() => cab.Text.Contains(text, StringComparison.Ordinal), 20);

    private async Task TakeABreakAsync()
    {
        _third.Press("Duty", "Next", "Set").Wait(3);
        await _desk1.Expect("#figures").ToContainTextAsync("2/3units free");
        await _desk2.Expect("#map .unit.onBreak").ToHaveTextAsync("A103");
    }

    private async Task DivertAsync()
    {
        await DraftAsync(_desk1, 'k', "3", "Fallen, not hurt");
        await _desk1.PressAsync("Raise incident");
        await _desk1.PressAsync("Send A101");
        await _desk1.Expect("#crews .badge").ToHaveTextAsync("Sent");
        _first.Wait(3).Press("Accept").Wait(2).Press("Mobile").Drive("amb", 15);

        // A103 is the nearest, but is on its break.
        await DraftAsync(_desk2, 't', "1", "Cardiac arrest");
        await _desk2.Expect("#ranking .candidate > .line > b:first-child").ToHaveTextAsync(["A101", "A102"]);
        await _desk1.Page.EvaluateAsync("tones.length = 0");
        await _desk1.Page.FocusAsync("#list .row");
        await LookAsync(_desk2, "draft");
        await _desk2.PressAsync("Raise incident");
        await _desk1.ExpectToneAsync(ChimeHertz);
        await _desk1.Expect("#list .category").ToHaveTextAsync(["C1", "C3"]);
        await _desk2.Expect("#ranking .divert").ToHaveTextAsync("On its way to incident 1, a C3 call");
        await LookAsync(_desk2, "ranking");

        await _desk2.PressAsync("Divert A101");
        await _desk2.Expect("#detail .requeued").ToContainTextAsync("A101 is diverted to incident 2");
        await _desk2.Expect("#ranking .primary").ToHaveAttributeAsync("aria-label", "Send A102");
        await _desk1.Expect("#list .category").ToHaveTextAsync(["C3", "C1"]);
        await _desk1.Expect("#list .row:has-text('Fallen')").ToBeFocusedAsync();
        await LookAsync(_desk2, "diverted");
        await _desk2.PressAsync("Send A102");
        await _desk2.Expect("#crews .badge").ToHaveTextAsync(["Diverted", "Sent"]);

        Sees(_first, "Cardiac arrest");
        _first.Press("Accept");
        Sees(_second, "Fallen");
        _second.Press("Accept");

        // The driver takes a way of their own, which the replay will show.
        _first.Drive("bckdut", 20).Stand('t').Press("At scene").Wait(3);
        _second.Drive("eck", 20).Stand('k').Press("At scene").Wait(3);
        await _desk1.Expect("#list .badge").ToHaveTextAsync(["At scene", "At scene"]);

        await _desk1.ClickMapAsync(Town['k'] with { LatitudeE6 = Town['k'].LatitudeE6 - 700 });
        await _desk1.Expect("#detail .duplicate").ToContainTextAsync("same call as incident 1");
        await _desk1.Page.Keyboard.PressAsync("Escape");
    }

    private async Task RaiseAnEmergencyAsync()
    {
        for (int press = 0; press < 8; press++)
        {
            _second.Press(Button.Left);
        }

        Sees(_second, "control alerted");
        foreach (ConsolePage desk in (ConsolePage[])[_desk1, _desk2])
        {
            await desk.Expect("#emergencies").ToContainTextAsync("A102 needs help");
            await desk.ExpectToneAsync(SirenHertz);
        }

        await _desk1.ExpectToneAsync(SirenHertz);
        await _desk1.Page.ReloadAsync();
        await _desk1.Expect("#emergencies").ToContainTextAsync("A102 needs help");
        await LookAsync(_desk1, "emergency");
        await _desk2.PressAsync("Take A102");
        await _desk2.Expect("#detail h2").ToHaveTextAsync("A102");
        await _desk1.Expect("#notices").ToContainTextAsync("desk2 has taken the emergency of A102");
        await _desk1.Expect(".emergency").ToHaveCountAsync(0);
        Sees(_second, "responding");
    }

    private async Task ExchangeAMessageAsync()
    {
        await OpenAsync(_desk1, "units", "A101");
        await _desk1.Page.FillAsync("#detail [name=text]", "Do you need a second crew?");
        await _desk1.Page.FillAsync("#detail [name=answers]", "Please, No need");
        _first.Wait(2);
        await _desk1.Expect("#clock").ToHaveTextAsync($"{_api.Fleet.GetUtcNow():HH:mm:ss}");
        await _desk1.Expect("#detail [name=answers]").ToBeFocusedAsync();
        await _desk1.Page.Keyboard.PressAsync("Enter");
        await _desk1.Expect("#messages .badge").ToHaveTextAsync("Sending");

        Sees(_first, "second crew?");
        _first.Press("Answer", "Next", "Send").Wait(3);
        await _desk1.Expect("#messages .badge").ToHaveTextAsync("No need");
        await _desk2.ExpectToneAsync(AnswerHertz);
        await _desk2.Page.ClickAsync("#tab-messages");
        await _desk2.Expect("#list .row").ToContainTextAsync("A101from desk1No need");
        await LookAsync(_desk1, "message");
    }

    private async Task AvoidAHospitalAsync()
    {
        await OpenAsync(_desk2, "hospitals", "Royal");
        await _desk2.Page.FillAsync("#detail [name=note]", "Power cut");
        await _desk2.PressAsync("Mark as not receiving");
        await _desk1.Expect("#map .facility.refusing").ToHaveCountAsync(1);

        // The Royal is the nearer, but is now listed last.
        _first.Wait(16).Press("To hospital").Wait(2);
        Assert.Matches("County Hospital.*Not receiving", _first.Text);
        _first.Press("Go").Wait(2).Drive("tu", 10);
        await OpenAsync(_desk1, "incidents", "C1");
        await _desk1.Expect("#crews .hospital").ToContainTextAsync("To County Hospital, due in");
        await _desk2.Expect("#list .row:has-text('County')").ToContainTextAsync("A101 due in");
        await LookAsync(_desk2, "hospitals");
        await LookAsync(_desk1, "to-hospital");
        _first.Drive("udG", 20).Stand('G', 20);
        await _desk1.Expect("#crews .hospital").ToContainTextAsync("To County Hospital, arrived");
    }

    private async Task MoveToStandbyAsync()
    {
        await OpenAsync(_desk2, "units", "A103");
        await _desk2.Expect("#detail dl").ToContainTextAsync("set by A103");
        await _desk2.PressAsync("Available");
        await _desk2.PressAsync("Move to standby");
        await _desk2.ClickMapAsync(Town['m']);
        await _desk2.Expect("#messages").ToContainTextAsync("High Street");
        Sees(_third, "Standby move");
        _third.Press("Go").Wait(20);
        await _desk2.Expect("#messages .badge").ToHaveTextAsync("Going");
        await _desk2.Expect("#detail dl").ToContainTextAsync("Going to");
        await LookAsync(_desk2, "standby");
    }

    private async Task ReviewAsync()
    {
        await _desk1.PressAsync("Set status");
        await _desk1.Page.ClickAsync("#form .primary");
        await _desk1.Expect("#crews .badge").ToHaveTextAsync("Clear");
        Sees(_first, "Stood down");
        _first.Press("OK").Wait(3);

        await _desk1.PressAsync("Correct a time");
        await _desk1.Page.SelectOptionAsync("#form select", "atScene");
        DateTime pressed = DateTime.Parse(await _desk1.Page.InputValueAsync("#form input"), CultureInfo.InvariantCulture);
        await _desk1.Page.FillAsync("#form input", "2026-03-02T07:00");
        await _desk1.Page.ClickAsync("#form .primary");
        await _desk1.Expect("#form .error").ToContainTextAsync("before A101 was sent");
        await LookAsync(_desk1, "correction");
        await _desk1.Page.EvalOnSelectorAsync("#form input", "(box, time) => (box.value = time)", $"{pressed.AddSeconds(-3):s}");
        await _desk1.Page.ClickAsync("#form .primary");
        await _desk1.Expect("#detail .log").ToContainTextAsync("Corrected At scene of A101");
        await _desk1.PressAsync("Close incident");
        await _desk1.Expect("#list .row").ToHaveCountAsync(1);

        await _desk2.Page.ClickAsync("#tab-review");
        await _desk2.Expect("#by-category tr:has-text('C1')").ToContainTextAsync("7:001100%");
        await LookAsync(_desk2, "times");
        await _desk2.PressAsync("Closed incidents");
        await _desk2.Page.FillAsync("#list [name=q]", "stroke");
        await _desk2.Expect("#list .empty").ToContainTextAsync("No closed incident");
        await _desk2.Page.FillAsync("#list [name=q]", "a101 arrest");
        await _desk2.Page.ClickAsync("#list .row");
        await _desk2.PressAsync("Replay");
        await _desk2.Expect("#detail dl").ToContainTextAsync("from Mobile to At scene");
        await _desk2.PressAsync("Play");
        await _desk2.Expect("#detail [type=range]").Not.ToHaveValueAsync("0");
        await _desk2.PressAsync("Pause replay");

        // By now the crew is in Back Lane, which is south of the route that it was given.
        await _desk2.Page.FillAsync("#detail [type=range]", "50");
        await _desk2.Expect("#detail .moment").ToContainTextAsync("Mobile");
        LocatorBoundingBoxResult driven = await _desk2.Page.Locator("#map .unit.mobile").BoundingBoxAsync();
        Assert.True(driven.Y > (await _desk2.Page.Locator("#map .unit.due").BoundingBoxAsync()).Y + 50);
        await LookAsync(_desk2, "replay");
    }

    private async Task MeetOldFirmwareReadOnlyAsync()
    {
        _api.Fleet.Answer(new HandMadeUnit(_api.Fleet, "A104") { Version = Envelope.Version }.Report());
        await OpenAsync(_desk1, "units", "A104");
        await _desk1.Expect("#detail .lacks").ToContainTextAsync("no emergency button, messages");
        await _desk1.Expect("#detail form").ToHaveCountAsync(0);
        await LookAsync(_desk1, "old-unit");

        await _desk1.Page.ClickAsync("#user");
        await _desk1.PressAsync("Sign out");
        await _desk1.SignInAsync(_api.Fleet, "audit", "--read-only");
        await _desk1.Page.ClickAsync("#list .row");
        await _desk1.Expect("#detail button, #modes button").ToHaveTextAsync(["×", "Replay", "Replay"]);
        await LookAsync(_desk1, "read-only");
    }
}
