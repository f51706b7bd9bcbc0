using EmsNav.Compiler.Cells;
using EmsNav.Compiler.Graphs;
using EmsNav.Core.Routing;
using EmsNav.Files.Geometry;
using EmsNav.Tests.Compiler.Turns;
using EmsNav.Tests.Support;

namespace EmsNav.Tests.Core.Guidance;

/// <summary>A driver who is turned off the road for a closure is told why.</summary>
public class ClosureAheadTests
{
    private const string Warning = "(avoid the closed road ahead)";

    /// <summary>High Street is too wide for an obstruction to close. Each numbered stretch has a loop round it.</summary>
    private static readonly AsciiMap Town = new AsciiMap("""
          A-B C-D E-F G-H I-J K-L M-N O-P
          | | | | | | | | | | | | | | | |
        s-a1b-c2d-e3f-g4h-i5j-k6l-m7n-o8p-t
        """, metresPerCell: 100).Way("sabcdefghijklmnopt", "name=High Street", "lanes=4")
        .Way("aABb").Way("cCDd").Way("eEFf").Way("gGHh").Way("iIJj").Way("kKLl").Way("mMNn").Way("oOPp");

    [Theory]
    [InlineData('s', 't')]
    [InlineData('t', 's')]
    public void Only_the_turn_away_from_a_reported_closure_warns_of_it_whichever_cell_it_lies_in(char from, char to)
    {
        var graph = new TestGraph(Town, options: new CompileOptions { Layers = ["sev"], Sizes = new PartitionSizes(20) });
        foreach (Point place in "12345678".Select(stretch => Town[stretch]))
        {
            graph.Planner.SetClosures([new Closure(place.LatitudeE6, place.LongitudeE6, Router.NoHeading, false)]);

            Assert.Equal([true, false], Said.On(graph.Route(from, to)).Select(Warns));
        }
    }

    [Theory]
    [InlineData(90, false, true)]
    [InlineData(270, false, false)]
    [InlineData(90, true, false)]
    public void A_road_that_is_only_obstructed_or_is_closed_the_other_way_gets_no_warning(int heading, bool isSlow, bool warns)
    {
        var graph = new TestGraph(Town);
        graph.Planner.SetClosures([new Closure(Town['1'].LatitudeE6, Town['1'].LongitudeE6, heading, isSlow)]);

        Assert.Equal(warns, Warns(Said.On(graph.Route('s', 'A'))[0]));
    }

    [Fact]
    public void The_turn_away_from_works_that_the_map_gives_dates_for_warns_of_them()
    {
        var works = new ShortCut("access:conditional=no @ (2026 Mar 01-2029 Sep 30)");

        Assert.True(Warns(Said.On(works.Route(at: new DateTimeOffset(2027, 7, 15, 12, 0, 0, TimeSpan.Zero)))[0]));
    }

    private static bool Warns(string instruction) => instruction.EndsWith(Warning, StringComparison.Ordinal);
}
