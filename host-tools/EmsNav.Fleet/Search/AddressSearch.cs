using EmsNav.Files.Geometry;
using EmsNav.Roads.Addresses;
using EmsNav.Roads.Geometry;

namespace EmsNav.Fleet.Search;

/// <summary>Finds the entries that best answer some words. Threads may share it.</summary>
internal sealed class AddressSearch(Address[] entries, Localities localities)
{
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
            .OrderBy(fit => (fit.Cost, RankOf(fit.Entry), LengthOf(fit.Entry)))
            .ThenBy(fit => Sphere.Metres(near, fit.Entry.Position)).Take(limit)];
    }

    /// <summary>A street comes before the things that are named after it.</summary>
    private static int RankOf(Address entry) => entry switch
    {
        { Kind: MapEntries.Street or MapEntries.Postcode } or { IsSettlement: true } => 0,

        // These take the name of what they serve, and may be some way from it.
        { Kind: "bus_stop" or "parking" or "parking_entrance" or "fuel" } => 3,
        { Name: "" } => 2,
        _ => 1,
    };

    private static int LengthOf(Address entry) =>
        entry.Name == "" ? entry.Number.Length + entry.Street.Length : entry.Name.Length;
}
