using System.Numerics;
using System.Text.RegularExpressions;
using EmsNav.Files.Geometry;
using EmsNav.Roads.Addresses;
using static EmsNav.Fleet.Search.SearchQuery;

namespace EmsNav.Fleet.Search;

/// <summary>
/// Weighs entries against one query. Each word that an entry lacks must be accounted for: as an area that it lies in, a postcode,
/// or a house number. Any other word is let by only if all of the entry's title was typed.
/// </summary>
internal sealed partial class AddressJudge
{
    // What a word that the entry lacks costs.
    private const double FillerCost = 0.5;
    private const double AsideCost = 3;
    private const double ElsewhereCost = 6;
    private const double StrayCost = 10;
    private const double OtherStreetCost = 30;

    /// <summary>A state or a province is written as so many letters.</summary>
    private const int StateLetters = 2;

    private readonly SearchQuery _query;
    private readonly NamedArea[] _areas;
    private readonly int _areaWords;
    private readonly int _streetWords;

    /// <summary>The words that are shaped like a postcode, and those of them whose district the map lacks.</summary>
    private readonly int _postcodeWords;
    private readonly int _foreignWords;

    /// <summary>The second halves of postcodes such as 4760-505, which are no house's number.</summary>
    private readonly int _postcodeEnds;

    /// <summary>The name of a street on the map that was typed beside a house number, if one was.</summary>
    private readonly int _numberedStreet;

    public AddressJudge(SearchQuery query, Localities localities)
    {
        (_query, _areas) = (query, localities.In(query));
        _areaWords = _areas.Aggregate(0, (words, area) => words | area.Words);
        _streetWords = _areas.Where(area => area.Kind == LocalityKind.Street).Aggregate(0, (words, area) => words | area.Words);
        for (int i = 1; i < query.Words.Length; i++)
        {
            bool isPair = TwoPartPostcode().IsMatch($"{query.Words[i - 1]} {query.Words[i]}");
            int district = isPair ? 1 << (i - 1) : OnePartPostcode().IsMatch(query.Words[i]) ? 1 << i : 0;
            _postcodeWords |= district == 0 ? 0 : district | (1 << i);
            _postcodeEnds |= isPair && !Has(query.PartStarts, i) ? 1 << i : 0;
            _foreignWords |= localities.HasManyPostcodes ? district & ~_areaWords : 0;
        }

        int houseNumbers = query.Numbers & ~_postcodeWords & ~_areaWords;
        int besideNumbers = query.LeadingInto(houseNumbers) | ((houseNumbers << 1) & ~query.PartStarts);
        _numberedStreet = Array.Find(_areas, area => area.Kind == LocalityKind.Street && (area.Words & besideNumbers) != 0)
            ?.Words ?? 0;
    }

    /// <summary>Null if the entry is no answer at all.</summary>
    public AddressFit? FitOf(Address entry, in WordHits hits)
    {
        bool isArea = entry.Kind == MapEntries.Postcode || entry.IsSettlement;
        bool isPlace = entry.Name != "" && entry.Kind != MapEntries.Street && !isArea;
        int number = hits.Number & ~_postcodeEnds, title = hits.Name | number | hits.Street;

        // In "12 Newport Road", Newport is part of a street's name, and not the town of 12 Chepstow Road.
        int inStreetName = _query.LeadingInto((isPlace ? hits.Street & ~hits.Name : hits.Name | hits.Street) & ~_query.Numbers);
        int town = hits.Town & ~inStreetName, matched = title | town | hits.Other;
        int left = _query.All & ~matched;

        // The words that pick it out from its neighbours. A number does not: there is a 12 in every street.
        int name = hits.Name & ~_query.Fillers & ~(isPlace ? _query.Numbers : 0);
        int telling = name | ((hits.Street | hits.Other) & ~_query.Fillers);
        bool isHouse = hits.HasWholeHouse && number != 0, isWhole = isHouse || hits.HasWholeName;
        bool isAnchored = isWhole && IsPhrase(title);
        bool isOnlyNumberAndTown = telling == 0 && number != 0 && town != 0;
        bool hasUnknownWords = (left & ~(_areaWords | _query.Numbers | _query.Fillers)) != 0;
        if (isOnlyNumberAndTown || (left != 0 && !isAnchored && (telling == 0 || isArea || hasUnknownWords)))
        {
            return null;
        }

        var tally = new Tally { Left = left, IsExact = (hits.Slipped & matched) == 0, Confirming = (town | hits.Other) & ~title };
        for (int word = 0; word < _query.Words.Length; word++)
        {
            tally.Cost += Has(matched, word) ? hits.FaultOf(word) : Has(_query.Fillers, word) ? FillerCost : 0;
        }

        foreach (NamedArea area in _areas)
        {
            int naming = area.Kind != LocalityKind.Street ? telling : isPlace ? name & ~_streetWords : 0;
            if ((area.Words & tally.Left) != 0 && (naming & ~area.Words) != 0 && !Has(inStreetName, LastOf(area.Words)))
            {
                CountArea(ref tally, area, entry);
            }
        }

        tally.Left &= ~_query.Fillers;
        CountPostcode(ref tally, entry, title);
        bool isOtherHouse = entry.Name == "" && number == 0 && (tally.Left & _query.Numbers) != 0;
        bool isOnlyByDetail = (title & ~_query.Fillers) == 0 && !tally.IsExact && left != 0;
        if (isOtherHouse || isOnlyByDetail || (!isAnchored && (tally.Left & ~_query.Numbers) != 0))
        {
            return null;
        }

        // "69 Farringdon Road, Hatton Garden" is not 69 Hatton Garden, however near to Farringdon that is.
        bool isInOtherStreet = ((title & _query.Numbers) != 0 || entry.Kind == MapEntries.Street)
            && (_numberedStreet & ~title & ~_query.Fillers) != 0;
        tally.Cost += isInOtherStreet ? OtherStreetCost : 0;
        tally.IsExact &= !isInOtherStreet;
        CountStrays(ref tally, title, isHouse, entry.Kind == MapEntries.Street);
        return new AddressFit(entry, tally.Cost, tally.IsExact, title, tally.Left, isWhole, tally.PostcodeCentre);
    }

    private static int FirstOf(int words) => BitOperations.TrailingZeroCount(words);

    private static int LastOf(int words) => BitOperations.Log2((uint)words);

    private static bool HasOwnPostcode(Address entry) => entry.Postcode != "" && entry.Kind != MapEntries.Street;

    private static void CountArea(ref Tally tally, NamedArea area, Address entry)
    {
        bool isPostcode = area.Kind == LocalityKind.Postcode;
        double share = area.ShareAt(entry.Position);
        if (share > 1 && area.Kind == LocalityKind.Street)
        {
            return;
        }

        bool isWithin = share <= 1 && !(isPostcode && HasOwnPostcode(entry));
        tally.Cost += (WordIndex.DetailFault * BitOperations.PopCount((uint)(area.Words & tally.Left)))
            + (isWithin ? share : ElsewhereCost);
        tally.IsExact &= isWithin;
        tally.Confirming |= isWithin ? area.Words : 0;
        tally.PostcodeCentre ??= isWithin && isPostcode ? area.Circles[0].Centre : null;
        tally.Left &= ~area.Words;
    }

    /// <summary>Whether a title was typed as one, and is not just words that lie about in other parts of an address.</summary>
    private bool IsPhrase(int title)
    {
        int words = title & ~_query.Fillers, joined = title | _query.Fillers;
        return (BitOperations.PopCount((uint)words) > 1 && (_query.LeadingInto(joined) & joined) != 0)
            || (BitOperations.PopCount((uint)(words & ~_query.Numbers)) <= 1 && _query.FillAPart(title));
    }

    /// <summary>A postcode that the map lacks counts against an entry that has another, or if its district is unknown.</summary>
    private void CountPostcode(ref Tally tally, Address entry, int title)
    {
        int words = tally.Left & _postcodeWords & (title == 0 ? 0 : -1 << FirstOf(title));
        tally.Cost += AsideCost * BitOperations.PopCount((uint)words);
        tally.IsExact &= words == 0 || (!HasOwnPostcode(entry) && (words & _foreignWords) == 0);
        tally.Left &= ~words;
    }

    /// <summary>
    /// Two kinds of unknown word leave a match exact: a building's name ahead of its number and street, and a district or county
    /// after a house or a street whose town or postcode is borne out.
    /// </summary>
    private void CountStrays(ref Tally tally, int title, bool isHouse, bool isStreet)
    {
        bool isPastTitle = false;
        for (int word = 0; word < _query.Words.Length; word++)
        {
            isPastTitle |= word > FirstOf(title) && Has(_query.PartStarts | tally.Confirming, word) && !Has(title, word);
            if (Has(tally.Left, word))
            {
                bool isRegion = isPastTitle && (tally.Confirming != 0 || _query.Words[word].Length == StateLetters);
                bool isAside = !Has(_query.Numbers, word)
                    && (word < FirstOf(title) ? isHouse : isRegion && (isHouse || isStreet));

                // Of two numbers, as in "2/12 High Street", the one nearer the street is the likelier to be the house's.
                tally.Cost += isAside ? AsideCost : StrayCost + (word * 0.01);
                tally.IsExact &= isAside;
            }
        }
    }

    /// <summary>As in the United Kingdom, Canada, Portugal, Brazil and the United States.</summary>
    [GeneratedRegex(@"^([a-z]{1,2}\d[a-z\d]? \d[a-z]{2}|[a-z]\d[a-z] \d[a-z]\d|\d{4,5} \d{3,4})$")]
    private static partial Regex TwoPartPostcode();

    [GeneratedRegex(@"^\d{5,6}$")]
    private static partial Regex OnePartPostcode();

    /// <summary>The account so far of the words that an entry lacks.</summary>
    private struct Tally
    {
        public int Left;

        /// <summary>The words that bear out where it is.</summary>
        public int Confirming;
        public double Cost;
        public bool IsExact;
        public Point? PostcodeCentre;
    }
}
