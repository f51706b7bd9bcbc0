using System.Collections.Frozen;
using System.Runtime.InteropServices;
using EmsNav.Compiler.Addresses;
using EmsNav.Compiler.Scenery;
using EmsNav.Files.Geometry;
using EmsNav.Files.Input;

namespace EmsNav.Compiler.Osm;

/// <summary>One version of a node, way or relation. Deleted objects have no tags at all, not even empty ones.</summary>
internal interface IOsmObject
{
    long Id { get; }
    int Version { get; }
    Tags? Tags { get; }

    /// <summary>All that it holds, as text: the last resort for choosing between two copies.</summary>
    string Content();
}

internal readonly record struct OsmNode(long Id, int Version, Point Position, Tags? Tags) : IOsmObject
{
    public string Content() => FormattableString.Invariant($"{Tags} {Position.LatitudeE6} {Position.LongitudeE6}");
}

internal readonly record struct OsmWay(long Id, int Version, long[] Nodes, Tags? Tags) : IOsmObject
{
    // The length leads, so that of two clipped copies the fuller one wins.
    public string Content() => FormattableString.Invariant($"{Nodes.Length:D9} {Tags} {string.Join(' ', Nodes)}");
}

internal readonly record struct OsmRelation(long Id, int Version, OsmMember[] Members, Tags? Tags) : IOsmObject
{
    public string Content() => FormattableString.Invariant($"{Members.Length:D9} {Tags} {string.Join(' ', Members)}");
}

internal enum OsmType { Node, Way, Relation }

internal readonly record struct OsmMember(OsmType Type, long Id, string Role);

/// <summary>The objects of an OSM file in flat lists: after <see cref="Settle"/>, one of each, in order of id.</summary>
internal sealed class OsmMap
{
    private static readonly FrozenSet<string> TellingKeys = FrozenSet.Create(
        "highway", "barrier", "traffic_calming", "railway", "crossing", "amenity", "healthcare", "emergency", "entrance",
        "access", "vehicle", "motor_vehicle", "motorcar", "access:conditional", "vehicle:conditional",
        "motor_vehicle:conditional", "motorcar:conditional", "maxheight", "maxwidth", "maxweight", "maxlength",
        "maxheight:physical", "maxwidth:physical", "emergency_ward_entrance", "ford", "route");

    private long[] _nodeIds = [];
    private long[] _wayIds = [];

    public List<OsmNode> Nodes { get; } = [];
    public List<OsmWay> Ways { get; } = [];
    public List<OsmRelation> Relations { get; } = [];
    public InlineGeometry Inline { get; } = new();

    /// <summary>Whether a node or way with this key needs all its tags kept. Houses need only a few, and trees none.</summary>
    public static bool IsTelling(string key) => TellingKeys.Contains(key);

    /// <summary>Whether a house, a named place or a water needs this tag.</summary>
    public static bool IsUsed(string key) => AddressFinder.Uses(key) || SceneryFinder.Uses(key);

    /// <summary>Those of an object's tags that are worth their memory, each text made one with its like.</summary>
    public static Tags KeptTags(List<(string Key, string Value)> tags, bool isRelation, Func<string, string> share)
    {
        bool keepsAll = isRelation || tags.Exists(tag => IsTelling(tag.Key));
        IEnumerable<(string Key, string Value)> kept = tags.Where(tag => keepsAll || IsUsed(tag.Key));
        return keepsAll || tags.Exists(tag => AddressFinder.IsNaming(tag.Key) || SceneryFinder.IsWater(tag.Key, tag.Value))
            ? new Tags([.. kept.Select(tag => (share(tag.Key), share(tag.Value)))])
            : Tags.None;
    }

    public static OsmType TypeNamed(string? name) =>
        name switch { "node" => OsmType.Node, "way" => OsmType.Way, _ => OsmType.Relation };

    /// <summary>A position from OSM's own unit, a ten-millionth of a degree.</summary>
    public static Point PointOf(long latitudeE7, long longitudeE7)
    {
        if (latitudeE7 is < -900_000_000 or > 900_000_000 || longitudeE7 is < -1_800_000_000 or > 1_800_000_000)
        {
            throw new InvalidDataException("a node lies outside latitude ±90 or longitude ±180");
        }

        return new Point(Tenth(latitudeE7), Tenth(longitudeE7));

        static int Tenth(long value) => (int)((value + (value < 0 ? -5 : 5)) / 10);
    }

    public void CheckSize()
    {
        if ((long)Nodes.Count + Ways.Count + Relations.Count + Inline.Count > Limits.MapObjects)
        {
            throw new InvalidDataException(
                $"it has more than {Limits.MapObjects:N0} objects, which is the limit; cut out a region");
        }
    }

    /// <summary>Sorts, keeps the newest copy of each object and removes the deleted. Returns how many went.</summary>
    public int Settle()
    {
        int removed = Settle(Nodes) + Settle(Ways) + Settle(Relations);
        if (Inline.MoveTo(this))
        {
            Settle(Nodes);
            Settle(Ways);
        }

        (_nodeIds, _wayIds) = ([.. Nodes.Select(node => node.Id)], [.. Ways.Select(way => way.Id)]);
        return removed;
    }

    /// <summary>The place of a node in <see cref="Nodes"/>, or -1.</summary>
    public int FindNode(long id) => Math.Max(-1, _nodeIds.AsSpan().BinarySearch(id));

    /// <summary>The place of a way in <see cref="Ways"/>, or -1.</summary>
    public int FindWay(long id) => Math.Max(-1, _wayIds.AsSpan().BinarySearch(id));

    /// <summary>The nodes that the file has of an object: a node itself, or those of a way.</summary>
    public IEnumerable<OsmNode> NodesOf(OsmType type, long id)
    {
        long[] ids = type == OsmType.Node ? [id] : type == OsmType.Way && FindWay(id) is >= 0 and int way ? Ways[way].Nodes : [];
        return ids.Select(FindNode).Where(node => node >= 0).Select(node => Nodes[node]);
    }

    private static int Settle<T>(List<T> list) where T : struct, IOsmObject
    {
        Span<T> objects = CollectionsMarshal.AsSpan(list);
        for (int i = 1; i < objects.Length; i++)
        {
            if (objects[i].Id < objects[i - 1].Id)
            {
                list.Select(item => item.Id).ToArray().AsSpan().Sort(objects);
                break;
            }
        }

        int kept = 0;
        for (int i = 0; i < objects.Length;)
        {
            T best = objects[i++];
            for (; i < objects.Length && objects[i].Id == best.Id; i++)
            {
                best = Supersedes(objects[i], best) ? objects[i] : best;
            }

            if (best.Tags is not null)
            {
                objects[kept++] = best;
            }
        }

        int removed = list.Count - kept;
        list.RemoveRange(kept, removed);
        return removed;
    }

    private static bool Supersedes<T>(T one, T other) where T : struct, IOsmObject =>
        one.Version != other.Version ? one.Version > other.Version
        : one.Tags is null || other.Tags is null ? one.Tags is null
        : string.CompareOrdinal(one.Content(), other.Content()) > 0;
}
