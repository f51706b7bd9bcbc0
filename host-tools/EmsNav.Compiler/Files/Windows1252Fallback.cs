using System.Text;
using System.Text.RegularExpressions;

namespace EmsNav.Compiler.Files;

/// <summary>Reads bytes that are not UTF-8 as Windows-1252, so the first accent may come anywhere in a long file.</summary>
internal sealed partial class Windows1252Fallback : DecoderFallback
{
    private static readonly Encoding Windows1252 = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    /// <summary>Whether any byte so far was not UTF-8.</summary>
    public bool IsUsed { get; private set; }

    public override int MaxCharCount => 3;

    /// <summary>Whether text reads as another code page does in this one: accents in a row, or signs that no name has.</summary>
    public static bool LooksForeign(ReadOnlySpan<char> text) => Garbled().IsMatch(text);

    public Encoding Utf8() => Encoding.GetEncoding("utf-8", EncoderFallback.ReplacementFallback, this);

    public override DecoderFallbackBuffer CreateFallbackBuffer() => new Buffer(this);

    [GeneratedRegex(@"[\u00A1-\u00FF]{3}|[\u0080-\u009Fƒ†‡ˆ‰˜¤¦¨¬¯¸÷¶]|\p{L}[£¥³¹¿]\p{L}")]
    private static partial Regex Garbled();

    private sealed class Buffer(Windows1252Fallback owner) : DecoderFallbackBuffer
    {
        private string text = "";
        private int next;

        public override int Remaining => text.Length - next;

        public override bool Fallback(byte[] bytesUnknown, int index)
        {
            (text, next, owner.IsUsed) = (Windows1252.GetString(bytesUnknown), 0, true);
            return true;
        }

        public override char GetNextChar() => next < text.Length ? text[next++] : '\0';

        public override bool MovePrevious() => next > 0 && next-- > 0;
    }
}
