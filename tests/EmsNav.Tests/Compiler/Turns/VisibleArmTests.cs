using EmsNav.Compiler.Graphs;
using EmsNav.Compiler.Network;
using EmsNav.Core.Graph;
using EmsNav.Tests.Support;

namespace EmsNav.Tests.Compiler.Turns;

/// <summary>Roads that the vehicle may not use are still there to see.</summary>
public class VisibleArmTests
{
    private const string Corner = """
                e
                |
        a-------b--c-d----f
                   g
        """;

    private const string Ring = """
                     N
                     n
                   p   q
        V     W  w       e-----E
                   r   u
                     s
                     S
        """;

    [Theory]
    [InlineData("maxheight=2.3", "avoid the low bridge ahead, 2.3 m")]
    [InlineData("maxheight:physical=7'0\"", "avoid the low bridge ahead, 2.1 m")]
    [InlineData("maxwidth=1.8 m", "avoid the width limit ahead, 1.8 m")]
    [InlineData("maxweight=2", "avoid the weight limit ahead, 2 t")]
    [InlineData("maxlength=4", "avoid the length limit ahead, 4 m")]
    [InlineData("access=no", "avoid the closed road ahead")]
    [InlineData("highway=construction", "avoid the closed road ahead")]
    [InlineData("disused=yes", "avoid the closed road ahead")]
    [InlineData("oneway=-1", "no entry ahead")]
    public void The_turn_away_from_a_road_that_cannot_be_used_is_announced_with_the_reason(string tag, string warning) =>
        Assert.Equal([$"Turn left on to Mill Lane ({warning})"], Said.Between(Streets().Way("bcdf", tag), 'a', 'e'));

    [Fact]
    public void So_is_a_bend_in_the_middle_of_one_way_and_from_the_other_side_it_is_the_end_of_the_road()
    {
        AsciiMap map = new AsciiMap(Corner, 20).Way("abe", "name=High Street").Way("bcdf", "maxheight=2.3");

        Assert.Equal(["Turn left to stay on High Street (avoid the low bridge ahead, 2.3 m)"], Said.Between(map, 'a', 'e'));
        Assert.Equal(["Turn right to stay on High Street"], Said.Between(map, 'e', 'a'));
    }

    [Theory]
    [InlineData("highway=construction")]
    [InlineData("maxheight=2.3")]
    public void An_arm_that_is_soon_barred_runs_the_way_that_the_barred_part_does(string tag)
    {
        AsciiMap map = new AsciiMap("""
                     d



                           e
            a-------bc
            """, 3).Way("abc", "name=High Street").Way("cd", tag).Way("be", "highway=construction");

        Assert.StartsWith("Turn left", Assert.Single(Said.Between(map, 'a', 'c')), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("highway=footway")]
    [InlineData("highway=steps")]
    [InlineData("highway=proposed")]
    [InlineData("highway=construction|construction=cycleway")]
    public void What_does_not_look_like_a_road_is_no_arm(string tags) => Assert.Empty(
        Said.Between(new AsciiMap(Corner, 20).Way("abe").Way("bcdf", tags.Split('|')), 'a', 'e'));

    [Theory]
    [InlineData(20, true)]
    [InlineData(150, false)]
    public void A_low_bridge_is_named_past_a_side_road_only_while_it_is_near(double metresPerCell, bool isNamed)
    {
        AsciiMap map = Streets(metresPerCell).Way("bcd").Way("cg").Way("df", "maxheight=2.3");

        Assert.Equal(isNamed, Said.Between(map, 'a', 'e').Single().Contains("low bridge"));
    }

    [Fact]
    public void With_no_other_turning_it_is_named_far_ahead_and_again_to_a_driver_who_must_turn_round()
    {
        var graph = new TestGraph(Streets(150).Way("bcd").Way("df", "maxheight=2.3"));

        Assert.Equal(["Turn left on to Mill Lane (avoid the low bridge ahead, 2.3 m)"], Said.On(graph.Route('a', 'e')));
        Assert.Equal("Make a U-turn (avoid the low bridge ahead, 2.3 m)", Said.On(graph.Route('c', 'e', heading: 90))[0]);
    }

    [Theory]
    [InlineData("barrier=bollard", "barrier ahead")]
    [InlineData("barrier=height_restrictor|maxheight=2", "height limit ahead, 2 m")]
    [InlineData("maxheight=2.4", "low bridge ahead, 2.4 m")]
    public void A_node_that_stops_the_vehicle_is_named_too(string tags, string warning) => Assert.Equal(
        [$"Turn left on to Mill Lane (avoid the {warning})"],
            Said.Between(Streets().Way("bcdf").Node('c', tags.Split('|')), 'a', 'e'));

    [Fact]
    public void A_hazard_on_the_route_is_announced_where_it_begins_even_straight_on()
    {
        AsciiMap map = new AsciiMap(Corner, 20).Way("ab").Way("bc", "name=Water Lane").Way("cd", "name=Water Lane").Way("df");
        RoadNetwork network = map.Build();
        var graph = new TestGraph(GraphCompiler.Compile(network with
        {
            Roads = [.. network.Roads.Select(road =>
                road.Name == "" ? road : road with { Hazard = new Hazard(HazardKind.Ford) })],
        }, new CompileOptions()).ToArray());

        graph.Planner.Find(graph.Graph.DefaultLayer, new(map['a'], map['f']));
        Assert.Equal(["Continue on to Water Lane (caution: ford)"], Said.On(graph.Planner.Detail()));
        graph.Planner.Find(graph.Graph.DefaultLayer, new(map['g'], map['f']));
        Assert.Contains(graph.Planner.Detail().Steps[..2], step => step.Instruction.Note.Met == HazardKind.Ford);
    }

    [Theory]
    [InlineData("highway=residential|access=private", true)]
    [InlineData("highway=pedestrian|name=High Street", true)]
    [InlineData("highway=service|name=Dock Road", true)]
    [InlineData("highway=service|maxheight=2", true)]
    [InlineData("highway=service|service=driveway", false)]
    [InlineData("highway=track", false)]
    public void A_lesser_road_straight_ahead_counts_if_it_could_pass_for_the_way_on(string tags, bool isAnnounced)
    {
        AsciiMap map = new AsciiMap(Corner, 20).Way("abe", "name=High Street").Way("bcdf", tags.Split('|'));

        Assert.Equal(isAnnounced, Said.Between(map, 'a', 'e').Length == 1);
    }

    [Theory]
    [InlineData("maxheight=2.3", "2nd")]
    [InlineData("motor_vehicle=private", "2nd")]
    [InlineData("access=no", "2nd")]
    [InlineData("highway=construction", "2nd")]
    [InlineData("highway=service", "2nd")]
    [InlineData("maxheight=2.3|oneway=-1", "1st")]
    [InlineData("highway=service|service=driveway", "1st")]
    [InlineData("highway=footway", "1st")]
    public void A_roundabouts_exits_are_those_that_a_driver_would_count(string tags, string exit) => Assert.Equal(
        [$"At the roundabout take the {exit} exit on to North"],
            Said.Between(Roundabout().Way("wWV", tags.Split('|')), 'S', 'N'));

    [Fact]
    public void A_short_service_road_that_leads_nowhere_is_no_exit_and_a_road_mapped_twice_is_one()
    {
        Assert.Contains("1st", Said.Between(Roundabout().Way("wW", "highway=service"), 'S', 'N').Single());
        Assert.Contains("2nd", Said.Between(Roundabout().Way("wWV").Way("VWw").Way("wW", "access=no"), 'S', 'N').Single());
    }

    private static AsciiMap Streets(double metresPerCell = 20) =>
        new AsciiMap(Corner, metresPerCell).Way("ab", "name=Station Road").Way("be", "name=Mill Lane");

    private static AsciiMap Roundabout() =>
        new AsciiMap(Ring, 6).Way("srwpnqeus", "junction=roundabout").Way("Ss").Way("nN", "name=North").Way("eE");
}
