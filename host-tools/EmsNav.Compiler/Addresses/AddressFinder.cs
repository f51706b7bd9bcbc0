using System.Collections.Frozen;
using EmsNav.Compiler.Network;
using EmsNav.Compiler.Osm;
using EmsNav.Files.Geometry;
using EmsNav.Files.Input;
using EmsNav.Roads.Addresses;
using EmsNav.Roads.Geometry;

namespace EmsNav.Compiler.Addresses;

/// <summary>Finds the house numbers, postcodes and named places that a dispatcher may search for.</summary>
internal static class AddressFinder
{
    /// <summary>A building and its door often carry the same address.</summary>
    private const double RepeatMetres = 100;

    /// <summary>About 2 km: a street is listed once in each square of this side.</summary>
    private const int StreetSquareE6 = 20_000;

    /// <summary>The keys that say what a named place is, most telling first.</summary>
    private static readonly string[] KindKeys =
        ["place", "amenity", "healthcare", "shop", "tourism", "leisure", "office", "aeroway", "historic", "landuse", "building"];

    private static readonly FrozenSet<string> NamingKeys = FrozenSet.Create("name", "addr:housenumber", "addr:housename");

    private static readonly FrozenSet<string> UsedKeys =
        FrozenSet.Create([.. NamingKeys, .. KindKeys, "addr:street", "addr:place", "addr:postcode", "addr:suburb", "addr:city"]);

    /// <summary>Whether an object with this key may be an address.</summary>
    public static bool IsNaming(string key) => NamingKeys.Contains(key);

    /// <summary>Whether an address needs this tag. A city has a million houses, so their other tags are not kept.</summary>
    public static bool Uses(string key) => UsedKeys.Contains(key);

    /// <summary>Each address once, in an order that depends only on the addresses.</summary>
    /// <param name="map">The map.</param>
    /// <param name="hospitalEntrances">By the object that maps a hospital.</param>
    /// <param name="report">Is told how many there are.</param>
    /// <param name="premises">Every one that can have a door, repeats included.</param>
    public static Address[] Find(
        OsmMap map, Dictionary<(OsmType, long), Point> hospitalEntrances, NetworkReport report, out List<Premises> premises)
    {
        Dictionary<(OsmType, long), string> streets = AssociatedStreets(map);
        List<Address> found = [.. RenamedStreets(map)];
        List<Premises> withDoors = premises = [];
        void Add((OsmType, long) source, Tags tags, OsmType outlineType, long outlineId)
        {
            if (tags.All.Length > 0 && Read(tags, streets.GetValueOrDefault(source)) is Address address
                && map.NodesOf(outlineType, outlineId).ToArray() is [_, ..] outline)
            {
                found.Add(address with { Position = Box.Around(outline.Select(node => node.Position)).Middle });
                Point? entrance = hospitalEntrances.TryGetValue(source, out Point mapped) ? mapped : null;
                if (Premises.Of(address, outline, entrance) is { } each)
                {
                    withDoors.Add(each);
                }
            }
        }

        map.Nodes.ForEach(node => Add((OsmType.Node, node.Id), node.Tags!, OsmType.Node, node.Id));
        map.Ways.ForEach(way => Add((OsmType.Way, way.Id), way.Tags!, OsmType.Way, way.Id));
        foreach (OsmRelation area in map.Relations.Where(relation => relation.Tags!["type"] is "multipolygon" or "site"))
        {
            if (area.Members.FirstOrDefault(member => member.Role != "inner") is { Role: not null } outline)
            {
                Add((OsmType.Relation, area.Id), area.Tags!, outline.Type, outline.Id);
            }
        }

        found.Sort(Compare);
        Address[] addresses = [.. found.Where((address, i) => i == 0 || !Repeats(address, found[i - 1]))];
        report.Kept("addresses and named places", addresses.Length);
        return addresses;
    }

    private static Address? Read(Tags tags, string? associatedStreet)
    {
        string? kind = tags["name"] is null ? null : KindOf(tags);
        string? name = kind is null ? tags["addr:housename"] : tags["name"];
        string? number = tags["addr:housenumber"], street = tags["addr:street"] ?? tags["addr:place"] ?? associatedStreet;
        if (name is null && (number is null || (street ?? tags["addr:postcode"]) is null))
        {
            return null;
        }

        return new Address(
            Text(name), Text(kind), Text(number), Text(street), Text(tags["addr:postcode"]),
            Text(tags["addr:suburb"] ?? tags["addr:city"]), default);
    }

    /// <summary>Null for a road, a river or a railway line, whose name does not say where on it.</summary>
    private static string? KindOf(Tags tags) =>
        tags["railway"] is "station" or "halt" ? "station"
        : tags["highway"] is string highway ? highway is "motorway_junction" or "services" or "bus_stop" ? highway : null
        : Array.Find(KindKeys, key => tags[key] is not null) is string key ? tags[key] is "yes" ? key : tags[key]
        : tags["addr:housenumber"] is null ? null : "";

    private static string Text(string? value) => Excerpt.Of(value, WayRules.MaxNameLength);

    /// <summary>In some countries houses name no street, but belong to one's relation.</summary>
    private static Dictionary<(OsmType, long), string> AssociatedStreets(OsmMap map)
    {
        Dictionary<(OsmType, long), string> streets = [];
        foreach (OsmRelation relation in map.Relations)
        {
            if (relation.Tags!["type"] is "associatedStreet" && relation.Tags["name"] is string name)
            {
                Array.ForEach(relation.Members, member => streets[(member.Type, member.Id)] = name);
            }
        }

        return streets;
    }

    /// <summary>
    /// A street that the graph names in Latin letters, for the unit's sake, is still searched for by its own name.
    /// </summary>
    private static IEnumerable<Address> RenamedStreets(OsmMap map) => map.Ways
        .Where(way => way.Tags!["highway"] is not null && DrawableNames.Of(way.Tags, "name") != way.Tags["name"])
        .SelectMany(way => map.NodesOf(OsmType.Way, way.Id).Skip(way.Nodes.Length / 2).Take(1)
            .Select(node => new Address(Text(way.Tags!["name"]), "street", "", "", "", "", node.Position)))
        .DistinctBy(street =>
            (street.Name, street.Position.LatitudeE6 / StreetSquareE6, street.Position.LongitudeE6 / StreetSquareE6));

    private static bool Repeats(Address one, Address other) =>
        (one.Street, one.Number, one.Name, one.IsSettlement) == (other.Street, other.Number, other.Name, other.IsSettlement)
        && Sphere.Metres(one.Position, other.Position) < RepeatMetres;

    /// <summary>
    /// Neighbours end up side by side, which is what makes them cheap to store. Of repeats, the fuller comes first.
    /// </summary>
    private static int Compare(Address a, Address b) =>
        string.CompareOrdinal(a.Street, b.Street) is not 0 and int street ? street
        : a.Number.Length - b.Number.Length is not 0 and int length ? length
        : string.CompareOrdinal(a.Number, b.Number) is not 0 and int number ? number
        : string.CompareOrdinal(a.Name, b.Name) is not 0 and int name ? name
        : string.CompareOrdinal(b.Postcode, a.Postcode) is not 0 and int postcode ? postcode
        : string.CompareOrdinal(b.Town, a.Town) is not 0 and int town ? town
        : string.CompareOrdinal(b.Kind, a.Kind) is not 0 and int kind ? kind
        : (a.Position.LatitudeE6, a.Position.LongitudeE6).CompareTo((b.Position.LatitudeE6, b.Position.LongitudeE6));
}
