using EmsNav.Core.Wire;
using EmsNav.Tests.Fleet.Units;
using static EmsNav.Tests.Fleet.TestDispatch;

namespace EmsNav.Tests.Fleet.Web;

public class ConsoleWarningTests
{
    [SkippableFact]
    public async Task The_console_shows_each_flag_merges_two_edits_follows_the_notes_and_erases()
    {
        ConsolePage.RequireBrowser();
        using var api = new TestDispatch();
        (HandMadeUnit crew, long incident) = await Mobile(api, "A101", 'p', "Fall");
        (HandMadeUnit quitter, long left) = await Mobile(api, "A102", 'g', "Chest pain");
        (_, long orphaned) = await Mobile(api, "A103", 'e', "Cut hand");
        (HandMadeUnit stray, _) = await Mobile(api, "A104", 'i', "Fitting");
        api.Fleet.Restore(api.Fleet.Backup());
        crew.Send();
        quitter.State.Finished.CopyFrom(quitter.State.Current);
        quitter.State.Current.Reset();
        quitter.State.FixAgeSeconds = 90;
        quitter.Send();
        stray.State.Current.Id = 7;
        stray.Send();
        api.Fleet.Command("enroll", "A103", "--revoke");

        await using ConsolePage console = await ConsolePage.OpenAsync(api.Fleet.Url);
        await console.SignInAsync(api.Fleet);
        await console.Expect("#list .row .badge")
            .ToHaveTextAsync(["Cleared early", "Unit revoked", "Check after restore", "En route"]);
        await console.Expect("#figures").ToContainTextAsync("2units flagged");
        await console.Page.ClickAsync($"#list .row[data-key='{left}']");
        await console.Expect("#ranking").ToContainTextAsync("no GPS fix");
        await console.PhotographAsync("cleared-early");
        await console.Page.ClickAsync("#list .row:has-text('Fitting')");
        await console.PhotographAsync("unconfirmed");
        await console.PressAsync("It is not done: send it again");
        await console.Expect("#list .row:has-text('Fitting') .badge").ToHaveTextAsync("En route");

        await console.Page.ClickAsync($"#list .row[data-key='{incident}']");
        await console.PressAsync("Edit");
        await console.Page.FillAsync("#detail textarea", "Fall. Key safe 4471");
        await api.Edit(incident, "Fall. Man with knife");
        await console.PressAsync("Save");
        await console.Expect("#detail textarea").ToHaveValueAsync("Fall. Man with knife. Key safe 4471");
        await console.Expect("#detail form .caution").ToContainTextAsync("Not saved yet");
        await console.PhotographAsync("clash");
        await console.PressAsync("Save");
        await console.Expect("#crews .notes").ToContainTextAsync("have not reached the unit");
        Job edited = crew.Send().Job;
        Assert.Equal("Fall. Man with knife. Key safe 4471", edited.Notes);
        crew.State.Current.Revision = edited.Revision;
        crew.Send();
        await console.Expect("#crews .notes").ToContainTextAsync("has not read");
        await console.PhotographAsync("unread");
        crew.State.Current.ReadRevision = edited.Revision;
        crew.Send();
        await console.Expect("#crews .notes").ToContainTextAsync("Notes read at");

        await console.Page.ClickAsync("#tab-units");
        await console.Expect("#list .row .note .bad").ToHaveTextAsync(["No GPS", "Unknown job"]);
        await console.Page.ClickAsync("#list .row[data-key=A104]");
        await console.PhotographAsync("unknown-job");
        await console.PressAsync("Stand down");
        await console.Page.ClickAsync("#question .danger");
        await console.Expect("#detail").ToContainTextAsync("has not acknowledged");
        Assert.Equal([7], stray.Send().StandDowns);

        await api.Post($"incidents/{orphaned}/close");
        await console.Page.ClickAsync("#tab-review");
        await console.PressAsync("Closed incidents");
        await console.Page.ClickAsync("#list .row:has-text('Cut hand')");
        await console.PressAsync("Erase details");
        await console.Page.ClickAsync("#question .danger");
        await console.Expect("#detail").ToContainTextAsync("have been erased");
        await console.Expect("#side").Not.ToContainTextAsync("Cut hand");
        await console.PhotographAsync("erased");
        Assert.Empty(console.Faults);
    }

    private static async Task<(HandMadeUnit, long Incident)> Mobile(TestDispatch api, string callSign, char place, string text)
    {
        var unit = new HandMadeUnit(api.Fleet, callSign);
        long incident = await api.Raise('t', text);
        await api.Assign(incident, callSign);
        Job job = unit.Send().Job;
        JobProgress progress = unit.State.Current;
        (progress.Id, progress.Revision, progress.ReadRevision) = (job.Id, job.Revision, job.Revision);
        (progress.Status, progress.Times[(int)CrewStatus.Accepted]) = (CrewStatus.Mobile, api.Fleet.NowMs);
        unit.Send(new AvlsRecord
        {
            UtcMilliseconds = api.Fleet.NowMs,
            LatitudeE6 = Town[place].LatitudeE6,
            LongitudeE6 = Town[place].LongitudeE6,
            HeadingDegrees = -1,
        });
        return (unit, incident);
    }
}
