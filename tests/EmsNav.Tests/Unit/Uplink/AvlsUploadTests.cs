using System.Net;
using EmsNav.Core.Wire;
using EmsNav.Fleet.Units;
using EmsNav.Simulator.Driving;
using EmsNav.Tests.Fleet;
using EmsNav.Tests.Support;
using EmsNav.Unit.Storage;
using EmsNav.Unit.Uplink;

namespace EmsNav.Tests.Unit.Uplink;

public sealed class AvlsUploadTests : IDisposable
{
    private readonly TestFleet _fleet = new();

    public void Dispose() => _fleet.Dispose();

    [Fact]
    public void In_good_coverage_each_record_goes_at_once_in_one_small_request()
    {
        TestUnit unit = _fleet.Enroll();
        unit.Wait(2);
        unit.Requests.Clear();
        unit.Drive(20);

        Assert.Equal(unit.Reported, unit.Stored);
        Assert.Equal(Enumerable.Repeat(178, 20), unit.Requests.Select(request => request.Length));
        Assert.Equal(0, _fleet.Seen(unit).Contact.State.Backlog);
        Assert.Equal((true, true, 0), (unit.Uplink.IsUp, unit.Uplink.HasCard, unit.Uplink.Backlog));
    }

    [Fact]
    public void After_an_outage_the_newest_position_goes_first_and_stays_on_the_map()
    {
        TestUnit unit = _fleet.Enroll();
        unit.IsOffline = true;
        unit.Drive(400);
        Assert.False(unit.Uplink.IsUp);
        Assert.InRange(unit.Requests.Count, 400 * 15 / 9, (400 * 15 / 6) + 5);

        unit.IsOffline = false;
        var shown = new List<int>();
        unit.Intercept = (_, reply) =>
        {
            shown.Add(_fleet.Seen(unit).Contact.Position.LatitudeE6);
            return reply;
        };
        unit.Wait(40);

        Assert.Equal(unit.Reported[^1], Assert.Single(shown.Distinct()));
        Assert.Equal(unit.Reported, unit.Stored);
        Assert.InRange(unit.Requests.Max(request => request.Length), 3600, 4000);
    }

    [Fact]
    public void A_modem_that_repeats_its_last_reply_acknowledges_nothing()
    {
        TestUnit unit = _fleet.Enroll();
        UnitReply? first = null;
        unit.Intercept = (_, reply) => first ??= reply;
        unit.Drive(6);

        Assert.Equal((false, 5), (unit.Uplink.IsUp, unit.Uplink.Backlog));
    }

    [Fact]
    public void A_reply_with_any_byte_changed_or_missing_acknowledges_nothing()
    {
        TestUnit unit = _fleet.Enroll();
        _fleet.Dispatch(unit);
        int tries = 0, length = 0;
        unit.Intercept = (_, reply) =>
        {
            length = reply.Body.Length;
            int at = tries / 2 % length;
            reply.Body[at] ^= (byte)(tries % 2);
            return tries++ % 2 == 0 ? reply with { Body = reply.Body[..at] } : reply;
        };
        unit.Report();
        while (tries <= length * 2)
        {
            unit.Wait(30);
            Assert.Equal((false, 1, null), (unit.Uplink.IsUp, unit.Uplink.Backlog, unit.Uplink.Job));
        }
    }

    [Fact]
    public void A_hung_exchange_is_given_up_and_a_captive_portal_is_not_taken_for_the_server()
    {
        TestUnit unit = _fleet.Enroll();
        unit.Intercept = (_, _) => null;
        unit.Drive(4);
        unit.Intercept = (_, _) => new UnitReply(HttpStatusCode.OK, [.. Enumerable.Repeat((byte)'<', 500)]);
        unit.Drive(4);
        Assert.Equal(8, unit.Uplink.Backlog);

        unit.Intercept = (_, reply) => reply;
        unit.Wait(40);
        Assert.Equal(0, unit.Uplink.Backlog);
        Assert.Equal(unit.Reported, unit.Stored);
    }

    [Fact]
    public void A_rejected_record_is_set_aside_and_blocks_nothing()
    {
        TestUnit unit = _fleet.Enroll();
        unit.IsOffline = true;
        unit.Report(record => record.LatitudeE6 = 95_000_000);
        unit.Report(record => record.UtcMilliseconds = 0);
        unit.Report(record => (record.LatitudeE6, record.LongitudeE6) = (0, 0));
        unit.Drive(2);
        unit.IsOffline = false;
        unit.Wait(40);

        Assert.Equal(unit.Reported[3..], unit.Stored);
        Assert.Equal((0, 3), (unit.Uplink.Backlog, _fleet.Query<string>("SELECT reason FROM rejected_records").Length));
    }

    [Fact]
    public void One_fix_dated_in_the_future_does_not_pin_the_unit()
    {
        TestUnit unit = _fleet.Enroll();
        unit.Report(record => record.UtcMilliseconds += 600_000_000_000);
        unit.Wait(15);
        unit.Drive(1);

        Assert.Equal(unit.Reported[^1], _fleet.Seen(unit).Contact.Position.LatitudeE6);
    }

    [Fact]
    public void Records_from_a_new_card_or_a_restored_one_are_not_mistaken_for_old_ones()
    {
        // All at one instant, so that only their numbers tell them apart.
        TestUnit unit = _fleet.Enroll();
        void ReportThree()
        {
            for (int i = 0; i < 3; i++)
            {
                unit.Report(record => record.UtcMilliseconds = TestFleet.StartMs);
                unit.Wait(5);
            }
        }

        ReportThree();
        byte[] image = unit.Card.Get(CardFiles.Queue);
        ReportThree();
        unit.Card.Put(CardFiles.Queue, image);
        unit.Boot();
        ReportThree();
        unit.Card = new MemoryCard();
        unit.Boot();
        ReportThree();

        Assert.Equal(unit.Reported, unit.Stored);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void With_the_card_pulled_or_full_records_go_on_from_memory(bool isPulled)
    {
        TestUnit unit = _fleet.Enroll();
        unit.IsOffline = true;
        unit.Drive(20);
        (unit.Card.IsPulled, unit.Card.IsFull) = (isPulled, !isPulled);
        unit.Drive(30);
        Assert.False(unit.Uplink.HasCard);

        unit.IsOffline = false;
        unit.Drive(10);
        Assert.Equal(unit.Reported[(isPulled ? 20 : 0)..], unit.Stored);
        Assert.Equal((false, true), (unit.Uplink.HasCard, unit.Uplink.IsUp));

        // What is in memory moves to the card when it can, and so outlasts a reboot.
        unit.IsOffline = true;
        unit.Drive(40);
        (unit.Card.IsPulled, unit.Card.IsFull) = (false, false);
        unit.Wait(15);
        Assert.True(unit.Uplink.HasCard);
        unit.Boot();
        unit.IsOffline = false;
        unit.Wait(40);
        Assert.Equal(unit.Reported, unit.Stored);
    }

    [Fact]
    public void A_parked_unit_stops_warning_of_a_card_that_has_recovered()
    {
        TestUnit unit = _fleet.Enroll();
        unit.Card.IsFull = true;
        unit.Drive(3);
        unit.Wait(40);
        Assert.Equal((false, 0), (unit.Uplink.HasCard, unit.Uplink.Backlog));

        unit.Card.IsFull = false;
        unit.Wait(40);

        Assert.Equal((true, 0), (unit.Uplink.HasCard, unit.Uplink.Backlog));
        Assert.Equal(unit.Reported, unit.Stored);
        Assert.Empty(_fleet.Query<string>("SELECT reason FROM rejected_records"));
    }

    [Fact]
    public void With_neither_card_nor_link_the_newest_four_hours_are_kept()
    {
        TestUnit unit = _fleet.Enroll();
        unit.Card.IsPulled = true;
        unit.IsOffline = true;
        unit.Boot();
        unit.Drive(Outbox.HeldRecords + 100);
        unit.IsOffline = false;
        unit.Wait(60);

        Assert.Equal(unit.Reported[100..], unit.Stored);
    }

    [Fact]
    public void A_power_cut_at_any_write_of_a_job_loses_at_most_the_record_being_written()
    {
        int runs = 0;
        foreach (Tear tear in Enum.GetValues<Tear>())
        {
            for (int cutAt = 0; CutDuringJob($"A{runs++}", cutAt, tear); cutAt++)
            {
            }
        }

        Assert.True(runs > 5 * 12, $"Only {runs} cuts were made.");
    }

    private bool CutDuringJob(string callSign, int cutAt, Tear tear)
    {
        TestUnit unit = _fleet.Enroll(callSign);
        int jobId = _fleet.Dispatch(unit);
        var power = new PowerCutCard(unit.Card, cutAt, tear);
        unit.Boot(power);
        unit.Drive(2);
        unit.IsOffline = true;
        bool isAccepted = false;
        if (!power.IsCut)
        {
            unit.Uplink.ReportStatus(jobId, CrewStatus.Accepted);
            isAccepted = !power.IsCut;
        }

        unit.Drive(3);
        unit.IsOffline = false;
        unit.Drive(3);

        unit.Boot();
        unit.Wait(5);
        int[] stored = unit.Stored;
        Assert.InRange(stored.Length, unit.Reported.Count - 1, unit.Reported.Count);
        Assert.Equal(unit.Reported[..stored.Length], stored);
        Assert.Equal(jobId, unit.Uplink.Job.Id);
        Assert.True(!isAccepted || _fleet.Query<long?>($"SELECT accepted_ms FROM assignments WHERE id = {jobId}")[0] != null);
        return power.IsCut;
    }
}
