using CsCheck;
using EmsNav.Simulator.Screens;
using EmsNav.Unit.Hardware;
using EmsNav.Unit.Screens;

namespace EmsNav.Tests.Unit.Screens;

public class LabelTests
{
    [Fact]
    public void Text_that_fits_is_drawn_large() =>
        Assert.Equal([(Typeface.Medium, "Heol y Dŵr")], Lines("Heol y Dŵr", 308, 36).Select(line => (line.Typeface, line.Text)));

    [Fact]
    public void Longer_text_is_drawn_small_and_broken_between_words()
    {
        const string Name = "Avenida do Doutor Antunes Guimarães e da Circunvalação";
        TextMark[] lines = Lines(Name, 308, 36);

        Assert.Equal([Typeface.Small, Typeface.Small], lines.Select(line => line.Typeface));
        Assert.Equal(Name, string.Join(' ', lines.Select(line => line.Text)));
    }

    [Fact]
    public void Control_characters_and_emoji_cannot_end_the_text_early() =>
        Assert.Equal("a b c\uFFFD\uFFFDd", Assert.Single(Lines("a\0b\nc🚑d", 308, 36)).Text);

    [Fact]
    public void Any_text_stays_in_its_box_and_is_whole_or_ends_in_an_ellipsis() =>
        Gen.Select(Gen.Char["iiWWм -\n東"].Array[0, 120], Gen.Int[60, 308], Gen.Int[17, 136]).Sample((characters, width, height) =>
        {
            TextMark[] lines = Lines(new string(characters), width, height);
            string whole = string.Concat(characters.Where(character => character > ' '));
            string shown = string.Concat(lines.SelectMany(line => line.Text).Where(character => character > ' '));

            Assert.All(lines, line => Assert.InRange(
                new PixelCanvas().MeasureText(line.Typeface, [.. line.Text], 0, line.Text.Length), 1, width));
            Assert.All(lines, line => Assert.InRange(line.Y, -3, height - 17));
            Assert.True(shown == whole
                || (shown.EndsWith('…') && whole.StartsWith(shown[..^1], StringComparison.Ordinal)), shown);
        }, seed: "0000000000001", iter: 500, threads: 1);

    private static TextMark[] Lines(string text, int width, int height)
    {
        var canvas = new PixelCanvas();
        canvas.SetPalette(Colour.Day);
        var label = new Label(new Painter(canvas, new()) { Budget = { Left = int.MaxValue } }, 100, width, height);
        label.Set(text);
        label.Draw(0, 0, false, Colour.Ink);
        canvas.Show();
        return [.. canvas.Shown.Cast<TextMark>()];
    }
}
