using System.Numerics;
using SixLabors.Fonts;
using SixLabors.Fonts.Unicode;

namespace EmsNav.FontMaker;

/// <summary>Draws characters from the outlines of Inter SemiBold.</summary>
internal sealed class Letters(string packageAssembly)
{
    private readonly FontFamily _family = Find(File.ReadAllBytes(packageAssembly), "Inter SemiBold");

    /// <summary>The characters that the font has, and a box for U+FFFD, which the board draws in place of any other.</summary>
    public IEnumerable<Glyph> Draw(char[] characters, int emPixels, int baseline, int height)
    {
        Font font = _family.CreateFont(emPixels);
        float ascent = (float)font.FontMetrics.HorizontalMetrics.Ascender * emPixels / font.FontMetrics.UnitsPerEm;
        foreach (char character in characters)
        {
            if (!font.TryGetGlyphs(new CodePoint(character), out var found)
                || found[0].GlyphMetrics.GlyphType == GlyphType.Fallback)
            {
                continue;
            }

            // The library places a glyph by its own rules, so the foot of an H beside it says where the baseline went.
            var pen = new ContourPen();
            new TextRenderer(pen).RenderText($"{character}\u200CH",
                new TextOptions(font) { KerningMode = KerningMode.None, Origin = new(0, -ascent) });
            float foot = pen.Glyphs[^1].SelectMany(contour => contour).Max(point => point.Y);
            Vector2[][] contours = pen.Glyphs.Count < 2 || char.IsWhiteSpace(character) ? []
                : [.. pen.Glyphs[0].Select(contour =>
                    contour.Select(point => point with { Y = point.Y - foot + baseline }).ToArray())];
            float[] xs = [.. contours.SelectMany(contour => contour).Select(point => point.X).DefaultIfEmpty(0)];
            int left = (int)MathF.Floor(xs.Min());
            int advance = (int)MathF.Round((float)found[0].GlyphMetrics.AdvanceWidth * emPixels / font.FontMetrics.UnitsPerEm);
            yield return Glyph.Of(character, Shape.Outline(contours), Math.Max(1, (int)MathF.Ceiling(xs.Max()) - left), height,
                left, advance);
        }

        int width = emPixels / 2, top = baseline - (emPixels * 2 / 3);
        Shape box = Shape.Box(1, top, width, baseline - top) - Shape.Box(2, top + 1, width - 2, baseline - top - 2);
        yield return Glyph.Of('\uFFFD', box, width, height, 1, width + 2);
    }

    /// <summary>The package keeps its TrueType files whole, one after another, in a resource of its assembly.</summary>
    private static FontFamily Find(byte[] bytes, string name)
    {
        const int FirstTagAt = 12;
        for (int at = 0; at < bytes.Length - FirstTagAt - 4; at++)
        {
            if (bytes.AsSpan(at).StartsWith<byte>([0, 1, 0, 0]) && bytes.AsSpan(at + FirstTagAt).StartsWith("GDEF"u8))
            {
                FontFamily family = new FontCollection().Add(new MemoryStream(bytes[at..]), out FontDescription description);
                if (description.FontNameInvariantCulture == name)
                {
                    return family;
                }
            }
        }

        throw new InvalidDataException($"The package holds no font named {name}.");
    }

    /// <summary>Flattens each glyph into closed contours.</summary>
    private sealed class ContourPen : IGlyphRenderer
    {
        public List<List<List<Vector2>>> Glyphs { get; } = [];

        private List<Vector2> Contour => Glyphs[^1][^1];

        public bool BeginGlyph(in FontRectangle bounds, in GlyphRendererParameters parameters)
        {
            Glyphs.Add([]);
            return true;
        }

        public void MoveTo(Vector2 point) => Glyphs[^1].Add([point]);

        public void LineTo(Vector2 point) => Contour.Add(point);

        public void QuadraticBezierTo(Vector2 secondControlPoint, Vector2 point) =>
            Contour.AddRange(Shape.Curve(Contour[^1], secondControlPoint, point));

        public void CubicBezierTo(Vector2 secondControlPoint, Vector2 thirdControlPoint, Vector2 point) =>
            throw new NotSupportedException("TrueType outlines are quadratic.");

        public TextDecorations EnabledDecorations() => TextDecorations.None;

        public void SetDecoration(TextDecorations textDecorations, Vector2 start, Vector2 end, float thickness) { }

        public void BeginText(in FontRectangle bounds) { }

        public void BeginFigure() { }

        public void EndFigure() { }

        public void EndGlyph() { }

        public void EndText() { }
    }
}
