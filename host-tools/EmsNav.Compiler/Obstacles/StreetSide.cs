using EmsNav.Compiler.Network;
using EmsNav.Compiler.Osm;
using EmsNav.Core.Graph;

namespace EmsNav.Compiler.Obstacles;

/// <summary>What squeezes a vehicle from the sides: parked cars, and the width of the street itself.</summary>
internal static class StreetSide
{
    /// <summary>On how many sides cars park in the carriageway, by either of OSM's two schemes.</summary>
    public static int ParkedSides(Tags tags, OsmName source, NetworkReport report)
    {
        return tags.HasSubkeys && tags.HasKeyContaining("parking:") ? Parked("left") + Parked("right") : 0;

        int Parked(string side)
        {
            string[] keys = [$"parking:{side}", "parking:both", $"parking:lane:{side}", "parking:lane:both", "parking:lane"];
            if (Array.Find(keys, key => tags[key] is not null) is not { } key)
            {
                return 0;
            }

            // The older scheme gives the angle first, and the position under a key of its own.
            string value = tags[key]!;
            switch (tags[$"parking:lane:{side}:{value}"] ?? tags[$"{key}:{value}"] ?? value)
            {
                case "lane" or "on_street" or "half_on_kerb" or "painted_area_only" or "yes" or "parallel" or "diagonal"
                    or "perpendicular" or "marked" or "inline" or "orthogonal":
                    return 1;
                case "no" or "none" or "separate" or "street_side" or "lay_by" or "on_kerb" or "shoulder" or "no_parking"
                    or "no_stopping" or "no_standing" or "fire_lane" or "unknown":
                    return 0;
                default:
                    source.Puzzles(report, "parking values, ignored", key, value);
                    return 0;
            }
        }
    }

    /// <summary>Whether each direction of travel has less than this width.</summary>
    public static bool IsNarrow(Tags tags, Road road, double belowMetres)
    {
        int directions = road.Forward == road.Backward && road.Forward != Access.None ? 2 : 1;
        return (tags["width:carriageway"] ?? tags["width"] ?? tags["est_width"]) is { } text
            && Quantity.Metres(text) is > 0 and double width
            ? width / directions < belowMetres
            : tags["narrow"] is "yes" || (directions == 2 && tags["lanes"] is "1");
    }
}
