using System.Numerics;

namespace EmsNav.FontMaker;

/// <summary>A character's pixels, row by row, each covered from 0 to 16 sixteenths.</summary>
/// <param name="Code">The character.</param>
/// <param name="Coverage">Its rows.</param>
/// <param name="Left">Where its first column lies, from the pen.</param>
/// <param name="Advance">How far it moves the pen.</param>
internal sealed record Glyph(char Code, byte[][] Coverage, int Left, int Advance)
{
    private const int Samples = 8;

    public int Width => Coverage[0].Length;

    /// <summary>Samples a shape in a box whose top left is at (left, 0).</summary>
    public static Glyph Of(char code, Shape shape, int width, int height, int left, int advance) =>
        new(code, [.. Enumerable.Range(0, height)
            .Select(y => Enumerable.Range(left, width).Select(x => Cover(shape, x, y)).ToArray())],
            left, advance);

    private static byte Cover(Shape shape, int x, int y)
    {
        int inside = 0;
        for (int i = 0; i < Samples * Samples; i++)
        {
            inside += shape.Contains(new Vector2(x + (((i % Samples) + 0.5f) / Samples), y + (((i / Samples) + 0.5f) / Samples)))
                ? 1 : 0;
        }

        return (byte)(((inside * 16) + (Samples * Samples / 2)) / (Samples * Samples));
    }
}
