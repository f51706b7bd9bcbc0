using System.Drawing;
using System.Resources;
using EmsNav.Unit.Hardware;
using nanoFramework.Runtime.Native;
using nanoFramework.UI;

namespace EmsNav.Board;

/// <summary>The ILI9342 screen, through a frame buffer in the graphics heap. The fonts are read in place from flash.</summary>
/// <remarks>The simulator's PixelCanvas charges the steps of these methods: change the two together.</remarks>
internal sealed class Canvas : ICanvas
{
    private const int Width = 320;
    private const int Height = 240;
    private const int NoPin = -1;

    private readonly Bitmap _frame;
    private readonly Font[] _fonts;
    private Color[] _colours = [];

    public Canvas()
    {
        DisplayControl.Initialize(
            new SpiConfiguration(1, Pins.ScreenSelect, Pins.ScreenDataCommand, NoPin, NoPin),
            new ScreenConfiguration(0, 0, Width, Height),
            (Width * Height * 2) + 8192);
        _frame = new Bitmap(Width, Height);
        var resources = new ResourceManager("EmsNav.Board.Fonts", typeof(Canvas).Assembly);
        FontId[] ids = [FontId.Tiny, FontId.Small, FontId.Medium, FontId.Large, FontId.Signs, FontId.Arrows];
        _fonts = new Font[ids.Length];
        for (int i = 0; i < ids.Length; i++)
        {
            _fonts[i] = (Font)ResourceUtility.GetObject(resources, ids[i]);
        }
    }

    /// <summary>The numbers that the metadata processor makes from the names in Fonts.resx.</summary>
    private enum FontId : short
    {
        Tiny = -6190,
        Small = -19474,
        Medium = 26984,
        Large = 12366,
        Signs = 15898,
        Arrows = 22725,
    }

    public void SetPalette(int[] colours)
    {
        _colours = new Color[colours.Length];
        for (int i = 0; i < colours.Length; i++)
        {
            _colours[i] = Color.FromArgb(colours[i]);
        }
    }

    public void FillRectangle(int x, int y, int width, int height, int colour) =>
        _frame.FillRectangle(x, y, width, height, _colours[colour]);

    public void DrawLine(int x0, int y0, int x1, int y1, int pen, int colour) =>
        _frame.DrawLine(_colours[colour], pen, x0, y0, x1, y1);

    // One short-lived string costs less than a call, and a copy of the colour, for each character.
    public void DrawText(Typeface typeface, char[] text, int start, int count, int x, int y, int colour) =>
        _frame.DrawText(new string(text, start, count), _fonts[(int)typeface], _colours[colour], x, y);

    public int MeasureText(Typeface typeface, char[] text, int start, int count)
    {
        _fonts[(int)typeface].ComputeExtent(new string(text, start, count), out int width, out _, Font.DefaultKerning);
        return width;
    }

    public void Show() => _frame.Flush();
}
