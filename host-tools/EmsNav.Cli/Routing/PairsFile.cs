using System.CommandLine;
using EmsNav.Cli.Benchmarking;
using EmsNav.Files.Tables;
using EmsNav.Roads.Routes;

namespace EmsNav.Cli.Routing;

/// <summary>A table of journeys.</summary>
internal static class PairsFile
{
    public static Option<string> Option() =>
        new("--pairs") { Description = "A table of from_lat,from_lon,to_lat,to_lon and optionally at.", HelpName = "FILE.csv" };

    /// <summary>Reads it all first, so that a bad row stops the command before any answer is printed.</summary>
    public static RouteRequest[] Read(string path, TableStyle? style = null)
    {
        using var table = Table.Open(path, style ?? TableStyle.Plain, "from_lat", "from_lon", "to_lat", "to_lon");
        table.Excuse(SelfTestFile.Columns);
        List<RouteRequest> trips = [];
        foreach (TableRow row in table)
        {
            trips.Add(new RouteRequest(row.Position("from_lat", "from_lon"), row.Position("to_lat", "to_lon"),
                At: row.IsBlank("at") ? null : row.Time("at")));
        }

        return [.. trips];
    }
}
