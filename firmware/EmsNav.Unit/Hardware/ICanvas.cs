namespace EmsNav.Unit.Hardware;

/// <summary>A frame buffer of 320 by 240 pixels, with the origin at its top left. Drawing outside it is clipped.</summary>
/// <remarks>
/// Each member is one native call of nanoFramework.Graphics. That has no polygons, so arrows and signs are glyphs.
/// A colour is an index into the palette. Every frame paints every pixel.
/// </remarks>
public interface ICanvas
{
    /// <summary>Sets the colours, as 0xRRGGBB, for what is drawn from now on.</summary>
    void SetPalette(int[] colours);

    void FillRectangle(int x, int y, int width, int height, int colour);

    /// <summary>Pen 1 is a pixel wide. Pens 2 to 6 are round, and that is their radius.</summary>
    void DrawLine(int x0, int y0, int x1, int y1, int pen, int colour);

    /// <summary>Draws one or more characters with the top left of their line at a point.</summary>
    void DrawText(Typeface typeface, char[] text, int start, int count, int x, int y, int colour);

    /// <summary>The width of one or more characters, in pixels.</summary>
    int MeasureText(Typeface typeface, char[] text, int start, int count);

    /// <summary>Puts what has been drawn on the screen.</summary>
    void Show();
}
