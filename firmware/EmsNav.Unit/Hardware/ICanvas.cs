namespace EmsNav.Unit.Hardware;

/// <summary>A frame buffer of 320 by 240 pixels, with the origin at its top left. Drawing outside it is clipped.</summary>
/// <remarks>
/// These are the things that nanoFramework.Graphics draws natively. It has no polygons, so arrows and signs are glyphs.
/// A colour is an index into the palette, which spares the board from making a colour structure for each call.
/// </remarks>
public interface ICanvas
{
    /// <summary>Sets the colours, as 0xRRGGBB, for what is drawn from now on.</summary>
    void SetPalette(int[] colours);

    void FillRectangle(int x, int y, int width, int height, int colour);

    /// <summary>
    /// Draws so many lines, each given by four numbers: x and y of one end, then of the other.
    /// Pen 1 is a pixel wide; a larger one is round, and that is its radius.
    /// </summary>
    void DrawLines(int[] ends, int count, int pen, int colour);

    /// <summary>Draws characters with the top left of their line at a point, and returns the x after the last.</summary>
    int DrawText(Typeface typeface, char[] text, int start, int count, int x, int y, int colour);

    /// <summary>How far a character moves the text on, in pixels.</summary>
    int WidthOf(Typeface typeface, char character);

    /// <summary>Puts what has been drawn on the screen.</summary>
    void Show();
}
