using System.Text.Json;
using EmsNav.Compiler.Profiles;
using EmsNav.Peripherals.Cards;
using EmsNav.Peripherals.Voices;
using EmsNav.Roads.Graphs;
using EmsNav.Tests.Fleet;
using EmsNav.Tests.Support;
using EmsNav.Tests.Unit.Crew;
using EmsNav.Unit.Settings;
using EmsNav.Unit.Storage;
using static EmsNav.Tests.Compatibility.Sample;

namespace EmsNav.Tests.Compatibility;

/// <summary>What release 0.2.0 stored still opens, and says the same.</summary>
public sealed class SecondSampleTests : IDisposable
{
    private const string Release = "0.2.0";

    private readonly TempFolder _folder = new();

    private static string Graph => PathOf("learned.blrn", Release);

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("v", 171.3, 172.1, 1752.2)]
    [InlineData("sev", 294.4, 230.7, 2035.3)]
    [InlineData("normal", 337.3, 320.5, 1729)]
    [InlineData("patient", 319.8, 174.1, 1739.3)]
    public void The_graph_is_whole_and_gives_the_same_route(string layer, double weight, double seconds, double metres)
    {
        Succeed("inspect", Graph);
        JsonElement route = Succeed(
            "route", Graph, "--from", "52.3888,-4.5912", "--to", "52.3956,-4.5760", "--layer", layer,
            "--at", "2026-03-02T08:30Z", "--json").JsonLines[0].GetProperty("routes")[0];
        double Number(string field) => route.GetProperty(field).GetDouble();

        Assert.Equal((weight, seconds, metres), (Number("weight"), Number("duration"), Number("distance")));
    }

    [Fact]
    public void The_profile_gives_each_of_its_values()
    {
        using var written = new MemoryStream();
        ProfileFile.WriteWhole(written, ProfileFile.Read(PathOf("profile.json", Release)));

        Assert.Empty(JsonValues(Bytes("profile.json", Release)).Except(JsonValues(written.ToArray())));
    }

    [Fact]
    public async Task The_fleet_is_served_and_its_unit_takes_up_its_job_its_emergency_and_its_backlog()
    {
        var card = new FolderCard(Unzip("card.zip", _folder, Release));
        string data = _folder.PathOf("restored");
        Succeed("backup", "--data", Unzip("fleet.zip", _folder, Release), "-o", data);
        var graph = GraphFile.Open(Path.Combine(_folder.PathOf("card"), CardFiles.GraphA));
        using var api = new TestDispatch(options => options with { DataFolder = data, Graph = graph });
        api.Fleet.NowMs += 180_000;
        Answer board = await api.Get("board");

        Assert.Equal(["ok"], api.Fleet.Query<string>("PRAGMA integrity_check"));
        Assert.Equal("onBreak", board["units"][1].GetProperty("status").GetString());
        Assert.Equal("2", board["incidents"][0].GetProperty("category").GetString());
        Assert.Equal("Burst main", board["closures"][0].GetProperty("note").GetString());
        Assert.Equal("Low", (await api.Get("messages/1"))["answer"].GetString());
        Assert.Equal([4], api.Fleet.Query<int>("SELECT count(*) FROM positions"));

        var cab = new Cab(api.Fleet, ControlRoom.Town, key: UnitSettings.Load(card, CardFiles.Settings).Key) { BootCard = card };
        cab.Network.IsOffline = true;
        Assert.Contains("SOS sending", cab.Wait(3).Text);
        Assert.Contains("2 Heol Tŷ Gwyn", cab.Press("Job").Text);
        cab.Network.IsOffline = false;
        cab.Wait(30);
        Assert.Single((await api.Get("emergencies")).Json.EnumerateArray());
        Assert.Equal([4 + 4], api.Fleet.Query<int>("SELECT count(*) FROM positions"));
    }

    [Fact]
    public void The_black_box_replays()
    {
        string card = Unzip("card.zip", _folder, Release);
        CommandRun run = Succeed(
            "drive", Path.Combine(card, CardFiles.GraphA), "--black-box", Path.Combine(card, CardFiles.BlackBox));

        Assert.Contains("Head east on High Street", run.Output);
        Assert.Contains("Pressed: raiseEmergency", run.Output);
    }

    [Fact]
    public void The_language_the_voice_and_the_cards_words_are_taken()
    {
        string card = _folder.PathOf("new"), voice = PathOf("voice.dat", Release);
        Succeed("card", Graph, card, "--language", PathOf("language.txt", Release), "--voice", voice);
        Assert.Equal("en", Voice.Open(Path.Combine(card, CardFiles.Voice)).Tag);

        using var control = new ControlRoom();
        Cab cab = control.Enroll();
        cab.Card.Put(CardFiles.Words, Bytes("words.txt", Release));
        Assert.Contains("Einsatzbereit", cab.Stand('a').Text);
    }

    [Fact]
    public void The_self_tests_results_replace_the_models_guesses()
    {
        string file = PathOf("selftest.csv", Release);
        double Seconds(params string[] more) => Succeed(["bench", Graph, "--pairs", file, "--baselines", "0", "--json", .. more])
            .JsonLines[0].GetProperty("median").GetProperty("modelSeconds").GetDouble();

        Assert.Equal(Seconds() / 2, Seconds("--board", file), tolerance: 1e-5);
    }
}
