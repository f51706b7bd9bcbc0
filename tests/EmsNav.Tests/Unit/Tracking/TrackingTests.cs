using EmsNav.Core.Timing;
using EmsNav.Simulator.Driving;
using EmsNav.Tests.Support;

namespace EmsNav.Tests.Unit.Tracking;

public class TrackingTests
{
    private static AsciiMap Road() => new AsciiMap("""
                           t
        a-------b-------c
        """).Way("abct");

    [Theory]
    [InlineData(0)]
    [InlineData(15)]
    public void Records_come_on_starting_to_move_then_every_15_seconds_in_steps_of_5_mph_and_15_degrees(int pollSeconds)
    {
        Replay replay = new Replay(Road(), $"gps_poll_seconds = {pollSeconds}").Go('t').Stand('a', 30).Drive("abct", 10);
        Assert.Equal([30, 45, 60, 75, 90, 105, 120],
            replay.Records.Select(record => (record.Time - Replay.Start.UtcDateTime).TotalSeconds));
        Assert.All(replay.Records, record => Assert.Equal((20, 8.94), (record.SpeedMph, record.Speed)));
        Assert.Equal([90, 75], replay.Records.Select(record => record.Heading.Value).Distinct());
    }

    [Fact]
    public void A_parked_vehicle_says_once_where_it_is()
    {
        Replay replay = new Replay(Road()).Stand('a', 100).Drive("ab").Stand('b', 100);
        Assert.Equal([0, 20, 20, 20, 0], replay.Records.Select(record => record.SpeedMph));
        Assert.Equal(0, replay.MetresFrom('b', replay.Records[^1].Lat, replay.Records[^1].Lon), 0.5);
    }

    [Theory]
    [InlineData(0, "silent")]
    [InlineData(20, "silent")]
    [InlineData(0, "no fix")]
    [InlineData(0, "frozen")]
    public void After_30_seconds_without_a_new_fix_nothing_is_shown_or_reported_as_fresh(int pollSeconds, string fault)
    {
        Replay replay = new Replay(Road(), $"gps_poll_seconds = {pollSeconds}").Go('t');
        string last = null;
        replay.Sentence = (time, at, speed, heading) => last = Replay.Rmc(time, at, speed, heading);
        int records = replay.Drive("ab").Records.Length;
        Assert.False(replay.Screen.NoGps);
        replay.Sentence = (time, _, _, _) => fault == "silent" ? "" : fault == "frozen" ? last : Sentences.NoFix(time);
        Assert.True(replay.Stand('b', 29).Screen.NoGps);
        Assert.Equal(records, replay.Press("At scene").Stand('b', 60).Records.Length);
    }

    [Fact]
    public void A_fix_that_waited_through_a_search_is_reported_with_its_own_time_and_place()
    {
        var replay = new Replay(Road());
        replay.Unit.SearchMilliseconds = 8000;
        AvlsEvent record = replay.Drive("ab", 40).Go('t').Drive("bc", 40).Records[1];
        Assert.True(record.Elapsed > 17);
        Assert.Equal(Replay.Start.AddSeconds(15).UtcDateTime, record.Time);
        Assert.Equal(600, replay.MetresFrom('a', record.Lat, record.Lon), 1.0);
    }

    [Theory]
    [InlineData(-3600)]
    [InlineData(3600)]
    public void A_jump_of_the_receiver_clock_stops_neither_guidance_nor_records(int seconds)
    {
        Replay replay = new Replay(Road()).Go('t').Drive("ab");
        replay.Sentence = (time, at, speed, heading) => Replay.Rmc(time.AddSeconds(seconds), at, speed, heading);
        Assert.False(replay.Drive("bc").Screen.NoGps);
        Assert.Equal(6, replay.Records.Length);
        Assert.True(replay.Drive("ct").Stand('t').HasArrived);
    }

    [Fact]
    public void A_receiver_1024_weeks_behind_gives_records_of_today()
    {
        var replay =
            new Replay(Road()) { Sentence = (time, at, speed, heading) => Replay.Rmc(time.AddDays(-7168), at, speed, heading) };
        Assert.Equal(Replay.Start.UtcDateTime, replay.Drive("ab").Records[0].Time);
    }

    [Theory]
    [InlineData("2026-06-21T20:00Z", 51.5, -0.1, false)]
    [InlineData("2026-06-21T21:15Z", 51.5, -0.1, true)]
    [InlineData("2026-12-21T07:00Z", 51.5, -0.1, true)]
    [InlineData("2026-12-21T12:00Z", 51.5, -0.1, false)]
    [InlineData("2026-12-21T17:00Z", 51.5, -0.1, true)]
    [InlineData("2026-12-21T02:00Z", -33.9, 151.2, false)]
    [InlineData("2026-12-21T12:00Z", -33.9, 151.2, true)]
    [InlineData("2026-06-21T23:00Z", 78.2, 15.6, false)]
    public void Night_is_when_the_sun_is_down(string time, double latitude, double longitude, bool isNight) => Assert.Equal(
        isNight,
        Almanac.IsNight(DateTimeOffset.Parse(time, null).ToUnixTimeSeconds(), (int)(latitude * 1e6), (int)(longitude * 1e6)));

    [SkippableTheory]
    [InlineData("Europe/London", 0, true)]
    [InlineData("Europe/Berlin", 60, true)]
    [InlineData("America/New_York", -300, false)]
    public void Summer_time_agrees_with_the_time_zone_database_at_every_hour(string name, int minutes, bool isEurope)
    {
        Skip.IfNot(
            TimeZoneInfo.TryFindSystemTimeZoneById(name, out TimeZoneInfo zone), "This machine has no time zone database.");
        for (var time = new DateTimeOffset(2015, 1, 1, 0, 0, 0, TimeSpan.Zero); time.Year < 2026; time = time.AddHours(1))
        {
            Assert.Equal(
                zone.GetUtcOffset(time).TotalSeconds,
                Almanac.OffsetSeconds(time.ToUnixTimeSeconds(), minutes, isEurope ? SummerTime.Europe : SummerTime.NorthAmerica));
        }
    }

    [Fact]
    public void The_screen_shows_local_time_only_when_the_offset_is_set()
    {
        Assert.Equal(-1, new Replay(Road()).Stand('a').Screen.ClockSeconds);
        Assert.Equal((4 * 3600) + 1802, new Replay(Road(), "utc_offset = -3:30").Stand('a').Screen.ClockSeconds);
    }
}
