using System.Numerics;
using System.Xml.Linq;
using EmsNav.Compiler.Profiles;
using EmsNav.Files.Pages;
using EmsNav.Learning.Speeds;
using EmsNav.Roads.LinkModel;
using MathNet.Numerics.Statistics;
using static EmsNav.Files.Pages.Svg;

namespace EmsNav.Learning.Evaluation;

/// <summary>The report's pictures.</summary>
internal static class Plots
{
    public const string Grey = "#8a929b";

    private const double Width = 520, Height = 320;
    private const string Blue = "#0060b8";

    /// <summary>
    /// The share of trips that a scatter plot's axes must hold. The few others would squeeze the rest into a corner.
    /// </summary>
    private const double ScatterShare = 0.98;

    public static readonly ChartFrame Frame = new(Width, Height);

    /// <summary>Okabe and Ito's colours, which the colour-blind can tell apart.</summary>
    private static readonly (string Metric, string Colour)[] Series =
        [(Evaluator.Regression, Grey), ("II", "#e69f00"), ("V", "#009e73"), (Evaluator.V, Blue)];

    private static readonly (int BelowMph, string Colour)[] Speeds =
        [(10, "#b2182b"), (15, "#ef6c3a"), (20, "#e0b020"), (30, "#4bb0c8"), (45, "#2166ac"), (int.MaxValue, "#1a1a5e")];

    public static XElement Bars((string Metric, double MedianError)[] scores, string stressed)
    {
        double step = (Height - 16) / scores.Length, scale = 270 / Math.Max(1, scores.Max(score => score.MedianError));
        return Picture(Width, Height, scores.Select((score, i) => new object[]
        {
            Text(190, (i * step) + 26, score.Metric, "end"),
            Tag("rect", ("x", 198), ("y", (i * step) + 12), ("width", score.MedianError * scale), ("height", step * 0.66),
                ("fill", score.Metric == stressed ? Blue : Grey)),
            Text(204 + (score.MedianError * scale), (i * step) + 26, Number(Math.Round(score.MedianError)) + " s", "start"),
        }));
    }

    public static XElement Lines(MetricScore[] scores, Func<MetricScore, GroupScore[]> groupsOf)
    {
        GroupScore[] Groups(string metric) => groupsOf(scores.Single(score => score.Metric == metric));
        GroupScore[] groups = groupsOf(scores[0]);
        double most = Ceiling(Series.SelectMany(series => Groups(series.Metric)).Max(group => group.MedianError));
        double Middle(int i) => (i + 0.5) / groups.Length;
        double X(int i) => Frame.X(Middle(i));
        return Frame.Draw(
            share => Number(most * share),
            ChartFrame.Key(Series.Select(series => (series.Metric.Split(',')[0], series.Colour))),
            groups.Select((group, i) => i % ((groups.Length + 7) / 8) == 0 ? Frame.Tick(Middle(i), group.Group) : null),
            Series.Select(series => new object[]
            {
                Stroke(Line(Groups(series.Metric).Select((group, i) => (X(i), Y(group.MedianError, most)))), series.Colour, 2),
                Groups(series.Metric).Select((group, i) => Dot(X(i), Y(group.MedianError, most), series.Colour, 1)),
            }));
    }

    /// <summary>Each trip's ETA against the time that it took, in minutes. A trip beyond an axis is drawn at its end.</summary>
    public static XElement Scatter((double Eta, double Taken)[] trips)
    {
        double most = Ceiling(trips.Select(trip => Math.Max(trip.Eta, trip.Taken)).Quantile(ScatterShare) / 60);
        double X(double minutes) => Frame.X(minutes / most);
        return Frame.Draw(
            share => Number(most * share),
            Enumerable.Range(0, 5).Select(i => Frame.Tick(i / 4.0, Number(most * i / 4))),
            Frame.AxisTitle("minutes taken"),
            Text(4, 16, "minutes predicted", "start"),
            Stroke(Line([(Frame.X(0), Frame.Y(0)), (Frame.X(1), Frame.Y(1))]), Grey, 1),
            trips.Select(trip => Dot(X(Math.Min(most, trip.Taken / 60)), Y(Math.Min(most, trip.Eta / 60), most), Blue, 0.3)));
    }

    /// <summary>The driven roads by their mean speed, both ways and at all hours, over the other roads in grey.</summary>
    public static XElement SpeedMap(LinkTable links, SpeedRecords records)
    {
        const float MapWidth = 1060, MapHeight = 720;
        double MphOf(int link) => records.Of(link).Concat(records.Of(link ^ 1)).Aggregate(default(SlotSums), (a, b) => a.Plus(b))
            is { Passes: > 0 } sums ? sums.Passes / sums.Paces / RoadSpeeds.MetresASecondPerMph : -1;

        // The frame leaves out the few furthest roads, so that one long transfer does not shrink the city to a dot.
        Vector2[] driven = [.. records.Links.Select(links.Middle)];
        Vector2 Corner(double share) =>
            new(driven.Select(place => place.X).Quantile(share), driven.Select(place => place.Y).Quantile(share));
        Vector2 centre = (Corner(0.03) + Corner(0.97)) / 2, span = Corner(0.97) - Corner(0.03) + new Vector2(600);
        float scale = Math.Min(MapWidth / span.X, MapHeight / span.Y);
        (double X, double Y) Pixel(Vector2 place) =>
            (Math.Round((MapWidth / 2) + ((place.X - centre.X) * scale)),
                Math.Round((MapHeight / 2) - ((place.Y - centre.Y) * scale)));
        IEnumerable<XElement> roads = Enumerable.Range(0, links.Count / 2).Select(road => road * 2)
            .Where(link => Pixel(links.Middle(link)) is { X: > -20 and < MapWidth + 20, Y: > -20 and < MapHeight + 20 })
            .GroupBy(link => MphOf(link) is >= 0 and double mph ? Array.FindIndex(Speeds, speed => mph < speed.BelowMph) : -1)
            .OrderBy(group => group.Key)
            .Select(group => Stroke(
                string.Concat(group.Select(
                    link => links.Shape(link).Select(point => Pixel(links.FlatMap.Of(point))).Distinct().ToArray())
                    .Where(line => line.Length > 1).Select(Line)),
                group.Key < 0 ? "#dde0e4" : Speeds[group.Key].Colour,
                group.Key < 0 ? 0.7 : 1.6));
        double kilometres = Ceiling(0.1 / scale);
        return Picture(
            MapWidth,
            MapHeight,
            roads,
            Tag("rect", ("width", MapWidth), ("height", 28), ("fill", "#fff")),
            ChartFrame.Key(Speeds.Select(
                (speed, i) => (i + 1 < Speeds.Length ? $"under {speed.BelowMph} mph" : "faster", speed.Colour))),
            Stroke(Line([(16, MapHeight - 14), (16 + (kilometres * 1000 * scale), MapHeight - 14)]), "#222", 2),
            Text(16, MapHeight - 22, Number(kilometres) + " km", "start"));
    }

    private static double Y(double value, double most) => Frame.Y(value / most);
}
