using EmsNav.Unit.Hardware;

namespace EmsNav.Simulator.Screens;

/// <summary>One thing drawn on the canvas, in a colour given as 0xRRGGBB.</summary>
internal abstract record Mark(int Rgb)
{
    public abstract void Paint(Frame frame);
}

internal sealed record RectangleMark(int X, int Y, int Width, int Height, int Rgb) : Mark(Rgb)
{
    public override void Paint(Frame frame) => frame.Fill(X, Y, Width, Height, Frame.Narrow(Rgb));
}

internal sealed record LineMark(int X0, int Y0, int X1, int Y1, int Pen, int Rgb) : Mark(Rgb)
{
    public override void Paint(Frame frame) => frame.Line(X0, Y0, X1, Y1, Pen, Frame.Narrow(Rgb));
}

internal sealed record TextMark(Typeface Typeface, string Text, int X, int Y, int Rgb) : Mark(Rgb)
{
    public override void Paint(Frame frame) => frame.Text(TinyFont.Of(Typeface), Text, X, Y, Frame.Narrow(Rgb));
}
