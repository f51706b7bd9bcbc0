using EmsNav.Compiler.Addresses;
using EmsNav.Compiler.Obstacles;
using EmsNav.Compiler.Osm;
using EmsNav.Compiler.Scenery;
using EmsNav.Core.Graph;
using EmsNav.Files.Input;

namespace EmsNav.Compiler.Network;

/// <summary>From an OSM file to the Blue Lights Road Network. The same objects in any order give the same network.</summary>
public static class NetworkBuilder
{
    public static RoadNetwork Build(string mapPath, NetworkOptions options, NetworkReport report)
    {
        using FileStream stream = InputFile.Open(mapPath);
        return Build(stream, mapPath, options, report);
    }

    /// <summary>Builds from a stream, which messages call <paramref name="name"/>.</summary>
    public static RoadNetwork Build(Stream map, string name, NetworkOptions options, NetworkReport report)
    {
        // The survey goes first, so that a slip in it is reported before a large map is read.
        List<SurveyPoint> survey = options.SurveyPath is null ? [] : SurveyFile.Read(options.SurveyPath, options.SurveyStyle);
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
        Charges charges = new MappedObstacles(layout, options.Profile.Sev, report).Find();
        if (options.SurveyPath is not null)
        {
            options.SurveyStyle.CheckAgainst(
                layout.Junctions.Select(junction => junction.Position), options.SurveyPath,
                survey.Select(point => (point.Source, point.Position)));
            new SurveyOverlay(layout, charges, options.Profile.Sev, report).Apply(options.SurveyPath, survey);
        }

        AddObstacles(layout, charges, report);
        Ferries.TimeCrossings(layout, report);
        HazardDelays.Add(layout, report);
        MappedFacility[] facilities = FacilityFinder.Find(osm, report, out var entrances);
        return new RoadNetwork(layout.Junctions, layout.Roads, restrictions, facilities, drivesOnLeft)
        {
            Addresses = AddressFinder.Find(osm, entrances, report, out List<Premises> premises),
            Scenery = SceneryFinder.Find(osm, layout.Junctions),
            Premises = premises,
            Streets = premises.Count == 0 ? null : new StreetIndex(layout),
            DatedBans = PlacedBan.AllOf(layout, new BarrierRules(options.Profile, report), report),
            BarredArms = layout.BarredArms,
        };
    }

    private static void AddObstacles(RoadLayout layout, Charges charges, NetworkReport report)
    {
        for (int road = 0; road < layout.Roads.Length; road++)
        {
            if (charges.ObstaclesOf(road) is { Length: > 0 } obstacles)
            {
                layout.Roads[road] = layout.Roads[road] with { Obstacles = obstacles };
            }
        }

        foreach (StreetFeature site in charges.All.Select(charge => charge.Site).Distinct())
        {
            site.Junctions.ForEach(junction => layout.Junctions[junction] = layout.Junctions[junction] with { Signalled = true });
            report.Kept(site.Kind switch
            {
                ObstacleKind.SpeedBump => "speed bumps",
                ObstacleKind.TrafficLight => "sets of traffic lights",
                ObstacleKind.LevelCrossing => "level crossings",
                ObstacleKind.Parking => "roads with parking",
                ObstacleKind.NarrowStreet => "narrow roads",
                _ => "other surveyed obstacles",
            });
        }
    }
}
