namespace EmsNav.FontMaker;

/// <summary>Writes nanoFramework's .tinyfnt format, with sixteen levels of anti-aliasing.</summary>
/// <remarks>
/// The glyphs stand side by side in a strip of one bit a pixel. Each set bit also has four bits of opacity.
/// A range is a run of consecutive codes; a glyph's places in the strip and in the opacities are 16-bit offsets from its range's.
/// </remarks>
internal static class TinyFontWriter
{
    private const uint ResourceMagic = 0xF995B0A8;
    private const int AntiAliasedFourBits = 0x48;
    private const int MaxOffset = 0xFFFE;

    /// <summary>The file for glyphs of one height, in the order of their codes.</summary>
    public static byte[] Write(Glyph[] glyphs)
    {
        byte[][] opacities = [.. glyphs.Select(Opacities)];
        int[] xs = RunningTotals(glyphs.Select(glyph => glyph.Width));
        int[] offsets = RunningTotals(opacities.Select(bytes => bytes.Length));

        // For each glyph, the first glyph of its range.
        int[] firsts = new int[glyphs.Length];
        for (int i = 1; i < glyphs.Length; i++)
        {
            int first = firsts[i - 1];
            bool follows = glyphs[i].Code == glyphs[i - 1].Code + 1 && offsets[i] - offsets[first] <= MaxOffset
                && xs[i] - xs[first] <= MaxOffset;
            firsts[i] = follows ? first : i;
        }

        int[] ranges = [.. firsts.Distinct()];
        int height = glyphs[0].Coverage.Length;
        var font = new List<byte>();

        // Height, offset, ascent, descent, two leadings, mean and greatest width; then the counts, the flags and the strip's
        // size.
        Put(font, 2, height, 0, height, 0, 0, 0, (int)glyphs.Average(glyph => glyph.Advance), glyphs.Max(glyph => glyph.Advance));
        Put(font, 2, ranges.Length, glyphs.Length, AntiAliasedFourBits, 0);
        Put(font, 4, xs[^1], height);
        Put(font, 1, 0, 0, 1, 0);
        foreach (int first in ranges)
        {
            Put(font, 4, first);
            Put(font, 2, glyphs[first].Code, glyphs[Array.LastIndexOf(firsts, first)].Code);
            Put(font, 4, xs[first]);
        }

        // A last range and a last character close the strip.
        Put(font, 4, glyphs.Length, 0, xs[^1]);
        for (int i = 0; i < glyphs.Length; i++)
        {
            Put(font, 2, xs[i] - xs[firsts[i]]);
            Put(font, 1, glyphs[i].Left, glyphs[i].Advance - glyphs[i].Left - glyphs[i].Width);
        }

        Put(font, 4, 0);
        for (int y = 0; y < height; y++)
        {
            font.AddRange(glyphs.SelectMany(glyph => glyph.Coverage[y]).Chunk(8)
                .Select(pixels => (byte)pixels.Select((coverage, bit) => coverage > 0 ? 1 << bit : 0).Sum()));
            Align(font);
        }

        Put(font, 4, offsets[^1]);
        Put(font, 4, [.. ranges.Select(first => offsets[first])]);
        Put(font, 2, [.. firsts.Select((first, i) => offsets[i] - offsets[first])]);
        Align(font);
        font.AddRange(opacities.SelectMany(bytes => bytes));
        Align(font);

        // A resource file of version 2, with its two headers' sizes, holding one resource: number 0, a font.
        var file = new List<byte>();
        Put(file, 4, unchecked((int)ResourceMagic), 2, 20, 8, 1, 2 << 16, font.Count);
        return [.. file, .. font];
    }

    private static byte[] Opacities(Glyph glyph) =>
        [.. glyph.Coverage.SelectMany(row => row).Where(coverage => coverage > 0).Chunk(2)
            .Select(pair => (byte)(((pair[0] - 1) << 4) | (pair[^1] - 1)))];

    private static int[] RunningTotals(IEnumerable<int> sizes)
    {
        int total = 0;
        return [0, .. sizes.Select(size => total += size)];
    }

    private static void Put(List<byte> bytes, int size, params int[] values) =>
        bytes.AddRange(values.SelectMany(value => Enumerable.Range(0, size).Select(i => (byte)(value >> (8 * i)))));

    private static void Align(List<byte> bytes) => bytes.AddRange(new byte[-bytes.Count & 3]);
}
