using System.Text;
using EmsNav.Unit.Hardware;

namespace EmsNav.Simulator.Screens;

/// <summary>One of the board's own font files, read as the board reads it.</summary>
internal sealed class TinyFont
{
    private const int ResourceHeaderBytes = 28;
    private const int MetricsBytes = 16;

    private static readonly Lazy<TinyFont>[] Fonts =
        [.. Enum.GetValues<Typeface>().Select(face => new Lazy<TinyFont>(() => new(face)))];

    private readonly Dictionary<char, Bitmap> _glyphs = [];

    private TinyFont(Typeface typeface)
    {
        using var file =
            new BinaryReader(typeof(TinyFont).Assembly.GetManifestResourceStream($"fonts/{typeface}.tinyfnt")!, Encoding.ASCII);
        file.ReadBytes(ResourceHeaderBytes + MetricsBytes);
        int rangeCount = file.ReadUInt16(), count = file.ReadUInt16();
        file.ReadInt32();
        int stripWidth = file.ReadInt32(), height = file.ReadInt32();
        file.ReadInt32();
        var ranges = Many(rangeCount + 1, () =>
            (Index: file.ReadInt32(), First: file.ReadUInt16(), Last: file.ReadUInt16(), X: file.ReadInt32()));
        var characters = Many(count + 1, () => (X: file.ReadUInt16(), Left: file.ReadSByte(), Right: file.ReadSByte()));
        int stride = (stripWidth + 31) / 32 * 4;
        byte[] strip = file.ReadBytes(stride * height);
        int opacityBytes = file.ReadInt32();
        int[] rangeOffsets = Many(rangeCount, file.ReadInt32);
        ushort[] offsets = Many(count + (count & 1), file.ReadUInt16);
        byte[] opacities = file.ReadBytes(opacityBytes);

        for (int r = 0; r < rangeCount; r++)
        {
            for (int code = ranges[r].First, i = ranges[r].Index; code <= ranges[r].Last; code++, i++)
            {
                int left = ranges[r].X + characters[i].X;
                int width = ranges[code == ranges[r].Last ? r + 1 : r].X + characters[i + 1].X - left;
                byte[] coverage = new byte[width * height];
                for (int pixel = 0, half = 2 * (rangeOffsets[r] + offsets[i]); pixel < coverage.Length; pixel++)
                {
                    int x = left + (pixel % width);
                    if (((strip[(pixel / width * stride) + (x / 8)] >> (x % 8)) & 1) != 0)
                    {
                        coverage[pixel] = (byte)(((opacities[half / 2] >> (half++ % 2 == 0 ? 4 : 0)) & 15) + 1);
                    }
                }

                _glyphs[(char)code] =
                    new Bitmap(coverage, width, characters[i].Left, characters[i].Left + width + characters[i].Right);
            }
        }
    }

    public static TinyFont Of(Typeface typeface) => Fonts[(int)typeface].Value;

    public bool Has(char character) => _glyphs.ContainsKey(character);

    /// <summary>The character's glyph, or else the font's box for unknown ones, or else null.</summary>
    public Bitmap? Find(char character) => _glyphs.GetValueOrDefault(character) ?? _glyphs.GetValueOrDefault('\uFFFD');

    private static T[] Many<T>(int count, Func<T> read) => [.. Enumerable.Range(0, count).Select(_ => read())];

    /// <summary>
    /// Sixteenths of each pixel covered, row by row; where the first column lies from the pen; how far the pen moves.
    /// </summary>
    internal sealed record Bitmap(byte[] Coverage, int Width, int Left, int Advance);
}
