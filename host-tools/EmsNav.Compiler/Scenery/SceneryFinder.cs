using EmsNav.Compiler.Network;
using EmsNav.Compiler.Osm;
using EmsNav.Files.Geometry;
using EmsNav.Roads.Geometry;
using EmsNav.Roads.Maps;

namespace EmsNav.Compiler.Scenery;

/// <summary>Finds the water and the railways by which a dispatcher knows the map, and sees why a route goes round.</summary>
internal static class SceneryFinder
{
    private const double TrueToMetres = 2;

    /// <summary>Smaller water, such as a fountain, is left out.</summary>
    private const double LeastWaterMetres = 20;

    /// <summary>An outline that would put more of so many junctions under water is broken, and is drawn as a line.</summary>
    private const int SampleJunctions = 100;
    private const double MostFloodedShare = 0.15;

    /// <summary>Whether this key can make an object scenery. Railways have all their tags kept anyway.</summary>
    public static bool IsScenic(string key) => key is "natural" or "waterway" or "landuse";

    public static bool IsWater(string key, string? value) => (key, value)
        is ("natural", "water" or "coastline") or ("landuse", "reservoir" or "basin")
        or ("waterway", "riverbank" or "dock" or "river" or "canal" or "stream");

    public static bool Uses(string key) => IsScenic(key) || key is "tunnel";

    public static SceneryShape[] Find(OsmMap map, Junction[] junctions)
    {
        Point[] LineOf(long wayId) => [.. map.NodesOf(OsmType.Way, wayId).Select(node => node.Position)];
        Point[] sample =
            [.. junctions.Where((_, i) => i % ((junctions.Length / SampleJunctions) + 1) == 0).Select(at => at.Position)];
        List<SceneryShape> shapes = [];
        List<Point[]> coasts = [];
        foreach (OsmWay way in map.Ways.Where(way => way.Tags!.All.Length > 0))
        {
            SceneryKind? kind = KindOf(way.Tags!);
            bool isCoast = way.Tags!["natural"] is "coastline";
            if ((kind is not null || isCoast) && LineOf(way.Id) is [_, _, ..] line)
            {
                coasts.AddRange(isCoast ? [line] : []);
                bool isLoneBank = kind == SceneryKind.Water && way.Nodes[0] != way.Nodes[^1];
                shapes.AddRange(kind is SceneryKind drawn && !isLoneBank ? [new SceneryShape(drawn, [line])] : []);
            }
        }

        foreach (OsmRelation area in map.Relations
            .Where(relation => relation.Tags!["type"] is "multipolygon" && KindOf(relation.Tags) == SceneryKind.Water))
        {
            List<List<Point>> chains = Chains.Join(
                [.. area.Members.Where(member => member.Type == OsmType.Way).Select(member => LineOf(member.Id))
                    .Where(line => line.Length > 1)],
                isDirected: false);
            List<List<Point>> open = [.. chains.Where(chain => !Chains.IsClosed(chain)).Select(chain => chain.ToList())];
            Point[] toKeepDry = open is [] ? [] : sample;
            shapes.AddRange(WaterWithin([.. chains.Where(Chains.IsClosed), .. Chains.Close(open)], chains, toKeepDry));
        }

        if (coasts is not [])
        {
            List<List<Point>> chains = Chains.Join([.. coasts], isDirected: true);
            shapes.AddRange(WaterWithin(Sea.RingsOf(chains, Box.Around(junctions.Select(at => at.Position))), chains, sample));
        }

        return [.. shapes.Where(IsWorthDrawing).OrderBy(shape => shape.Kind)
            .Select(shape => shape with { Lines = Array.ConvertAll(shape.Lines, Simplified) })];
    }

    /// <summary>Whether an odd number of the rings' sides lie due east of a point.</summary>
    public static bool Encloses(IEnumerable<IReadOnlyList<Point>> rings, Point point)
    {
        bool isInside = false;
        foreach (IReadOnlyList<Point> ring in rings)
        {
            for (int i = 1; i < ring.Count; i++)
            {
                (Point from, Point to) = (ring[i - 1], ring[i]);
                if ((from.LatitudeE6 > point.LatitudeE6) != (to.LatitudeE6 > point.LatitudeE6))
                {
                    double share = (double)(point.LatitudeE6 - from.LatitudeE6) / (to.LatitudeE6 - from.LatitudeE6);
                    isInside ^= Sphere.Between(from, to, share).LongitudeE6 > point.LongitudeE6;
                }
            }
        }

        return isInside;
    }

    /// <summary>Null for what is not scenery, or is under the ground.</summary>
    private static SceneryKind? KindOf(Tags tags) =>
        tags["tunnel"] is not (null or "no") ? null
        : tags["railway"] is "rail" or "light_rail" or "subway" or "narrow_gauge" or "monorail"
            ? tags["service"] is null ? SceneryKind.Railway : SceneryKind.MinorRailway
        : tags["railway"] is "tram" or "funicular" ? SceneryKind.MinorRailway
        : tags["natural"] is "water" || tags["waterway"] is "riverbank" or "dock" || IsWater("landuse", tags["landuse"])
            ? SceneryKind.Water
        : tags["waterway"] switch { "river" or "canal" => SceneryKind.River, "stream" => SceneryKind.Stream, _ => null };

    /// <summary>The area of rings that were partly guessed; or, if that would flood the roads, just the mapped banks.</summary>
    private static IEnumerable<SceneryShape> WaterWithin(List<List<Point>> rings, List<List<Point>> banks, Point[] junctions) =>
        junctions.Count(at => Encloses(rings, at)) > MostFloodedShare * junctions.Length
            ? banks.Select(bank => new SceneryShape(SceneryKind.River, [[.. bank]]))
            : [new SceneryShape(SceneryKind.Water, [.. rings.Select(ring => ring.ToArray())])];

    private static bool IsWorthDrawing(SceneryShape shape) => shape.Kind != SceneryKind.Water || shape.Lines.Any(ring =>
        Array.Exists(ring, point => Sphere.Metres(ring[0], point) >= LeastWaterMetres));

    private static Point[] Simplified(Point[] line) =>
        [.. Segment.Simplify(Array.ConvertAll(line, point => Sphere.Offset(line[0], point)), TrueToMetres).Select(i => line[i])];
}
