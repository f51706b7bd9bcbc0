using System.Text.RegularExpressions;

namespace EmsNav.Tests.Shifts.World;

/// <summary>
/// Makes up addresses and notes from marked words, such as "knife17n3", which is word 3 and belongs to call J17.
/// No two are alike, so one on a screen, a card or the wire says which note it came from.
/// </summary>
internal sealed partial class Wording(Random random)
{
    private const int MaxNotesCharacters = 1000;
    private const string Stop = ". ";

    private static readonly string[] Stems = ["knife", "blood", "chest", "child", "stair", "smoke", "faint", "porch"];

    /// <summary>Letters of two bytes and more, so that a count of bytes cannot pass for a count of characters.</summary>
    private static readonly string[] Asides = ["café", "боль", "πόνος", "–"];

    private int _count;

    public static string[] WordsIn(string text) => [.. MarkedWord().Matches(text).Select(match => match.Value)];

    /// <summary>The reference of the call that a marked word was written for.</summary>
    public static string ReferenceOf(string word) => "J" + MarkedWord().Match(word).Groups["call"].Value;

    /// <summary>The marked words of messages, such as "memo4x2", which is word 2 of message 4.</summary>
    public static string[] MemoWordsIn(string text) => [.. MemoWord().Matches(text).Select(match => match.Value)];

    /// <summary>Mostly a few words, and now and then several pages.</summary>
    public string Memo(int number) =>
        string.Join(' ', Enumerable.Range(0, random.Next(1, random.Chance(0.2) ? 40 : 5)).Select(word => $"memo{number}x{word}"));

    public string Address(string reference) => $"{random.Next(1, 99)} {Word(reference)} Road";

    /// <summary>Mostly a line or two, and now and then as much as the server takes.</summary>
    public string Notes(string reference)
    {
        int characters = random.Chance(0.2) ? random.Next(200, MaxNotesCharacters + 100) : random.Next(100);
        string notes = Sentence(reference);
        while (notes.Length < characters && notes + Stop + Sentence(reference) is { Length: <= MaxNotesCharacters } longer)
        {
            notes = longer;
        }

        return notes;
    }

    /// <summary>The notes with a new sentence anywhere in them, which may take the place of others.</summary>
    public string Edited(string reference, string notes)
    {
        List<string> sentences = [.. notes.Split(Stop)];
        string added = Sentence(reference);
        bool replaces = random.Chance(0.25);
        while (replaces || string.Join(Stop, [.. sentences, added]).Length > MaxNotesCharacters)
        {
            sentences.RemoveAt(random.Next(sentences.Count));
            replaces = false;
        }

        sentences.Insert(random.Chance(0.5) ? sentences.Count : random.Next(sentences.Count + 1), added);
        return string.Join(Stop, sentences);
    }

    [GeneratedRegex(@"[a-z]{5}(?<call>[0-9]+)n[0-9]+")]
    private static partial Regex MarkedWord();

    [GeneratedRegex("memo[0-9]+x[0-9]+")]
    private static partial Regex MemoWord();

    private string Word(string reference) => $"{random.Pick(Stems)}{reference[1..]}n{++_count}";

    private string Sentence(string reference) => string.Join(' ', Enumerable.Range(0, random.Next(1, 5))
        .Select(_ => random.Chance(0.1) ? $"{Word(reference)} {random.Pick(Asides)}" : Word(reference)));
}
