using System.Text;
using System.Text.Json;
using Dapper;
using EmsNav.Compiler.Profiles;
using EmsNav.Core.Graph;
using EmsNav.Core.Routing;
using EmsNav.Core.Timing;
using EmsNav.Core.Wire;
using EmsNav.Fleet.Security;
using EmsNav.Fleet.Store;
using EmsNav.Learning.Speeds;
using EmsNav.Peripherals.Cards;
using EmsNav.Peripherals.Uplink;
using EmsNav.Roads.Graphs;
using EmsNav.Roads.LinkModel;
using EmsNav.Tests.Fleet;
using EmsNav.Tests.Support;
using EmsNav.Unit.Jobs;
using EmsNav.Unit.Settings;
using EmsNav.Unit.Storage;
using EmsNav.Unit.Uplink;
using static EmsNav.Tests.Compatibility.Sample;

namespace EmsNav.Tests.Compatibility;

/// <summary>What release 0.1.0 stored still opens, and says the same.</summary>
public sealed class SampleTests : IDisposable
{
    private const string LearnedVersion = "080edecd";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("town.blrn", "sev", 294.4, 294.4, 2035.3)]
    [InlineData("town.blrn", "normal", 334, 334, 1729)]
    [InlineData("town.blrn", "patient", 308.8, 308.8, 1754.4)]
    [InlineData("learned.blrn", "v", 272.2, 268.6, 2035.3)]
    [InlineData("learned.blrn", "normal", 334, 334, 1729)]
    public void A_graph_is_whole_and_gives_the_same_route(string name, string layer, double weight, double seconds, double metres)
    {
        Succeed("inspect", PathOf(name));
        string[] call = ["route", PathOf(name), "--from", "52.3888,-4.5912", "--to", "52.3956,-4.5760", "--layer", layer,
            "--at", "2026-03-02T08:30Z", "--json"];

        Assert.All([Succeed(call), Succeed([.. call, "--exhaustive"])], run =>
        {
            JsonElement route = run.JsonLines[0].GetProperty("routes")[0];
            double Number(string field) => route.GetProperty(field).GetDouble();
            Assert.Equal((weight, seconds, metres), (Number("weight"), Number("duration"), Number("distance")));
        });
    }

    [Fact]
    public void The_public_types_give_the_same_line()
    {
        var graph = new RoadGraph(new MemoryGraph(Bytes("town.blrn")));
        var route = new Route();
        new Router(graph).Find(graph.DefaultLayer, 52_394_600, -4_597_100, Router.NoHeading, 52_392_600, -4_572_000, route);
        List<(int Latitude, int Longitude, int Decimetres)> points = [];
        var cursor = new PointCursor(graph);
        for (cursor.Start(route); cursor.MoveNext();)
        {
            points.Add((cursor.LatitudeE6, cursor.LongitudeE6, cursor.RouteDecimetres));
        }

        Assert.Equal((48, (52_394_625, -4_597_323, 0), (52_392_597, -4_571_934, 25_211)), (points.Count, points[0], points[^1]));
        Assert.False(cursor.MoveNext());
    }

    [Fact]
    public void The_speed_file_holds_the_same_sums()
    {
        LinkTable links = new MatchingMap(GraphFile.Open(PathOf("town.blrn"))).Links;
        var speeds = SpeedFile.Read(PathOf("town.speeds"), links);
        SlotSums[] sums = [.. speeds.Records.Links.SelectMany(speeds.Records.Of)];

        Assert.Empty(speeds.Strays);
        Assert.Equal(("Europe/Dublin", 78L), (speeds.Zone.Id, Assert.Single(speeds.Periods).Records));
        Assert.Equal([8], sums.Select(sum => sum.Slot).Distinct());
        Assert.Equal(104.66, sums.Sum(sum => sum.Passes), tolerance: 0.01);
        Assert.Equal(8.69, sums.Sum(sum => sum.Paces), tolerance: 0.01);
    }

    [Fact]
    public void The_profile_gives_each_of_its_values()
    {
        byte[] read = JsonSerializer.SerializeToUtf8Bytes(ProfileFile.Read(PathOf("profile.json")), JsonSerializerOptions.Web);

        Assert.Equal(["version=1"], JsonValues(Bytes("profile.json")).Except(JsonValues(read)));
    }

    [Fact]
    public void The_settings_give_each_of_their_values()
    {
        var unit = UnitSettings.Load(new FolderCard(PathOf("")), CardFiles.Settings);

        Assert.Null(unit.Problem);
        Assert.Equal(("A101", "AEU", "https://fleet.example.org:5080"), (unit.CallSign, unit.Vehicle, unit.ServerUrl));
        Assert.Equal(Enumerable.Range(0, 32).Select(i => (byte)i), unit.Key);
        Assert.Equal(("Vehicle 101", "not a real password "), (unit.WifiName, unit.WifiPassword));
        Assert.Equal((false, false, true), (unit.UsesOsmAnd, unit.UsesMiles, unit.SelfTest));
        Assert.Equal((ColourScheme.Night, 60, SummerTime.Europe), (unit.Colours, unit.UtcOffsetMinutes, unit.SummerTime));
        Assert.Equal((38400, 2), (unit.GpsBaud, unit.GpsPollSeconds));
    }

    [Fact]
    public void The_card_holds_its_job_its_closure_its_graphs_and_its_queue()
    {
        (FolderCard card, DesktopDigests digests) = (new FolderCard(OpenCard()), new DesktopDigests());
        var standing = new StandingOrders(card, digests);
        standing.UseCard(0);
        var slots = new GraphSlots(card, digests);
        var jobs = new JobBook();
        _ = new JobFiles(card, digests, jobs);
        Trip trip = jobs.Current;
        var queue = new CardQueue(card, digests, CardQueue.DefaultGroups);
        byte[] queued = new byte[30 * AvlsRecord.Size];

        Assert.Equal((1, "N-1", CrewStatus.Mobile), (trip.Id, trip.Details.Incident, trip.Status));
        Assert.Equal(-4_590_000, Assert.Single(standing.Orders.Closures).Closure.LongitudeE6, tolerance: 500.0);
        Assert.Equal((CardFiles.GraphB, standing.Orders.GraphId, true), (slots.ActiveFile, slots.ActiveId, slots.IsSpareWhole));
        Assert.Equal((52_392_600, -4_572_000, 0), (trip.LatitudeE6, trip.LongitudeE6, jobs.Offered.Id));
        Assert.Contains("1 Heol Tŷ Gwyn", trip.Details.Text);
        Assert.True(queue.Open());
        Assert.Equal(20, queue.Peek(queued, 0, 30));
        Assert.All(Enumerable.Range(0, 20), i =>
        {
            var record = new AvlsRecord();
            record.Read(queued, i * AvlsRecord.Size);
            Assert.Equal(
                (52_394_600, -4_597_100 + (1000 * i), 1, true),
                (record.LatitudeE6, record.LongitudeE6, record.JobId, record.BlueLights));
        });
    }

    [Fact]
    public async Task The_fleet_is_restored_and_served_and_takes_the_cards_backlog()
    {
        string backup = Unzip("fleet.zip", _folder), data = _folder.PathOf("restored");
        File.Copy(PathOf("learned.blrn"), Path.Combine(backup, "graphs", $"{LearnedVersion}.blrn"));
        Succeed("backup", "--data", backup, "-o", data);
        using var fleet = new TestFleet(options => options with { DataFolder = data, Graph = new GraphFile(Bytes("town.blrn")) });
        fleet.NowMs += 3_600_000;
        using var client = new HttpClient { BaseAddress = new Uri(fleet.Url) };
        client.DefaultRequestHeaders.Add(BrowserGuard.ConsoleHeader, "test");
        (await Answer.Of(client, "POST", "/api/v1/session", new { Name = "desk1", Password = "not a real password" }))
            .Succeeded();
        client.DefaultRequestHeaders.Authorization = new("Bearer", "not-a-real-token");
        Answer board = (await Answer.Of(client, "GET", "/api/v1/board")).Succeeded();

        Assert.Equal(["ok"], fleet.Query<string>("PRAGMA integrity_check"));
        Assert.Equal("A101", board["units"][0].GetProperty("callsign").GetString());
        Assert.Equal(("available", 0), (board["units"][0].GetProperty("availability").GetString(), AbilitiesIn(board)));
        Assert.Equal("1 Heol Tŷ Gwyn", board["incidents"][0].GetProperty("address").GetString());
        Assert.Equal("Burst main", board["closures"][0].GetProperty("note").GetString());
        Assert.Contains(LearnedVersion, Succeed("publish", "--status", "--data", data).Output);
        Assert.Equal(78, Succeed("export", "--data", data, "--json").JsonLines.Length);

        var unit = new TestUnit(fleet, "A101", UnitSettings.Load(new FolderCard(PathOf("")), CardFiles.Settings).Key);
        unit.Boot(new FolderCard(OpenCard()));
        unit.Wait(30);
        Assert.Equal(78 + 20, Succeed("export", "--data", data, "--json").JsonLines.Length);

        // With its new firmware, the same unit can use what the migration added.
        Assert.Equal(6, AbilitiesIn(await Answer.Of(client, "GET", "/api/v1/board")));
        (await Answer.Of(client, "POST", "/api/v1/units/A101/messages", new { Text = "Welcome back" })).Succeeded();
        unit.Wait(20);
        Assert.Equal("Welcome back", unit.Uplink.Jobs.Terminal.Message.Text);

        static int AbilitiesIn(Answer board) => board["units"][0].GetProperty("abilities").GetArrayLength();
    }

    [Theory]
    [InlineData("town.blrn", "inspect LATER")]
    [InlineData("town.speeds", "compile MAP -o OUT --drive-on left --speeds LATER")]
    [InlineData("profile.json", "compile MAP -o OUT --drive-on left --profile LATER")]
    [InlineData("unit.txt", "card GRAPH OUT --unit LATER")]
    public void A_file_of_a_later_version_is_refused(string name, string call)
    {
        byte[] later = Bytes(name);
        int label = Encoding.Latin1.GetString(later).IndexOf("version", StringComparison.Ordinal);
        later[name.StartsWith("town", StringComparison.Ordinal) ? 4 : Array.IndexOf(later, (byte)'1', label)]++;
        int current = name == "town.blrn" ? Pages.FormatVersion : 1;
        later[4] = name == "town.blrn" ? (byte)(current + 1) : later[4];
        File.WriteAllBytes(_folder.PathOf(name), later);

        IsRefused($"reads (version )?{current}", [.. call.Split(' ').Select(word => word switch
        {
            "LATER" => _folder.PathOf(name),
            "OUT" => _folder.PathOf("out"),
            "GRAPH" => PathOf("town.blrn"),
            "MAP" => SmallMap,
            _ => word,
        })]);
    }

    [Fact]
    public void A_database_of_a_later_version_is_refused()
    {
        string data = Unzip("fleet.zip", _folder);
        FleetDatabase.Open(data).Write(db => db.Execute("PRAGMA user_version = 999"));

        IsRefused("newer EmsNav: it is version 999", "export", "--data", data);
    }

    [Fact]
    public void A_queue_of_a_later_version_is_refused_and_left_as_it_is()
    {
        string card = OpenCard(), path = Path.Combine(card, CardFiles.Queue);
        byte[] later = File.ReadAllBytes(path);
        for (int end = 512; end <= later.Length; end += 512)
        {
            later[end - 10]++;
            BitConverter.TryWriteBytes(later.AsSpan(end - 4), System.IO.Hashing.Crc32.HashToUInt32(later.AsSpan(end - 512, 508)));
        }

        File.WriteAllBytes(path, later);
        using var fleet = new TestFleet();
        TestUnit unit = fleet.Enroll();
        unit.Boot(new FolderCard(card));
        unit.Drive(3);

        Assert.False(unit.Uplink.HasCard);
        Assert.Equal(unit.Reported, unit.Stored);
        IsRefused("newer EmsNav", "card", PathOf("town.blrn"), card);
        Assert.Equal(later, File.ReadAllBytes(path));
        Succeed("card", PathOf("town.blrn"), card, "--discard-unsent");
    }

    private static void IsRefused(string pattern, params string[] arguments)
    {
        var run = CommandRun.Of(arguments);
        Assert.Equal(1, run.ExitCode);
        Assert.Matches(pattern, run.Errors);
    }

    private string OpenCard()
    {
        string card = Unzip("card.zip", _folder);
        File.WriteAllBytes(Path.Combine(card, CardFiles.GraphA), Bytes("town.blrn"));
        File.WriteAllBytes(Path.Combine(card, CardFiles.GraphB), Bytes("learned.blrn"));
        return card;
    }
}
