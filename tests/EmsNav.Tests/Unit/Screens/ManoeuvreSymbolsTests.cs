using EmsNav.Core.Guidance;
using EmsNav.Simulator.Screens;
using EmsNav.Unit.Hardware;
using EmsNav.Unit.Screens;

namespace EmsNav.Tests.Unit.Screens;

/// <summary>
/// These look at the pixels of the font files, so they also fail when the files are older than the symbols' codes.
/// </summary>
public class ManoeuvreSymbolsTests
{
    private const int Size = Symbol.ArrowPixels;

    private static IEnumerable<(ManoeuvreType Type, TurnDirection Direction)> Manoeuvres =>
        Enum.GetValues<ManoeuvreType>()
            .SelectMany(type => Enum.GetValues<TurnDirection>().Select(direction => (type, direction)));

    [Fact]
    public void Every_manoeuvre_has_a_large_and_a_small_picture() => Assert.All(Manoeuvres, manoeuvre =>
    {
        foreach (bool drivesOnLeft in new[] { true, false })
        {
            int arrow = ManoeuvreSymbols.Choose(manoeuvre.Type, manoeuvre.Direction, 1, drivesOnLeft, out int otherRoad);
            foreach (int symbol in new[] { arrow, otherRoad == Symbol.None ? arrow : otherRoad })
            {
                Assert.Contains(TinyFont.Of(Typeface.Arrows).Find((char)symbol).Coverage, coverage => coverage == 16);
                Assert.Contains(TinyFont.Of(Typeface.Signs).Find((char)symbol).Coverage, coverage => coverage == 16);
            }
        }
    });

    [Fact]
    public void Driving_on_the_right_mirrors_every_picture() => Assert.All(Manoeuvres, manoeuvre =>
    {
        byte[] left = Pixels(manoeuvre.Type, manoeuvre.Direction, true);
        byte[] right = Pixels(manoeuvre.Type, (TurnDirection)((8 - (int)manoeuvre.Direction) % 8), false);

        Assert.True(left.Chunk(Size).SelectMany(Enumerable.Reverse).Zip(right)
            .All(pair => Math.Abs(pair.First - pair.Second) <= 2));
    });

    [Fact]
    public void An_arrow_to_the_right_reaches_further_right_than_where_it_starts() => Assert.All(
        Manoeuvres.Where(manoeuvre => manoeuvre.Type != ManoeuvreType.Arrive
            && manoeuvre.Direction is >= TurnDirection.SlightRight and <= TurnDirection.UTurn),
        manoeuvre =>
        {
            int[] inked = [.. Pixels(manoeuvre.Type, manoeuvre.Direction, true).Index().Where(p => p.Item == 16)
                .Select(p => p.Index)];

            Assert.InRange(inked.Max(pixel => pixel % Size) - (inked[^1] % Size),
                manoeuvre.Direction == TurnDirection.UTurn ? 8 : 25, Size);
        });

    [Fact]
    public void Where_traffic_keeps_left_a_roundabout_is_passed_on_its_left()
    {
        byte[] middleRow = Pixels(ManoeuvreType.Roundabout, TurnDirection.Straight, true).Chunk(Size).ElementAt(Size / 2);

        Assert.Contains(middleRow[..(Size / 2)], coverage => coverage == 16);
        Assert.All(middleRow[(Size / 2)..], coverage => Assert.Equal(0, coverage));
    }

    private static byte[] Pixels(ManoeuvreType type, TurnDirection direction, bool drivesOnLeft) =>
        TinyFont.Of(Typeface.Arrows).Find((char)ManoeuvreSymbols.Choose(type, direction, 1, drivesOnLeft, out _)).Coverage;
}
