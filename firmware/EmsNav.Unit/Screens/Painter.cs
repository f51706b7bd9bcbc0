using EmsNav.Unit.Hardware;
using EmsNav.Unit.Wording;

namespace EmsNav.Unit.Screens;

/// <summary>The canvas in the terms that the screens use: text by its baseline, symbols by their centre.</summary>
internal sealed class Painter(ICanvas canvas, Words words)
{
    public readonly ICanvas Canvas = canvas;
    public readonly Words Words = words;
    public readonly StepBudget Budget = new();

    private readonly int[] _baselines = [Baseline.Tiny, Baseline.Small, Baseline.Medium, Baseline.Large];
    private readonly char[] _symbol = new char[1];

    public void Fill(int x, int y, int width, int height, int colour) => Canvas.FillRectangle(x, y, width, height, colour);

    public int Measure(Typeface typeface, char[] text, int count) => Canvas.MeasureText(typeface, text, 0, count);

    public void Write(Typeface typeface, char[] text, int start, int count, int x, int baseline, int colour) =>
        Canvas.DrawText(typeface, text, start, count, x, baseline - _baselines[(int)typeface], colour);

    public void Write(Typeface typeface, char[] text, int x, int baseline, int colour) =>
        Write(typeface, text, 0, text.Length, x, baseline, colour);

    public void WriteCentred(Typeface typeface, char[] text, int count, int x, int baseline, int colour) =>
        Write(typeface, text, 0, count, x - (Measure(typeface, text, count) / 2), baseline, colour);

    public void Sign(int symbol, int x, int y, int colour) => Draw(Typeface.Signs, symbol, x, y, Symbol.SignPixels / 2, colour);

    public void Arrow(int symbol, int x, int y, int colour) =>
        Draw(Typeface.Arrows, symbol, x, y, Symbol.ArrowPixels / 2, colour);

    private void Draw(Typeface typeface, int symbol, int x, int y, int half, int colour)
    {
        if (symbol != Symbol.None)
        {
            _symbol[0] = (char)symbol;
            Canvas.DrawText(typeface, _symbol, 0, 1, x - half, y - half, colour);
        }
    }
}
