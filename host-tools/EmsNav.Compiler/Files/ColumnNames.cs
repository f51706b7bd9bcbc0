namespace EmsNav.Compiler.Files;

/// <summary>Matches the headings that people write to the column names that the commands ask for.</summary>
internal static class ColumnNames
{
    private static readonly string[] Latitude = ["lat", "latitude", "latdeg", "latitudedeg", "latitudedegrees", "gpslat"];
    private static readonly string[] Longitude =
        ["lon", "lng", "long", "longitude", "londeg", "longitudedeg", "longitudedegrees", "gpslon"];
    private static readonly string[] Origin = ["from", "start", "origin", "source"];
    private static readonly string[] Target = ["to", "end", "destination", "dest", "target"];

    // A heading with another unit, such as "speed km/h" or "delay (min)", must match nothing.
    private static readonly Dictionary<string, string[]> Synonyms = new()
    {
        ["lat"] = Latitude,
        ["lon"] = Longitude,
        ["fromlat"] = Joined(Origin, Latitude),
        ["fromlon"] = Joined(Origin, Longitude),
        ["tolat"] = Joined(Target, Latitude),
        ["tolon"] = Joined(Target, Longitude),
        ["time"] = ["timestamp", "datetime", "timeutc", "fixtime"],
        ["at"] = ["time", "timestamp", "datetime", "departure"],
        ["from"] = ["start", "starttime", "validfrom"],
        ["until"] = ["end", "endtime", "expires", "expiry", "validuntil"],
        ["heading"] = ["bearing", "course", "headingdeg", "headingdegrees"],
        ["callsign"] = ["unit", "unitid"],
        ["incident"] = ["incidentid", "incidentnumber", "job", "jobid"],
        ["vehicle"] = ["vehicletype"],
        ["speedmph"] = ["mph"],
        ["bluelights"] = ["bluelight", "lights"],
        ["kind"] = ["type", "category"],
        ["delayseconds"] = ["delay", "delays", "delaysec", "delaysecs", "seconds"],
        ["id"] = ["identifier", "name"],
        ["weight"] = ["population", "calls", "count"],
        ["site"] = ["siteid", "station", "facility"],
        ["demand"] = ["demandid"],
    };

    /// <summary>A heading without its case, spaces and punctuation.</summary>
    public static string Plain(string heading) => string.Concat(heading.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>The places of the plain headings that are the name itself or, failing that, its synonyms.</summary>
    public static int[] Find(string[] plainHeadings, string name)
    {
        string plain = Plain(name);
        int[] exact = Places([plain]);
        return exact.Length > 0 ? exact : Places(Synonyms.GetValueOrDefault(plain, []));

        int[] Places(string[] wanted) =>
            [.. Enumerable.Range(0, plainHeadings.Length).Where(i => wanted.Contains(plainHeadings[i]))];
    }

    private static string[] Joined(string[] ends, string[] axes) =>
        [.. ends.SelectMany(end => axes.SelectMany(axis => new[] { end + axis, axis + end }))];
}
