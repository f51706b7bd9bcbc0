namespace EmsNav.Fleet.Search;

/// <summary>The part of an entry that a word is in. <c>Other</c> is its kind, its postcode or its road number.</summary>
internal enum AddressPart { Name, Number, Street, Town, Other }

/// <summary>Which of a query's words one entry has, and where. The first six are sets of the query's words.</summary>
internal struct WordHits
{
    public ushort Name;
    public ushort Number;
    public ushort Street;
    public ushort Town;
    public ushort Other;

    /// <summary>Those that it has only with a slip of the fingers.</summary>
    public ushort Slipped;

    /// <summary>Whether every word of its name that matters was typed.</summary>
    public bool HasWholeName;

    /// <summary>Whether its number and every word of its street that matters were.</summary>
    public bool HasWholeHouse;

    /// <summary>A bit for each of the entry's own words that was typed.</summary>
    public uint Slots;

    /// <summary>Four bits for each of the query's words: how ill it fits.</summary>
    private ulong _faults;

    public readonly int Any => Name | Number | Street | Town | Other;

    public readonly int FaultOf(int word) => (int)(_faults >> (4 * word)) & 15;

    public void Add(int word, AddressPart part, int fault, bool isSlip)
    {
        ushort bit = (ushort)(1 << word);
        if ((Any & bit) == 0 || fault < FaultOf(word))
        {
            _faults = (_faults & ~(15UL << (4 * word))) | ((ulong)fault << (4 * word));
            Slipped = (ushort)(isSlip ? Slipped | bit : Slipped & ~bit);
        }

        _ = part switch
        {
            AddressPart.Name => Name |= bit,
            AddressPart.Number => Number |= bit,
            AddressPart.Street => Street |= bit,
            AddressPart.Town => Town |= bit,
            _ => Other |= bit,
        };
    }
}
