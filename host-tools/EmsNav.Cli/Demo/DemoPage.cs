using System.Xml.Linq;
using EmsNav.Cli.Driving;
using EmsNav.Cli.Routing;
using EmsNav.Compiler.Obstacles;
using EmsNav.Files.Geometry;
using EmsNav.Files.Pages;
using EmsNav.Roads.Graphs;
using EmsNav.Roads.Maps;
using EmsNav.Roads.Routes;
using EmsNav.Simulator.Driving;
using EmsNav.Unit.Screens;

namespace EmsNav.Cli.Demo;

/// <summary>The demo's page: what the crew saw and was told, and why this route was chosen, in a newcomer's words.</summary>
internal static class DemoPage
{
    private const string Start = "#13854e", Incident = "#b0128f";

    private static readonly Pen Best = new("#1463e0", 15, 0.45), Shade = new("#26292e", 15, 0.14);
    private static readonly Pen Shortest = new("#26292e", 2, IsDashed: true), Fix = new("#0b3d91", 7);
    private static readonly string[] SevColours = ["#aab3ad", "#f0a81c", "#c8261e"];

    public static MapPage Of(
        DemoMap map, FlatGraph network, RouteRequest call, RouteComparison routes, IReadOnlyList<DriveEvent> events,
        DemoScreens screens)
    {
        var view = new MapDrawing([.. routes.Best.Geometry, .. routes.Shortest.Geometry]);
        view.Draw(Shade, [routes.Shortest.Geometry]);
        view.Draw(Best, [routes.Best.Geometry]);
        DrawRoads(view, network);
        view.Draw(Shortest, [routes.Shortest.Geometry]);
        Point[][] track = [.. events.OfType<AvlsEvent>()
            .Select(record => (Point[])[new Point((int)(record.Lat * 1e6), (int)(record.Lon * 1e6))])];
        view.Draw(new Pen("#fff", 11), track);
        view.Draw(Fix, track);
        view.Mark(call.From, Start, "", "Start");
        view.Mark(call.To, Incident, "", "Incident");

        XElement guidance = Html.Table([], events.Where(happening => happening is not AvlsEvent)
            .Select(happening => (string[])[Clock(happening), Describe(happening)]));
        guidance.SetAttributeValue("class", "log");
        return new MapPage(
            $"A call in {map.Name}",
            [
                Html.Of("p", "EmsNav guides an ambulance crew from a small screen in the cab, which is called the unit. "
                    + "Here a simulated ambulance answers one call, running the unit's own code."),
                Html.Of("h2", "What the crew saw"),
                Gallery(screens),
                Html.Of("h2", "Why this route"),
                Html.Of("p", $"{Verdict(routes)} Each kind of road has its own speed, and whatever slows an ambulance adds a "
                    + "delay. These are modelled times. The figures in brackets say how many of each the route meets."),
                Html.Table(["", "Route taken", "Shortest"], RouteText.ComparisonRows(routes)),
                Html.Of("h2", "What the unit told the crew"),
                guidance,
            ],
            view)
        {
            Credit = map.IsMadeUp ? "The town and the drive are made up." : $"{Credits.OpenStreetMap} The drive is simulated.",
            PanelPixels = 560,
            Key =
            [
                (Best, "Route taken"), (Shortest, "Shortest route"), (Fix, "Recorded position"),
                (new Pen(Start, 18), "Start"),
                (new Pen(Incident, 18), "Incident"), (new Pen(SevColours[0], 5), "Road with under 5 s of delays"),
                (new Pen(SevColours[1], 5), "5 to 18 s"), (new Pen(SevColours[2], 5), "Over 18 s"),
            ],
        };
    }

    private static string Clock(DriveEvent happening) => $"{(int)happening.Elapsed / 60}:{(int)happening.Elapsed % 60:00}";

    private static string Describe(DriveEvent happening) => happening is RouteEvent route
        ? $"{(route.Reason is null ? "Route" : "New route")}: {Phrases.Distance(route.Distance)}, "
            + $"about {Phrases.Duration(route.Duration)}"
        : DriveText.Describe(happening);

    private static string Verdict(RouteComparison routes) => routes.SecondsGained >= 1
        ? $"The route taken is {Phrases.Duration(routes.SecondsGained)} quicker than the shortest one."
        : "The shortest route is about as quick as any here.";

    private static XElement Gallery(DemoScreens screens) => Html.Of(
        "div",
        new XAttribute("style", "display: grid; grid-template-columns: 1fr 1fr; gap: 10px"),
        screens.Chosen().Select(screen => Html.Of(
            "div",
            Svg.Picture(Layout.Width, Layout.Height, Svg.Tag(
                "image", ("width", Layout.Width), ("height", Layout.Height),
                ("href", $"data:image/png;base64,{Convert.ToBase64String(screen.Png)}"))),
            Html.Of("small", $"{Clock(screen.Cause)} {Describe(screen.Cause)}"))));

    /// <summary>The worst SEV class lies on top. A road shows its worse direction.</summary>
    private static void DrawRoads(MapDrawing view, FlatGraph network)
    {
        foreach (var roads in Enumerable.Range(0, network.StateCount).Select(network.LinkOf)
            .GroupBy(link => (link.Page, link.Link >> 1))
            .Select(road => (road.First().Type, Shape: road.First().Shape(),
                Tenths: road.Max(link => link.Obstacles().Sum(met => met.DelayTenths))))
            .Where(road => road.Shape.Any(view.IsNear))
            .GroupBy(road => (Class: (int)Sev.ClassOf(road.Tenths / 10.0), Pixels: 1.7 * MapDrawing.WidthOf(road.Type)))
            .OrderBy(roads => roads.Key.Class))
        {
            view.Draw(new Pen(SevColours[roads.Key.Class], roads.Key.Pixels), roads.Select(road => road.Shape));
        }
    }
}
