using EmsNav.Peripherals.Languages;
using EmsNav.Unit.Hardware;
using EmsNav.Unit.Screens;
using EmsNav.Unit.Wording;

namespace EmsNav.Simulator.Screens;

/// <summary>Checks a language's lines against the unit's own fonts and the room that each has on the screen.</summary>
public static class WordFit
{
    /// <summary>By the first part of a line's key. The sizes are those of the screens' own labels.</summary>
    private static readonly Dictionary<string, Room> Rooms = new()
    {
        ["title"] = new(308, Lines: 2),
        ["arrival"] = new(168, Typeface.Medium),
        ["side"] = new(140, Typeface.Medium),
        ["offer"] = new(236, Lines: 2, Characters: 56),
        ["heading"] = new(132, Characters: 24),
        ["page"] = new(172, Lines: 4),
        ["message"] = new(312, Characters: 56),
        ["button"] = new(104, Characters: 16),
        ["row"] = new(155, Characters: 56),
        ["value"] = new(120, Characters: 20),
        ["time"] = new(62, Lines: 2, Characters: 20),
        ["fault"] = new(100),
        ["sign"] = new(125),
        ["panel"] = new(132, Typeface.Medium),
        ["column"] = new(44),
        ["badge"] = new(36),
        ["banner"] = new(224, Lines: 2),
        ["limit"] = new(105),
        ["warning"] = new(153),
        ["unit"] = new(36),
        ["compass"] = new(60, Typeface.Medium),
    };

    /// <summary>A sentence for each line that would be cut short, or has a character that the fonts lack.</summary>
    public static IEnumerable<string> ProblemsOf(Language language)
    {
        foreach ((string key, string line) in language.Shown)
        {
            Room room = Rooms[key.Split('.')[0]];
            string text = line.Replace("{distance}", "250 yd", StringComparison.Ordinal)
                .Replace("{job}", "4711", StringComparison.Ordinal).Replace("{number}", "45", StringComparison.Ordinal)
                .Replace("{hospital}", "A", StringComparison.Ordinal).Replace("{name}", "1", StringComparison.Ordinal);
            string lacking = string.Concat(text.Where(character => !TinyFont.Of(room.Typeface).Has(character)).Distinct());
            if (lacking != "")
            {
                yield return $"{key} has characters that the unit's fonts lack, and will show as boxes: {lacking}";
            }
            else if (!room.Holds(text))
            {
                yield return $"{key} is too long for its place on the screen: {line}";
            }
        }
    }

    private sealed record Room(int Pixels, Typeface Typeface = Typeface.Small, int Lines = 1, int Characters = Words.MaxLength)
    {
        private const int LinePixels = 17;

        public bool Holds(string text)
        {
            var canvas = new PixelCanvas();
            if (text.Length > Characters || Lines == 1)
            {
                return text.Length <= Characters && canvas.MeasureText(Typeface, text.ToCharArray(), 0, text.Length) <= Pixels;
            }

            // A label changes its text only to cut it.
            var painter = new Painter(canvas, new Words()) { Budget = { Left = int.MaxValue } };
            var label = new Label(painter, Characters, Pixels, Lines * LinePixels) { IsSmall = true };
            label.Set(text);
            return label.Text.AsSpan().StartsWith(text);
        }
    }
}
