using EmsNav.Core.Graph;
using EmsNav.Core.Snapping;
using EmsNav.Simulator.Screens;
using EmsNav.Unit.Screens.Map;

namespace EmsNav.Tests.Unit.Screens.Map;

/// <summary>The obvious way to draw the map: every public road near the vehicle, unsimplified, in floating point.</summary>
internal sealed class StreetsInView(RoadGraph graph) : RoadFinder(graph)
{
    private readonly Polyline shape = new();
    private readonly List<(double X, double Y)> points = [];
    private Viewport view;

    /// <summary>How many points along the roads are in view, and how many of those have a line within three pixels.</summary>
    public (int InView, int Drawn) Compare(Viewport viewport, PixelCanvas canvas)
    {
        view = viewport;
        points.Clear();
        CentreOn(view.LatitudeE6, view.LongitudeE6);
        Radius = view.NorthE6 - view.SouthE6;
        Walk();

        LineMark[] lines = [.. canvas.Shown.OfType<LineMark>()];
        var visible = points.Where(p =>
            p.X is > Viewport.Left and < Viewport.Right && p.Y is > Viewport.Top and < Viewport.Bottom).ToList();
        return (visible.Count, visible.Count(point => lines.Any(line => Gap(line, point.X, point.Y) < 3)));
    }

    protected override void Offer(int cell, byte[] page, int road)
    {
        if ((page[CellPage.Road(page, road) + CellPage.RoadFlags] & CellPage.RoadTypeMask) > (int)RoadType.LocalStreet)
        {
            return;
        }

        shape.Read(page, road * 2);
        for (int i = 1; i < shape.Count; i++)
        {
            for (int along = 50, length = shape.Decimetres[i] - shape.Decimetres[i - 1]; along < length; along += 100)
            {
                double north = double.Lerp(shape.LatitudesE6[i - 1], shape.LatitudesE6[i], (double)along / length) - LatitudeE6;
                double east = double.Lerp(shape.LongitudesE6[i - 1], shape.LongitudesE6[i], (double)along / length) - LongitudeE6;
                points.Add((Viewport.VehicleX + (((east * view.XPerEast) + (north * view.XPerNorth)) / 65536),
                    Viewport.VehicleY + (((east * view.YPerEast) + (north * view.YPerNorth)) / 65536)));
            }
        }
    }

    private static double Gap(LineMark line, double x, double y)
    {
        double dx = line.X1 - line.X0, dy = line.Y1 - line.Y0;
        double share = Math.Clamp((((x - line.X0) * dx) + ((y - line.Y0) * dy)) / Math.Max((dx * dx) + (dy * dy), 1), 0, 1);
        return double.Hypot(x - line.X0 - (share * dx), y - line.Y0 - (share * dy));
    }
}
