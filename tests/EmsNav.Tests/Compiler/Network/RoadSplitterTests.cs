using EmsNav.Compiler.Network;
using EmsNav.Tests.Support;

namespace EmsNav.Tests.Compiler.Network;

public class RoadSplitterTests
{
    private const string Square = """
        a-b-c
          | |
          e-d
        """;

    [Fact]
    public void A_way_that_lacks_a_node_is_cut_there_and_never_bridged()
    {
        var map = new AsciiMap("a-b   c-d   e").Way("abXcdYe");

        Assert.Equal([[map['a'], map['b']], [map['c'], map['d']]], map.Build().Roads.Select(road => road.Shape));
    }

    [Theory]
    [InlineData("bcdeb", 2, 400)]
    [InlineData("abcdeb", 3, 500)]
    [InlineData("aabbc", 1, 200)]
    [InlineData("aba", 2, 200)]
    public void Closed_and_self_touching_ways_make_no_loop(string way, int roads, double lengthMetres)
    {
        RoadNetwork network = new AsciiMap(Square).Way(way).Build();

        AssertSound(network);
        Assert.Equal(roads, network.Roads.Length);
        Assert.Equal(lengthMetres, network.Roads.Sum(road => road.LengthMetres), 0.5);
    }

    [Fact]
    public void The_outline_of_a_square_is_not_a_road() =>
        Assert.Single(new AsciiMap(Square).Way("ab").Way("bcdeb", "highway=pedestrian", "area=yes").Build().Roads);

    [Fact]
    public void Two_nodes_at_one_spot_on_a_way_are_one_junction()
    {
        // At a centimetre a cell, b and c round to the same position.
        string gap = new(' ', 996);
        RoadNetwork network = new AsciiMap($"a{gap}bc{gap}d", 0.01).Way("ab").Way("bc").Way("cd").Build();

        AssertSound(network);
        Assert.Equal(network.Roads[0].To, network.Roads[1].From);
    }

    [Fact]
    public void Long_and_detailed_ways_are_split_to_fit()
    {
        const string Many = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
        RoadNetwork straight = new AsciiMap("a-b", 5000).Way("ab").Build(), detailed = new AsciiMap(Many, 5).Way(Many).Build();

        AssertSound(straight);
        AssertSound(detailed);
        Assert.Equal(10_000, straight.Roads.Sum(road => road.LengthMetres), 1.0);
        Assert.Equal(2, detailed.Roads.Length);
    }

    [Fact]
    public void A_mini_roundabout_is_a_junction()
    {
        var map = new AsciiMap("a-b-c").Way("abc").Node('b', "highway=mini_roundabout");

        Assert.Equal(map['b'], map.Build().Junctions.Single(junction => junction.MiniRoundabout).Position);
    }

    [SkippableTheory]
    [InlineData("newport.osm.pbf", true)]
    [InlineData("london-city.osm.pbf", true)]
    [InlineData("london-northern-line.osm.pbf", true)]
    [InlineData("milton-keynes.osm.pbf", true)]
    [InlineData("monaco.osm.pbf", false)]
    [InlineData("baltimore.osm.pbf", false)]
    [InlineData("campo-grande.osm.gz", false)]
    public void A_real_map_gives_a_sound_network_and_its_driving_side(string name, bool left)
    {
        RoadNetwork network = NetworkBuilder.Build(SharedData.Require($"maps/{name}"), new(), new());

        AssertSound(network);
        Assert.Equal(left, network.DrivesOnLeft);
    }

    /// <summary>All that <see cref="RoadNetwork"/> promises.</summary>
    private static void AssertSound(RoadNetwork network)
    {
        foreach (Road road in network.Roads)
        {
            Assert.NotEqual(road.From, road.To);
            Assert.NotEqual(0, (int)(road.Forward | road.Backward));
            Assert.Equal(
                (network.Junctions[road.From].Position, network.Junctions[road.To].Position), (road.Shape[0], road.Shape[^1]));
            Assert.InRange(road.Shape.Length, 2, Road.MaxPoints);
            Assert.InRange(road.LengthMetres, 0.01, Road.MaxLengthMetres);
            Assert.All(road.Obstacles, obstacle => Assert.InRange(obstacle.OffsetMetres, 0, road.LengthMetres));
        }

        int Start(int link) => link % 2 == 0 ? network.Roads[link / 2].From : network.Roads[link / 2].To;
        Assert.All(network.Restrictions,
            rule => Assert.Equal(rule.Links[..^1].Select(link => Start(link ^ 1)), rule.Links[1..].Select(Start)));
    }
}
