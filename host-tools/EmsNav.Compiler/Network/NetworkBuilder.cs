using EmsNav.Compiler.Files;
using EmsNav.Compiler.Osm;

namespace EmsNav.Compiler.Network;

/// <summary>From an OSM file to the Blue Lights Road Network. The same objects in any order give the same network.</summary>
internal static class NetworkBuilder
{
    public static RoadNetwork Build(string mapPath, NetworkOptions options, NetworkReport report)
    {
        using FileStream stream = InputFile.Open(mapPath);
        return Build(stream, mapPath, options, report);
    }

    /// <summary>Builds from a stream, which messages call <paramref name="name"/>.</summary>
    public static RoadNetwork Build(Stream map, string name, NetworkOptions options, NetworkReport report)
    {
        OsmMap osm = OsmFile.Read(map, name);
        report.Dropped("deleted or repeated objects", osm.Settle());
        RoadLayout layout = RoadSplitter.Split(osm, options.Profile, report);
        if (layout.Roads.Length == 0)
        {
            throw new InputException(osm.Nodes.Count == 0 && osm.Ways.Count > 0
                ? $"The map {name} has no roads: it has ways, but none of their nodes."
                : $"The map {name} has no roads that the vehicle may use.");
        }

        bool drivesOnLeft = options.DrivesOnLeft ?? DrivingSide.IsLeft(osm, layout, report);
        TurnRestriction[] restrictions = new RestrictionResolver(layout, options.Profile, drivesOnLeft, report).Resolve(osm);
        return new RoadNetwork(layout.Junctions, layout.Roads, restrictions, [], drivesOnLeft);
    }
}
