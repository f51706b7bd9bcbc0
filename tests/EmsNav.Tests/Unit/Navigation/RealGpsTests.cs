using EmsNav.Files.Geometry;
using EmsNav.Simulator.Driving;
using EmsNav.Tests.Fleet;
using EmsNav.Tests.Support;
using EmsNav.Tests.Unit.Crew;
using EmsNav.Unit.Navigation;
using EmsNav.Unit.Screens;

namespace EmsNav.Tests.Unit.Navigation;

/// <summary>Drawn maps, with the faults of real receivers.</summary>
public class RealGpsTests
{
    /// <summary>A road with one turn, at d, and no other road near.</summary>
    private static AsciiMap LoneRoad() => new AsciiMap("""
        a---b-------c---d-x
                        |
                        |
                        t
        """).Way("abcdx", "name=A").Way("dt", "name=B");

    /// <summary>The house at t is on the upper street, 25 m from the lower one. The two meet only at the far end.</summary>
    private static AsciiMap BackToBack(string lowerRoad) => new AsciiMap("""
                    t-------------------d
        a-----------b-----e-------------c
        """, metresPerCell: 25).Way("abec", lowerRoad, "oneway=no").Way("cdt");

    [Theory]
    [InlineData(0, true)]
    [InlineData(0, false)]
    [InlineData(15, true)]
    public void Fixes_far_beside_a_lone_road_cause_no_reroute_and_the_turn_is_still_announced(int pollSeconds, bool hasMotion)
    {
        Replay replay = new Replay(LoneRoad(), $"gps_poll_seconds = {pollSeconds}").Go('t').Stand('a').Drive("ab");
        replay.Sentence = (time, at, speed, heading) =>
            hasMotion ? Replay.Rmc(time, Replay.North(at, 60), speed, heading) : PositionOnly(time, Replay.North(at, 60));
        replay.Drive("bcd");
        Assert.Single(replay.Routes);
        Assert.DoesNotContain(Tones.Reroute, replay.Tunes);
        Assert.Equal("right", Assert.Single(replay.Turns).Modifier);
    }

    [Fact]
    public void Driving_straight_on_where_the_map_has_no_road_is_told_once()
    {
        AsciiMap map = new AsciiMap("""
            a-------b     x
                    |
                    t
            """).Way("abt");
        Replay replay = new Replay(map).Go('t').Stand('a').Drive("ab");
        double passedAt = replay.Unit.ElapsedSeconds;
        replay.Drive("bx");
        Assert.Single(replay.Tunes, tune => tune == Tones.Reroute);
        Assert.InRange(replay.Unit.DeviatedAtSeconds - passedAt, 2, 7);
    }

    [Fact]
    public void With_positions_only_a_turn_off_the_route_is_noticed_within_35_metres()
    {
        var replay = new Replay(LoneRoad()) { Sentence = (time, at, _, _) => PositionOnly(time, at) };
        double turnedAt = replay.Go('x').Stand('a').Drive("ad", 6).Unit.ElapsedSeconds;
        Assert.InRange((replay.Drive("dt", 6).Unit.DeviatedAtSeconds - turnedAt) * 6, 10, 35);
        Assert.Equal(2, replay.Routes.Length);
    }

    [Fact]
    public void A_vehicle_that_is_held_up_just_past_a_missed_turn_has_a_new_route_before_it_moves_on()
    {
        AsciiMap map = new AsciiMap("""
            a---------------b--c------d
                            |         |
                            |         |
                            t---------e
            """, metresPerCell: 9).Way("abcde").Way("bt").Way("te");
        Replay replay = new Replay(map).Go('t').Stand('a').Drive("abc", 9).Stand('c', 5);
        Assert.Equal([null, "deviation"], replay.Routes.Select(route => route.Reason));
    }

    [Fact]
    public void The_turn_after_a_corner_is_announced_as_the_corner_is_left_though_the_fixes_lie_behind_it()
    {
        AsciiMap map = new AsciiMap("""
            a-------------b---x
                          |
                          m
                          |
                      y---c---t
            """, metresPerCell: 10).Way("abx", "name=A").Way("bmc", "name=B").Way("yct", "name=C");
        var replay = new Replay(map)
        {
            Sentence = (time, at, speed, heading) => Replay.Rmc(time, Replay.North(at, 14), speed, heading),
        };
        replay.Go('t').Stand('a').Drive("abm", 5);
        Assert.Equal(["right", "left"], replay.Turns.Select(turn => turn.Modifier));
    }

    [Fact]
    public void A_route_asked_for_at_a_corner_starts_on_the_road_turned_into()
    {
        AsciiMap map = new AsciiMap("""
            a-----------------------------b-------------x
                                          c
                                          d
                                          |
                                          |
                                          |
                                          t
            """, metresPerCell: 6).Way("abx", "name=A").Way("bcdt", "name=B");
        var replay = new Replay(map)
        {
            Sentence = (time, at, speed, heading) => Replay.Rmc(time, Replay.North(at, 9), speed, heading),
        };
        replay.Drive("ab", 5).Go('t').Drive("bcd", 5);
        Assert.Equal((1, "B"), (replay.Unit.Searches, replay.Events.OfType<InstructionEvent>().FirstOrDefault()?.Name));
    }

    [Fact]
    public void A_derived_heading_has_turned_the_corner_two_fixes_later()
    {
        AsciiMap map = new AsciiMap("""
            a---------b
                      c
                      d
            """, metresPerCell: 15).Way("abcd");
        var replay = new Replay(map) { Sentence = (time, at, _, _) => PositionOnly(time, at) };
        Assert.InRange(replay.Drive("abc", 5).Screen.HeadingDegrees, 175, 185);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_new_route_starts_on_the_road_just_driven_though_another_is_nearer(bool isMoving)
    {
        AsciiMap map = new AsciiMap("""
                      p-------------------q
            a---------b-----c-----d-------e---t
            """, metresPerCell: 20).Way("abcdet", "name=Main Road").Way("pqe", "name=Service Road");
        Replay replay = new Replay(map).Drive("ab");
        replay.Sentence = (time, at, speed, heading) => Replay.Rmc(time, Replay.North(at, 14), speed, heading);
        replay.Drive("bcd");
        _ = isMoving ? replay.Go('t').Drive("de") : replay.Stand('d', 20).Go('t').Stand('d');
        Assert.Equal("Main Road", replay.Events.OfType<InstructionEvent>().First().Name);
        Assert.Single(replay.Routes);
    }

    [Fact]
    public void A_side_road_that_rejoins_the_route_before_its_next_turn_is_taken_in_silence()
    {
        AsciiMap map = new AsciiMap("""
                                  p-q
            a------------------b-------c-------------------------d-x
                                                                 |
                                                                 t
            """, metresPerCell: 20).Way("abcdx", "name=A").Way("bpqc", "highway=service", "oneway=yes").Way("dt", "name=B");
        Replay replay = new Replay(map).Go('t').Stand('a').Drive("abpqcdt", 15).Stand('t');
        Assert.True(replay.HasArrived);
        Assert.Single(replay.Routes);
        Assert.Equal([Tones.Right, Tones.Ahead, Tones.Arrival], replay.Tunes);
    }

    [Fact]
    public void A_crew_that_stands_beside_the_target_has_arrived_and_is_led_again_if_it_drives_on()
    {
        Replay replay = new Replay(BackToBack("highway=residential")).Go('t').Stand('a').Drive("ab");
        Assert.False(replay.HasArrived);
        Assert.Equal(ScreenKind.Arrived, replay.Stand('b', 6).Screen.Kind);
        Assert.Equal(ScreenKind.Guidance, replay.Drive("be").Screen.Kind);
    }

    [Fact]
    public void Standing_on_a_motorway_beside_the_target_is_not_arriving() =>
        Assert.False(new Replay(BackToBack("highway=motorway")).Go('t').Stand('a').Drive("ab").Stand('b', 30).HasArrived);

    [Fact]
    public void A_receiver_with_no_date_guides_across_midnight_and_makes_no_record()
    {
        var replay = new Replay(LoneRoad(), "utc_offset = 0")
        {
            Sentence = (time, at, speed, heading) => WithoutRmc(time.AddHours(16).AddSeconds(-30), at, speed, heading),
        };
        replay.Ticked = () => Assert.False(replay.Unit.ElapsedSeconds > 3 && replay.Screen.NoGps);
        Assert.True(replay.Go('t').Stand('a').Drive("adt").Stand('t').HasArrived);
        Assert.Single(replay.Routes);
        Assert.Empty(replay.Records);
        Assert.Equal((0, ScreenModel.Unknown), (replay.Unit.Unit.UtcMilliseconds, replay.Screen.ClockSeconds));
    }

    [Fact]
    public void A_receiver_with_no_date_reports_by_the_time_of_the_server()
    {
        using var fleet = new TestFleet();
        new Cab(fleet, LoneRoad()) { Sentence = WithoutRmc }.Stand('a', 10).Drive("abc").Stand('c', 20);
        long[] times = fleet.Query<long>("SELECT time_ms FROM positions ORDER BY time_ms");
        Assert.InRange(times.Length, 4, 7);
        Assert.All(times, time => Assert.InRange(time, TestFleet.StartMs, fleet.NowMs));
    }

    [Fact]
    public void Fixes_that_grew_old_in_a_full_port_are_not_taken_for_fresh()
    {
        var replay = new Replay(LoneRoad()) { Sentence = Epoch };
        replay.Drive("ab").Unit.SearchMilliseconds = 27_000;
        replay.Ticked = () =>
        {
            double utcSeconds = (replay.Unit.Unit.UtcMilliseconds - Replay.Start.ToUnixTimeMilliseconds()) / 1000.0;
            Assert.Equal(replay.Unit.ElapsedSeconds, utcSeconds, 0.3);
            if (replay.Routes is [RouteEvent route] && route.Elapsed == replay.Unit.ElapsedSeconds)
            {
                double shownMetres = replay.MetresFrom('a', replay.Screen.LatitudeE6 / 1e6, replay.Screen.LongitudeE6 / 1e6);
                Assert.Equal(route.Elapsed * 10, shownMetres, 25.0);
            }
        };
        Assert.Single(replay.Go('t').Drive("bcd").Routes);
        Assert.All(replay.Records, record => Assert.Equal(
            (record.Time - Replay.Start.UtcDateTime).TotalSeconds * 10, replay.MetresFrom('a', record.Lat, record.Lon), 2.0));
    }

    private static string PositionOnly(DateTimeOffset time, Point at) =>
        Sentences.Rmc(time, at.LatitudeE6 / 1e6, at.LongitudeE6 / 1e6, null, null);

    private static string Epoch(DateTimeOffset time, Point at, double speed, double heading) =>
        Sentences.Epoch(time, at.LatitudeE6 / 1e6, at.LongitudeE6 / 1e6, speed, heading);

    private static string WithoutRmc(DateTimeOffset time, Point at, double speed, double heading) =>
        Epoch(time, at, speed, heading).Split('\n', 2)[1];
}
