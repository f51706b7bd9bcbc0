using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text.Json;
using EmsNav.Cli.Fleet;
using EmsNav.Core.Wire;
using EmsNav.Peripherals.Cards;
using EmsNav.Peripherals.Uplink;
using EmsNav.Tests.Fleet;
using EmsNav.Tests.Support;
using EmsNav.Unit.Settings;
using EmsNav.Unit.Storage;
using EmsNav.Unit.Uplink;
using NodaTime;

namespace EmsNav.Tests.Cli.Fleet;

public sealed class EnrollAndCardTests : IDisposable
{
    private static readonly byte[] Old = new TestGraph(new AsciiMap("a-b-c").Way("abc")).Bytes;
    private static readonly byte[] New = new TestGraph(new AsciiMap("a-b---c").Way("abc")).Bytes;

    private readonly TestFleet _fleet = new();

    public EnrollAndCardTests()
    {
        File.WriteAllBytes(PathOf("old.blrn"), Old);
        File.WriteAllBytes(PathOf("new.blrn"), New);
    }

    public void Dispose() => _fleet.Dispose();

    [Theory]
    [InlineData("http://fleet.example.org:5080", "http://fleet.example.org:5080", null)]
    [InlineData("http://flötte.example.org/", "http://xn--fltte-kua.example.org", null)]
    [InlineData("https://10.8.0.1", "https://10.8.0.1", "TLS handshake")]
    [InlineData("http://fleet.local", "http://fleet.local", "may not know fleet.local")]
    public void Plain_http_to_a_name_needs_no_warning_but_https_does(string server, string written, string? warning)
    {
        CommandRun run = _fleet.Command("enroll", "A7", "--server", server, "-o", PathOf("a7.txt"));

        Assert.Contains($"server = {written}", File.ReadAllLines(PathOf("a7.txt")));
        Assert.Matches(warning ?? "^$", run.Errors);
    }

    [Fact]
    public void From_enrolment_by_way_of_a_card_to_an_update_over_HTTP()
    {
        Assert.Equal(0, Enroll("A101").ExitCode);
        Assert.Equal(0, Card("A101").ExitCode);
        Assert.Equal(0, _fleet.Command("publish", PathOf("new.blrn")).ExitCode);
        FleetUplink link = Boot();
        link.Report(new AvlsRecord { UtcMilliseconds = TestFleet.StartMs, LatitudeE6 = 1 });
        Run(link);

        Assert.Equal(New, File.ReadAllBytes(PathOf($"card/{link.GraphFile}")));
        Assert.Single(_fleet.Command("export", "--json").JsonLines);

        // Prepared again, the card goes back to the graph that it is given.
        Assert.Equal(0, Card("A101").ExitCode);
        Assert.Equal(Old, File.ReadAllBytes(PathOf($"card/{Boot().GraphFile}")));
        JsonElement files = JsonElement.Parse(File.ReadAllText(PathOf("card/deploy.json"))).GetProperty("files");
        Assert.Equal(@"D:\graph-a.blrn", files[1].GetProperty("DestinationFilePath").GetString());
        Assert.Equal(Old, File.ReadAllBytes(files[1].GetProperty("SourceFilePath").GetString()));
    }

    [Fact]
    public void Unsent_records_stay_with_their_unit_and_never_pass_to_another()
    {
        Enroll("A101");
        Enroll("B202");
        Card("A101");
        Boot().Report(new AvlsRecord { UtcMilliseconds = TestFleet.StartMs, LatitudeE6 = 1 });

        Assert.Contains("1 unsent records of A101", Card("B202").Errors);
        Assert.Equal(1, Card("A101", "--json").JsonLines[0].GetProperty("unsentRecords").GetInt32());
        Assert.Equal(1, Boot().Backlog);
        Assert.Equal(0, Card("B202", "--discard-unsent").ExitCode);
        Assert.Equal(0, Boot().Backlog);
    }

    [Fact]
    public void A_new_key_keeps_the_files_other_settings_and_the_vehicle()
    {
        Enroll("A101", "--vehicle", "FRU");
        UnitSettings first = SettingsOf("A101");
        File.AppendAllText(PathOf("A101.txt"), "wifi_name = Vehicle 7\n");

        Assert.Contains("no longer works", Enroll("A101").Errors);
        UnitSettings second = SettingsOf("A101");
        Assert.Equal((null, "FRU", "Vehicle 7", _fleet.Url), (second.Problem, second.Vehicle, second.WifiName, second.ServerUrl));
        Assert.NotEqual(first.Key, second.Key);
        Assert.True(OperatingSystem.IsWindows()
            || File.GetUnixFileMode(PathOf("A101.txt")) == (UnixFileMode.UserRead | UnixFileMode.UserWrite));
    }

    [Theory]
    [InlineData("Europe/London", 0, "Europe")]
    [InlineData("Europe/Dublin", 0, "Europe")]
    [InlineData("europe/lisbon", 0, "Europe")]
    [InlineData("Europe/Helsinki", 120, "Europe")]
    [InlineData("America/St_Johns", -210, "NorthAmerica")]
    [InlineData("Asia/Kolkata", 330, "None")]
    public void A_time_zone_sets_the_units_clock_and_outlasts_a_new_key(string zone, int minutes, string rule)
    {
        Assert.Contains("--time-zone", Enroll("A101").Output);
        File.AppendAllText(PathOf("A101.txt"), "utc_offset = 9\nSummer time = us\n");
        Assert.DoesNotContain("summer time", Enroll("A101", "--time-zone", zone).Errors);
        Assert.DoesNotContain("--time-zone", Enroll("A101").Output);

        UnitSettings settings = SettingsOf("A101");
        Assert.Equal((null, minutes, rule), (settings.Problem, settings.UtcOffsetMinutes, $"{settings.SummerTime}"));
    }

    [Fact]
    public void A_zone_whose_summer_time_the_unit_does_not_know_gets_its_present_offset_and_a_warning()
    {
        var clock = UnitClock.Of(DateTimeZoneProviders.Tzdb["Australia/Sydney"], Instant.FromUtc(2026, 1, 15, 0, 0));

        Assert.Equal(["utc_offset = +11:00", "summer_time = none"], clock.Lines);
        Assert.Equal(new LocalDate(2026, 4, 5), clock.WrongFrom);
        Assert.Matches(@"Change utc_offset on \d{4}-\d\d-\d\d", Enroll("A101", "--time-zone", "Australia/Sydney").Errors);
    }

    [Fact]
    public void A_settings_file_that_cannot_be_written_leaves_the_old_key_working()
    {
        TestUnit unit = _fleet.Enroll();
        Assert.Equal(1, _fleet.Command("enroll", "A101", "--server", _fleet.Url, "-o", PathOf("old.blrn/a.txt")).ExitCode);

        unit.Drive(1);
        Assert.True(unit.Uplink.IsUp);
    }

    [Fact]
    public void A_card_for_an_https_server_takes_its_root_certificate_but_no_private_key()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using X509Certificate2 root = new CertificateRequest("CN=Fleet", key, HashAlgorithmName.SHA256)
            .CreateSelfSigned(DateTimeOffset.UtcNow, DateTimeOffset.UtcNow.AddDays(1));
        _fleet.Folder.Write("root.pem", $"{key.ExportPkcs8PrivateKeyPem()}\n{root.ExportCertificatePem()}");
        _fleet.Command("enroll", "A101", "--server", "https://fleet.invalid", "-o", PathOf("A101.txt"));

        Assert.Contains("--ca", Card("A101").Errors);
        Assert.Contains("no PEM certificate", Card("A101", "--ca", PathOf("A101.txt")).Errors);
        Assert.Empty(Card("A101", "--ca", PathOf("root.pem")).Errors);
        Assert.Equal(root.ExportCertificatePem() + "\n", File.ReadAllText(PathOf("card/ca.pem")));
    }

    [Fact]
    public void A_Traccar_unit_needs_no_fleet_and_no_key()
    {
        Assert.Equal(0, CommandRun.Of(
            "enroll", "A1", "--traccar", "--server", "http://traccar.invalid:5055", "-o", PathOf("A1.txt")).ExitCode);

        UnitSettings settings = SettingsOf("A1");
        Assert.Equal((null, true, null, "http://traccar.invalid:5055/"),
            (settings.Problem, settings.UsesOsmAnd, settings.Key, settings.ServerUrl));
    }

    [Fact]
    public void Bad_input_is_named_and_changes_nothing()
    {
        File.WriteAllBytes(PathOf("cut.blrn"), Old[..^512]);
        _fleet.Folder.Write("bad.txt", "key = 12");
        (CommandRun Run, int ExitCode, string Message)[] cases =
        [
            (Enroll("A 1\nkey=0"), 1, "cannot be a call sign"),
            (_fleet.Command("enroll", "A1", "--server", "fleet:80", "-o", PathOf("A1.txt")), 1, "not a server's URL"),
            (_fleet.Command("enroll", "A1"), 2, "--server"),
            (_fleet.Command("enroll", "A1", "--revoke"), 1, "'A1'"),
            (Card("bad"), 1, "line 1"),
            (CommandRun.Of("card", PathOf("cut.blrn"), PathOf("card")), 1, "truncated"),
            (_fleet.Command("publish", PathOf("cut.blrn")), 1, "truncated"),
            (_fleet.Command("publish", PathOf("new.blrn"), "--units", "Z9"), 1, "'Z9'"),
            (_fleet.Command("publish", PathOf("new.blrn"), "--units", ""), 2, "--units"),
            (_fleet.Command("publish", PathOf("new.blrn"), "--rollback"), 2, "one of"),
            (_fleet.Command("publish", "--rollback"), 1, "no publication"),
        ];

        Assert.All(cases,
            each => Assert.True(each.Run.ExitCode == each.ExitCode && each.Run.Errors.Contains(each.Message), each.Run.Errors));
        Assert.Empty(_fleet.Query<long>("SELECT id FROM units UNION SELECT id FROM publications"));
        Assert.False(Directory.Exists(PathOf("card")));
    }

    private static void Run(FleetUplink link)
    {
        for (int tick = 1; tick <= 20; tick++)
        {
            link.Tick(tick * 500, 0, onJob: false);
        }
    }

    private string PathOf(string name) => _fleet.Folder.PathOf(name);

    private UnitSettings SettingsOf(string callSign) => SettingsFile.Read(PathOf($"{callSign}.txt")).Settings;

    private CommandRun Enroll(string callSign, params string[] more) =>
        _fleet.Command(["enroll", callSign, "--server", _fleet.Url + "/", "-o", PathOf($"{callSign}.txt"), .. more]);

    private CommandRun Card(string callSign, params string[] more) =>
        CommandRun.Of(["card", PathOf("old.blrn"), PathOf("card"), "--unit", PathOf($"{callSign}.txt"), .. more]);

    private FleetUplink Boot()
    {
        var card = new FolderCard(PathOf("card"));
        var settings = UnitSettings.Load(card, CardFiles.Settings);
        return new FleetUplink(
            card, new HttpNetwork(waits: true), new DesktopDigests(),
                new UplinkSettings(settings.CallSign, settings.ServerUrl, settings.Key, false));
    }
}
