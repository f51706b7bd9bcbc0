using System.Net;
using System.Text.Json;
using EmsNav.Core.Wire;
using EmsNav.Fleet.Retention;
using EmsNav.Fleet.Store;
using EmsNav.Tests.Fleet.Units;
using static EmsNav.Tests.Fleet.TestDispatch;

namespace EmsNav.Tests.Fleet.Dispatch;

public sealed class CorrectionTests : IDisposable
{
    private readonly TestDispatch _api = new();

    public void Dispose() => _api.Dispose();

    [Fact]
    public async Task What_a_dispatcher_sets_outlasts_the_units_reports_until_its_crew_moves_on()
    {
        var unit = new HandMadeUnit(_api.Fleet);
        long incident = await _api.Raise('t');
        int job = await _api.Assign(incident, "A101");
        JobProgress progress = unit.State.Current;
        (progress.Id, progress.Revision) = (job, unit.Send().Job.Revision);
        void Press(CrewStatus status, char place = 'a')
        {
            _api.Fleet.NowMs += 60_000;
            (progress.Status, progress.Times[(int)status]) = (status, _api.Fleet.NowMs);
            unit.Send(FixAt(place), new AvlsRecord
            {
                IsStatusChange = true,
                JobId = job,
                Status = status,
                UtcMilliseconds = _api.Fleet.NowMs,
                Number = (int)status,
            });
        }

        async Task Expect(string status, string responseSeconds, string warnings = "")
        {
            // A restart makes the server apply the whole of the next report afresh.
            _api.Fleet.Restart();
            unit.Send();
            Assert.Equal((status, warnings), await _api.JobOf(incident));
            Assert.Equal(responseSeconds, (await _api.Get($"incidents/{incident}"))["responseSeconds"].ToString());
        }

        Task<Answer> Correct(string status, int? seconds) => _api.Send("POST", $"assignments/{job}/times", new
        {
            status,
            At = DateTimeOffset.FromUnixTimeMilliseconds(TestFleet.StartMs) + (seconds * TimeSpan.FromSeconds(1)),
        });

        Press(CrewStatus.Mobile);
        (await Correct("atScene", 60)).IsRefused(HttpStatusCode.Conflict, "Set its status");
        Press(CrewStatus.AtScene, 'g');
        await Expect("atScene", "120", "atSceneFarAway");
        await _api.Post($"assignments/{job}/status", new { Status = "mobile" });
        await Expect("mobile", "");

        progress.Undos++;
        Press(CrewStatus.AtScene, 't');
        await Expect("atScene", "180");

        (await Correct("atScene", 30)).IsRefused(HttpStatusCode.BadRequest, "before Mobile");
        (await Correct("atScene", 900)).IsRefused(HttpStatusCode.BadRequest, "in the past");
        (await Correct("atScene", null)).IsRefused(HttpStatusCode.Conflict, "must have a time");
        _api.Fleet.NowMs += 60_000;
        (await Correct("atScene", 200)).Succeeded();
        Press(CrewStatus.ToHospital);
        await Expect("toHospital", "200");

        await _api.Post($"assignments/{job}/status", new { Status = "clear" });
        Assert.Equal(("free", ""), await _api.UnitOf("A101"));
        Assert.Equal([job], unit.Send().StandDowns);
        progress.IsStoodDown = true;
        await Expect("clear", "200");
        (await _api.Send("POST", $"assignments/{job}/status", new { Status = "mobile" }))
            .IsRefused(HttpStatusCode.Conflict, "ended");

        await _api.Post($"incidents/{incident}/close");
        var called = DateTimeOffset.FromUnixTimeMilliseconds(TestFleet.StartMs - 40_000);
        Answer earlier = await _api.Send("PATCH", $"incidents/{incident}", new { RaisedAt = called });
        Assert.Equal(240, earlier["responseSeconds"].GetInt32());
        (await _api.Send("PATCH", $"incidents/{incident}", new { RaisedAt = called.AddMinutes(2) }))
            .IsRefused(HttpStatusCode.BadRequest, "after a unit was sent");
        (await _api.Send("PATCH", $"incidents/{incident}", new { RaisedAt = called, Text = "x" }))
            .IsRefused(HttpStatusCode.Conflict, "closed");
        Assert.Superset(
            new HashSet<string>
            {
                "Set A101 to Mobile, taking back At scene at 2026-03-02 08:02:00Z",
                "Corrected At scene of A101 from 2026-03-02 08:03:00Z to 2026-03-02 08:03:20Z",
                "Set A101 to Clear",
                "Corrected the time of the call from 2026-03-02 08:00:00Z to 2026-03-02 07:59:20Z",
            },
            (await _api.Get($"incidents/{incident}/log")).Json.EnumerateArray()
                .Where(line => line.GetProperty("actor").ValueEquals("API cad"))
                .Select(line => line.GetProperty("text").GetString()).ToHashSet());
    }

    [Fact]
    public async Task Closed_incidents_are_searched_and_a_job_is_replayed_until_its_positions_are_pruned()
    {
        var unit = new HandMadeUnit(_api.Fleet);
        unit.Send(FixAt('a'));
        _api.Fleet.NowMs += 1000;
        long fall = await _api.Raise('t', "Émile fell, 100% awake"), other = await _api.Raise('q', "Chest pain");
        int job = await _api.Assign(fall, "A101");
        foreach (char place in "pbxa")
        {
            _api.Fleet.NowMs += 15_000;
            unit.Send(FixAt(place));
            await (place == 'x' ? _api.Post($"incidents/{fall}/close") : Task.CompletedTask);
        }

        await _api.Send("PATCH", $"incidents/{other}", new { Category = "2" });
        await _api.Post($"incidents/{other}/close");
        async Task<long[]> Found(string query) => [.. (await _api.Get($"incidents?closed=true&{query}")).Json.EnumerateArray()
            .Select(incident => incident.GetProperty("id").GetInt64())];

        Assert.Equal([fall], await Found("q=a101+éMILE"));
        Assert.Equal([fall], await Found("q=%25"));
        Assert.Empty(await Found("q=chest+a101"));
        Assert.Equal([other], await Found("category=2"));
        Assert.Equal([other, fall], await Found("from=2026-03-02T08:00:01&until=2026-03-02T09:00:02%2B01:00"));
        Assert.Empty(await Found("from=2026-03-02T08:00:02Z"));
        await _api.Post($"incidents/{other}/erase");
        Assert.Empty(await Found("q=chest"));

        Answer replay = await _api.Get($"assignments/{job}/replay");
        Assert.Equal("pbx".Select(Lon), replay["track"].EnumerateArray().Select(fix => fix.GetProperty("lon").GetDouble()));
        JsonElement[] route = [.. replay["forecast"].GetProperty("geometry").GetProperty("coordinates").EnumerateArray()];
        Assert.Equal(Lon('a'), route[0][0].GetDouble(), 0.0001);
        Assert.Equal(Lon('t'), route[^1][0].GetDouble(), 0.0001);

        new Eraser(_api.Fleet.Get<FleetDatabase>(), "test", _api.Fleet.NowMs).PruneBefore(_api.Fleet.NowMs + 1);
        replay = await _api.Get($"assignments/{job}/replay");
        Assert.Equal(0, replay["track"].GetArrayLength());
        Assert.Equal(JsonValueKind.Null, replay["forecast"].GetProperty("geometry").ValueKind);
        Assert.InRange(replay["forecast"].GetProperty("etaSeconds").GetDouble(), 30, 300);
    }

    private AvlsRecord FixAt(char place) => new()
    {
        UtcMilliseconds = _api.Fleet.NowMs,
        LatitudeE6 = Town[place].LatitudeE6,
        LongitudeE6 = Town[place].LongitudeE6,
        HeadingDegrees = -1,
    };
}
