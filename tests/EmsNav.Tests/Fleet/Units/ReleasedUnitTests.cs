using System.Net;
using System.Text.Json;
using static EmsNav.Tests.Fleet.TestDispatch;

namespace EmsNav.Tests.Fleet.Units;

public sealed class ReleasedUnitTests : IDisposable
{
    private const byte Clear = 0, Accepted = 1, Mobile = 2, AtScene = 3;

    private readonly TestDispatch _api = new();
    private readonly ReleasedUnit _unit;

    public ReleasedUnitTests()
    {
        _unit = new ReleasedUnit(_api.Fleet);
        _unit.ReportPosition(0);
    }

    public void Dispose() => _api.Dispose();

    [Fact]
    public async Task It_takes_jobs_closures_and_stand_downs_and_its_state_repairs_a_lost_status()
    {
        await _api.Close('x');
        (long incident, int job) = await Send("Chute, île");
        Assert.Equal((job, "Chute, île", 1), (_unit.OrderedJobId, _unit.Text, _unit.ClosureCount));
        Assert.Equal(("delivered", ""), await _api.JobOf(incident));

        _unit.Press(Accepted);
        _api.Fleet.NowMs += 300_000;
        _unit.Press(AtScene, isRecordLost: true);
        Assert.Equal(300, (await _api.Get($"incidents/{incident}"))["responseSeconds"].GetDouble());
        _unit.Press(Clear);

        // This unit never moves from where it first called in.
        Assert.Equal((("clear", "atSceneFarAway"), false), (await _api.JobOf(incident), _unit.WasCancelled));

        (_, job) = await Send();
        _unit.Press(Mobile);
        await _api.Post($"assignments/{job}/cancel");
        _unit.Report();
        Assert.True(_unit.WasCancelled);
        Assert.False((await _api.Get("units")).Json[0].GetProperty("isEncrypted").GetBoolean());
    }

    [Fact]
    public async Task Control_is_warned_of_what_it_cannot_show()
    {
        (long incident, _) = await Send("x" + new string('語', 100));
        Assert.Equal("x" + new string('語', 83) + "…", _unit.Text);
        Assert.Equal(("delivered", "notesCutShort"), await _api.JobOf(incident));

        _unit.Press(Mobile);
        _api.Fleet.NowMs += 1000;
        await _api.Edit(incident, "Knife");
        _unit.Report();
        JsonElement job = (await _api.Get($"incidents/{incident}"))["assignments"][0];
        Assert.Equal(("Knife", "unknown"), (_unit.Text, job.GetProperty("notes").GetString()));
        Assert.Equal(("mobile", "editUnannounced"), await _api.JobOf(incident));
    }

    [Fact]
    public async Task It_is_flagged_if_it_stops_sending_positions_while_moving_but_not_while_parked()
    {
        foreach ((short speed, string warning) in ((short, string)[])[(0, ""), (1200, "noFix"), (0, "")])
        {
            _api.Fleet.NowMs += 1000;
            _unit.ReportPosition(speed);
            _api.Fleet.NowMs += 61_000;
            _unit.Report();
            Assert.Equal(("free", warning), await _api.UnitOf("A101"));
        }
    }

    [Fact]
    public async Task A_restore_ends_its_finished_job_and_leaves_its_live_one_until_control_stands_it_down()
    {
        (long finished, int first) = await Send();
        _unit.Press(Mobile);
        string backup = _api.Fleet.Backup();
        _unit.Press(Clear);
        (_, int live) = await Send();
        _unit.Press(Mobile);

        _api.Fleet.Restore(backup);
        await _api.Close('x');
        _api.Fleet.NowMs += 3_600_000;
        _unit.Report();
        _unit.Report();

        Assert.Equal((live, live, false), (_unit.OrderedJobId, _unit.JobId, _unit.WasCancelled));
        Assert.Equal(("clear", "outcomeLost"), await _api.JobOf(finished));
        Assert.Equal(("mobile", "unknownJob"), await _api.UnitOf("A101"));
        await _api.Post("units/A101/cancel-unknown-job");
        _unit.Report();
        Assert.True(_unit.WasCancelled);
        Assert.DoesNotContain((await Send()).Job, (int[])[first, live]);
    }

    [Fact]
    public async Task A_restore_takes_away_neither_an_unanswered_offer_nor_later_notes()
    {
        string before = _api.Fleet.Backup();
        (long incident, int job) = await Send("Fall");
        string after = _api.Fleet.Backup();
        await _api.Edit(incident, "Knife");
        _unit.Report();

        _api.Fleet.Restore(before);
        _unit.Report();
        Assert.Equal((job, false), (_unit.OrderedJobId, _unit.WasCancelled));

        _api.Fleet.Restore(after);
        _unit.Press(Mobile);
        Assert.Equal(("Knife", ("mobile", "")), (_unit.Text, await _api.JobOf(incident)));
        await _api.Edit(incident, "Dog");
        _unit.Report();
        Assert.Equal("Dog", _unit.Text);
    }

    [Fact]
    public async Task A_restored_job_that_it_may_have_finished_waits_for_a_dispatcher()
    {
        long incident = await _api.Raise('t');
        int job = await _api.Assign(incident, "A101");
        _api.Fleet.Restore(_api.Fleet.Backup());
        _unit.Report();
        Assert.Equal((0, ("sent", "unconfirmed")), (_unit.OrderedJobId, await _api.JobOf(incident)));

        await _api.Post($"assignments/{job}/confirm");
        _unit.Report();
        Assert.Equal((job, ("delivered", "")), (_unit.OrderedJobId, await _api.JobOf(incident)));
    }

    [Fact]
    public void A_graph_published_after_a_restore_has_an_offer_of_its_own()
    {
        string backup = _api.Fleet.Backup();
        _api.Fleet.Publish(Graph);
        _unit.Report();
        int lost = _unit.Offer;

        _api.Fleet.Restore(backup);
        _api.Fleet.Publish(Graph);
        _api.Fleet.NowMs += 600_000;
        _unit.Report();

        Assert.DoesNotContain(_unit.Offer, (int[])[0, lost]);
    }

    [Fact]
    public async Task A_key_that_has_encrypted_is_never_answered_in_plain_text_again()
    {
        new HandMadeUnit(_api.Fleet, "A101", _unit.Key).Send();
        await _api.Assign(await _api.Raise('t'), "A101");
        var impostor = new HandMadeUnit(_api.Fleet, "A101", _unit.Key) { Version = 1, Counter = 1L << 40 };

        Assert.Equal(HttpStatusCode.Unauthorized, _api.Fleet.Answer(impostor.Report()).Status);
        _api.Fleet.Restart();
        Assert.Equal(HttpStatusCode.Unauthorized, _api.Fleet.Answer(impostor.Report()).Status);
        Assert.Contains("enrol it again", _api.Fleet.Log.ToString());

        var enrolledAgain = new ReleasedUnit(_api.Fleet);
        enrolledAgain.Report();
        Assert.Equal("Fall", enrolledAgain.Text);
    }

    private async Task<(long Incident, int Job)> Send(string text = "Fall")
    {
        long incident = await _api.Raise('t', text);
        int job = await _api.Assign(incident, "A101");
        _unit.Report();
        return (incident, job);
    }
}
