using EmsNav.Compiler.Network;
using EmsNav.Compiler.Profiles;
using EmsNav.Tests.Compiler.Network;
using EmsNav.Tests.Support;

namespace EmsNav.Tests.Compiler.Obstacles;

public class MappedObstaclesTests
{
    private const double Bump = 7.83, Lights = 18.02, Rails = 3.24;

    private const string Cross = """
                n

                1
        w------2x4------e
                3

                s
        """;

    private const string DualCross = """
                 i j


                   1
        a-------2p-q--------b

        c--------r-s3-------d
                 4


                 k l
        """;

    [Theory]
    [InlineData("traffic_calming=hump", Bump, Bump)]
    [InlineData("traffic_calming=choker;cushion", Bump, Bump)]
    [InlineData("traffic_calming=chicane", 0, 0)]
    [InlineData("highway=traffic_signals", Lights, Lights)]
    [InlineData("highway=traffic_signals|traffic_signals:direction=forward", Lights, 0)]
    [InlineData("highway=traffic_signals|direction=backward", 0, Lights)]
    [InlineData("highway=traffic_signals|traffic_signals=emergency", 0, 0)]
    [InlineData("highway=crossing|crossing=traffic_signals", Lights, Lights)]
    [InlineData("highway=crossing|crossing=zebra", 0, 0)]
    [InlineData("railway=level_crossing", Rails, Rails)]
    public void A_node_costs_the_same_within_a_way_or_between_two(string tags, double forward, double backward)
    {
        AsciiMap within = new AsciiMap("a-b-c").Way("abc").Node('b', tags.Split('|'));
        AsciiMap between = new AsciiMap("a-b-c").Way("ab").Way("bc").Node('b', tags.Split('|'));

        Assert.Equal((forward, backward), (within.Delay("ac"), within.Delay("ca")));
        Assert.Equal((forward, backward), (between.Delay("abc"), between.Delay("cba")));
    }

    [Theory]
    [InlineData("parking:lane:both=parallel", 6.22)]
    [InlineData("parking:lane:left=diagonal|parking:lane:right=no_stopping", 2.05)]
    [InlineData("parking:lane:both=parallel|parking:lane:left:parallel=lay_by", 2.05)]
    [InlineData("parking:both=half_on_kerb", 6.22)]
    [InlineData("parking:both=lane|parking:right=no", 2.05)]
    [InlineData("parking:both=street_side", 0)]
    [InlineData("traffic_calming=table", Bump)]
    [InlineData("width=4", 0)]
    public void A_way_of_100_metres_costs(string tags, double seconds) =>
        Assert.Equal(seconds, new AsciiMap("a-b").Way("ab", tags.Split('|')).Delay("ba"), 0.01);

    [Theory]
    [InlineData("width=4", 3)]
    [InlineData("width=4|oneway=yes", 0)]
    [InlineData("lanes=1", 3)]
    public void Street_width_costs_once_the_profile_gives_it_a_delay(string tags, double seconds)
    {
        var options = new NetworkOptions { Profile = new Profile { Sev = new() { NarrowStreetSecondsPer100Metres = 3 } } };

        Assert.Equal(seconds, new AsciiMap("a-b").Way("ab", tags.Split('|')).Delay("ab", options), 0.01);
    }

    [Fact]
    public void A_bump_on_both_a_way_and_its_node_is_one_bump() => Assert.Equal(
        Bump, new AsciiMap("ab-c").Way("abc", "traffic_calming=hump").Node('b', "traffic_calming=hump").Delay("ac"));

    [Fact]
    public void Two_tracks_are_one_level_crossing_but_two_bumps_are_two()
    {
        Assert.Equal(
            Rails, Tagged(new AsciiMap("a--bc--d", 10).Way("ab").Way("bcd"), "bc", "railway=level_crossing").Delay("dba"));
        Assert.Equal(2 * Bump, Tagged(new AsciiMap("a--b-c--d", 10).Way("abcd"), "bc", "traffic_calming=bump").Delay("ad"));
    }

    [Fact]
    public void A_crossing_with_its_two_stop_lines_is_one_set_of_lights()
    {
        AsciiMap map = Tagged(new AsciiMap("a--1b2--c", 10).Way("a1b2c"), "12", "highway=traffic_signals")
            .Node('b', "crossing=traffic_signals");

        Assert.Equal((Lights, Lights), (map.Delay("ac"), map.Delay("ca")));
    }

    [Theory]
    [InlineData("x", "highway=traffic_signals")]
    [InlineData("1234", "highway=traffic_signals")]
    [InlineData("x1234", "highway=traffic_signals")]
    [InlineData("1234", "crossing=traffic_signals")]
    public void A_signalled_junction_is_paid_once_on_every_route(string nodes, string tag)
    {
        AsciiMap map = Tagged(new AsciiMap(Cross, 12).Way("w2x4e").Way("n1x").Way("s3x"), nodes, tag);

        Assert.All(["wxe", "exw", "nxs", "sxw", "wxn"], drive => Assert.Equal(Lights, map.Delay(drive)));
        Assert.Equal(0, map.Delay("xe"));
        Assert.Equal(map['x'], map.Build().Junctions.Single(junction => junction.Signalled).Position);
    }

    [Theory]
    [InlineData("crossing=traffic_signals", Lights)]
    [InlineData("highway=traffic_signals|direction=forward", 0)]
    public void Lights_that_only_stand_near_a_junction_do_not_govern_it(string tags, double westbound)
    {
        AsciiMap map = new AsciiMap(Cross, 12).Way("wx4e").Way("nxs").Node('4', tags.Split('|'));

        Assert.Equal((Lights, westbound, 0), (map.Delay("wxe"), map.Delay("exw"), map.Delay("nxs")));
    }

    [Theory]
    [InlineData("pqrs")]
    [InlineData("1234")]
    [InlineData("pqrs1234")]
    public void A_junction_of_dual_carriageways_is_paid_once(string nodes)
    {
        AsciiMap map = Tagged(new AsciiMap(DualCross, 10), nodes, "highway=traffic_signals")
            .Way("a2pqb", "oneway=yes").Way("d3src", "oneway=yes").Way("j1qsl", "oneway=yes").Way("k4rpi", "oneway=yes");

        Assert.All(["apqb", "api", "apqsl", "apqsrc", "krpqb"], drive => Assert.Equal(Lights, map.Delay(drive)));
        Assert.Equal(4, map.Build().Junctions.Count(junction => junction.Signalled));
    }

    [Fact]
    public void Signalled_junctions_a_block_apart_are_each_paid() => Assert.Equal(
        2 * Lights,
            Tagged(new AsciiMap("abcd\n ef").Way("abcd").Way("be").Way("cf"), "bc", "highway=traffic_signals").Delay("abcd"));

    private static AsciiMap Tagged(AsciiMap map, string nodes, string tag) =>
        nodes.Aggregate(map, (drawn, node) => drawn.Node(node, tag));
}
