using System.Text;
using System.Text.RegularExpressions;
using EmsNav.Files.Input;
using EmsNav.Unit.Speech;
using EmsNav.Unit.Wording;

namespace EmsNav.Peripherals.Languages;

/// <summary>All the unit's words in one language, from a file of <c>key = text</c> lines. docs/voice.md describes it.</summary>
public sealed partial class Language
{
    private const string EnglishTag = "en";
    private const string ResourceFolder = "languages/";
    private const int MaxFileBytes = 256 << 10;
    private const int MaxSpokenLength = 200;

    /// <summary>Every key with its English: the shown lines in the unit's order, and then the spoken ones.</summary>
    private static readonly OrderedDictionary<string, string> EnglishLines = new(
        Word.Keys.Zip(Word.English, KeyValuePair.Create).Take(Word.Count)
            .Concat(Script.Lines.Select(line => KeyValuePair.Create(line.Key, line.English))));

    private readonly Dictionary<string, string> _lines = [];
    private readonly List<string> _warnings = [];

    private Language()
    {
    }

    public static Language English { get; } = new();

    /// <summary>The tags of the languages that come with the tool.</summary>
    public static string[] BuiltIn =>
    [
        EnglishTag,
        .. typeof(Language).Assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith(ResourceFolder, StringComparison.Ordinal))
            .Select(name => Path.GetFileNameWithoutExtension(name)).Order(StringComparer.Ordinal),
    ];

    /// <summary>Every line's key, the shown ones first.</summary>
    public static IEnumerable<string> Keys => EnglishLines.Keys;

    /// <summary>Such as de or en-GB. It chooses the speech engine's voice.</summary>
    public string Tag { get; private set; } = EnglishTag;

    /// <summary>Something that whoever uses the file should know, such as that nobody has checked it.</summary>
    public string? Note { get; private set; }

    /// <summary>What the file leaves in English, and why.</summary>
    public IReadOnlyList<string> Warnings => _warnings;

    /// <summary>The lines that the screen shows.</summary>
    public IEnumerable<(string Key, string Text)> Shown => Keys.Take(Word.Count).Select(key => (key, this[key]));

    /// <summary>The clips that have something to say.</summary>
    public IEnumerable<ClipText> Clips =>
        Script.Lines.SelectMany(line => line.ClipsOf(this[line.Key])).Where(clip => clip.Text.Any(char.IsLetterOrDigit));

    /// <summary>The parts of a turn's phrase, as this language orders them.</summary>
    internal IEnumerable<PhrasePart> Order =>
        Placeholder().Matches(this[Script.OrderKey]).Select(part => Enum.Parse<PhrasePart>(part.Value[1..^1], ignoreCase: true));

    public string this[string key] => _lines.GetValueOrDefault(key) ?? EnglishLines[key];

    /// <summary>A built-in language by its tag, or else a language file.</summary>
    /// <exception cref="InputException">It is neither.</exception>
    public static Language Open(string tagOrPath)
    {
        if (tagOrPath == EnglishTag)
        {
            return English;
        }

        if (typeof(Language).Assembly.GetManifestResourceStream($"{ResourceFolder}{tagOrPath}.txt") is Stream resource)
        {
            using var reader = new StreamReader(resource);
            return Parse(tagOrPath, reader.ReadToEnd());
        }

        return TagForm().IsMatch(tagOrPath) && !Path.Exists(tagOrPath)
            ? throw new InputException($"'{tagOrPath}' is neither a file nor a built-in language: {string.Join(", ", BuiltIn)}. "
                + "'emsnav words' writes a file to translate.")
            : Parse(tagOrPath, InputFile.ReadText(tagOrPath, MaxFileBytes));
    }

    /// <summary>The whole file, for a translator. A translated line has its English above it.</summary>
    public string ToText()
    {
        var text = new StringBuilder();
        text.Append("# The words of an EmsNav unit. Translate what follows each =, and move anything in {braces} as you need.\n")
            .Append("# Lines that start with \"say.\" are spoken. 'emsnav card' warns if a shown line is too long.\n")
            .Append("version = " + Words.FormatVersion + "\nlanguage = ").Append(Tag).Append('\n')
            .Append(Note == null ? "" : $"note = {Note}\n");
        string? lastGroup = null;
        foreach ((string key, string english) in EnglishLines)
        {
            string group = key.Split('.')[0];
            text.Append(group == lastGroup ? "" : "\n").Append(this[key] == english ? "" : $"# {english}\n")
                .Append(key).Append(" = ").Append(this[key]).Append('\n');
            lastGroup = group;
        }

        return text.ToString();
    }

    /// <summary>
    /// The card's file: only the shown lines that differ from English, in the order and encoding that the unit reads fastest.
    /// Empty if there are none.
    /// </summary>
    public byte[] ToCardFile()
    {
        string lines = string.Concat(
            Shown.Where(line => line.Text != EnglishLines[line.Key]).Select(line => $"{line.Key}={line.Text}\n"));
        return lines == "" ? [] : Encoding.Unicode.GetBytes($"\uFEFF# {Tag}\nversion={Words.FormatVersion}\n{lines}");
    }

    private static Language Parse(string name, string text)
    {
        var language = new Language();
        Dictionary<string, (int Number, string Text)> lines = [];
        foreach ((int i, string line) in text.ReplaceLineEndings("\n").Split('\n', StringSplitOptions.TrimEntries).Index())
        {
            if (line is "" or ['#', ..])
            {
                continue;
            }

            string[] halves = line.Split('=', 2, StringSplitOptions.TrimEntries);
            if (halves.Length < 2 || !lines.TryAdd(halves[0].ToLowerInvariant(), (i + 1, halves[1])))
            {
                string problem = halves.Length < 2 ? "expected key = text" : $"{Excerpt.Of(halves[0])} is given twice";
                throw new InputException($"{name} line {i + 1}: {problem}.");
            }
        }

        language.TakeHeading(name, lines);
        foreach ((string key, (int number, string given)) in lines.Where(line => line.Value.Text != ""))
        {
            string line = Excerpt.Of(given, int.MaxValue);
            if (ProblemOf(key, line) is string problem)
            {
                language._warnings.Add($"{name} line {number}: {Excerpt.Of(key)} {problem}.");
            }
            else
            {
                language._lines[key] = line;
            }
        }

        string[] missing = [.. EnglishLines.Keys.Where(key => lines.GetValueOrDefault(key).Text is null or "")];
        if (missing.Length > 0 && language.Tag.Split('-')[0] != EnglishTag)
        {
            string keys = Excerpt.Of(string.Join(", ", missing), 200);
            language._warnings.Add($"{name} leaves {missing.Length} of its lines in English: {keys}");
        }

        return language;
    }

    private static string? ProblemOf(string key, string text)
    {
        if (!EnglishLines.TryGetValue(key, out string? english))
        {
            return "is no line of this release, and is ignored";
        }

        string needed = PlaceholdersOf(english);
        int maxLength = key.StartsWith("say.", StringComparison.Ordinal) ? MaxSpokenLength : Words.MaxLength;
        return PlaceholdersOf(text) != needed ? $"stays English, since it must have {(needed == "" ? "no braces" : needed)}"
            : text.Length > maxLength ? $"stays English, since it has over {maxLength} characters"
            : null;
    }

    /// <summary>The placeholders in alphabetical order, with any stray braces.</summary>
    private static string PlaceholdersOf(string text) =>
        string.Join(' ', Placeholder().Matches(text).Select(match => match.Value).Order(StringComparer.Ordinal));

    [GeneratedRegex(@"\{[a-z]+\}|[{}]")]
    private static partial Regex Placeholder();

    [GeneratedRegex(@"^[A-Za-z]{2,3}(-[A-Za-z0-9]{1,8}){0,3}\z")]
    private static partial Regex TagForm();

    private void TakeHeading(string name, Dictionary<string, (int Number, string Text)> lines)
    {
        if (!lines.Remove("version", out (int _, string Text) version) || version.Text != Words.FormatVersion)
        {
            throw new InputException(version.Text == null
                ? $"{name} is not a language file: it has no line \"version = {Words.FormatVersion}\"."
                : $"{name} is version {Excerpt.Of(version.Text)}, and this release reads version {Words.FormatVersion}.");
        }

        Tag = lines.Remove("language", out (int _, string Text) tag) && TagForm().IsMatch(tag.Text)
            ? tag.Text
            : throw new InputException($"{name} must name its language, in a line such as \"language = de\".");
        Note = lines.Remove("note", out (int _, string Text) note) && note.Text != "" ? Excerpt.Of(note.Text, 200) : null;
    }
}
