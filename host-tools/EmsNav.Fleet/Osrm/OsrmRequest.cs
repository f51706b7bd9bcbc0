using System.Globalization;
using EmsNav.Core.Graph;
using EmsNav.Core.Routing;
using EmsNav.Files.Geometry;
using EmsNav.Files.Input;
using EmsNav.Fleet.Dispatch;
using EmsNav.Fleet.Routing;

namespace EmsNav.Fleet.Osrm;

/// <summary>A request that is answered with one of OSRM's error codes.</summary>
internal sealed class OsrmException(string code, string message) : Exception(message)
{
    public string Code { get; } = code;
}

/// <summary>One of a request's coordinates, with its options.</summary>
internal sealed record Waypoint(int Index, Point Position, Bearing? Bearing, double RadiusMetres)
{
    public int HeadingDegrees => Bearing is { Range: < 180 } bearing ? bearing.Degrees % 360 : Router.NoHeading;
}

/// <summary>The parts of a request that OSRM's services share. An option that would change the answer is never ignored.</summary>
internal sealed class OsrmRequest
{
    public static readonly string[] GeneralOptions =
        ["bearings", "radiuses", "skip_waypoints", "generate_hints", "hints", "approaches", "exclude", "snapping"];

    private readonly Dictionary<string, string> _options;

    public OsrmRequest(
        Planner planner, string profile, string coordinates, Dictionary<string, string> options, string[] serviceOptions)
    {
        (Planner, _options) = (planner, options);
        if (options.Keys.Except([.. GeneralOptions, .. serviceOptions]).FirstOrDefault() is string unknown)
        {
            throw new OsrmException("InvalidQuery", $"There is no option '{Excerpt.Of(unknown)}'.");
        }

        RoadGraph graph = planner.Graph;
        Layer = (profile is "driving" or "car" ? graph.DefaultLayer : graph.FindLayer(profile)) ?? throw new OsrmException(
            "InvalidUrl",
            $"The profile must be driving or a layer: {string.Join(", ", graph.Layers.Select(each => each.Name).Distinct())}.");
        Point[] points = Coordinates(coordinates.EndsWith(".json", StringComparison.Ordinal) ? coordinates[..^5] : coordinates);
        string[] bearings = PerCoordinate("bearings", points.Length), radiuses = PerCoordinate("radiuses", points.Length);
        Waypoints = [.. points.Select((point, i) => new Waypoint(i, point, BearingOf(bearings[i]), RadiusOf(radiuses[i])))];
        SkipsWaypoints = Flag("skip_waypoints");
        Refuse("approaches", PerCoordinate("approaches", points.Length).Any(approach => approach is not ("" or "unrestricted")));
        Refuse("exclude", this["exclude"] is not (null or "none"));
    }

    public Planner Planner { get; }
    public Layer Layer { get; }
    public Waypoint[] Waypoints { get; }
    public bool SkipsWaypoints { get; }

    /// <summary>An option's text, or null.</summary>
    public string? this[string option] => _options.GetValueOrDefault(option);

    public static void Refuse(string option, bool isAsked)
    {
        if (isAsked)
        {
            throw new OsrmException("NotImplemented", $"This use of {option} is not supported.");
        }
    }

    public static OsrmException Invalid(string option, string expected) => new("InvalidOptions", $"{option} takes {expected}.");

    public static OsrmException NoSegment(Waypoint waypoint) =>
        new("NoSegment", $"No usable road is near enough to coordinate {waypoint.Index}.");

    /// <summary>One of some words, of which the first is the default.</summary>
    public string Choice(string option, params string[] words) =>
        words.Contains(this[option] ?? words[0]) ? this[option] ?? words[0] : throw Invalid(option, string.Join(" or ", words));

    public bool Flag(string option) => Choice(option, "false", "true") == "true";

    public double? Positive(string option) => this[option] is not string text ? null
        : Number(text) is > 0 and double number ? number : throw Invalid(option, "a number above 0");

    /// <summary>A list with semicolons between, or null if the option is absent.</summary>
    public long[]? WholeNumbers(string option) => this[option]?.Split(';').Select(text =>
        uint.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out uint number)
            ? (long)number
            : throw Invalid(option, "whole numbers with semicolons between")).ToArray();

    /// <summary>The waypoints, for a service that needs a line of them.</summary>
    public Waypoint[] TwoOrMore(int most, string service) =>
        Waypoints.Length < 2 ? throw Invalid(service, "at least two coordinates")
        : Waypoints.Length > most ? throw new OsrmException("TooBig", $"A {service} may have at most {most} coordinates.")
        : Waypoints;

    /// <summary>The nearest roads that suit a waypoint: at least one.</summary>
    public NearRoad[] RoadsNear(Waypoint waypoint, int count) =>
        Planner.Roads.Find(waypoint.Position, Layer.Access, count, waypoint.Bearing)
            .Where(road => road.Metres <= waypoint.RadiusMetres)
            .ToArray() is [_, ..] roads ? roads : throw NoSegment(waypoint);

    /// <summary>
    /// Where a waypoint's routes start and end. The router finds the nearest road by itself, unless a bearing picks another.
    /// </summary>
    public static Point PlaceOf(Waypoint waypoint, NearRoad road) =>
        waypoint.HeadingDegrees == Router.NoHeading ? waypoint.Position : road.Position;

    /// <summary>A caller who gives a bearing or a radius has said which roads will do, and an address's door may not.</summary>
    public static bool IsBare(Waypoint waypoint) =>
        waypoint.HeadingDegrees != Router.NoHeading || waypoint.RadiusMetres < Core.Snapping.Snapper.MaxMetres;

    /// <summary>Where the nearest roads are not connected the router takes others, which may be too far off.</summary>
    public static bool KeepsToRadiuses(Route route, Waypoint from, Waypoint to) =>
        route.StartGapDecimetres / 10.0 <= from.RadiusMetres + 1 && route.EndGapDecimetres / 10.0 <= to.RadiusMetres + 1;

    private static double? Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number)
            ? number
            : null;

    private static Point[] Coordinates(string text)
    {
        var malformed = new OsrmException("InvalidQuery", "Coordinates are LON,LAT;LON,LAT or polyline(...) or polyline6(...).");
        (double, double) Pair(string pair) =>
            pair.Split(',').Select(Number).ToArray() is [double lon, double lat] ? (lat, lon) : throw malformed;
        (double Lat, double Lon)[] places = text.Split('(', 2) switch
        {
            ["polyline", [.. string encoded, ')']] => EncodedPolyline.Decode(encoded, 5) ?? throw malformed,
            ["polyline6", [.. string encoded, ')']] => EncodedPolyline.Decode(encoded, 6) ?? throw malformed,
            _ => [.. text.Split(';').Select(Pair)],
        };
        return [.. places.Select(place => Math.Abs(place.Lat) <= 90 && Math.Abs(place.Lon) <= 180
            ? Input.Place(place.Lat, place.Lon)
            : throw new OsrmException("InvalidValue", "A coordinate is out of range. Longitude comes first."))];
    }

    private static Bearing? BearingOf(string text) => text == "" ? null
        : text.Split(',').Select(Number).ToArray() is [>= 0 and <= 360 and double degrees, >= 0 and <= 180 and double range]
            ? new Bearing((int)degrees, (int)range)
            : throw Invalid("bearings", "degrees up to 360, a comma and a range up to 180");

    private static double RadiusOf(string text) => text is "" or "unlimited" ? double.MaxValue
        : Number(text) is >= 0 and double metres ? metres : throw Invalid("radiuses", "metres, or unlimited");

    private string[] PerCoordinate(string option, int count) => this[option]?.Split(';') is not string[] elements
        ? [.. Enumerable.Repeat("", count)]
        : elements.Length == count ? elements : throw Invalid(option, "one element for each coordinate");
}
