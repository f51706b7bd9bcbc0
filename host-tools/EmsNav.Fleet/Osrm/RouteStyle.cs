using EmsNav.Files.Geometry;
using EmsNav.Fleet.Maps;
using EmsNav.Roads.Geometry;
using EmsNav.Roads.Routes;

namespace EmsNav.Fleet.Osrm;

/// <summary>How a request wants its routes written: with steps or without, and with what geometry.</summary>
internal sealed class RouteStyle
{
    public static readonly string[] Options = ["steps", "geometries", "overview", "annotations"];

    /// <summary>A simplified line is true to a pixel when the route fills a screen this wide.</summary>
    private const double OverviewPixels = 1000;

    private readonly OsrmRequest _request;
    private readonly string _format;
    private readonly string _overview;
    private readonly bool _hasSteps;

    public RouteStyle(OsrmRequest request)
    {
        _request = request;
        _format = request.Choice("geometries", "polyline", "polyline6", "geojson");
        _overview = request.Choice("overview", "simplified", "full", "false", "by_legs");
        _hasSteps = request.Flag("steps");
        OsrmRequest.Refuse("annotations", request["annotations"] is not (null or "false"));
    }

    public ServedRoute Serve(List<RouteDetail> legs)
    {
        double Total(Func<RouteDetail, double> figure) => Math.Round(legs.Sum(figure), 1);
        Point[][] lines = [.. legs.Select(leg => leg.Geometry)];
        return new ServedRoute(
            Total(leg => leg.Weight), _request.Layer.Name, Total(leg => leg.Seconds), Total(leg => leg.Metres),
            [.. legs.Select(LegOf)],
            _overview is "full" or "simplified" ? Geometry(Joined(_overview == "full" ? lines : Simplified(lines))) : null,
            legs is [RouteDetail only] ? only.LikelySeconds : null);
    }

    private static IEnumerable<Point> Joined(Point[][] lines) => lines.SelectMany(line => line.Skip(1)).Prepend(lines[0][0]);

    /// <summary>Each leg keeps its ends, since clients find the legs by looking for the waypoints in the line.</summary>
    private static Point[][] Simplified(Point[][] lines)
    {
        var box = Box.Around(lines.SelectMany(line => line));
        (double west, double north) = Lines.Project(new Point(box.North, box.West));
        (double east, double south) = Lines.Project(new Point(box.South, box.East));
        double tolerance = Math.Max(east - west, south - north) / OverviewPixels;
        return Array.ConvertAll(
            lines, line => Segment.Simplify(Array.ConvertAll(line, Lines.Project), tolerance).Select(i => line[i]).ToArray());
    }

    private object Geometry(IEnumerable<Point> points) =>
        _format == "geojson" ? LineString.Of(points) : EncodedPolyline.Encode(points, _format == "polyline" ? 5 : 6);

    private ServedLeg LegOf(RouteDetail route)
    {
        OsrmLeg leg = OsrmRoute.Of(route, _request.Planner.Graph.DrivesOnLeft).Legs[0];
        double weightPerSecond = leg.Duration == 0 ? 0 : leg.Weight / leg.Duration;
        return new ServedLeg(
            _hasSteps ? leg.Summary : "", leg.Weight, leg.Duration, leg.Distance,
            [.. leg.Steps.Where(_ => _hasSteps).Select((step, i) => new ServedStep(
                step.Name, Math.Round(step.Duration * weightPerSecond, 1), step.Duration, step.Distance, step.Mode,
                step.DrivingSide, step.Maneuver, [Intersection.Of(step.Maneuver)], Geometry(route.Steps[i].Geometry),
                step.Instruction, step.Ref, step.Destinations, step.Exemption, step.Exits))],
            _overview == "by_legs" ? Geometry(route.Geometry) : null, route.LikelySeconds);
    }
}
