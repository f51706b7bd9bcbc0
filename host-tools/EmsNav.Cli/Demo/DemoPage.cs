using System.Globalization;
using System.Net;
using System.Text;
using System.Text.RegularExpressions;
using EmsNav.Cli.Driving;
using EmsNav.Cli.Routing;
using EmsNav.Compiler.Graphs;
using EmsNav.Compiler.Network;
using EmsNav.Compiler.Obstacles;
using EmsNav.Compiler.Routes;
using EmsNav.Core.Graph;
using EmsNav.Simulator.Driving;

namespace EmsNav.Cli.Demo;

/// <summary>Fills in DemoPage.html: one page that needs no network. The map is SVG, in metres from the start.</summary>
internal static partial class DemoPage
{
    /// <summary>Roads further than this outside the view are left out, which keeps a city's page small.</summary>
    private const double DrawnMarginMetres = 2500;
    private const double ViewMarginMetres = 300;

    public static string Write(
        DemoMap map, FlatGraph network, Trip call, RouteComparison routes, IReadOnlyList<DriveEvent> events)
    {
        (double X, double Y) Project(Point point) =>
            Sphere.Offset(call.From, point) is var (east, north) ? (east, -north) : default;
        string Line(IEnumerable<Point> points) =>
            "M" + string.Join(' ', points.Select(Project).Select(at => Numbers(at.X, at.Y)));
        string Dot(Point point) => Line([point, point]);

        (double X, double Y)[] shown = [.. routes.Best.Geometry.Concat(routes.Shortest.Geometry).Select(Project)];
        double left = shown.Min(at => at.X) - ViewMarginMetres, right = shown.Max(at => at.X) + ViewMarginMetres;
        double top = shown.Min(at => at.Y) - ViewMarginMetres, bottom = shown.Max(at => at.Y) + ViewMarginMetres;
        bool IsNear(Point point) => Project(point) is var (x, y)
            && x > left - DrawnMarginMetres && x < right + DrawnMarginMetres && y > top - DrawnMarginMetres
            && y < bottom + DrawnMarginMetres;

        using var template = new StreamReader(typeof(DemoPage).Assembly.GetManifestResourceStream("DemoPage.html")
            ?? Stream.Null);
        Dictionary<string, string> fields = new()
        {
            ["name"] = WebUtility.HtmlEncode(map.Name),
            ["verdict"] = WebUtility.HtmlEncode(RouteText.Verdict(routes)),
            ["credit"] = map.IsMadeUp
                ? "The town and the drive are made up."
                : "Map data © OpenStreetMap contributors, ODbL. The drive is simulated.",
            ["view"] = Numbers(left, top, right - left, bottom - top),
            ["roads"] = Roads(network, IsNear, Line),
            ["best"] = Line(routes.Best.Geometry),
            ["shortest"] = Line(routes.Shortest.Geometry),
            ["start"] = Dot(call.From),
            ["incident"] = Dot(call.To),
            ["track"] = string.Concat(
                events.OfType<AvlsEvent>().Select(record => Dot(new Point((int)(record.Lat * 1e6), (int)(record.Lon * 1e6))))),
            ["delays"] = Rows(RouteText.ComparisonRows(routes)),
            ["guidance"] = Rows(events.Where(happening => happening is not AvlsEvent)
                .Select(happening => (string[])[$"{(int)happening.Elapsed / 60}:{(int)happening.Elapsed % 60:00}",
                    DriveText.Describe(happening)])),
        };

        // One pass, so that a road's name can never be taken for a field.
        return Field().Replace(template.ReadToEnd(), match => fields[match.Groups[1].Value]);
    }

    /// <summary>
    /// One path for each SEV class and width of road, the worst class on top. A road shows its worse direction.
    /// </summary>
    private static string Roads(FlatGraph network, Func<Point, bool> isNear, Func<Point[], string> line)
    {
        var paths = new StringBuilder();
        foreach (var group in Enumerable.Range(0, network.StateCount).Select(network.LinkOf)
            .GroupBy(link => (link.Page, link.Link >> 1))
            .Select(road => (road.First().Type, Shape: road.First().Shape(),
                Tenths: road.Max(link => link.Obstacles().Sum(met => met.DelayTenths))))
            .Where(road => road.Shape.Any(isNear))
            .GroupBy(road => (Class: (int)Sev.ClassOf(road.Tenths / 10.0),
                Width: road.Type <= RoadType.BRoad ? "main" : road.Type <= RoadType.LocalStreet ? "street" : "lane"))
            .OrderBy(group => group.Key.Class))
        {
            paths.Append(CultureInfo.InvariantCulture, $"<path class=\"sev{group.Key.Class} {group.Key.Width}\" d=\"")
                .AppendJoin("", group.Select(road => line(road.Shape))).Append("\"/>\n");
        }

        return paths.ToString();
    }

    private static string Rows(IEnumerable<string[]> rows) =>
        string.Join('\n',
            rows.Select(row => $"<tr>{string.Concat(row.Select(cell => $"<td>{WebUtility.HtmlEncode(cell)}</td>"))}</tr>"));

    private static string Numbers(params double[] values) =>
        string.Join(' ', values.Select(value => value.ToString("0.#", CultureInfo.InvariantCulture)));

    [GeneratedRegex(@"\{\{(\w+)\}\}")]
    private static partial Regex Field();
}
