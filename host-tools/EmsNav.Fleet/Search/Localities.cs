using EmsNav.Files.Geometry;
using EmsNav.Fleet.Maps;
using EmsNav.Roads.Addresses;
using EmsNav.Roads.Geometry;

namespace EmsNav.Fleet.Search;

internal enum LocalityKind { Settlement, Postcode, Street }

/// <summary>A run of a query's words that names an area, which is known only as some circles.</summary>
internal sealed record NamedArea(int Words, LocalityKind Kind, IReadOnlyList<(Point Centre, double Metres)> Circles)
{
    /// <summary>How far out a place lies: 0 at a centre, and over 1 outside.</summary>
    public double ShareAt(Point place) => Circles.Min(circle => Sphere.Metres(circle.Centre, place) / circle.Metres);
}

/// <summary>
/// Knows where districts, towns, postcodes and streets lie, so that a caller may name one which an address is not tagged with.
/// </summary>
internal sealed class Localities
{
    private const int MaxNameWords = 5;

    /// <summary>A street is known by a point of it, which may be most of this from an end.</summary>
    private const double LeastMetres = 1200;
    private const double BesideStreetMetres = 250;

    /// <summary>With fewer, a postcode that the map lacks says nothing against a match.</summary>
    private const int ManyPostcodes = 50;

    private readonly Dictionary<(LocalityKind, string), List<(Point, double)>> _circles = [];
    private readonly ILookup<string, IGrouping<string, Stroke>> _streets;

    public Localities(Address[] addresses, ILookup<string, Stroke> streets)
    {
        _streets = streets.ToLookup(street => KeyOf(SearchWords.Of(street.Key)));
        foreach (Address place in addresses.Where(address => address.IsSettlement))
        {
            double metres = place.Kind switch { "city" => 25_000, "town" => 8000, "suburb" or "village" => 2500, _ => 1500 };
            Add(LocalityKind.Settlement, place.Name, place.Position, metres);
        }

        AddSpreads(LocalityKind.Settlement, addresses.ToLookup(address => address.Town, address => address.Position));
        ILookup<string, Point> postcodes = addresses.ToLookup(address => address.Postcode, address => address.Position);
        AddSpreads(LocalityKind.Postcode, postcodes);

        // The first half of a postcode such as NP19 8EA or 4760-176 names a district.
        AddSpreads(LocalityKind.Postcode, postcodes.Where(code => code.Key.AsSpan().ContainsAny(' ', '-'))
            .ToLookup(code => code.Key.Split(' ', '-')[0], code => code.First()));
        HasManyPostcodes = postcodes.Count >= ManyPostcodes;
    }

    public bool HasManyPostcodes { get; }

    /// <summary>The areas that a query may name, those of the most words first.</summary>
    public NamedArea[] In(SearchQuery query)
    {
        List<NamedArea> areas = [];
        for (int count = MaxNameWords; count > 0; count--)
        {
            for (int first = 0; first + count <= query.Words.Length; first++)
            {
                int words = ((1 << count) - 1) << first;
                if ((words & (words - 1) & query.PartStarts) == 0)
                {
                    areas.AddRange(Named(KeyOf(query.Words[first..(first + count)]), words));
                }
            }
        }

        return [.. areas];
    }

    /// <summary>The same however the name is spaced or shortened.</summary>
    private static string KeyOf(string[] words) =>
        string.Concat(words.Select((word, i) => Abbreviations.OfMapped(word, i == words.Length - 1).FirstOrDefault(word)));

    private IEnumerable<NamedArea> Named(string key, int words)
    {
        foreach (LocalityKind kind in (LocalityKind[])[LocalityKind.Settlement, LocalityKind.Postcode])
        {
            if (_circles.TryGetValue((kind, key), out List<(Point, double)>? circles))
            {
                yield return new NamedArea(words, kind, circles);
            }
        }

        if (_streets.Contains(key))
        {
            IEnumerable<Point> points = _streets[key].SelectMany(street => street).SelectMany(stroke => stroke.Points);
            yield return new NamedArea(words, LocalityKind.Street, [.. points.Select(point => (point, BesideStreetMetres))]);
        }
    }

    /// <summary>Each name's circle goes half as far again as nine in ten of the addresses that have it.</summary>
    private void AddSpreads(LocalityKind kind, ILookup<string, Point> placesByName)
    {
        foreach (IGrouping<string, Point> places in placesByName.Where(places => places.Key != ""))
        {
            Point middle = MapEntries.MiddleOf([.. places]);
            double most = places.Select(place => Sphere.Metres(middle, place)).Order().ElementAt(places.Count() * 9 / 10);
            Add(kind, places.Key, middle, Math.Max(LeastMetres, 1.5 * most));
        }
    }

    private void Add(LocalityKind kind, string name, Point centre, double metres)
    {
        (LocalityKind, string) key = (kind, KeyOf(SearchWords.Of(name)));
        _circles.TryAdd(key, []);
        _circles[key].Add((centre, metres));
    }
}
