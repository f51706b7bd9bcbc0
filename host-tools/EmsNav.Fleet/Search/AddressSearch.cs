using EmsNav.Files.Geometry;
using EmsNav.Roads.Addresses;
using EmsNav.Roads.Geometry;

namespace EmsNav.Fleet.Search;

/// <summary>Finds the entries that best answer some words. Threads may share it.</summary>
internal sealed class AddressSearch(Address[] entries, Localities localities)
{
    /// <summary>Bus stops, car parks and pumps take the name of what they serve, and may be some way from it.</summary>
    private const int ServingGroup = 2;

    private readonly WordIndex _index = new(entries);

    /// <summary>The best first, and of equals the nearest to a place. If the best is exact, all are.</summary>
    public AddressFit[] Find(SearchQuery query, Point near, int limit)
    {
        var judge = new AddressJudge(query, localities);
        List<AddressFit> exact = [], inexact = [];
        _index.Find(query, (int entry, in WordHits hits) =>
        {
            if (judge.FitOf(entries[entry], hits) is AddressFit fit)
            {
                (fit.IsExact ? exact : inexact).Add(fit);
            }
        });

        // A street that is exact only by passing over words must not hide a house that has them with one slip.
        bool isInexactBetter = exact is [] || (inexact is not [] && inexact.Min(fit => fit.Cost) < exact.Min(fit => fit.Cost));
        return [.. (isInexactBetter ? inexact.Concat(exact) : exact)
            .OrderBy(fit => (fit.Cost, RankOf(fit), LengthOf(fit.Entry)))
            .ThenBy(fit => Sphere.Metres(near, fit.Entry.Position)).Take(limit)];
    }

    /// <summary>A street comes before what is named after it, and what was named in full before what was only begun.</summary>
    private static (int Group, int Rank) RankOf(AddressFit fit) => fit.Entry switch
    {
        { Kind: "bus_stop" or "parking" or "parking_entrance" or "fuel" } => (ServingGroup, 0),
        { Kind: MapEntries.Street or MapEntries.Postcode } => (fit.IsWhole ? 0 : 1, 0),
        { IsSettlement: true } => (fit.IsWhole ? 0 : 1, 1),
        { Name: not "" } => (fit.IsWhole ? 0 : 1, 2),
        _ => (fit.IsWhole ? 0 : 1, 3),
    };

    private static int LengthOf(Address entry) =>
        entry.Name == "" ? entry.Number.Length + entry.Street.Length : entry.Name.Length;
}
