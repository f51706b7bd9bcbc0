using EmsNav.Simulator.Screens;
using EmsNav.Unit.Hardware;

namespace EmsNav.Tests.Shifts.World;

/// <summary>Keeps only the words of each frame, measured in the real fonts. A line that is cut or painted over is lost.</summary>
internal sealed class TextCanvas(Action<Screen> shown) : ICanvas
{
    private const int Width = 320;
    private const int LabelsTop = 214;
    private const int ButtonPitch = 108;

    /// <summary>From the top of a line to a row that runs through its letters, in either size.</summary>
    private const int LettersDown = 13;

    /// <summary>Of the band behind a list's marked row. Nothing else across the whole screen is as high.</summary>
    private const int RowHeight = 34;

    private readonly PixelCanvas _ruler = new();
    private readonly List<(string Text, int Left, int Right, int Top)> _lines = [];
    private int? _markTop;

    public void SetPalette(int[] colours)
    {
    }

    public void DrawLine(int x0, int y0, int x1, int y1, int pen, int colour)
    {
    }

    public void FillRectangle(int x, int y, int width, int height, int colour)
    {
        _lines.RemoveAll(line => IsWithin(line.Top, y, height) && line.Left < x + width && line.Right > x);
        _markTop = (width, height) == (Width, RowHeight) ? y : _markTop;
    }

    public void DrawText(Typeface typeface, char[] text, int start, int count, int x, int y, int colour)
    {
        bool isWords = typeface is Typeface.Small or Typeface.Medium;
        if (isWords && x + MeasureText(typeface, text, start, count) is <= Width and int right)
        {
            _lines.Add((new string(text, start, count), x, right, y));
        }
    }

    public int MeasureText(Typeface typeface, char[] text, int start, int count) =>
        _ruler.MeasureText(typeface, text, start, count);

    public void Show()
    {
        string LabelOf(int button) => _lines.Find(line => line.Top >= LabelsTop && line.Left / ButtonPitch == button).Text ?? "";

        string text = string.Join(' ', _lines.Where(line => line.Top < LabelsTop).Select(line => line.Text));
        var screen = new Screen(text, LabelOf(0), LabelOf(1), LabelOf(2))
        {
            Marked = string.Join(
                ' ', _lines.Where(line => _markTop is int top && IsWithin(line.Top, top, RowHeight)).Select(line => line.Text)),
        };
        _lines.Clear();
        _markTop = null;
        shown(screen);
    }

    private static bool IsWithin(int lineTop, int y, int height) =>
        lineTop + LettersDown >= y && lineTop + LettersDown < y + height;
}
