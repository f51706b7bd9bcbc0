using System.Text.Json;
using EmsNav.Files.Tables;
using EmsNav.Fleet.Hospitals;
using EmsNav.Roads.Graphs;
using EmsNav.Simulator.Screens;
using EmsNav.Tests.Fleet;
using EmsNav.Tests.Support;
using EmsNav.Unit.Hardware;
using EmsNav.Unit.Navigation;
using EmsNav.Unit.Screens;

namespace EmsNav.Tests.Unit.Crew;

/// <summary>
/// Availability, emergencies, messages, hospitals, categories and corrections, from the API to what is drawn and sounded.
/// </summary>
public sealed class TerminalTests : IDisposable
{
    /// <summary>Cells of 100 m. The scene t has one hospital, n, beside it, and another, F, further off.</summary>
    private static readonly AsciiMap Town = new AsciiMap("""
        a-m-b-----t-u---v-F
            |       |
            c       n
        """, metresPerCell: 100)
        .Way("ambtuvF", "name=High Street").Way("bc", "name=Church Lane").Way("un", "name=Back Lane")
        .Node('a', "emergency=ambulance_station", "name=Base")
        .Node('n', "amenity=hospital", "emergency=yes", "name=Near General")
        .Node('F', "amenity=hospital", "emergency=yes", "name=Far Infirmary");

    private static readonly byte[] Graph = new TestGraph(Town).Bytes;

    private TestDispatch _api;
    private long _incident;
    private int _job;

    public void Dispose() => _api?.Dispose();

    [Fact]
    public async Task A_crew_and_control_both_set_availability_and_a_job_ends_a_break()
    {
        Cab cab = Park();
        Assert.Equal(["Duty", "Hospital", "Station"], cab.Labels);
        cab.Press("Duty", "Next").Photograph("duty");
        Assert.Contains("Available On a break Off duty Out of service", cab.Text);
        Assert.Contains("On a break", cab.Press("Set").Wait(1).Photograph("break").Text);
        Assert.Equal("onBreak", await UnitSays("status"));
        Assert.Empty(cab.Tunes);

        await Send(cab);
        cab.Press("Accept").Wait(1).Press("Clear", "Yes").Wait(1);
        Assert.Equal("free", await UnitSays("status"));

        cab.Tunes.Clear();
        (await _api.Send("PUT", "units/A101/availability", new { Availability = "outOfService" })).Succeeded();
        Assert.Contains("Out of service", cab.Wait(2).Text);
        Assert.Contains("Control has changed your status", cab.Text);
        Assert.Equal([Tones.Warning], cab.Tunes);

        cab.Network.IsOffline = true;
        Assert.Contains("Out of service", cab.Reboot().Wait(3).Text);
        cab.Press("Duty", "Set").Reboot().Network.IsOffline = false;
        Assert.Contains("Available", cab.Wait(12).Text);
        Assert.Equal("free", await UnitSays("status"));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task An_emergency_outlasts_a_dead_link_and_a_reboot_and_leaves_the_job_alone(bool hasFirstBoard)
    {
        Cab cab = Park(hasFirstBoard);
        await Send(cab);
        cab.Press("Accept").Wait(2).Press("Mobile").Drive("am");

        // Slow presses, too few, and other buttons between them raise nothing.
        Tap(cab, Button.Left, times: 8, seconds: 1);
        Tap(cab, Button.Left, times: 4).Press(Button.Middle);
        Tap(cab, Button.Left, times: 4).Wait(1);
        Tap(cab, Button.Middle, times: 9).Wait(9);
        Assert.DoesNotContain("SOS", cab.Text);
        Assert.Equal("", await UnitSays("emergencyId"));

        cab.Network.IsOffline = true;
        cab.Tunes.Clear();
        Tap(cab, Button.Left, times: 10).Photograph("sos-sending");
        Assert.Contains("SOS sending", cab.Text);
        Assert.Single(cab.Tunes, Tones.EmergencyRaised);
        Assert.Equal(["Clear", "Job", "At scene"], cab.Labels);
        Assert.True(cab.ShowsTurn);
        long raisedMs = _api.Fleet.NowMs;

        Assert.Contains("SOS sending", cab.Reboot().Wait(150).Text);
        cab.Network.Requests.Clear();
        cab.Network.IsOffline = false;
        Assert.InRange(cab.Until(() => cab.Text.Contains("SOS sent", StringComparison.Ordinal)), 0, 4);
        Assert.InRange(cab.Network.Requests[0].Length, 0, 320);
        JsonElement emergency = Assert.Single((await _api.Get("emergencies")).Json.EnumerateArray());
        Assert.InRange(raisedMs - emergency.GetProperty("raisedAt").GetDateTimeOffset().ToUnixTimeMilliseconds(), 0, 2000);
        Assert.Contains("SOS sent", cab.Photograph("sos-sent").Wait(30).Text);

        await _api.Post($"emergencies/{emergency.GetProperty("id")}/take");
        Assert.Contains("Emergency: control is responding", cab.Wait(2).Photograph("sos-taken").Text);
        Assert.Contains("SOS answered", cab.Text);
        Assert.Single(cab.Tunes, Tones.EmergencyTaken);
        Assert.DoesNotContain("SOS", cab.Reboot().Wait(5).Text);
        Assert.Equal(("mobile", ""), (await UnitSays("status"), await UnitSays("emergencyId")));

        // Presses that queue while the unit is busy count as well.
        cab.IsFrozen = true;
        Tap(cab, Button.Left, times: 8).Wait(3).IsFrozen = false;
        Assert.Contains("SOS sent", cab.Wait(2).Text);
    }

    [Fact]
    public async Task A_crew_that_needs_help_is_ranked_last_and_is_no_cover()
    {
        Cab near = Park().Stand('b');
        _api.Park("A102", Town['a']);
        async Task<string> Ranked() => string.Join(' ', (await _api.Get($"ranking?{TestDispatch.QueryOf(Town['t'])}"))["units"]
            .EnumerateArray().Select(unit => unit.GetProperty("callsign").GetString()));
        Assert.Equal("A101 A102", await Ranked());

        Tap(near, Button.Left, times: 8).Wait(2);
        Assert.Equal("A102 A101", await Ranked());
        Assert.Equal(1, (await _api.Get("coverage"))["freeUnits"].GetInt32());

        await _api.Post($"emergencies/{await UnitSays("emergencyId")}/take");
        Assert.Equal("A101 A102", await Ranked());
    }

    [Fact]
    public async Task An_impatient_crew_pressing_Clear_raises_no_emergency()
    {
        Cab cab = Park();
        await ReachScene(cab);
        Tap(cab, Button.Left, times: 7).Wait(9).IsFrozen = true;
        Tap(cab, Button.Left, times: 7).IsFrozen = false;

        Assert.DoesNotContain("SOS", cab.Wait(2).Text);
        Assert.Equal(("atScene", ""), (await UnitSays("status"), await UnitSays("emergencyId")));
    }

    [Fact]
    public async Task A_message_sounds_until_it_is_answered_and_is_never_on_the_card_or_the_wire()
    {
        Cab cab = Park();
        await Send(cab);
        cab.Press("Accept").Wait(2).Press("Mobile").Drive("am").Tunes.Clear();
        string text = "Mrs Pritchard's son will meet you at the gate. "
            + string.Join(' ', Enumerable.Repeat("Wait there.", 9)) + " Ready?";
        long id = (await _api.Post("units/A101/messages", new { text }))["id"].GetInt64();
        await _api.Post("units/A101/messages", new { Text = "Fuel?", Answers = (string[])["Full", "Half", "Low"] });

        Assert.Contains("Pritchard", cab.Wait(2).Photograph("message").Text);
        Assert.True(cab.ShowsTurn);
        Assert.Equal(["Clear", "More", "At scene"], cab.Labels);
        Assert.Equal("delivered", (await _api.Get($"messages/{id}"))["status"].GetString());
        Assert.Equal(2, cab.Wait(11).Tunes.Count(tune => tune == Tones.Message));
        Assert.Contains("Pritchard", cab.Reboot().Wait(4).Text);
        Assert.False(Cab.Holds(cab.Card.Sectors.Concat(cab.Network.Wire), "Pritchard"));

        Assert.Contains("Ready?", cab.Press("More").Text);
        cab.Network.IsOffline = true;
        Assert.Contains("OK Yes No Will call by radio", cab.Press("Answer", "Next").Photograph("answers").Text);
        cab.Press("Send").Reboot().Network.IsOffline = false;
        Assert.Contains("Fuel?", cab.Wait(12).Text);
        Assert.Equal("Yes", (await _api.Get($"messages/{id}"))["answer"].GetString());

        cab.Press("Answer");
        await _api.Post($"messages/{id + 1}/withdraw");
        cab.Wait(2).Tunes.Clear();
        Assert.Equal(["Clear", "Job", "At scene"], cab.Wait(11).Labels);
        Assert.DoesNotContain(Tones.Message, cab.Tunes);
    }

    [Fact]
    public async Task A_standby_move_is_a_trip_on_which_the_unit_stays_free()
    {
        Cab cab = Park();
        async Task<long> Move() => (await _api.Post("units/A101/standby", new
        {
            Lat = Town['c'].LatitudeE6 / 1e6,
            Lon = Town['c'].LongitudeE6 / 1e6,
            Place = "Church Lane",
        }))["id"].GetInt64();

        long refused = await Move();
        Assert.Contains("Standby move", cab.Wait(2).Photograph("standby").Text);
        Assert.Equal([Tones.Message], cab.Tunes);
        Assert.Contains("Available", cab.Press("Answer", "Next", "Send").Wait(1).Text);
        Assert.Equal("Cannot go", (await _api.Get($"messages/{refused}"))["answer"].GetString());

        long taken = await Move();
        Assert.True(cab.Wait(2).Press("Go").Wait(3).ShowsTurn);
        Assert.Equal("Going", (await _api.Get($"messages/{taken}"))["answer"].GetString());
        Assert.Equal("free", await UnitSays("status"));
        Assert.NotEqual(JsonValueKind.Null, (await Listed()).GetProperty("destination").GetProperty("etaAt").ValueKind);
        Assert.Contains("Available", cab.Drive("abc").Stand('c').Text);
        Assert.Equal("", await UnitSays("destination"));
    }

    [Fact]
    public async Task Control_follows_a_crew_to_hospital_and_turns_it_away_from_one_that_is_not_receiving()
    {
        Cab cab = Park();
        await ReachScene(cab);
        cab.Press("To hospital").Wait(1).Press("Go").Wait(3).Tunes.Clear();
        JsonElement near = await Hospital("Near General");
        DateTimeOffset eta = Assert.Single(near.GetProperty("inbound").EnumerateArray()).GetProperty("etaAt").GetDateTimeOffset();
        Assert.InRange((eta - _api.Fleet.GetUtcNow()).TotalSeconds - cab.Unit.Screen.RemainingSeconds, -4, 4);

        (await _api.Send("PATCH", $"hospitals/{near.GetProperty("id")}", new { IsReceiving = false })).Succeeded();
        Assert.Contains("Not receiving", cab.Wait(2).Photograph("not-receiving").Text);
        Assert.Contains(Tones.JobChanged, cab.Tunes);
        Assert.True(cab.ShowsTurn);
        Assert.Contains("Your hospital is not receiving", cab.Press("OK").Wait(1).Text);

        cab.Network.IsOffline = true;
        cab.Reboot().Wait(4).Press("OK", "Hospital").Wait(2).Photograph("hospitals-marked");
        Assert.Matches("Far Infirmary.*Not receiving: Near General", cab.Text);
        Assert.DoesNotContain("receiving", cab.Press("Go").Wait(2).Text);

        // The hospital and the time of arrival reach control even after the crew has cleared.
        cab.Drive("tF", 20).Stand('F');
        long arrivedMs = _api.Fleet.NowMs;
        cab.Wait(20).Press("Clear", "Yes").Network.IsOffline = false;
        cab.Wait(12);
        JsonElement chosen = (await _api.Get($"incidents/{_incident}"))["assignments"][0].GetProperty("hospital");
        Assert.Equal("Far Infirmary", chosen.GetProperty("name").GetString());
        Assert.InRange(arrivedMs - chosen.GetProperty("arrivedAt").GetDateTimeOffset().ToUnixTimeMilliseconds(), 0, 8000);
    }

    [Fact]
    public async Task Neither_a_notice_nor_an_edit_lets_a_divert_end_the_last_job_unseen()
    {
        Cab cab = Park();
        await Send(cab);
        cab.Press("Accept").Wait(2);
        await _api.Post($"assignments/{_job}/status", new { Status = "mobile" });
        Assert.Contains("Control has changed your status", cab.Wait(2).Text);

        await _api.Post($"incidents/{_incident}/close");
        var call = new { Lat = Town['c'].LatitudeE6 / 1e6, Lon = Town['c'].LongitudeE6 / 1e6 };
        long second = (await _api.Post("incidents", call))["id"].GetInt64();
        await _api.Assign(second, cab.CallSign);
        Assert.Contains("Diverted from", cab.Wait(2).Text);

        await _api.Edit(second, "Knife on scene");
        Assert.Contains("Notes changed", cab.Wait(2).Text);
        Assert.Contains("Stood down", cab.Press("Decline", "Yes").Wait(1).Text);
    }

    [Fact]
    public async Task Go_takes_the_hospital_that_is_marked_on_the_screen_while_the_list_is_being_sorted()
    {
        Cab cab = Park();
        JsonElement near = await Hospital("Near General");
        (await _api.Send("PATCH", $"hospitals/{near.GetProperty("id")}", new { IsReceiving = false })).Succeeded();
        cab.Wait(18);
        HashSet<string> chosen = [];
        for (int ticks = 0; ticks < 10; ticks++)
        {
            cab.Press("Hospital").Until(() => cab.Labels.Contains("Go"));
            string text = cab.Wait(ticks / 10.0).Text;
            string marked = ((string[])["Near General", "Far Infirmary"])
                .MinBy(name => text.IndexOf(name, StringComparison.Ordinal));

            cab.Press("Go").Wait(3);

            Assert.Equal(marked, (await Listed()).GetProperty("destination").GetProperty("name").GetString());
            chosen.Add(marked);
            cab.Press("Clear", "Yes").Wait(2);
        }

        Assert.Equal(2, chosen.Count);
    }

    [Fact]
    public async Task A_services_own_doors_take_the_place_of_the_maps_and_stay_marked_over_a_restart()
    {
        using var folder = new TempFolder();
        string At(char node) => FormattableString.Invariant($"{Town[node].LatitudeE6 / 1e6},{Town[node].LongitudeE6 / 1e6}");
        File.WriteAllText(
            folder.PathOf("h.csv"), $"Name,Door,Latitude,Longitude\nSt Åsa,Maternity,{At('v')}\nSt Åsa,Trauma,{At('F')}\n");
        var own = OwnHospitals.Read(folder.PathOf("h.csv"), TableStyle.Plain, new GraphFile(Graph));
        Cab cab = Park(hospitals: own);
        JsonElement maternity = await Hospital("St Åsa, Maternity");
        (await _api.Send("PATCH", $"hospitals/{maternity.GetProperty("id")}", new { IsReceiving = false })).Succeeded();
        _api.Fleet.Restart();

        cab.Wait(18).Press("Hospital").Wait(2).Photograph("hospitals-own");
        Assert.Matches("St Åsa, Trauma.*Not receiving: St Åsa, Maternity", cab.Text);
        Assert.DoesNotContain("General", cab.Text);
        cab.Press("Go").Wait(2);
        Assert.Equal("St Åsa, Trauma", (await Listed()).GetProperty("destination").GetProperty("name").GetString());
    }

    [Fact]
    public async Task The_category_names_and_colours_a_job_and_a_change_of_it_is_sounded()
    {
        Cab cab = Park();
        int HeadingRgb() => cab.Canvas.Shown.OfType<RectangleMark>().Last(mark => mark is { X: 0, Y: 0, Width: 320 }).Rgb;
        int SignRgb() => cab.Canvas.Shown.OfType<RectangleMark>().Last(mark => mark.Y == Layout.FaultsTop).Rgb;

        await Send(cab, category: "2");
        Assert.Contains("Cat 2", cab.Photograph("category-offer").Text);
        Assert.Equal(Colour.Day[Colour.Caution], HeadingRgb());
        Assert.Contains("Cat 2", cab.Press("Accept").Wait(3).Photograph("category-guidance").Text);

        cab.Tunes.Clear();
        (await _api.Send("PATCH", $"incidents/{_incident}", new { Category = "1" })).Succeeded();
        Assert.Contains("New category", cab.Wait(2).Photograph("category-change").Text);
        Assert.Contains(Tones.JobChanged, cab.Tunes);
        Assert.Contains("Cat 1", cab.Press("OK").Reboot().Wait(3).Text);
        Assert.Equal(Colour.Day[Colour.Alarm], SignRgb());
    }

    [Fact]
    public async Task A_unit_takes_up_the_status_that_a_dispatcher_sets_unless_its_crew_has_gone_further()
    {
        Cab cab = Park();
        async Task Set(string status, params string[] labels)
        {
            await _api.Post($"assignments/{_job}/status", new { status });
            Assert.Equal(labels, cab.Wait(2).Labels);
        }

        await Send(cab);
        cab.Tunes.Clear();
        await Set("mobile", "Clear", "Job", "At scene");
        Assert.Contains("Control has changed your status", cab.Photograph("corrected").Text);
        Assert.Contains(Tones.Warning, cab.Tunes);
        Assert.True(cab.ShowsTurn);
        await Set("atScene", "Clear", "Job", "To hospital");
        Assert.False(cab.ShowsTurn);
        await Set("mobile", "Clear", "Job", "At scene");
        Assert.True(cab.ShowsTurn);
        Assert.Equal("", (await _api.Get($"incidents/{_incident}"))["responseSeconds"].ToString());

        // Control's word comes late, and knows nothing of the crew's At scene.
        cab.Network.IsOffline = true;
        cab.Drive("at", 25).Stand('t').Press("At scene");
        long pressMs = _api.Fleet.NowMs;
        await _api.Post($"assignments/{_job}/status", new { Status = "accepted" });
        cab.Wait(5).Network.IsOffline = false;
        Assert.Equal("To hospital", cab.Wait(12).Labels[2]);
        JsonElement job = (await _api.Get($"incidents/{_incident}"))["assignments"][0];
        Assert.Equal("atScene", job.GetProperty("status").GetString());
        Assert.InRange(pressMs - job.GetProperty("atSceneAt").GetDateTimeOffset().ToUnixTimeMilliseconds(), 0, 1500);

        await Set("clear", null, "OK", null);
        Assert.Contains("Stood down", cab.Text);
        Assert.False(Cab.Holds(cab.Card.Sectors, "Chest pain"));
        cab.Press("OK").Wait(1);
        Assert.Equal((("clear", ""), "free"), (await _api.JobOf(_incident), await UnitSays("status")));
    }

    private static Cab Tap(Cab cab, Button button, int times, double seconds = 0.3)
    {
        for (int press = 0; press < times; press++)
        {
            cab.Press(button).Wait(seconds - 0.1);
        }

        return cab;
    }

    private Cab Park(bool hasFirstBoard = false, OwnHospitals hospitals = null)
    {
        _api = new TestDispatch(options => options with { Hospitals = hospitals }, Graph);
        return new Cab(_api.Fleet, Town, settings: "utc_offset = 0\ncolours = day") { HasFirstBoard = hasFirstBoard }.Stand('a');
    }

    private async Task Send(Cab cab, string category = null)
    {
        (double lat, double lon) = (Town['t'].LatitudeE6 / 1e6, Town['t'].LongitudeE6 / 1e6);
        var call = new { lat, lon, Reference = "4711", Address = "1 High Street", Text = "Chest pain", category };
        _incident = (await _api.Post("incidents", call))["id"].GetInt64();
        _job = await _api.Assign(_incident, cab.CallSign);
        cab.Wait(2);
    }

    private async Task ReachScene(Cab cab)
    {
        await Send(cab);
        cab.Press("Accept").Drive("at", 25).Stand('t').Press("At scene");
    }

    private async Task<JsonElement> Listed() => (await _api.Get("units")).Json[0];

    private async Task<string> UnitSays(string name) => (await Listed()).GetProperty(name).ToString();

    private async Task<JsonElement> Hospital(string name) =>
        (await _api.Get("hospitals")).Json.EnumerateArray().Single(hospital => hospital.GetProperty("name").ValueEquals(name));
}
