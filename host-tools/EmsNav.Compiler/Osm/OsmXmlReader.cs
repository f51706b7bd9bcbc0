using System.Globalization;
using System.Xml;
using EmsNav.Compiler.Addresses;
using EmsNav.Compiler.Files;

namespace EmsNav.Compiler.Osm;

/// <summary>Reads OSM XML as the API, Overpass and JOSM write it.</summary>
internal sealed class OsmXmlReader(XmlInput input, OsmMap map)
{
    private readonly XmlReader xml = input.Reader;
    private readonly List<(string Key, string Value)> tags = [];
    private readonly List<long> nodes = [];
    private readonly List<OsmMember> members = [];

    public static void Read(InputStream stream, OsmMap map)
    {
        using var input = new XmlInput(stream);
        new OsmXmlReader(input, map).ReadAll();
    }

    private void ReadAll()
    {
        xml.MoveToContent();
        if (xml.Name != "osm")
        {
            throw new InvalidDataException($"it is not an OpenStreetMap file: it starts with <{xml.Name}>, not <osm>");
        }

        while (input.Read())
        {
            if (xml is { NodeType: XmlNodeType.Element, Depth: 1, Name: "node" or "way" or "relation" })
            {
                ReadObject(xml.Name);
                input.MarkProgress();
            }
            else if (xml is { NodeType: XmlNodeType.Text, Depth: 2 }
                && xml.Value.Contains("runtime error", StringComparison.Ordinal))
            {
                // Overpass ends a query that ran out of time with a remark, in an otherwise well-formed file.
                throw new InvalidDataException($"the download is incomplete ({xml.Value.Trim()})");
            }
        }
    }

    private void ReadObject(string type)
    {
        long id = Integer("id");
        int.TryParse(xml["version"], CultureInfo.InvariantCulture, out int version);
        bool deleted = xml["action"] == "delete" || xml["visible"] == "false";
        Network.Point position = type == "node" && !deleted ? OsmMap.PointOf(DegreesE7("lat"), DegreesE7("lon")) : default;
        ReadChildren();
        Tags? kept = deleted ? null
            : type == "relation" || tags.Exists(tag => OsmMap.IsTelling(tag.Key)) ? new Tags([.. tags.Select(Shared)])
            : tags.Exists(tag => AddressFinder.IsNaming(tag.Key))
                ? new Tags([.. tags.Where(tag => AddressFinder.Uses(tag.Key)).Select(Shared)])
            : Tags.None;
        switch (type)
        {
            case "node":
                map.Nodes.Add(new OsmNode(id, version, position, kept));
                break;
            case "way":
                map.Ways.Add(new OsmWay(id, version, [.. nodes], kept));
                break;
            default:
                map.Relations.Add(new OsmRelation(id, version, [.. members], kept));
                break;
        }
    }

    private void ReadChildren()
    {
        tags.Clear();
        nodes.Clear();
        members.Clear();
        if (xml.IsEmptyElement)
        {
            return;
        }

        while (input.Read() && xml.Depth > 1)
        {
            switch (xml is { NodeType: XmlNodeType.Element, Depth: 2 } ? xml.Name : "")
            {
                case "tag":
                    tags.Add((xml["k"] ?? "", xml["v"] ?? ""));
                    break;
                case "nd":
                    nodes.Add(Integer("ref"));
                    break;
                case "member":
                    OsmType type = xml["type"] switch { "node" => OsmType.Node, "way" => OsmType.Way, _ => OsmType.Relation };
                    members.Add(new OsmMember(type, Integer("ref"), xml.NameTable.Add(xml["role"] ?? "")));
                    break;
            }
        }
    }

    // The reader's name table holds one copy of each string.
    private (string, string) Shared((string Key, string Value) tag) => (xml.NameTable.Add(tag.Key), xml.NameTable.Add(tag.Value));

    private long Integer(string name) =>
        long.TryParse(xml[name], CultureInfo.InvariantCulture, out long value) ? value : throw Bad(name);

    private long DegreesE7(string name) =>
        double.TryParse(xml[name], NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && Math.Abs(value) <= 180
            ? (long)Math.Round(value * 1e7)
            : throw Bad(name);

    private InvalidDataException Bad(string name) =>
        new($"the <{xml.Name}> on line {input.Line} has no valid {name}");
}
