using EmsNav.Fleet.Store;
using EmsNav.Fleet.Units;
using EmsNav.Simulator.Driving;
using EmsNav.Simulator.Screens;
using EmsNav.Tests.Fleet;
using EmsNav.Tests.Support;
using EmsNav.Unit.Navigation;
using EmsNav.Unit.Screens;

namespace EmsNav.Tests.Unit.Crew;

/// <summary>A whole unit, with a real server for its control room.</summary>
public sealed class WorkflowTests : IDisposable
{
    private readonly TestFleet _fleet = new();
    private readonly AsciiMap _map = Town();
    private readonly Replay _replay;

    public WorkflowTests()
    {
        byte[] key = _fleet.Write(db => db.Enroll("A101", null, _fleet.NowMs)).Key;
        _replay = new Replay(_map, $"server = {_fleet.Url}\nkey = {Convert.ToHexString(key)}");
        _replay.Ticked = () => _fleet.NowMs = TestFleet.StartMs + _replay.Unit.Hardware.ElapsedMilliseconds;
    }

    /// <summary>From t, hospital N is the nearer in a straight line, but F is the nearer by road.</summary>
    internal static AsciiMap Town() => new AsciiMap("""
        a---m---b-p-n---t-------F
                |       |
                |       |   N
                |       |   |
                c-------d   |
                |           |
                e-----------f
        """).Way("ambpntF", "name=High Street").Way("bce").Way("cdt").Way("efN")
        .Node('a', "emergency=ambulance_station", "name=Base")
        .Node('N', "amenity=hospital", "emergency=yes", "name=Near General")
        .Node('F', "amenity=hospital", "emergency=yes", "name=Far Infirmary");

    public void Dispose() => _fleet.Dispose();

    [Fact]
    public void Three_buttons_take_a_job_from_offer_to_clear()
    {
        Dispatch();
        Assert.Equal((ScreenKind.NewJob, "New job 4711"), (_replay.Stand('a', 15).Screen.Kind, _replay.Screen.Title));
        Assert.Equal([Tones.NewJob, Tones.NewJob], _replay.Tunes);
        _replay.Press("Accept").Stand('a').Press("Mobile").Drive("at").Stand('t').Press("At scene", "To hospital").Stand('t');
        Assert.Equal(
            ["Far Infirmary", "Near General"], _replay.Screen.Rows.Take(_replay.Screen.RowCount).Select(row => row.Text));
        Assert.True(_replay.Screen.Rows[0].Seconds is > 0 and int first && first < _replay.Screen.Rows[1].Seconds);

        Assert.True(_replay.Press("Next", "Next", "Go").Stand('t').Screen.HasPatient);
        Assert.Equal(["sev", "patient"], _replay.Routes.Select(route => route.Layer));
        Assert.Equal(ScreenKind.Arrived, _replay.Drive("tF").Stand('F').Screen.Kind);
        Assert.Equal(ScreenKind.Idle, _replay.Press("Clear", "Yes").Stand('F', 20).Screen.Kind);
        Assert.Equal([1], _fleet.Query<int>(
            "SELECT accepted_ms < mobile_ms AND mobile_ms < at_scene_ms "
            + "AND at_scene_ms < to_hospital_ms AND to_hospital_ms < clear_ms FROM assignments"));
    }

    [Fact]
    public void A_slip_of_the_finger_does_not_end_a_job()
    {
        Accept().Press("Clear", "No", "Clear").Stand('a', 10);
        Assert.Equal((ScreenKind.Guidance, "At scene"), (_replay.Screen.Kind, _replay.Screen.RightButton));
    }

    [Fact]
    public void Declining_a_job_returns_to_the_way_to_the_station_which_ends_by_itself()
    {
        _replay.Stand('t').Press("Station").Stand('t').Press("Go").Stand('t');
        Dispatch();
        Assert.Equal(ScreenKind.Guidance, _replay.Drive("tb").Press("Decline", "Yes").Screen.Kind);
        Assert.Equal(ScreenKind.Idle, _replay.Drive("ba").Stand('a').Screen.Kind);
        Assert.Equal([1], _fleet.Query<int>("SELECT accepted_ms IS NULL AND clear_ms IS NOT NULL FROM assignments"));
    }

    [Fact]
    public void A_reboot_in_mid_job_resumes_it_at_each_stage()
    {
        Accept().Drive("ab").Unit.Reboot();
        Assert.Equal((ScreenKind.Guidance, "At scene"), (_replay.Drive("bn").Screen.Kind, _replay.Screen.RightButton));
        Assert.Contains(_replay.Press("Job").Unit.Canvas.Shown, mark => mark is TextMark { Text: "Fall" or "Street: Fall" });

        _replay.Drive("nt").Stand('t').Press("At scene").Unit.Reboot();
        Assert.Equal((ScreenKind.Arrived, "At scene"), (_replay.Stand('t').Screen.Kind, _replay.Screen.Title));

        _replay.Press("To hospital").Stand('t').Press("Go").Unit.Reboot();
        Assert.Equal(("Far Infirmary", "patient"), (_replay.Stand('t').Screen.Text, _replay.Routes[^1].Layer));

        _replay.Press("Clear", "Yes").Unit.Reboot();
        Assert.Equal(ScreenKind.Idle, _replay.Stand('t').Screen.Kind);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_cancelled_job_ends_guidance_unless_a_patient_is_aboard(bool hasPatient)
    {
        Accept();
        if (hasPatient)
        {
            _replay.Drive("at").Stand('t').Press("At scene", "To hospital", "Go");
        }

        _fleet.Write(db => db.CancelAssignment(_fleet.Query<int>("SELECT id FROM assignments")[0], _fleet.NowMs));
        Assert.Equal("Stood down", _replay.Stand(hasPatient ? 't' : 'a', 20).Screen.PageHeading);
        _replay.Press("OK");
        Assert.Equal(hasPatient ? ScreenKind.Guidance : ScreenKind.Idle, _replay.Screen.Kind);
    }

    [Fact]
    public void A_closure_ahead_is_driven_round_and_one_elsewhere_passes_unnoticed()
    {
        Accept();
        Close('f');
        Assert.Single(_replay.Drive("am").Routes);
        Close('n');
        Assert.True(_replay.Stand('m', 17).Drive("mbcdt").Stand('t').HasArrived);
        Assert.Equal([null, "closure"], _replay.Routes.Select(route => route.Reason));
    }

    [Fact]
    public void The_screen_says_that_the_road_is_closed_before_a_search_for_a_closure_and_keeps_the_turn_up()
    {
        SimulatedUnit unit = Accept().Unit;
        List<(string, bool)> shown = [];
        unit.Runner = tick =>
        {
            // Nothing is drawn after a search in the same tick, so this is what was on the screen throughout it.
            int searches = unit.Searches;
            tick();
            shown.AddRange(unit.Searches > searches ? [(_replay.Screen.Message, _replay.Screen.Next != null)] : []);
        };
        Close('n');
        Assert.Null(_replay.Stand('a', 33).Screen.Message);
        Assert.Equal([("Road closed ahead", true)], shown);
    }

    [Fact]
    public void Facing_a_closure_the_crew_is_told_to_turn_round()
    {
        Accept().Drive("abp");
        Close('n');
        Assert.Equal("Turn round", _replay.Stand('p', 33).Screen.Message);
        Assert.Contains(Tones.TurnBack, _replay.Tunes);
        Assert.Null(_replay.Drive("pb").Screen.Message);
        Assert.True(_replay.Drive("bcdt").Stand('t').HasArrived);
        Assert.Equal([null, "closure"], _replay.Routes.Select(route => route.Reason));
    }

    [Fact]
    public void A_closure_that_cuts_off_the_target_is_told_and_the_route_leads_as_near_as_it_can()
    {
        Close('f');
        Dispatch('N');
        Assert.Equal("A closure cuts off the target", _replay.Stand('a').Press("Accept").Stand('a').Screen.Message);
        Assert.Equal(200, _replay.Drive("abef").Stand('f').Events.OfType<ArrivalEvent>().Single().MetresLeft, 2.0);
    }

    [Fact]
    public void With_no_hospital_on_the_map_the_crew_can_still_report_the_patient()
    {
        Replay replay = new Replay(new AsciiMap("a---t").Way("at"))
            .Go('t').Drive("at").Stand('t').Press("At scene", "To hospital");
        Assert.Equal(("The map has no hospitals", true), (replay.Screen.Message, replay.Screen.HasPatient));
    }

    private int Dispatch(char place = 't') => _fleet.Write(db =>
        db.Assign(
            db.RaiseIncident(_map[place], "1 High Street", "Fall", "4711", _fleet.NowMs), db.UnitId("A101"), _fleet.NowMs)).Value;

    private void Close(char place) =>
        _fleet.Write(db => db.AddClosure(_map[place], null, false, "", _fleet.NowMs, _fleet.NowMs + 3_600_000));

    private Replay Accept()
    {
        Dispatch();
        return _replay.Stand('a').Press("Accept", "Mobile").Stand('a');
    }
}
