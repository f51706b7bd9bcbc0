using System.Numerics;
using System.Xml.Linq;
using EmsNav.Compiler.Profiles;
using EmsNav.Learning.Roads;
using EmsNav.Learning.Speeds;
using MathNet.Numerics.Statistics;
using static EmsNav.Compiler.Drawing.Svg;

namespace EmsNav.Learning.Evaluation;

/// <summary>The report's pictures.</summary>
internal static class Plots
{
    private const double Width = 520, Height = 320, Left = 46, Right = 506, Top = 34, Bottom = 280;
    private const string Grey = "#8a929b", Blue = "#0060b8";

    /// <summary>Okabe and Ito's colours, which the colour-blind can tell apart.</summary>
    private static readonly (string Metric, string Colour)[] Series =
        [(Evaluator.Regression, Grey), ("II", "#e69f00"), ("V", "#009e73"), (Evaluator.V, Blue)];

    private static readonly (int BelowMph, string Colour)[] Speeds =
        [(10, "#b2182b"), (15, "#ef6c3a"), (20, "#e0b020"), (30, "#4bb0c8"), (45, "#2166ac"), (int.MaxValue, "#1a1a5e")];

    public static XElement Bars(Score[] scores)
    {
        double step = (Height - 16) / scores.Length, scale = 270 / Math.Max(1, scores.Max(score => score.MedianError));
        return Picture(Width, Height, scores.Select((score, i) => new object[]
        {
            Text(190, (i * step) + 26, score.Metric, "end"),
            Tag("rect", ("x", 198), ("y", (i * step) + 12), ("width", score.MedianError * scale), ("height", step * 0.66),
                ("fill", score.Metric == Evaluator.V ? Blue : Grey)),
            Text(204 + (score.MedianError * scale), (i * step) + 26, Number(Math.Round(score.MedianError)) + " s", "start"),
        }));
    }

    public static XElement Lines(Score[] scores, Func<Score, GroupScore[]> groupsOf)
    {
        GroupScore[] Groups(string metric) => groupsOf(scores.Single(score => score.Metric == metric));
        GroupScore[] groups = groupsOf(scores[0]);
        double most = Ceiling(Series.SelectMany(series => Groups(series.Metric)).Max(group => group.MedianError));
        double X(int i) => Left + ((i + 0.5) * (Right - Left) / groups.Length);
        return Picture(
            Width,
            Height,
            Grid(most),
            Legend(Series.Select(series => (series.Metric.Split(',')[0], series.Colour))),
            groups.Select((group, i) => i % ((groups.Length + 7) / 8) == 0 ? Text(X(i), Bottom + 20, group.Group, "middle")
                : null),
            Series.Select(series => new object[]
            {
                Stroke(Line(Groups(series.Metric).Select((group, i) => (X(i), Y(group.MedianError, most)))), series.Colour, 2),
                Groups(series.Metric).Select((group, i) => Dot(X(i), Y(group.MedianError, most), series.Colour, 1)),
            }));
    }

    /// <summary>Each trip's ETA against the time that it took, in minutes.</summary>
    public static XElement Scatter(Outcome[] outcomes)
    {
        double most = Ceiling(outcomes.Max(outcome => Math.Max(outcome.Seconds, outcome.Trip.Leg.Seconds)) / 60);
        double X(double minutes) => Left + (minutes / most * (Right - Left));
        return Picture(
            Width,
            Height,
            Grid(most),
            Enumerable.Range(0, 5).Select(i => Text(X(most * i / 4), Bottom + 18, Number(most * i / 4), "middle")),
            Text(X(most / 2), Bottom + 36, "minutes taken", "middle"),
            Text(4, 16, "minutes predicted", "start"),
            Stroke(Line([(Left, Bottom), (Right, Top)]), Grey, 1),
            outcomes.Select(outcome => Dot(X(outcome.Trip.Leg.Seconds / 60), Y(outcome.Seconds / 60, most), Blue, 0.3)));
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
            Legend(Speeds.Select((speed, i) => (i + 1 < Speeds.Length ? $"under {speed.BelowMph} mph" : "faster", speed.Colour))),
            Stroke(Line([(16, MapHeight - 14), (16 + (kilometres * 1000 * scale), MapHeight - 14)]), "#222", 2),
            Text(16, MapHeight - 22, Number(kilometres) + " km", "start"));
    }

    private static double Y(double value, double most) => Bottom - (value / most * (Bottom - Top));

    private static IEnumerable<XElement> Grid(double most) => Enumerable.Range(0, 5).SelectMany(i => (XElement[])
        [Stroke(Line([(Left, Y(i, 4)), (Right, Y(i, 4))]), "#e2e5e9", 1),
            Text(Left - 6, Y(i, 4) + 4, Number(most * i / 4), "end")]);

    private static IEnumerable<XElement> Legend(IEnumerable<(string Name, string Colour)> entries) =>
        entries.SelectMany((entry, i) => (XElement[])
        [Stroke(Line([(Left + (i * 120), 12), (Left + (i * 120) + 14, 12)]), entry.Colour, 4),
            Text(Left + (i * 120) + 20, 16, entry.Name, "start")]);
}
