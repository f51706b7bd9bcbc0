using EmsNav.Compiler.Obstacles;
using EmsNav.Compiler.Profiles;
using EmsNav.Tests.Compiler.Network;
using EmsNav.Tests.Support;

namespace EmsNav.Tests.Compiler.Obstacles;

public class SevTests
{
    [Theory]
    [InlineData(107.25, 1, 10.03)]
    [InlineData(113.06, 1, 10.15)]
    [InlineData(359.93, 0, 7.83)]
    public void The_formula_and_a_mapped_street_give_the_papers_table_6(double lengthMetres, int sides, double seconds)
    {
        AsciiMap map = new AsciiMap("abc", lengthMetres / 2).Way("abc", sides == 1 ? "parking:left=lane" : "parking:both=no")
            .Node('b', "traffic_calming=bump");

        Assert.Equal(seconds, Sev.Seconds(Profile.Default.Sev, lengthMetres, bumps: 1, parkedSides: sides), 0.005);
        Assert.Equal(seconds, map.Delay("ac"), 0.01);
    }

    [Fact]
    public void The_delay_of_a_crossroads_gives_the_papers_table_8() =>
        Assert.Equal(195.16, 103.88 + (8 * Profile.Default.CrossroadsSeconds), 0.005);

    [Fact]
    public void The_classes_part_at_5_and_18_seconds() => Assert.Equal(
        [SevClass.Low, SevClass.Medium, SevClass.Medium, SevClass.High], new[] { 4.99, 5, 18, 18.02 }.Select(Sev.ClassOf));
}
