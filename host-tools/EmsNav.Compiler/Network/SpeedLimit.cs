using EmsNav.Compiler.Osm;

namespace EmsNav.Compiler.Network;

/// <summary>Reads a way's posted speed limit.</summary>
internal static class SpeedLimit
{
    /// <summary>The lowest limit that the way gives, or 0 for none.</summary>
    public static double Mph(Tags tags, OsmName source, NetworkReport report)
    {
        string? value = tags["maxspeed"] ?? tags["maxspeed:forward"] ?? tags["maxspeed:backward"];
        if (value is null or "none" or "signals" or "variable" or "national" or "unknown")
        {
            return 0;
        }

        double? mph = value.Split(';', '|').Min(item => Quantity.Mph(Implied(item)));
        if (mph is >= 1 and <= 150)
        {
            return mph.Value;
        }

        // Other national defaults (FR:rural) are well formed, but say no more than the road's type does.
        if (value is not [_, _, ':', ..])
        {
            source.Puzzles(report, "speed limits, ignored", "maxspeed", value);
        }

        return 0;
    }

    private static string Implied(string value) => value switch
    {
        "walk" => "6",
        "GB:nsl_single" or "UK:nsl_single" => "60 mph",
        "GB:nsl_dual" or "UK:nsl_dual" or "GB:motorway" or "UK:motorway" => "70 mph",
        "GB:nsl_restricted" or "GB:urban" => "30 mph",
        _ => value,
    };
}
