using System.Text;
using EmsNav.Core.Timing;
using EmsNav.Simulator.Driving;
using EmsNav.Tests.Support;
using EmsNav.Unit.Settings;

namespace EmsNav.Tests.Unit.Settings;

public class UnitSettingsTests
{
    private const string Hex = "000102030405060708090A0B0C0D0E0F101112131415161718191a1b1c1d1e1f";
    private const string File = $"""
        # Sample
        version=1
          Call Sign  =  Ab-1
        VEHICLE = fru
        server = HTTPS://fleet.example/Base
        key = {Hex}

        wifi_name = Café
        Wifi-Password = " p=#1 "
        units = KM
        colors = Night
        utc_offset = +05:30
        summer_time = EU
        gps_poll_seconds = 15
        gps_baud = 38400
        self_test = Yes
        """;

    [Theory]
    [InlineData("utf-8", false, "\n")]
    [InlineData("utf-8", true, "\r\n")]
    [InlineData("utf-16", true, "\r\n")]
    [InlineData("utf-16", false, "\r\n")]
    [InlineData("utf-16BE", true, "\r")]
    [InlineData("latin1", false, "\r\n")]
    public void Every_setting_loads_however_the_file_was_saved(string name, bool hasMark, string lineEnd)
    {
        var encoding = Encoding.GetEncoding(name);
        UnitSettings settings =
            Parse([.. hasMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(File.ReplaceLineEndings(lineEnd))]);
        Assert.Null(settings.Problem);
        Assert.Equal(("Ab-1", "FRU", "https://fleet.example/Base"), (settings.CallSign, settings.Vehicle, settings.ServerUrl));
        Assert.Equal(Convert.FromHexString(Hex), settings.Key);
        Assert.Equal(("Café", " p=#1 "), (settings.WifiName, settings.WifiPassword));
        Assert.Equal((false, ColourScheme.Night, 330, SummerTime.Europe),
            (settings.UsesMiles, settings.Colours, settings.UtcOffsetMinutes, settings.SummerTime));
        Assert.Equal(
            (15, 38_400, true, false), (settings.GpsPollSeconds, settings.GpsBaud, settings.SelfTest, settings.UsesOsmAnd));
    }

    [Theory]
    [InlineData("secret", "expected name = value")]
    [InlineData("colour scheme = secret", "no such setting")]
    [InlineData("key = secret", "key is 64 hexadecimal digits")]
    [InlineData("server = secret", "server starts with http:// or https://")]
    [InlineData("callsign = a secret", "callsign is up to 16 letters, digits, - _ or .")]
    [InlineData("gps_poll_seconds = 99999999999", "gps_poll_seconds is 0 to 20")]
    [InlineData("utc_offset = :30", "utc_offset is like +01:00")]
    [InlineData("version = 2", "this unit reads version 1")]
    public void A_bad_line_is_named_without_its_value_and_the_rest_still_loads(string line, string problem)
    {
        UnitSettings settings = Parse(Encoding.UTF8.GetBytes($"callsign = A1\r\n{line}\r\nunits = km"));
        Assert.Equal(($"line 2: {problem}", "A1", false), (settings.Problem, settings.CallSign, settings.UsesMiles));
    }

    [Fact]
    public void Ansi_keeps_the_apostrophe_of_a_phones_name_and_only_the_wifi_keeps_a_comment()
    {
        UnitSettings settings = Parse(CodePagesEncodingProvider.Instance.GetEncoding(1252)
            .GetBytes("wifi_name = Siân’s €Ÿ # 2\r\nserver = http://a # ours\r\nprotocol = osmand"));

        Assert.Equal((null, "Siân’s €Ÿ # 2", "http://a"), (settings.Problem, settings.WifiName, settings.ServerUrl));
    }

    [Fact]
    public void A_file_that_windows_named_twice_loads_and_is_named_when_it_is_passed_over()
    {
        var card = new MemoryCard();
        card.Put("unit.txt.txt", "callsign = B2"u8.ToArray());
        UnitSettings alone = UnitSettings.Load(card, "unit.txt");
        card.Put("unit.txt", "callsign = A1"u8.ToArray());
        UnitSettings both = UnitSettings.Load(card, "unit.txt");

        Assert.Equal(("B2", null), (alone.CallSign, alone.Problem));
        Assert.Equal(("A1", "is used, not unit.txt.txt"), (both.CallSign, both.Problem));
    }

    [Fact]
    public void Only_our_own_server_needs_a_key()
    {
        Assert.Equal("a server needs a key", Parse("server = http://a"u8.ToArray()).Problem);
        Assert.Null(Parse("server = http://a\nprotocol = OsmAnd"u8.ToArray()).Problem);
    }

    [Fact]
    public void A_bad_line_is_on_the_screen_and_does_not_stop_the_unit()
    {
        Replay replay = new Replay(new AsciiMap("a---t").Way("at"), "units = furlongs").Stand('a');
        Assert.Equal("unit.txt line 2: units is miles or km", replay.Screen.Message);
        Assert.True(replay.Go('t').Drive("at").Stand('t').HasArrived);
    }

    [Fact]
    public void Seeded_damage_never_throws()
    {
        var random = new Random(1);
        int problems = 0;
        for (int round = 0; round < 5000; round++)
        {
            byte[] bytes = Encoding.UTF8.GetBytes(File);
            for (int edits = random.Next(1, 20); edits > 0; edits--)
            {
                bytes[random.Next(bytes.Length)] = (byte)random.Next(256);
            }

            problems += Parse(bytes[..random.Next(bytes.Length)]).Problem == null ? 0 : 1;
        }

        Assert.InRange(problems, 4000, 5000);
    }

    private static UnitSettings Parse(byte[] bytes) => UnitSettings.Parse(bytes, bytes.Length);
}
