using EmsNav.Files.Geometry;
using EmsNav.Fleet.Maps;
using EmsNav.Roads.Addresses;
using EmsNav.Roads.Geometry;

namespace EmsNav.Fleet.Search;

/// <summary>What can be searched for: the map's addresses and places, and its streets and postcodes in the same form.</summary>
internal sealed class MapEntries
{
    // The kinds of the entries that are made here.
    public const string Street = "street";
    public const string Postcode = "postcode";

    /// <summary>Pieces of a street that are further apart than this are taken for different streets of one name.</summary>
    private const double SameStreetMetres = 1500;
    private const double InSettlementMetres = 5000;

    private readonly Address[] _settlements;

    public MapEntries(Address[] addresses, Stroke[] strokes)
    {
        _settlements = [.. addresses.Where(address => address.IsSettlement)];
        StrokesNamed = strokes.Where(stroke => stroke.Name != "" || stroke.Ref != "")
            .ToLookup(stroke => stroke.Name == "" ? stroke.Ref : stroke.Name);
        Streets = [.. StrokesNamed.SelectMany(PiecesOf)];
        All = [.. addresses, .. Streets, .. PostcodesOf(addresses)];
    }

    public Address[] All { get; }

    /// <summary>A street's road number is kept in place of a postcode.</summary>
    public Address[] Streets { get; }

    /// <summary>By name, or by number if they have none.</summary>
    public ILookup<string, Stroke> StrokesNamed { get; }

    /// <summary>The member nearest the median, which one that is wrongly tagged cannot drag away.</summary>
    public static Point MiddleOf(Point[] places)
    {
        var median = new Point(
            places.Select(place => place.LatitudeE6).Order().ElementAt(places.Length / 2),
            places.Select(place => place.LongitudeE6).Order().ElementAt(places.Length / 2));
        return places.MinBy(place => Sphere.Metres(median, place));
    }

    /// <summary>The name of the nearest town, suburb or village; empty if there is none near.</summary>
    public string SettlementAt(Point point) => _settlements
        .Where(place => Math.Abs(place.Position.LatitudeE6 - point.LatitudeE6) * Sphere.MetresPerE6 < InSettlementMetres)
        .Select(place => (place.Name, Metres: Sphere.Metres(point, place.Position)))
        .Append((Name: "", Metres: InSettlementMetres))
        .MinBy(place => place.Metres).Name;

    public AddressMatch Describe(Address entry, bool isExact)
    {
        string house = AddressMatch.Join(" ", entry.Number, entry.Street);
        string town = entry.Town == "" && !entry.IsSettlement ? SettlementAt(entry.Position) : entry.Town;
        string detail = entry.Kind == Street
            ? AddressMatch.Join(", ", entry.Postcode, town)
            : AddressMatch.Join(", ", entry.Name == "" ? "" : house, town, entry.Postcode);
        string kind = entry.Kind == "" ? "address" : entry.Kind.Replace('_', ' ');
        return new AddressMatch(entry.Name == "" ? house : entry.Name, detail, kind, entry.Position, isExact);
    }

    private static IEnumerable<Address> PostcodesOf(Address[] addresses) => addresses.Where(address => address.Postcode != "")
        .GroupBy(address => address.Postcode, address => address.Position)
        .Select(code => new Address(code.Key, Postcode, "", "", "", "", MiddleOf([.. code])));

    private IEnumerable<Address> PiecesOf(IGrouping<string, Stroke> street)
    {
        List<Point> middles = [];
        foreach (Stroke stroke in street.OrderByDescending(stroke => stroke.Points.Length))
        {
            Point[] points = stroke.Points;
            Point middle = Sphere.Between(points[(points.Length / 2) - 1], points[points.Length / 2], 0.5);
            if (!middles.Exists(other => Sphere.Metres(other, middle) < SameStreetMetres))
            {
                middles.Add(middle);
                yield return new Address(
                    street.Key, Street, "", "", stroke.Name == "" ? "" : stroke.Ref, SettlementAt(middle), middle);
            }
        }
    }
}
