using EmsNav.Tests.Unit.Crew;
using EmsNav.Unit.Hardware;
using EmsNav.Unit.Navigation;
using EmsNav.Unit.Storage;
using static EmsNav.Tests.Fleet.TestDispatch;

namespace EmsNav.Tests.Fleet.Dispatch;

/// <summary>What a crew sees and hears, and what control is told, when something goes wrong on the server's side.</summary>
public sealed class CrewAndControlTests : IDisposable
{
    private readonly TestDispatch _api = new();
    private readonly Cab _cab;

    public CrewAndControlTests() => _cab = new Cab(_api.Fleet, Town).Stand('a');

    public void Dispose() => _api.Dispose();

    [Fact]
    public async Task A_restore_does_not_cancel_a_job_that_was_sent_after_the_backup()
    {
        string backup = _api.Fleet.Backup();
        await Send("Cardiac arrest", "Accept", "Mobile");

        _api.Fleet.Restore(backup);

        StaysQuiet(seconds: 40, () => _cab.ShowsTurn);
        Assert.Equal(("mobile", "unknownJob"), await _api.UnitOf("A101"));
        await _api.Post("units/A101/cancel-unknown-job");
        Assert.Contains("Stood down", _cab.Wait(2).Text);
        Assert.Contains(Tones.Warning, _cab.Tunes);
        _cab.Press("OK").Wait(1);
        Assert.Equal(("free", ""), await _api.UnitOf("A101"));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_restore_does_not_revive_a_finished_job_and_gets_its_response_time_back(bool wasDelivered)
    {
        _cab.Network.IsOffline = !wasDelivered;
        long incident = await Send("Fall");
        string backup = _api.Fleet.Backup();
        _cab.Network.IsOffline = false;
        _cab.Until(() => _cab.Labels.Contains("Accept"));
        Attend(_cab.Wait(1).Press("Accept").Wait(2).Press("Mobile")).Press("Clear", "Yes").Wait(2);
        double seconds = await ResponseSeconds(incident);
        await Send("Another", "Decline", "Yes");

        _api.Fleet.Restore(backup);
        _cab.Reboot().Wait(1);

        StaysQuiet(seconds: 40, () => _cab.Text.Contains("Available", StringComparison.Ordinal));
        Assert.Equal((("clear", ""), seconds), (await _api.JobOf(incident), await ResponseSeconds(incident)));
    }

    [Fact]
    public async Task A_job_sent_after_a_restore_is_not_mistaken_for_the_one_in_hand()
    {
        string backup = _api.Fleet.Backup();
        await Send("Fall", "Accept", "Mobile");
        Attend(_cab);
        _api.Fleet.Restore(backup);
        _cab.Wait(5).Tunes.Clear();

        long incident = await Send("Cardiac arrest");

        Assert.Contains($"New job {incident}", _cab.Text);
        Assert.Contains("Cardiac arrest", _cab.Text);
        Assert.Contains(Tones.NewJob, _cab.Tunes);
        Assert.Equal(("delivered", ""), await _api.JobOf(incident));
    }

    [Fact]
    public async Task A_restore_does_not_offer_an_undelivered_job_to_a_crew_that_has_a_later_one()
    {
        _cab.Network.IsOffline = true;
        long first = await Send("Fall");
        string backup = _api.Fleet.Backup();
        await _api.Post($"incidents/{first}/close");
        _cab.Network.IsOffline = false;
        _cab.Wait(40);
        await Send("Cardiac arrest", "Accept", "Mobile");

        _api.Fleet.Restore(backup);

        StaysQuiet(seconds: 40, () => _cab.ShowsTurn);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Nor_to_one_that_has_finished_a_later_one(bool finishesAfterTheRestore)
    {
        _cab.Network.IsOffline = true;
        long first = await Send("Fall");
        string backup = _api.Fleet.Backup();
        await _api.Post($"incidents/{first}/close");
        _cab.Network.IsOffline = false;
        _cab.Wait(40);
        await Send("Cardiac arrest", "Accept", "Mobile");
        void Finish() => _cab.Wait(2).Press("Clear", "Yes").Wait(3);
        if (!finishesAfterTheRestore)
        {
            Finish();
        }

        _cab.Network.IsOffline = true;
        _cab.Wait(30);
        _api.Fleet.Restore(backup);
        _cab.Network.IsOffline = false;
        _cab.Wait(30);
        if (finishesAfterTheRestore)
        {
            Finish();
        }

        StaysQuiet(seconds: 40, () => _cab.Text.Contains("Available", StringComparison.Ordinal));
        Assert.Equal(("sent", "unconfirmed"), await _api.JobOf(first));
    }

    [Fact]
    public async Task Words_that_are_taken_out_of_the_notes_bring_up_all_that_is_left()
    {
        long incident = await Send("Chest pain. Wait for police. Key safe 4471.", "Accept", "Mobile");

        await _api.Edit(incident, "Chest pain. Key safe 4471.");

        Assert.Contains("Chest pain. Key safe 4471.", _cab.Wait(3).Text);
    }

    [Fact]
    public async Task A_crew_that_takes_back_at_scene_on_a_closed_incident_is_stood_down()
    {
        long incident = await Send("Fall", "Accept", "Mobile");
        _cab.Wait(2).Press("At scene", "Yes").Wait(2);
        await _api.Post($"incidents/{incident}/close");

        _cab.Wait(2).Press("Undo").Wait(3);

        Assert.Contains("Stood down", _cab.Text);
        Assert.False(_cab.ShowsTurn);
    }

    [Fact]
    public async Task A_restore_does_not_put_older_notes_over_the_crews_later_ones()
    {
        long incident = await Send("Fall", "Accept", "Mobile");
        string backup = _api.Fleet.Backup();
        await _api.Edit(incident, "Knife on scene");
        _cab.Wait(3).Press("OK").Wait(1);

        _api.Fleet.Restore(backup);

        StaysQuiet(seconds: 20, () => !_cab.Text.Contains("Fall", StringComparison.Ordinal));
        Assert.Equal(("mobile", "crewHasNewerNotes"), await _api.JobOf(incident));
        Assert.Contains("Knife on scene", _cab.Press(Button.Middle).Text);
    }

    [Fact]
    public async Task A_unit_whose_receiver_dies_is_flagged_after_a_minute_and_ranked_last()
    {
        new Cab(_api.Fleet, Town, "B202").Stand('h');
        async Task<string[]> Ranked() => [.. (await _api.Get($"ranking?{QueryOf('p')}"))["units"].EnumerateArray().Select(unit =>
            $"{unit.GetProperty("callsign")} {unit.GetProperty("chanceInTime").ValueKind}")];

        _cab.HasFix = false;
        _cab.Wait(55);
        Assert.Equal(["A101 Number", "B202 Number"], await Ranked());
        Assert.Contains("No GPS", _cab.Wait(8).Text);
        Assert.Equal((("free", "noFix"), ("free", "")), (await _api.UnitOf("A101"), await _api.UnitOf("B202")));
        Assert.Equal(["B202 Number", "A101 Null"], await Ranked());

        _cab.HasFix = true;
        Assert.DoesNotContain("No GPS", _cab.Wait(4).Text);
        Assert.Equal(["A101 Number", "B202 Number"], await Ranked());
    }

    [Fact]
    public async Task An_arrival_whose_record_is_lost_reaches_control_with_its_own_time()
    {
        long raisedMs = _api.Fleet.NowMs, incident = await Send("Fall", "Accept", "Mobile");
        _cab.Network.IsOffline = true;
        Attend(_cab, thenWait: 0);
        double seconds = (_api.Fleet.NowMs - raisedMs) / 1000.0;
        _cab.Wait(30).Card.Delete(CardFiles.Queue);
        _cab.Reboot().Network.IsOffline = false;

        Assert.Contains("At scene", _cab.Wait(5).Text);
        Assert.Empty(_api.Fleet.Query<long>("SELECT number FROM status_changes WHERE status = 3"));
        Assert.Equal(("atScene", ""), await _api.JobOf(incident));
        Assert.Equal(seconds, await ResponseSeconds(incident), tolerance: 1);
    }

    [Fact]
    public async Task Two_cards_with_one_key_are_flagged_and_one_crews_answer_does_not_end_the_others_job()
    {
        for (int i = 0; i < 4; i++)
        {
            _cab.Reboot().Wait(2);
        }

        Assert.Equal(("free", ""), await _api.UnitOf("A101"));
        Cab twin = new Cab(_api.Fleet, Town, key: _cab.Key).Stand('g', 45);
        Assert.Equal(("free", "twoCards"), await _api.UnitOf("A101"));

        await Send("Fall", "Accept", "Mobile");
        twin.Until(() => twin.Labels.Contains("Decline"));
        twin.Wait(1).Press("Decline", "Yes");

        StaysQuiet(seconds: 40, () => _cab.ShowsTurn);
        Assert.Contains("twoCards", (await _api.UnitOf("A101")).Warnings);
        Assert.Contains("Available", twin.Text);
    }

    [Fact]
    public async Task A_revoked_units_job_is_flagged_while_its_crew_is_still_guided()
    {
        long incident = await Send("Fall", "Accept", "Mobile");

        _api.Fleet.Command("enroll", "A101", "--revoke");

        StaysQuiet(seconds: 40, () => _cab.ShowsTurn);
        Assert.Contains("No link", _cab.Text);
        Assert.Equal(("mobile", "unitRevoked"), await _api.JobOf(incident));
    }

    [Fact]
    public async Task A_crew_that_clears_before_arriving_is_flagged()
    {
        long incident = await Send("Fall", "Accept", "Mobile", "Clear", "Yes");

        Assert.Contains("Available", _cab.Text);
        Assert.Equal(("clear", "clearedBeforeArriving"), await _api.JobOf(incident));
    }

    private static Cab Attend(Cab cab, double thenWait = 2) => cab.Drive("abct", 30).Stand('t').Press("At scene").Wait(thenWait);

    /// <summary>Sends the unit to a new incident, whose id it returns, and has its crew press some buttons.</summary>
    private async Task<long> Send(string text, params string[] presses)
    {
        long incident = await _api.Raise('t', text);
        await _api.Assign(incident, "A101");
        _cab.Wait(2);
        Array.ForEach(presses, label => _cab.Press(label).Wait(2));
        return incident;
    }

    /// <summary>Lets time pass, during all of which the screen shows what it should and nothing sounds.</summary>
    private void StaysQuiet(int seconds, Func<bool> showsRight)
    {
        _cab.Tunes.Clear();
        _cab.Ticked = () => Assert.True(showsRight(), _cab.Text);
        _cab.Wait(seconds).Ticked = null;
        Assert.Empty(_cab.Tunes);
    }

    private async Task<double> ResponseSeconds(long incident) =>
        (await _api.Get($"incidents/{incident}"))["responseSeconds"].GetDouble();
}
