using System.Collections.Frozen;
using System.Text.RegularExpressions;

namespace EmsNav.Fleet.Search;

/// <summary>
/// What was typed, as words in parts: the runs between commas and such. A set of its words is an int with a bit for each.
/// </summary>
internal sealed partial class SearchQuery
{
    public const int MaxWords = 16;

    /// <summary>Words that need not be found, in the text or in a name.</summary>
    private static readonly FrozenSet<string> FillerWords = FrozenSet.Create(
        "the", "of", "and", "at", "in", "on", "no", "number", "de", "du", "des", "la", "le", "les", "da", "do", "das", "dos",
        "di", "del", "della", "el", "et", "und", "nº", "nr");

    private readonly int[] _partOf;
    private readonly string[] _parts;

    private SearchQuery(string[] words, int[] partOf, string[] parts)
    {
        (Words, _partOf, _parts) = (words, partOf, parts);
        All = (1 << words.Length) - 1;
        Numbers = Where(i => words[i].Any(char.IsDigit));
        Fillers = Where(i => IsFiller(words[i])) is int fillers && fillers != All ? fillers : 0;
        PartStarts = Where(i => i == 0 || partOf[i] != partOf[i - 1]);
    }

    public string[] Words { get; }
    public int All { get; }

    /// <summary>The words with a digit in them.</summary>
    public int Numbers { get; }
    public int Fillers { get; }
    public int PartStarts { get; }

    public static bool Has(int words, int word) => ((words >> word) & 1) != 0;

    public static bool IsFiller(string word) => FillerWords.Contains(word);

    public static SearchQuery Of(string text)
    {
        text = ZipExtension().Replace(Country().Replace(text, ""), "");
        string[] parts = PartBreak().Split(CompactPostcode().Replace(text, "$1 $2"));
        (string Word, int Part)[] words =
            [.. parts.SelectMany((part, i) => SearchWords.Of(part).Select(word => (word, i))).Take(MaxWords)];
        return new SearchQuery([.. words.Select(each => each.Word)], [.. words.Select(each => each.Part)], parts);
    }

    /// <summary>Takes out what says where at an address, such as "Flat 2" or "outside", which is no help in finding it.</summary>
    public static (string Prefix, string Remainder) SplitPrefix(string text) =>
        (string.Join(", ", Within().Matches(text).Select(match => match.Value.Trim())), Within().Replace(text, ","));

    public SearchQuery Slice(Range range) => new(Words[range], _partOf[range], _parts);

    /// <summary>The words that run straight on into one of some words, with no comma between.</summary>
    public int LeadingInto(int words) => (words & ~PartStarts) >> 1;

    /// <summary>Each part's words and its text as typed.</summary>
    public IEnumerable<(int Words, string Text)> Parts() =>
        _partOf.Distinct().Select(part => (Where(i => _partOf[i] == part), _parts[part].Trim()));

    /// <summary>Whether some words make up a whole part.</summary>
    public bool FillAPart(int words)
    {
        for (int start = 0, end = 1; start < Words.Length; start = end++)
        {
            while (end < Words.Length && _partOf[end] == _partOf[start])
            {
                end++;
            }

            if ((((1 << end) - (1 << start)) & ~words) == 0)
            {
                return true;
            }
        }

        return false;
    }

    private int Where(Func<int, bool> isChosen) => Enumerable.Range(0, Words.Length).Where(isChosen).Sum(i => 1 << i);

    [GeneratedRegex(@"[,;&@|\\()]|(?<!\d)/|/(?!\d)|\s[-–+]\s")]
    private static partial Regex PartBreak();

    [GeneratedRegex(@"\b([a-z]{1,2}\d[a-z\d]?)(\d[a-z]{2})\b", RegexOptions.IgnoreCase)]
    private static partial Regex CompactPostcode();

    [GeneratedRegex(@"(?<=\b\d{5})-\d{4}\b")]
    private static partial Regex ZipExtension();

    [GeneratedRegex(
        @"(,\s*(u\.?k\.?|united kingdom|gb|england|(south |north )?wales|cymru|scotland|(northern )?ireland|u\.?s\.?a?\.?"
        + @"|united states|canada|australia|france|portugal|bra[sz]il|ital(y|ia)|spain|españa|germany|deutschland)\s*)+$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Country();

    [GeneratedRegex(
        """
        (?<!\w)(
          # A storey, perhaps with "flat" after it: Ground floor flat, 2nd floor, 3e étage
          (ground|first|second|third|fourth|fifth|top|lower|upper|\d+(st|nd|rd|th|e|er|ème|º|°))\s+(floor|[eé]tage|andar|piso)
            (\s+flat(?!\s*\w{1,3}\s*,|\s*\d+\w?\s+\d))?
          | (basement|garden|top|upstairs|downstairs|rear|front)\s+flat
          | \d+\.?[º°]\s*(esq|esquerdo|dto|dir|direito|frente|izq|dcha)\.?
          # A numbered part of a building: Flat 2, Apt. 4B, Flat 2/1, Block C
          | (flat|apartment|apt|apto|appt|appartement|apartamento|unit|room|rm|suite|ste|floor|level|block|bloco|building|bldg
              |b[aâ]t|b[aâ]timent|[eé]tage|wohnung|whg|piso|andar|interno|scala|studio|plot|pitch|ward)
            (\.?\s*(no\.?\s*|\#\s*)?\d+[a-z]?([/.]\d+)? | \.?\s+[a-z]\d*)
          | \#\s*\d+[a-z]?(?=\s*(,|$))
          # A way in, after its building's name or by itself: Royal Gwent A&E, side entrance
          | (a\s*&\s*e|accident\s+(and|&)\s+emergency|emergency\s+department|(main|front|rear|back|side)\s+(entrance|door))
            (?=\s*(,|$))
          | ^\s*(outside(\s+of)?|o/s|opposite|opp\.?|near|nr\.?|behind|(at\s+the\s+)?rear\s+of|r/o|next\s+to|adjacent\s+to
              |in\s+front\s+of|(flat\s+)?above)(?=\s)
        )(?!\w)
        """,
        RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Within();
}
