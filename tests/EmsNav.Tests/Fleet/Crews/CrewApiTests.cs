using System.Net;
using System.Text.Json;
using EmsNav.Core.Wire;
using EmsNav.Files.Input;
using EmsNav.Files.Tables;
using EmsNav.Fleet.Hospitals;
using EmsNav.Fleet.Retention;
using EmsNav.Roads.Graphs;
using EmsNav.Tests.Fleet.Units;
using EmsNav.Tests.Support;
using EmsNav.Tests.Unit.Crew;
using static EmsNav.Tests.Fleet.TestDispatch;

namespace EmsNav.Tests.Fleet.Crews;

/// <summary>The server's side of availability, emergencies, messages and hospitals, against reports made by hand.</summary>
public sealed class CrewApiTests : IDisposable
{
    private readonly TestDispatch _api = new();

    public void Dispose() => _api.Dispose();

    [Fact]
    public async Task An_unavailable_unit_is_neither_ranked_nor_cover_and_the_later_setting_wins()
    {
        HandMadeUnit unit = Park("A101");
        CrewState crew = unit.State.Crew;
        async Task Expect(string status, int free)
        {
            Assert.Equal(status, (await _api.UnitOf("A101")).Status);
            Assert.Equal(free, (await _api.Get($"ranking?{QueryOf('t')}"))["timed"].GetInt32());
            Assert.Equal(free, (await _api.Get("coverage"))["freeUnits"].GetInt32());
        }

        await Expect("free", 1);
        (crew.Availability, crew.AvailabilityStamp) = (Availability.OnBreak, _api.Fleet.NowMs);
        Assert.Equal(0, unit.Send().AvailabilityStamp);
        await Expect("onBreak", 0);

        // A press made out of contact does not undo what control has set since.
        _api.Fleet.NowMs += 5000;
        Answer set = await _api.Send("PUT", "units/a101/availability", new { Availability = "outOfService" });
        Assert.Equal(("outOfService", "API cad"), (set["status"].GetString(), set["availabilitySetBy"].GetString()));
        (crew.Availability, crew.AvailabilityStamp) = (Availability.Available, _api.Fleet.NowMs - 1000);
        Assert.Equal(Availability.OutOfService, unit.Send().Availability);
        await Expect("outOfService", 0);

        string backup = _api.Fleet.Backup();
        crew.AvailabilityStamp = _api.Fleet.NowMs + 1;
        unit.Send();
        _api.Fleet.Restore(backup);
        Assert.Equal(0, unit.Send().AvailabilityStamp);
        await Expect("free", 1);
        Assert.Equal(
            HttpStatusCode.BadRequest, (await _api.Send("PUT", "units/A101/availability", new { Availability = "tea" })).Status);
    }

    [Fact]
    public async Task An_emergency_stays_until_it_is_taken_and_passes_a_spent_allowance()
    {
        HandMadeUnit unit = Park("A101");
        while (_api.Fleet.Answer(unit.Report()).Status == HttpStatusCode.OK)
        {
        }

        (unit.State.Crew.Emergency, unit.State.Crew.EmergencyMilliseconds) = (77, _api.Fleet.NowMs - 9000);
        Assert.Equal(0, unit.Send().TakenEmergency);
        _api.Fleet.NowMs += 60_000;
        foreach (int number in (int[])[79, 0, 79])
        {
            unit.State.Crew.Emergency = number;
            unit.Send();
        }

        _api.Fleet.Restart();
        JsonElement open = Assert.Single((await _api.Get("board"))["emergencies"].EnumerateArray());
        Assert.Equal(TestFleet.StartMs - 9000, open.GetProperty("raisedAt").GetDateTimeOffset().ToUnixTimeMilliseconds());
        Assert.Equal(Lon('a'), open.GetProperty("lon").GetDouble());

        unit.Send();
        var held = unit.Hold();
        Assert.False(held.IsCompleted);
        string take = $"emergencies/{open.GetProperty("id")}/take";
        Assert.Equal("API cad", (await _api.Post(take))["takenBy"].GetString());
        Assert.Equal(79, unit.Read(await held).TakenEmergency);
        (await _api.Send("POST", take)).IsRefused(HttpStatusCode.Conflict, "API cad has already taken");
        unit.Send();
        Assert.Empty((await _api.Get("emergencies")).Json.EnumerateArray());

        unit.State.Crew.Emergency = 81;
        Assert.Equal(0, unit.Send().TakenEmergency);
        Assert.Single((await _api.Get("emergencies")).Json.EnumerateArray());
    }

    [Fact]
    public async Task Messages_go_one_at_a_time_lapse_and_are_erased_from_the_files()
    {
        HandMadeUnit unit = Park("A101");
        CrewState crew = unit.State.Crew;
        async Task<long> Send(string text, string[] answers = null) =>
            (await _api.Post("units/A101/messages", new { text, answers }))["id"].GetInt64();
        async Task<string> StatusOf(long id) => (await _api.Get($"messages/{id}"))["status"].GetString();

        (await _api.Send("POST", "units/A101/messages", new { Text = " " })).IsRefused(HttpStatusCode.BadRequest, "empty");
        (await _api.Send("POST", "units/A101/messages", new { Text = "x", Answers = new string[9] }))
            .IsRefused(HttpStatusCode.BadRequest, "1 to 8 answers");
        long move = (await _api.Post("units/A101/standby", new { Lat = Lat('h'), Lon = Lon('h') }))["id"].GetInt64();
        long loose = await Send("Gwendolyn"), incident = await _api.Raise('t');
        int job = await _api.Assign(incident, "A101");
        Assert.Equal("withdrawn", await StatusOf(move));
        (await _api.Send("POST", "units/A101/standby", new { Lat = Lat('h'), Lon = Lon('h') }))
            .IsRefused(HttpStatusCode.Conflict, "not free");
        long linked = await Send("Pritchard", ["Hepatitis", "No"]), third = await Send("Llewellyn");

        ControlMessage first = unit.Send().Message;
        Assert.Equal(["Gwendolyn", "OK", "Yes", "No", "Will call by radio"], first.Answers.Prepend(first.Text));
        crew.HeldMessage = first.Number;
        Assert.Null(unit.Send().Message);
        Assert.Equal("delivered", await StatusOf(loose));
        await _api.Post($"messages/{loose}/withdraw");
        Assert.Equal(first.Number, unit.Send().WithdrawnMessage);
        crew.HeldMessage = 0;
        crew.AnsweredMessage = unit.Send().Message.Number;
        crew.HeldMessage = unit.Send().Message.Number;
        Assert.Equal("Hepatitis", (await _api.Get($"messages/{linked}"))["answer"].GetString());
        (await _api.Send("POST", $"messages/{linked}/withdraw")).IsRefused(HttpStatusCode.Conflict, "answered");

        Assert.Equal(0, unit.Send().WithdrawnMessage);
        _api.Fleet.NowMs += 3_600_000;
        Assert.Equal(crew.HeldMessage, unit.Send().WithdrawnMessage);
        Assert.Equal("lapsed", await StatusOf(third));

        bool IsOnDisk(string word) => Cab.Holds(Directory.GetFiles(_api.Fleet.DataFolder, "fleet.db*").Select(ReadShared), word);
        await _api.Post($"assignments/{job}/cancel");
        await _api.Post($"incidents/{incident}/close");
        await _api.Post($"incidents/{incident}/erase");
        Assert.Equal(
            [true, false, false, false], ((string[])["Gwendolyn", "Pritchard", "Hepatitis", "Llewellyn"]).Select(IsOnDisk));
        _api.Fleet.NowMs += 90 * 86_400_000L;
        _api.Fleet.Get<Housekeeper>().Tidy();
        Assert.False(IsOnDisk("Gwendolyn"));
        Assert.All((await _api.Get("messages?callsign=a101")).Json.EnumerateArray(), message =>
            Assert.Equal("", message.GetProperty("text").GetString()));
    }

    [Fact]
    public async Task A_released_unit_shows_as_lacking_these_and_takes_jobs_as_before()
    {
        var old = new ReleasedUnit(_api.Fleet);
        old.Report();
        Park("A102");
        Assert.Equal(
            [0, 6],
            (await _api.Get("units")).Json.EnumerateArray().Select(unit => unit.GetProperty("abilities").GetArrayLength()));
        (await _api.Send("POST", "units/A101/messages", new { Text = "Hello" }))
            .IsRefused(HttpStatusCode.Conflict, "Use the radio");
        (await _api.Send("POST", "units/A101/standby", new { Lat = Lat('h'), Lon = Lon('h') }))
            .IsRefused(HttpStatusCode.Conflict, "Use the radio");
        (await _api.Send("PUT", "units/A101/availability", new { Availability = "offDuty" })).Succeeded();
        (await _api.Send("PATCH", "hospitals/1", new { IsReceiving = false })).Succeeded();

        long incident = (await _api.Post("incidents", new { Lat = Lat('t'), Lon = Lon('t'), Category = "1" }))["id"].GetInt64();
        int job = await _api.Assign(incident, "A101");
        old.Report();
        Assert.Equal(job, old.OrderedJobId);
        old.Press(3);
        Assert.Equal("atScene", (await _api.UnitOf("A101")).Status);
        old.Press(0);
        Assert.Equal("offDuty", (await _api.UnitOf("A101")).Status);
    }

    [Fact]
    public void A_report_that_repeats_itself_reads_none_of_the_crews_tables()
    {
        HandMadeUnit unit = Park("A101");
        (unit.State.Crew.AvailabilityStamp, unit.State.Crew.AnsweredMessage, unit.State.Crew.Emergency) = (5, 6, 7);
        List<string> statements = [];
        _api.Fleet.Write(db =>
        {
            SQLitePCL.raw.sqlite3_trace(db.Handle, (object _, string sql) => statements.Add(sql), null);
            return true;
        });
        string[] tables = ["availabilities", "emergencies", "messages"];
        string[] TablesRead()
        {
            statements.Clear();
            unit.Send();
            return [.. tables.Append("hospitals")
                .Where(table => statements.Exists(sql => sql.Contains(table, StringComparison.Ordinal)))];
        }

        Assert.Equal(tables, TablesRead());
        unit.Send();
        Assert.Empty(TablesRead());
    }

    [Theory]
    [InlineData("name,lat,lon\nA,{0}\nA,{1}", "line 3: A is listed twice")]
    [InlineData("name,lat,lon,door\nA,{0},East\nA,{0},West", "at the very place of another door")]
    [InlineData("name,lat,lon\n,{0}", "name is empty")]
    [InlineData("name,lat,lon\nA,10,10", "over 50 km from the map")]
    [InlineData("name,lat,lon,door\nThe Royal and Ancient Infirmary,{0},Emergency Department", "40 characters")]
    [InlineData("name,lat,lon", "lists no hospital")]
    public static void A_bad_list_of_hospitals_is_refused_with_its_cause(string table, string cause)
    {
        using var folder = new TempFolder();
        string path = folder.PathOf("hospitals.csv");
        string At(char node) => FormattableString.Invariant($"{Lat(node)},{Lon(node)}");
        File.WriteAllText(path, string.Format(null, table, At('a'), At('h')));

        Assert.Contains(
            cause, Assert.Throws<InputException>(() => OwnHospitals.Read(path, TableStyle.Plain, new GraphFile(Graph))).Message);
    }

    private static byte[] ReadShared(string path)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        using var bytes = new MemoryStream();
        file.CopyTo(bytes);
        return bytes.ToArray();
    }

    private HandMadeUnit Park(string callSign)
    {
        var unit = new HandMadeUnit(_api.Fleet, callSign);
        unit.State.Abilities = Enum.GetValues<Ability>().Aggregate((some, more) => some | more);
        unit.Send(new AvlsRecord
        {
            Number = 1,
            UtcMilliseconds = _api.Fleet.NowMs,
            LatitudeE6 = Town['a'].LatitudeE6,
            LongitudeE6 = Town['a'].LongitudeE6,
        });
        return unit;
    }
}
