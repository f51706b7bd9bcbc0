using EmsNav.Compiler.Scenery;
using EmsNav.Fleet.Maps;
using EmsNav.Roads.Maps;
using EmsNav.Tests.Support;

namespace EmsNav.Tests.Compiler.Scenery;

public class SceneryTests
{
    /// <summary>A road in the north, a river's banks, and a coast in two ways with an island. Digits are only places.</summary>
    private static AsciiMap Shore() => new AsciiMap(
        """
           a--1--b----c----d
           r---------------s
           e-------f-------g
                   2
           h-------i-------j
                 3
        k--------l------------m
                     n---o
             4       | 5 |
                     q---p
        """, metresPerCell: 100).Way("ab").Way("bc", "name=High Street").Way("cd");

    [Fact]
    public void The_sea_is_on_the_right_of_the_coast_and_a_cut_river_lies_between_its_banks()
    {
        AsciiMap backwards = Shore().Outline("ml", "natural=coastline").Outline("lk", "natural=coastline")
            .Outline("nqpon", "natural=coastline");
        AsciiMap river = Shore().Outline("ef").Outline("gf").Outline("hij").Multipolygon("ef,gf,hij", "natural=water");
        AsciiMap coast = Shore().Outline("lm", "natural=coastline").Outline("kl", "natural=coastline")
            .Outline("nqpon", "natural=coastline");

        Assert.Equal("2", WetPlaces(river));
        Assert.Equal("4", WetPlaces(coast));

        // A coast that runs the wrong way would drown the roads, so only its line is drawn.
        Assert.Equal([SceneryKind.River, SceneryKind.River], SceneryOf(backwards).Select(shape => shape.Kind));
    }

    [Fact]
    public void Railways_and_rivers_are_lines_unless_they_are_underground_and_a_tile_has_them()
    {
        SceneryShape[] scenery = SceneryOf(Shore().Outline("rs", "railway=rail").Outline("efg", "railway=subway", "tunnel=yes")
            .Outline("hij", "waterway=river").Outline("klm", "waterway=stream", "tunnel=culvert")
            .Outline("nopqn", "natural=water"));

        Assert.Equal(
            [(SceneryKind.Water, 5), (SceneryKind.River, 2), (SceneryKind.Railway, 2)],
            scenery.Select(shape => (shape.Kind, shape.Lines[0].Length)));

        // This tile lies wholly within the lake, which is cut down to the tile's own square.
        (double x, double y) = Lines.Project(Shore()['5']);
        TileShape lake = Assert.Single(new SceneryTiles(scenery).Cut(19, (int)(x * (1 << 19)), (int)(y * (1 << 19))));
        Assert.Equal([0, 4 * 544], lake.Lines[0].Skip(2).Select(Math.Abs).Distinct().Order());
    }

    private static SceneryShape[] SceneryOf(AsciiMap map) => SceneryShape.Read(new TestGraph(map).Graph);

    private static string WetPlaces(AsciiMap map)
    {
        SceneryShape water = Assert.Single(SceneryOf(map));
        return string.Concat("12345".Where(place => SceneryFinder.Encloses(water.Lines, map[place])));
    }
}
