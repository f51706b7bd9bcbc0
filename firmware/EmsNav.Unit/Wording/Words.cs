using System;
using EmsNav.Unit.Crew;
using EmsNav.Unit.Hardware;
using EmsNav.Unit.Navigation;
using EmsNav.Unit.Settings;
using EmsNav.Unit.Storage;

namespace EmsNav.Unit.Wording;

/// <summary>The lines of <see cref="Word"/> in one unit's language. What the card does not translate stays English.</summary>
internal sealed class Words
{
    public const string FormatVersion = "1";
    public const int MaxFileBytes = 40_960;

    /// <summary>A longer line is not taken, so buffers need room for no more.</summary>
    public const int MaxLength = 60;

    /// <summary>Each line's characters, for drawing.</summary>
    public readonly char[][] Letters = new char[Word.Count][];

    private readonly string[] _texts = new string[Word.Count];

    public Words()
    {
        for (int word = 0; word < _texts.Length; word++)
        {
            Set(word, Word.English[word]);
        }
    }

    /// <summary>The same object each time, so the screen need not lay it out again.</summary>
    public string this[int word] => _texts[word];

    public string? LabelOf(CrewAction action) => action == CrewAction.None ? null : _texts[Word.Buttons + (int)action - 1];

    public string? Of(Trouble trouble) => trouble == Trouble.None ? null : _texts[Word.Troubles + (int)trouble - 1];

    /// <summary>A new string: the line with a value in place of its placeholder.</summary>
    public string Fill(int word, string value)
    {
        string text = _texts[word];
        int start = text.IndexOf('{'), end = text.IndexOf('}');
        return start < 0 || end < start ? text : text.Substring(0, start) + value + text.Substring(end + 1);
    }

    /// <summary>Takes the translations on the card, if it has any. Returns false if the card failed.</summary>
    public bool Load(ICard card)
    {
        try
        {
            byte[] bytes = new byte[MaxFileBytes];
            int count = card.Read(CardFiles.Words, 0, bytes, bytes.Length);
            char[] text = new char[count];
            int length = TextFile.Decode(bytes, count, text);
            if (length > 0)
            {
                Translate(new string(text, 0, length).Split('\n'));
            }

            return true;
        }
        catch (Exception)
        {
            return false;
        }
    }

    private void Translate(string[] lines)
    {
        string[] keys = Word.Keys;
        int word = 0, count = _texts.Length;
        foreach (string line in lines)
        {
            int at = line.IndexOf('=');
            if (at <= 0)
            {
                continue;
            }

            string key = line.Substring(0, at).Trim(), text = line.Substring(at + 1).Trim();
            bool isVersion = key == "version";
            if (isVersion && text != FormatVersion)
            {
                return;
            }

            // The lines are written in the table's order, so each search starts after the last line found.
            int left = isVersion ? 0 : count;
            for (; left > 0 && keys[word] != key; left--)
            {
                word = (word + 1) % count;
            }

            if (left > 0 && text.Length is > 0 and <= MaxLength)
            {
                Set(word, text);
                word = (word + 1) % count;
            }
        }
    }

    private void Set(int word, string text)
    {
        _texts[word] = text;
        Letters[word] = text.ToCharArray();
    }
}
