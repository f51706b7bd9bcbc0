using System.Text.Json;
using Dapper;
using EmsNav.Core.Wire;
using EmsNav.Fleet.Store;
using EmsNav.Tests.Fleet.Units;
using static EmsNav.Tests.Fleet.Events.EventClient;
using static EmsNav.Tests.Fleet.TestDispatch;

namespace EmsNav.Tests.Fleet.Events;

public sealed class EventTests : IDisposable
{
    private readonly TestDispatch _api = new();

    public void Dispose() => _api.Dispose();

    [Fact]
    public async Task A_job_is_pushed_step_by_step_and_a_client_that_was_away_through_a_restart_is_sent_the_same()
    {
        TestUnit unit = _api.Park("A101", Town['p']);
        using EventClient steady = await OpenAsync(_api);
        string leftAt = steady.LastId;
        Assert.Equal("ready connected", NameOf(steady.Greeting));

        long incident = await _api.Raise('t', "Chest pain", category: "2");
        int job = await _api.Assign(incident, unit);
        unit.Wait(16);
        CrewStatus[] presses = [CrewStatus.Accepted, CrewStatus.Mobile, CrewStatus.AtScene, CrewStatus.Clear];
        foreach (CrewStatus status in presses)
        {
            unit.Uplink.ReportStatus(job, status);
            unit.Wait(2);
        }

        await _api.Send("DELETE", $"closures/{await _api.Close('x')}");
        await _api.Post($"incidents/{incident}/close");
        List<JsonElement> pushed = await steady.UntilAsync("incident closed");

        Assert.Equal(
            [
                "incident raised", "assignment sent", "assignment delivered", "assignment accepted", "assignment mobile",
                "assignment atScene", "assignment clear", "closure reported", "closure changed", "incident closed",
            ],
            pushed.Select(NameOf).Where(name => name != "log added"));
        JsonElement sent = pushed.First(each => NameOf(each) == "assignment sent");
        Assert.Equal("Chest pain", sent.GetProperty("incident").GetProperty("text").GetString());
        Assert.Equal(job, sent.GetProperty("assignment").GetProperty("id").GetInt32());
        Assert.Equal("A101", sent.GetProperty("unit").GetProperty("callsign").GetString());
        Assert.Equal("API cad: Raised in category 2", $"{pushed[1].GetProperty("actor")}: {pushed[1].GetProperty("text")}");

        _api.Fleet.Restart(whileStopped: () => _api.Fleet.Command("enroll", "A101", "--revoke"));
        using EventClient back = await OpenAsync(_api, leftAt);
        List<JsonElement> missed = await back.UntilAsync("unit revoked");

        Assert.Equal("ready connected", NameOf(back.Greeting));
        Assert.Equal(pushed.Select(IdOf), missed.Take(pushed.Count).Select(IdOf));
    }

    [Fact]
    public async Task A_client_that_keeps_dropping_off_while_changes_pour_in_has_each_once_and_in_order()
    {
        const int Incidents = 150;
        string lastId = "0";
        Task raising = Task.Run(() => Task.WhenAll(Enumerable.Range(0, Incidents).Select(_ => _api.Raise('t'))));
        List<long> raised = [];
        for (var random = new Random(1); raised.Count < Incidents;)
        {
            using EventClient client = await OpenAsync(_api, query: $"?after={lastId}");
            for (int left = random.Next(1, 70); left > 0 && raised.Count < Incidents; left--)
            {
                raised.Add((await client.UntilAsync("incident raised"))[^1].GetProperty("incident").GetProperty("id").GetInt64());
            }

            lastId = client.LastId;
        }

        await raising;
        Assert.Equal(Enumerable.Range(1, Incidents).Select(id => (long)id), raised);
    }

    [Fact]
    public async Task A_client_that_cannot_be_caught_up_is_told_so_and_goes_on_from_there()
    {
        using EventClient first = await OpenAsync(_api);
        string beforeBackup = first.LastId, backup = _api.Fleet.Backup();
        await _api.Raise('t');
        await first.UntilAsync("incident raised");

        // The restored server has an event of the same number, which is another event.
        _api.Fleet.Restore(backup);
        await _api.Raise('r');
        using EventClient ahead = await OpenAsync(_api, first.LastId), behind = await OpenAsync(_api, beforeBackup);
        Assert.Equal("reset restored", NameOf(ahead.Greeting));
        Assert.Equal("reset restored", NameOf((await behind.NextAsync()).Value));
        await _api.Close('x');
        Assert.Equal("closure reported", NameOf((await ahead.NextAsync()).Value));

        _api.Fleet.Write(db => db.Execute("INSERT INTO events (number, type, change) VALUES (2000000, 'log', 'added')"));
        using EventClient late = await OpenAsync(_api, ahead.LastId), lost = await OpenAsync(_api, "nonsense");
        Assert.Equal(("reset pruned", "reset unknown"), (NameOf(late.Greeting), NameOf(lost.Greeting)));
        Assert.Contains("Read the board", late.Greeting.GetProperty("text").GetString());
    }

    [Fact]
    public async Task What_has_been_erased_is_in_no_event()
    {
        long incident = await _api.Raise('t', "Mrs Quillfeather");
        await _api.Edit(incident, "Mrs Quillfeather, fall");
        await _api.Post($"incidents/{incident}/close");
        async Task<string> ReplayAsync(string until)
        {
            using EventClient client = await OpenAsync(_api, "0");
            return string.Concat(await client.UntilAsync(until));
        }

        Assert.Contains("Quillfeather", await ReplayAsync("incident closed"));
        await _api.Post($"incidents/{incident}/erase");
        Assert.DoesNotContain("Quillfeather", await ReplayAsync("incident erased"));
    }

    [Fact]
    public async Task A_revoked_tokens_stream_ends_without_another_change()
    {
        using EventClient client = await OpenAsync(_api);

        _api.Fleet.Command("token", "cad", "--revoke");
        _api.Fleet.Write(db => db.RaiseIncident(Town['t'], "", "Secret", null, 0));

        Assert.Equal("end revoked", NameOf((await client.NextAsync()).Value));
        Assert.Null(await client.NextAsync());
    }

    [Fact]
    public async Task Positions_store_no_event_and_are_sent_only_when_asked_for()
    {
        TestUnit unit = _api.Park("A101", Town['p']);
        int[] stored = _api.Fleet.Query<int>("SELECT count(*) FROM events");

        unit.Drive(3);
        using EventClient client = await OpenAsync(_api, query: "?positions=true");
        JsonElement seen = (await client.NextAsync()).Value;

        Assert.Equal(stored, _api.Fleet.Query<int>("SELECT count(*) FROM events"));
        Assert.Equal((await _api.Get("units")).Json[0].GetRawText(), seen.GetProperty("unit").GetRawText());
        Assert.Equal(IdOf(client.Greeting), client.LastId);
    }

    [Fact]
    public async Task A_break_an_emergency_a_message_and_a_hospital_are_pushed_with_what_they_are_about()
    {
        var unit = new HandMadeUnit(_api.Fleet, "A101");
        unit.State.Abilities = Enum.GetValues<Ability>().Aggregate((some, more) => some | more);
        unit.Send();
        using EventClient client = await OpenAsync(_api);

        (await _api.Send("PUT", "units/A101/availability", new { Availability = "onBreak" })).Succeeded();
        (unit.State.Crew.Emergency, unit.State.Crew.EmergencyMilliseconds) = (77, _api.Fleet.NowMs);
        unit.Send();
        await _api.Post("emergencies/1/take");
        await _api.Post("units/A101/messages", new { Text = "Mrs Quillfeather has a dog" });
        await _api.Post("messages/1/erase");
        (await _api.Send("PATCH", "hospitals/1", new { IsReceiving = false })).Succeeded();
        JsonElement[] pushed = [.. (await client.UntilAsync("hospital changed")).Where(sent => NameOf(sent) != "log added")];

        Assert.Equal(
            ["unit availability", "emergency raised", "emergency taken", "message sent", "message erased", "hospital changed"],
            pushed.Select(NameOf));
        Assert.All(pushed, sent => Assert.Equal(JsonValueKind.Object, sent.GetProperty($"{sent.GetProperty("type")}").ValueKind));
        using EventClient later = await OpenAsync(_api, "0");
        Assert.DoesNotContain("Quillfeather", string.Concat(await later.UntilAsync("hospital changed")));
    }

    [Fact]
    public void Every_table_is_published_or_known_not_to_be()
    {
        string[] unpublished =
        [
            // Written by every report, or of use only to the server.
            "contacts", "positions", "rejected_records", "given_routes", "revisions", "events", "sqlite_sequence",

            // Changed only together with a table that is published.
            "incident_texts", "message_texts", "unknown_stand_downs",

            // The fleet engineer's business.
            "dispatchers", "sessions", "tokens", "publications", "recipients",
        ];

        Assert.Equal(unpublished.Order(), _api.Fleet.Query<string>(
            """
            SELECT name FROM sqlite_schema WHERE type = 'table'
            EXCEPT SELECT tbl_name FROM sqlite_schema WHERE type = 'trigger' AND name LIKE 'publish%'
            """).Order());
    }

    private static string IdOf(JsonElement sent) => sent.GetProperty("id").GetString();
}
