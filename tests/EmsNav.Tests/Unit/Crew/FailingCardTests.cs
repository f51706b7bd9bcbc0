using EmsNav.Fleet.Dispatch;
using EmsNav.Simulator.Driving;
using EmsNav.Tests.Support;
using EmsNav.Unit.Hardware;
using EmsNav.Unit.Navigation;
using EmsNav.Unit.Storage;

namespace EmsNav.Tests.Unit.Crew;

/// <summary>What could not be read is unknown, and never taken for absent.</summary>
public sealed class FailingCardTests(SharedFleet shared) : IClassFixture<SharedFleet>
{
    private readonly ControlRoom _control = shared.Open();

    [Theory]
    [InlineData(ReadFault.Throws)]
    [InlineData(ReadFault.SaysAbsent)]
    public void Whichever_read_fails_at_boot_the_job_goes_on(ReadFault fault)
    {
        Cab cab = _control.Start(JobStatus.Mobile).Stand('m');
        int reads = int.MaxValue;
        cab.Ticked = () => Assert.DoesNotMatch("cancelled|New job|Available", cab.Text);
        for (int failing = 0; failing < reads; failing++)
        {
            reads = 0;
            cab.Network.IsOffline = failing % 2 == 0;
            cab.Card.Fault = name => name != CardFiles.Queue && reads++ == failing ? fault : ReadFault.None;
            cab.Reboot().Card.Fault = null;
            cab.Until(() => cab.ShowsTurn, maxSeconds: 8);
            Assert.Contains("Fall", cab.Press("Job").Text);
        }

        cab.Network.IsOffline = false;
        Assert.True(cab.Wait(10).ShowsTurn);
        Assert.Equal(JobStatus.Mobile, _control.Job.Status);
        Assert.DoesNotContain(Tones.JobChanged, cab.Tunes);
    }

    [Theory]
    [InlineData(ReadFault.Throws)]
    [InlineData(ReadFault.SaysAbsent)]
    public void A_card_that_comes_late_brings_the_settings_and_the_job_with_no_restart(ReadFault fault)
    {
        Cab cab = _control.Start(JobStatus.Mobile).Stand('m');
        DateTime? mobileAt = _control.Job.MobileAt;
        cab.Card.Fault = _ => fault;
        string text = cab.Reboot().Wait(40).Text;
        Assert.All(["No card", "No link", "UNIT"], sign => Assert.Contains(sign, text));
        _control.Edit("Knife");

        cab.Card.Fault = null;
        cab.Ticked = () => Assert.DoesNotContain(" job 4711", cab.Text);
        Assert.InRange(cab.Until(() => cab.Text.Contains("Knife", StringComparison.Ordinal)), 0, 4);
        Assert.True(cab.Wait(12).ShowsTurn);
        Assert.DoesNotContain("No ", cab.Text);
        Assert.Equal((JobStatus.Mobile, mobileAt), (_control.Job.Status, _control.Job.MobileAt));
    }

    [Fact]
    public void A_card_that_will_not_mount_at_first_brings_the_settings_and_the_job_once_it_does()
    {
        Cab cab = _control.Start(JobStatus.Mobile).Stand('m');
        cab.Network.IsOffline = true;
        cab.Card.MountsToFail = 30;

        Assert.Contains("UNIT", cab.Reboot().Text);
        cab.Until(() => cab.ShowsTurn, maxSeconds: 60);
        Assert.Equal(cab.CallSign, cab.Unit.Settings.CallSign);
    }

    [Fact]
    public void A_graph_that_an_opening_empties_leaves_the_needle_and_is_fetched_again_after_the_job()
    {
        Cab cab = _control.Start(JobStatus.Mobile).Stand('m');
        byte[] graph = cab.Card.Get(CardFiles.GraphA);
        _control.Fleet.Publish(graph, cab.CallSign);
        cab.Card.Fault = name => name == CardFiles.GraphA ? ReadFault.Empties : ReadFault.None;
        cab.Reboot().Card.Fault = null;
        Assert.Contains("E 090°", cab.Wait(2).Text);

        cab.Press("Clear", "Yes").Wait(40);
        Assert.Equal(graph, cab.Card.Get(CardFiles.GraphB));
        Assert.DoesNotContain("damaged", cab.Text);
        Assert.Empty(cab.Card.Get(CardFiles.GraphA));
    }

    [Fact]
    public void A_unit_that_boots_with_no_card_takes_jobs_once_it_is_pushed_in()
    {
        Cab cab = _control.Enroll("units = km\nwifi_name = Vehicle 101");
        cab.Card.IsPulled = true;
        cab.Stand('a', 20).Card.IsPulled = false;
        _control.Send(cab);

        Assert.InRange(cab.Until(() => cab.Text.Contains("New job 4711", StringComparison.Ordinal)), 0, 4);
        Assert.Contains("1.6 km", cab.Text);
        Assert.Equal("Vehicle 101", cab.Unit.Settings.WifiName);
        cab.Wait(12);
        Assert.Equal([1], _control.Fleet.Query<int>(
            $"SELECT count(*) FROM positions JOIN units u ON u.id = unit_id WHERE call_sign = '{cab.CallSign}'"));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void While_its_jobs_cannot_be_read_the_unit_is_sent_its_job_again_and_keeps_its_first_times(bool accepts)
    {
        Cab cab = _control.Start(JobStatus.Mobile).Stand('m');
        Assignment before = _control.Job;
        cab.Card.Fault = name => name == CardFiles.Jobs ? ReadFault.Throws : ReadFault.None;
        Assert.Contains("job 4711", cab.Reboot().Wait(5).Text);
        Assert.Contains("No card", cab.Text);
        cab.Press(accepts ? ["Accept"] : []).Wait(2).Card.Fault = null;

        Assert.Equal(["Clear", "Job", "At scene"], cab.Wait(5).Labels.AsEnumerable());
        Assignment after = _control.Job;
        Assert.Equal((JobStatus.Mobile, before.AcceptedAt, before.MobileAt), (after.Status, after.AcceptedAt, after.MobileAt));
    }

    [Theory]
    [InlineData(CardFiles.Jobs)]
    [InlineData(CardFiles.JobTextA)]
    public void One_file_that_seems_absent_for_a_while_is_found_and_later_wiped(string hidden)
    {
        Cab cab = _control.Start(JobStatus.Mobile, "Mrs Pritchard").Stand('m');
        cab.Network.IsOffline = true;
        cab.Card.Fault = name => name == hidden ? ReadFault.SaysAbsent : ReadFault.None;
        cab.Reboot().Wait(5).Card.Fault = null;

        Assert.True(cab.Wait(8).ShowsTurn);
        Assert.False(Cab.Holds(cab.Press("Clear", "Yes").Card.Sectors, "Pritchard"));
    }

    [Fact]
    public void Details_that_the_card_has_lost_are_sent_again_while_guidance_goes_on()
    {
        Cab cab = _control.Start(JobStatus.Mobile).Stand('m');
        cab.Card.Delete(CardFiles.JobTextA);
        cab.Network.IsOffline = true;
        Assert.True(cab.Reboot().Wait(4).ShowsTurn);
        cab.Network.IsOffline = false;

        Assert.Contains("Fall", cab.Wait(10).Press("Job").Text);
    }

    [Fact]
    public void A_power_cut_at_any_write_loses_no_job_and_leaves_no_text_once_it_has_ended()
    {
        Cab cab = _control.Park();
        int cuts = 0;
        foreach (Tear tear in (Tear[])[Tear.Lost, Tear.Half, Tear.Whole])
        {
            for (int cutAt = 0; CutDuringJob(cab, cutAt, tear); cutAt++)
            {
                cuts++;
            }
        }

        Assert.InRange(cuts, 30, 200);
    }

    /// <summary>
    /// Plays a job with a change to its notes, by whatever the screen asks for. Returns whether the power was cut.
    /// </summary>
    private bool CutDuringJob(Cab cab, int cutAt, Tear tear)
    {
        var power = new PowerCutCard(cab.Card, cutAt, tear);
        cab.BootCard = power;
        cab.Reboot();
        _control.Send(cab, "Mrs Pritchard");
        bool isEdited = false, hasSeenEdit = false;
        bool NeedsReboot() => power.IsCut && cab.BootCard != null;
        for (int step = 0; NeedsReboot() || _control.Job.Status != JobStatus.Clear || cab.Labels[2] != "Station"; step++)
        {
            Assert.True(step < 100, cab.Text);
            if (NeedsReboot())
            {
                cab.BootCard = null;
                cab.Reboot();
            }

            hasSeenEdit |= cab.Wait(0.5).Text.Contains("warfarin", StringComparison.Ordinal);
            if (!isEdited && _control.Job.Status == JobStatus.Accepted)
            {
                _control.Edit("Mrs Pritchard, on warfarin");
                isEdited = true;
            }

            string[] wanted = hasSeenEdit ? ["Accept", "OK", "Yes", "Clear"] : ["Accept"];
            cab.Press([.. wanted.Where(cab.Labels.Contains).Take(1)]);
        }

        bool isCut = power.IsCut;
        cab.BootCard = null;
        cab.Reboot().Wait(1);
        Assert.True(hasSeenEdit);
        Assert.False(Cab.Holds(cab.Card.Sectors, "Pritchard"), $"Cut at write {cutAt}, {tear}");
        return isCut;
    }

    [Fact]
    public void A_fault_that_the_job_causes_leaves_the_needle_the_buttons_and_the_uplink_working()
    {
        Cab cab = _control.Start(JobStatus.Mobile).Stand('m');
        (cab.BootCanvas, cab.MayFault) = (new ChokingCanvas(cab.Canvas, "POISON"), true);
        _control.Edit("POISON");

        Assert.Contains("Unit fault: follow the needle", cab.Reboot().Wait(25).Text);
        Assert.Contains("E 090°", cab.Text);
        cab.Press("Clear", "Yes").Wait(12);
        Assert.Equal(JobStatus.Clear, _control.Job.Status);
        Assert.Contains("Available", cab.Text);
    }

    [Fact]
    public void A_unit_that_boots_with_no_fix_knows_when_it_last_had_a_job()
    {
        Cab cab = _control.Start(JobStatus.Accepted);
        (cab.HasFix, cab.Network.IsOffline) = (false, true);
        cab.Reboot().Reboot();

        Assert.Equal(0, cab.Unit.UtcMilliseconds);
        Assert.InRange(_control.Fleet.NowMs - cab.Unit.LastKnownUtcMilliseconds, 0, 5000);
    }

    /// <summary>Stands for a bug that some text brings out.</summary>
    private sealed class ChokingCanvas(ICanvas canvas, string word) : ICanvas
    {
        public void SetPalette(int[] colours) => canvas.SetPalette(colours);

        public void FillRectangle(int x, int y, int width, int height, int colour) =>
            canvas.FillRectangle(x, y, width, height, colour);

        public void DrawLine(int x0, int y0, int x1, int y1, int pen, int colour) => canvas.DrawLine(x0, y0, x1, y1, pen, colour);

        public void DrawText(Typeface typeface, char[] text, int start, int count, int x, int y, int colour) =>
            canvas.DrawText(typeface, text, start, count, x, y, colour);

        public int MeasureText(Typeface typeface, char[] text, int start, int count) =>
            text.AsSpan(start, count).Contains(word, StringComparison.Ordinal)
                ? throw new InvalidOperationException(word)
                : canvas.MeasureText(typeface, text, start, count);

        public void Show() => canvas.Show();
    }
}
