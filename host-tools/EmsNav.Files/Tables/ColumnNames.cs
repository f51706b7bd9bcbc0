namespace EmsNav.Files.Tables;

/// <summary>Matches the headings that people write to the column names that the commands ask for.</summary>
public static class ColumnNames
{
    private static readonly string[] AngleNotes = ["", "deg", "degrees", "dd", "decimal", "wgs84", "gps"];
    private static readonly string[] Utc = ["utc", "gmt", "zulu"];
    private static readonly string[] Latitude = Joined(["lat", "latitude"], AngleNotes);
    private static readonly string[] Longitude = Joined(["lon", "lng", "long", "longitude"], AngleNotes);
    private static readonly string[] Northing = ["northing", "northings", "northingm", "y", "ycoord", "pointy"];
    private static readonly string[] Easting = ["easting", "eastings", "eastingm", "x", "xcoord", "pointx"];
    private static readonly string[] Origin = ["from", "start", "origin", "source"];
    private static readonly string[] Target = ["to", "end", "destination", "dest", "target"];
    private static readonly string[] Opening = ["from", "start", "starts", "begin", "validfrom"];
    private static readonly string[] Closing =
        ["until", "to", "end", "ends", "finish", "expires", "expiry", "validuntil", "validto"];
    private static readonly string[] Clock = ["time", "timestamp", "datetime", "dateandtime"];

    private static readonly string[] EnRoute =
        ["enroute", "unitenroute", "mobile", "mobilised", "mobilized", "responding", "departed"];
    private static readonly string[] OnScene =
        ["onscene", "unitonscene", "atscene", "arrived", "arrival", "arrivedonscene", "arrivedatscene", "unitarrived"];
    private static readonly string[] StatusClock = ["", "at", "dttm", "dt", .. Clock];
    private static readonly string[] Travel =
        ["travel", "traveltime", "drive", "drivetime", "drivingtime", "journeytime", "duration"];
    private static readonly string[] Base = ["station", "unit", "vehicle", "base", "enroute", "mobile"];
    private static readonly string[] Scene = ["incident", "scene", "call", "onscene"];

    /// <summary>What names the columns of each moment: "start" gives "start", "start time" and "start date".</summary>
    private static readonly Dictionary<string, string[]> Moments = new()
    {
        ["time"] = ["", "fix", "gps"],
        ["at"] = ["", "at", "departure"],
        ["from"] = Opening,
        ["until"] = Closing,
        ["enroute"] = EnRoute,
        ["onscene"] = OnScene,
    };

    // A heading with another unit, such as "speed km/h" or "delay (min)", must match nothing.
    private static readonly Dictionary<string, string[]> Synonyms = new()
    {
        ["lat"] = Latitude,
        ["lon"] = Longitude,
        ["fromlat"] = Joined(Origin, Latitude),
        ["fromlon"] = Joined(Origin, Longitude),
        ["tolat"] = Joined(Target, Latitude),
        ["tolon"] = Joined(Target, Longitude),
        ["time"] = Joined(Joined(Moments["time"], Clock), ["", .. Utc]),
        ["at"] = Joined(["at", "departure", .. Joined(Moments["at"], Clock)], ["", .. Utc]),
        ["from"] = Joined(Joined(Opening, ["", .. Clock]), ["", .. Utc]),
        ["until"] = Joined(Joined(Closing, ["", .. Clock]), ["", .. Utc]),
        ["enroute"] = Joined(["responsedttm", "responsedatetime", .. Joined(EnRoute, StatusClock)], ["", .. Utc]),
        ["onscene"] = Joined(Joined(OnScene, StatusClock), ["", .. Utc]),
        ["travelseconds"] = ["seconds", "secs", "timeseconds", .. Joined(Travel, ["s", "sec", "secs", "seconds"])],
        ["traveltime"] = Joined(Travel, ["", "hhmmss", "mmss"]),
        ["travelminutes"] = ["minutes", "mins", "timeminutes", .. Joined(Travel, ["min", "mins", "minutes"])],
        ["to"] = Target,
        ["seconds"] = ["time", "times", "timeseconds", "traveltime"],
        ["flowperhour"] = ["flow", "flowvph", "vehiclesperhour"],
        ["cycleseconds"] = ["cycle", "cycles"],
        ["greenseconds"] = ["green", "greens"],
        ["heading"] = ["bearing", "course", "headingdeg", "headingdegrees"],
        ["callsign"] = ["unit", "unitid"],
        ["incident"] = ["incidentid", "incidentnumber", "job", "jobid"],
        ["vehicle"] = ["vehicletype"],
        ["speedmph"] = ["mph"],
        ["bluelights"] = ["bluelight", "lights"],
        ["kind"] = ["type", "category"],
        ["delayseconds"] = ["delay", "delays", "delaysec", "delaysecs", "seconds"],
        ["id"] = ["identifier", "siteid", "stationid", "demandid", "zoneid", "code"],
        ["weight"] = ["population", "calls", "count", "incidents"],
        ["site"] = ["siteid", "station", "stationid", "facility", "origin", "from"],
        ["demand"] = ["demandid", "zone", "zoneid", "destination", "to"],
        ["cost"] = ["time", "traveltime", "seconds", "distance"],
        ["travel"] = ["traveltime"],
        ["target"] = ["targettime"],
        ["ambulances"] = ["vehicles", "units"],
    };

    /// <summary>Headings that serve only in a table with no better one.</summary>
    private static readonly Dictionary<string, string[]> LastResorts = new(
        Moments.Keys.Select(moment => KeyValuePair.Create(moment, Joined(Synonyms[moment], ["local"]))))
    {
        ["callsign"] = ["vehicleid", "resource", "resourceid"],
        ["id"] = ["name", "site", "station", "stationname", "zone"],
        ["lat"] = Northing,
        ["lon"] = Easting,
        ["fromlat"] = [.. Joined(Origin, Northing), .. Joined(Base, [.. Latitude, .. Northing])],
        ["fromlon"] = [.. Joined(Origin, Easting), .. Joined(Base, [.. Longitude, .. Easting])],
        ["tolat"] = [.. Joined(Target, Northing), .. Joined(Scene, [.. Latitude, .. Northing])],
        ["tolon"] = [.. Joined(Target, Easting), .. Joined(Scene, [.. Longitude, .. Easting])],
        ["enroute"] = [.. Joined(Synonyms["enroute"], ["local"]), .. Joined(["start", "started"], StatusClock)],
        ["onscene"] = [.. Joined(Synonyms["onscene"], ["local"]), .. Joined(["end", "ended"], StatusClock)],
        ["traveltime"] = ["time", "times"],
    };

    /// <summary>Headings that serve only where no last resort does. Of several, the one that comes first here is taken.</summary>
    private static readonly Dictionary<string, string[]> Preferences = new()
    {
        ["callsign"] = ["unitname", "vehiclename", "fleetnumber", "devicename", "deviceid", "device", "trackerid", "imei"],
        ["bluelights"] =
        [
            "bluelightson", "lightson", "emergencylights", "warninglights", "lightbar", "beacons", "beacon", "blues",
            "lightsandsirens", "lightsandsiren", "lightssirens", "lightssiren", "bluesandtwos",
        ],
    };

    /// <summary>A heading without its case, spaces and punctuation.</summary>
    public static string Plain(string heading) => string.Concat(heading.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>
    /// The places of the plain headings that are the name itself or, failing that, its synonyms. A name such as "to_lat or lat"
    /// finds the first of the two that is there.
    /// </summary>
    public static int[] Find(string[] plainHeadings, string name)
    {
        if (name.Split(" or ", 2) is [string first, string second])
        {
            return Find(plainHeadings, first) is [_, ..] found ? found : Find(plainHeadings, second);
        }

        string plain = Plain(name);
        string[][] ranks =
        [
            [plain], Synonyms.GetValueOrDefault(plain, []), LastResorts.GetValueOrDefault(plain, []),
            .. Preferences.GetValueOrDefault(plain, []).Select(heading => (string[])[heading]),
        ];
        return ranks.Select(wanted => Places(plainHeadings, wanted)).FirstOrDefault(places => places.Length > 0)
            ?? FindDate(plainHeadings, plain);
    }

    /// <summary>The places of the headings for a moment's date, which a table may keep apart from its time of day.</summary>
    internal static int[] FindDate(string[] plainHeadings, string name) => Moments.TryGetValue(Plain(name), out string[]? stems)
        ? Places(plainHeadings, Joined(Joined(stems, ["date"]), ["", "local", .. Utc]))
        : [];

    /// <summary>As <see cref="FindDate"/>, but a crew's status with no date of its own takes that of the row.</summary>
    internal static int[] FindDateFor(string[] plainHeadings, string name) =>
        FindDate(plainHeadings, name) is var own && own is [] && Plain(name) is "enroute" or "onscene"
            ? Places(
                plainHeadings, Joined(Joined(["", "incident", "call", "start", .. EnRoute], ["date", "dateof"]), ["", "local"]))
            : own;

    internal static bool SaysUtc(string plainHeading) => Utc.Any(word => plainHeading.Contains(word, StringComparison.Ordinal));

    private static int[] Places(string[] plainHeadings, string[] wanted) =>
        [.. Enumerable.Range(0, plainHeadings.Length).Where(i => wanted.Contains(plainHeadings[i]))];

    /// <summary>Each word of one list with each of the other, either way round.</summary>
    private static string[] Joined(string[] some, string[] others) =>
        [.. some.SelectMany(one => others.SelectMany(other => new[] { one + other, other + one })).Distinct()];
}
