using EmsNav.Unit.Screens;
using EmsNav.Unit.Wording;

namespace EmsNav.Tests.Unit.Screens;

public class FiguresTests
{
    private readonly Figures figures = new(new Words());

    [Theory]
    [InlineData(350, 560, "6-9 min")]
    [InlineData(20, 100, "1-2 min")]
    [InlineData(280, 320, "")]
    public void A_range_is_written_only_where_its_minutes_differ(int fromSeconds, int toSeconds, string expected) =>
        Assert.Equal(expected, Text(figures.Range(fromSeconds, toSeconds)));

    [Theory]
    [InlineData(84, false, "80 m")]
    [InlineData(196, false, "200 m")]
    [InlineData(430, false, "450 m")]
    [InlineData(974, false, "950 m")]
    [InlineData(975, false, "1.0 km")]
    [InlineData(9_949, false, "9.9 km")]
    [InlineData(9_950, false, "10 km")]
    [InlineData(20_000_000, false, "20000 km")]
    [InlineData(91, true, "100 yd")]
    [InlineData(430, true, "450 yd")]
    [InlineData(440, true, "0.3 mi")]
    [InlineData(1_609, true, "1.0 mi")]
    [InlineData(40_000, true, "25 mi")]
    public void A_distance_is_rounded_to_what_a_driver_can_use(int metres, bool usesMiles, string expected)
    {
        Assert.Equal(expected, Text(figures.Distance(metres * 10, usesMiles)));
        Assert.Equal(expected.IndexOf(' '), figures.NumberLength);
    }

    [Theory]
    [InlineData(0, "1 min")]
    [InlineData(89, "1 min")]
    [InlineData(90, "2 min")]
    [InlineData(3_570, "1 h 00")]
    [InlineData(7_500, "2 h 05")]
    public void A_duration_is_in_whole_minutes(int seconds, string expected) =>
        Assert.Equal(expected, Text(figures.Duration(seconds)));

    [Fact]
    public void An_arrival_after_midnight_wraps() => Assert.Equal("00:05", Text(figures.Clock(86_400 + 300)));

    [Theory]
    [InlineData(359, "N 359°")]
    [InlineData(47, "NE 047°")]
    [InlineData(225, "SW 225°")]
    [InlineData(270, "W 270°")]
    public void A_bearing_names_its_compass_point(int degrees, string expected) =>
        Assert.Equal(expected, Text(figures.Bearing(degrees)));

    private string Text(int length) => new(figures.Text, 0, length);
}
