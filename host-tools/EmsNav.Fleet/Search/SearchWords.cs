using System.Text;

namespace EmsNav.Fleet.Search;

/// <summary>Reduces text to the words that a search compares: no case, accents or apostrophes.</summary>
internal static class SearchWords
{
    // U+00C0 to U+017F without their marks. The command runs without ICU, so Unicode normalisation is not to be relied on.
    private const string PlainLatin =
        "aaaaaaaceeeeiiiidnooooo ouuuuytsaaaaaaaceeeeiiiidnooooo ouuuuyty"
        + "aaaaaaccccccccddddeeeeeeeeeegggggggghhhhiiiiiiiiiiiijjkkklllllll"
        + "lllnnnnnnnnnoooooooorrrrrrssssssssttttttuuuuuuuuuuuuwwyyyzzzzzzs";

    public static string[] Of(string text)
    {
        var plain = new StringBuilder(text.Length);
        foreach (char character in text)
        {
            if (character is not ('\'' or '’' or (>= '\u0300' and <= '\u036F')))
            {
                plain.Append(character is >= '\u00C0' and <= '\u017F' ? PlainLatin[character - '\u00C0']
                    : character is >= 'Ș' and <= 'ț' ? "sstt"[character - 'Ș']
                    : char.IsLetterOrDigit(character) ? char.ToLowerInvariant(character)
                    : ' ');
                plain.Append(character is 'ß' ? "s" : "");
            }
        }

        return plain.ToString().Split(' ', StringSplitOptions.RemoveEmptyEntries);
    }

    /// <summary>Each of a road's numbers as one word, so that "A 8;E 80" gives a8 and e80.</summary>
    public static IEnumerable<string> RoadNumbers(string numbers) =>
        numbers.Split([';', ','], StringSplitOptions.RemoveEmptyEntries).Select(number => string.Concat(Of(number)));

    /// <summary>Whether one letter added, dropped or changed, or two swapped, makes one word the other.</summary>
    public static bool AreOneSlipApart(ReadOnlySpan<char> a, ReadOnlySpan<char> b)
    {
        int same = a.CommonPrefixLength(b);
        a = a[same..];
        b = b[same..];
        return (a.Length - b.Length) switch
        {
            1 => a[1..].SequenceEqual(b),
            -1 => b[1..].SequenceEqual(a),
            0 => a.Length > 0 && (a[1..].SequenceEqual(b[1..]) || (a[0] == b[1] && a[1] == b[0] && a[2..].SequenceEqual(b[2..]))),
            _ => false,
        };
    }
}
