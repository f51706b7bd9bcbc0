using EmsNav.Metering.Steps;
using EmsNav.Unit.Hardware;
using EmsNav.Unit.Screens;

namespace EmsNav.Simulator.Screens;

/// <summary>
/// The screen on a desktop. It only records what is drawn, and paints the last frame shown when that is asked for.
/// </summary>
/// <remarks>
/// One thread draws; any may look. When metered, it charges the steps of the board's own canvas and of the library's wrappers.
/// </remarks>
public sealed class PixelCanvas : ICanvas
{
    // Counted from the IL between each interface call and the native one.
    private const int LineSteps = 109;
    private const int FillSteps = 109;
    private const int TextSteps = 162;
    private const int MeasureSteps = 85;

    /// <summary>The line of a button's label starts up to so many pixels above the button.</summary>
    private const int LabelOverhang = 4;

    private readonly List<Mark> _marks = [];
    private volatile Mark[] _shown = [];
    private int[] _palette = [];

    /// <summary>How many frames have been shown.</summary>
    public int FrameCount { get; private set; }

    /// <summary>What the last frame shown was made of, in order.</summary>
    internal IReadOnlyList<Mark> Shown => _shown;

    public void SetPalette(int[] colours) => _palette = colours;

    public void FillRectangle(int x, int y, int width, int height, int colour)
    {
        Charge("Canvas.FillRectangle", FillSteps);
        _marks.Add(new RectangleMark(x, y, width, height, _palette[colour]));
    }

    public void DrawLine(int x0, int y0, int x1, int y1, int pen, int colour)
    {
        Charge("Canvas.DrawLine", LineSteps);
        _marks.Add(new LineMark(x0, y0, x1, y1, pen, _palette[colour]));
    }

    public void DrawText(Typeface typeface, char[] text, int start, int count, int x, int y, int colour)
    {
        Charge("Canvas.DrawText", TextSteps);
        _marks.Add(new TextMark(typeface, new string(text, start, count), x, y, _palette[colour]));
    }

    public int MeasureText(Typeface typeface, char[] text, int start, int count)
    {
        Charge("Canvas.MeasureText", MeasureSteps);
        TinyFont font = TinyFont.Of(typeface);
        int width = 0;
        foreach (char character in text.AsSpan(start, count))
        {
            width += font.Find(character)?.Advance ?? 0;
        }

        return width;
    }

    public void Show()
    {
        Meter.ChargeNative(Stalls.FrameMethod, 0);
        _shown = [.. _marks];
        _marks.Clear();
        FrameCount++;
    }

    internal Frame Paint()
    {
        var frame = new Frame();
        foreach (Mark mark in _shown)
        {
            mark.Paint(frame);
        }

        return frame;
    }

    public byte[] ToPng() => Paint().ToPng();

    /// <summary>The words and figures of the last frame shown, in the order drawn, without the buttons' labels.</summary>
    public string WordsAboveButtons() => string.Join(' ', _shown.OfType<TextMark>()
        .Where(mark => mark.Typeface is Typeface.Small or Typeface.Medium or Typeface.Large)
        .Where(mark => mark.Y < Layout.ButtonsTop - LabelOverhang).Select(mark => mark.Text));

    /// <summary>
    /// The meter prices stand-ins as a native call over so many bytes, so steps are given to it in those terms.
    /// </summary>
    private static void Charge(string name, int steps) =>
        Meter.ChargeNative(name, (steps - StepWeights.IndirectCall) * StepWeights.BulkBytesPerStep);
}
