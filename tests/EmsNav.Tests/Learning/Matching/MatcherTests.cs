using EmsNav.Learning.Matching;
using EmsNav.Roads.Geometry;
using EmsNav.Roads.Matching;
using EmsNav.Tests.Support;

namespace EmsNav.Tests.Learning.Matching;

public class MatcherTests
{
    /// <summary>A column and a row are each 100 m. The street from g to b is one-way.</summary>
    private static readonly AsciiMap Drawing = new AsciiMap("""
        a---b-m-c---d---e
            |   |   |
            |   |   |
            |   |   |
        f---g---h---i

                  x
        """, metresPerCell: 100).Way("abmcde").Way("fghi").Way("gb", "oneway=yes").Way("ch").Way("di");

    private static readonly TestMap Town = new(Drawing);

    [Theory]
    [InlineData("abcde", "ab bc cd de")]
    [InlineData("fgbchide", "fg gb bc ch hi id de")]
    [InlineData("abgh", "ab bg gh")]
    [InlineData("abcdcba", "ab bc cd dc cb ba")]
    [InlineData("abmba", "ab bc cb ba")]
    public void Turns_u_turns_and_a_wrong_way_are_followed_through_noise(string nodes, string links)
    {
        for (int seed = 0; seed < 10; seed++)
        {
            AssertDrove(links, Assert.Single(Town.Match(Town.Drive(nodes).Fixes(noiseMetres: 5, seed))));
        }
    }

    [Fact]
    public void A_fix_thrown_on_to_another_street_is_an_outlier()
    {
        TrackFix[] fixes = Town.Drive("abcde").Fixes();
        fixes[5] = fixes[5] with { Position = Drawing['h'] };

        AssertDrove("ab bc cd de", Assert.Single(Town.Match(fixes)));
    }

    [Fact]
    public void A_gap_is_bridged_but_a_long_silence_is_not_timed()
    {
        TrackFix[] fixes = Town.Drive("abcde", metresASecond: 5).Fixes();

        MatchedPath path = Assert.Single(Town.Match([.. fixes[..5], .. fixes[16..]]));

        AssertDrove("ab bc cd de", path);
        Assert.Equal(320 - 180, MatchedLeg.Of(path).Sum(leg => leg.Seconds), 1.0);
    }

    [Fact]
    public void Leaving_the_roads_for_long_breaks_the_matching()
    {
        TrackFix[] fixes = Town.Drive("fgh").Drive(4, Drawing['x'], Drawing['i']).Drive(10, Drawing['d'], Drawing['e']).Fixes();

        Assert.Equal(2, Town.Match(fixes).Count);
    }

    [Fact]
    public void A_parked_vehicle_goes_nowhere() =>
        Assert.Empty(Town.Match(new Track(Drawing['m']).Wait(600).Fixes(noiseMetres: 4)));

    [Fact]
    public void Waiting_at_the_start_at_the_scene_and_at_the_end_is_not_travel()
    {
        TrackFix[] fixes = new Track(Drawing['a']).Wait(100).Drive(10, Drawing['c']).Wait(900).Drive(10, Drawing['e']).Wait(70)
            .Fixes(noiseMetres: 3);

        List<MatchedLeg> legs = MatchedLeg.Of(Assert.Single(Town.Match(fixes)));

        Assert.Equal(2, legs.Count);
        Assert.All(legs, leg => Assert.InRange(leg.Seconds, 78, 95));
    }

    [Fact]
    public void A_wait_at_a_junction_belongs_to_the_link_before_it()
    {
        TrackFix[] fixes = Town.Drive("ab").Drive(10, Sphere.Between(Drawing['b'], Drawing['c'], 0.96)).Wait(45)
            .Drive(10, Drawing['e']).Fixes();

        TimedPass[] passes = Assert.Single(MatchedLeg.Of(Assert.Single(Town.Match(fixes)))).Passes;

        Assert.Equal([40, 85, 40, 40], passes.Select(pass => pass.Seconds), (a, b) => Math.Abs(a - b) < 4);
    }

    [Fact]
    public void A_queue_is_not_smeared_on_to_the_free_road_beyond()
    {
        TrackFix[] fixes = Town.Drive("ab", 16).Drive(4, Drawing['c']).Drive(16, Drawing['e']).Fixes();

        TimedPass[] passes = Assert.Single(MatchedLeg.Of(Assert.Single(Town.Match(fixes)))).Passes;

        Assert.Equal([25, 100, 25, 25], passes.Select(pass => pass.Seconds), (a, b) => Math.Abs(a - b) < 1);
    }

    [Fact]
    public void Giving_up_dear_candidates_changes_no_path()
    {
        var thorough = new Matcher(Town.Map, new MatchCosts(Town.Map))
        {
            Trellis = new Trellis(Town.Map, new MatchCosts(Town.Map))
            {
                Beam = 1e9
            },
        };
        for (int seed = 0; seed < 30; seed++)
        {
            TrackFix[] fixes = Town.Drive("fgbchide").Fixes(noiseMetres: 15, seed);

            Assert.Equal(thorough.Match(fixes, out _).SelectMany(path => path.Stretches),
                Town.Match(fixes).SelectMany(path => path.Stretches));
        }
    }

    private static void AssertDrove(string links, MatchedPath path) =>
        Assert.Equal(links.Split(' ').Select(Town.Link),
            path.Stretches.Where(part => part.Metres > 20).Select(part => part.Link));
}
