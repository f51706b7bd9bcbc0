using System.Buffers;
using EmsNav.Roads.Addresses;

namespace EmsNav.Fleet.Search;

/// <summary>Finds the entries that have a query's words. Threads may share it.</summary>
internal sealed class WordIndex
{
    // How ill a typed word fits: it is only the start of a word, it is outside the entry's title, or it has a slip in it.
    public const int DetailFault = 2;
    private const int StartFault = 1;
    private const int SlipFault = 3;

    // Each of an entry's words has a slot. Those of its name and its street have one each, so it is known if all were typed.
    private const int SlotBits = 5;
    private const int WordsInPart = 12;
    private const int FirstStreetSlot = WordsInPart;
    private const int NumberSlot = 2 * WordsInPart;
    private const int TownSlot = NumberSlot + 1;
    private const int OtherSlot = NumberSlot + 2;
    private const uint NameSlots = (1 << WordsInPart) - 1;

    /// <summary>For each entry, the slots of the words that matter in its name, number and street.</summary>
    private readonly uint[] _neededSlots;

    /// <summary>Every word, sorted, so that those with one start are a run.</summary>
    private readonly string[] _words;

    /// <summary>For each word, where it is used: an entry's place, shifted, and the slot.</summary>
    private readonly int[][] _uses;

    public WordIndex(Address[] entries)
    {
        _neededSlots = new uint[entries.Length];
        Dictionary<string, List<int>> uses = [];
        Dictionary<string, (List<int> Uses, int At, bool Matters)[]> wordsOfText = [];
        List<int> UsesOf(string word) => uses.GetValueOrDefault(word) ?? (uses[word] = []);
        (List<int>, int, bool)[] Split(string text)
        {
            string[] words = SearchWords.Of(text);
            return [.. words.SelectMany((word, at) => Abbreviations.OfMapped(word, isLast: at == words.Length - 1).Append(word)
                .Select(form => (UsesOf(form), Math.Min(at, WordsInPart - 1), Matters(word, words.Length))))];
        }

        void Add(int entry, string text, int firstSlot)
        {
            (List<int>, int, bool)[] words = wordsOfText.GetValueOrDefault(text) ?? (wordsOfText[text] = Split(text));
            foreach ((List<int> list, int at, bool matters) in words)
            {
                int slot = firstSlot + (firstSlot < NumberSlot ? at : 0);
                list.Add((entry << SlotBits) | slot);
                _neededSlots[entry] |= matters && slot <= NumberSlot ? 1u << slot : 0;
            }
        }

        foreach ((int i, Address entry) in entries.Index())
        {
            Add(i, entry.Name, 0);
            Add(i, entry.Number, NumberSlot);
            Add(i, entry.Street, FirstStreetSlot);
            Add(i, entry.Town, TownSlot);
            Add(i, entry.Postcode, OtherSlot);

            // A postcode, and a road's number such as "A 8", may be typed with no space.
            Add(i, entry.Kind is MapEntries.Street or MapEntries.Postcode ? Compact(entry.Name) : entry.Kind, OtherSlot);
            Add(i, Compact(entry.Postcode), OtherSlot);
        }

        _words = [.. uses.Keys.Order(StringComparer.Ordinal)];
        _uses = [.. _words.Select(word => uses[word].ToArray())];
    }

    public delegate void Visitor(int entry, in WordHits hits);

    /// <summary>Visits each entry that has any of the words.</summary>
    public void Find(SearchQuery query, Visitor visit)
    {
        WordHits[] hits = ArrayPool<WordHits>.Shared.Rent(_neededSlots.Length);
        Array.Clear(hits, 0, _neededSlots.Length);
        foreach ((int at, string typed) in query.Words.Index())
        {
            bool isDigits = typed.All(char.IsDigit);
            foreach ((int word, int fault) in Readings(typed))
            {
                // A number stands for another only on a door: 12 for 12a, and with a warning 12a for 12.
                bool isOnlyForDoors = fault > 0 && (isDigits || (fault == SlipFault && char.IsDigit(typed[0])));
                Mark(hits, at, _uses[word], fault, isOnlyForDoors);
            }
        }

        for (int entry = 0; entry < _neededSlots.Length; entry++)
        {
            ref WordHits found = ref hits[entry];
            if (found.Slots != 0)
            {
                uint needed = _neededSlots[entry], missing = needed & ~found.Slots;
                found.HasWholeName = (needed & NameSlots) != 0 && (missing & NameSlots) == 0;
                found.HasWholeHouse = found.Number != 0 && found.Street != 0 && (missing & ~NameSlots) == 0;
                visit(entry, found);
            }
        }

        ArrayPool<WordHits>.Shared.Return(hits);
    }

    /// <summary>People say Pratt Street for East Pratt Street, though not Street for East Street.</summary>
    private static bool Matters(string word, int wordsInText) =>
        !SearchQuery.IsFiller(word) && !(wordsInText > 2 && word is "north" or "south" or "east" or "west");

    private static string Compact(string text) =>
        text.Any(char.IsDigit) && text.AsSpan().ContainsAny(' ', '-') ? text.Replace(" ", "").Replace("-", "") : "";

    private void Mark(WordHits[] hits, int typedAt, int[] uses, int fault, bool isOnlyForDoors)
    {
        foreach (int use in uses)
        {
            (int entry, int slot) = (use >> SlotBits, use & ((1 << SlotBits) - 1));
            AddressPart part = slot switch
            {
                < FirstStreetSlot => AddressPart.Name,
                < NumberSlot => AddressPart.Street,
                NumberSlot => AddressPart.Number,
                TownSlot => AddressPart.Town,
                _ => AddressPart.Other,
            };
            if (!isOnlyForDoors || part == AddressPart.Number)
            {
                bool hasName = (_neededSlots[entry] & NameSlots) != 0;
                bool isDetail = part >= AddressPart.Town || (part == AddressPart.Street && hasName);
                hits[entry].Add(typedAt, part, fault + (isDetail ? DetailFault : 0), fault == SlipFault);
                hits[entry].Slots |= 1u << slot;
            }
        }
    }

    /// <summary>
    /// The words that a typed one may mean: itself and what it is short for, those that it starts, or else those a slip away.
    /// </summary>
    private List<(int Word, int Fault)> Readings(string typed)
    {
        List<(int, int)> readings = [];
        void AddIfKnown(string word, int fault)
        {
            if (Array.BinarySearch(_words, word, StringComparer.Ordinal) is >= 0 and int found)
            {
                readings.Add((found, fault));
            }
        }

        Array.ForEach(Abbreviations.OfTyped(typed), meaning => AddIfKnown(meaning, 0));
        int first = Array.BinarySearch(_words, typed, StringComparer.Ordinal);
        for (int i = first < 0 ? ~first : first; i < _words.Length && _words[i].StartsWith(typed, StringComparison.Ordinal); i++)
        {
            // 12 may be 12a, but a crew must never be sent to 120 for it, nor to the M48 for the M4.
            if (i == first || !char.IsDigit(typed[^1]) || !char.IsDigit(_words[i][typed.Length]))
            {
                readings.Add((i, i == first ? 0 : StartFault));
            }
        }

        if (typed is [_, .., >= 'a' and <= 'z'] && typed[..^1].All(char.IsDigit))
        {
            AddIfKnown(typed[..^1], SlipFault);
        }
        else if (readings is [] && typed.Length >= 4 && !typed.Any(char.IsDigit))
        {
            readings.AddRange(_words.Index().Where(word => SearchWords.AreOneSlipApart(typed, word.Item))
                .Select(word => (word.Index, SlipFault)));
        }

        return readings;
    }
}
