using System.Xml.Linq;
using static EmsNav.Compiler.Drawing.Svg;

namespace EmsNav.Planning.Siting.Reports;

/// <summary>A line on a chart of the share of the demand.</summary>
internal sealed record Curve(string Name, string Colour, (double X, double Share)[] Points);

/// <summary>The coverage curves.</summary>
internal static class Curves
{
    public const string Proposed = "#0060b8", Today = "#6b7480";

    private const double Width = 452, Height = 210, Left = 42, Right = 436, Top = 26, Bottom = 172;
    private const int Steps = 100;

    /// <summary>The share of the demand whose nearest station is within each time.</summary>
    public static XElement ByTime(Findings findings, Assessment plan)
    {
        double unit = findings.Graph == null ? 1 : 60;
        double longest = Math.Max(plan.LongestTime ?? 0, findings.Today?.LongestTime ?? 0);
        double end = Ceiling(Math.Max(findings.TargetTime ?? 0, Math.Min(longest, 2.5 * findings.TargetTime ?? longest)) / unit);
        Curve Of(string name, string colour, Assessment each) => new(name, colour, [.. Enumerable.Range(0, Steps + 1)
            .Select(step => end * step / Steps)
            .Select(x => (x, each.WeightWhere(service => service.Time <= x * unit) / findings.Study.TotalDemand))]);
        return Chart(
            [Of("Proposal", Proposed, plan), .. findings.Today is Assessment today ? (Curve[])[Of("Today", Today, today)] : []],
            [.. Enumerable.Range(0, 5).Select(i => end * i / 4)], findings.TargetTime / unit,
            findings.Graph == null ? "time from the nearest station" : "minutes from the nearest station");
    }

    /// <summary>The share covered at each value of a sweep; null with fewer than two values.</summary>
    public static XElement? BySweep(Findings findings, Proposal[] sweep, Func<Model, double> value, string axis) =>
        sweep.Length < 2
        ? null
        : Chart(
            [new Curve(findings.Model.IsDouble ? "Covered twice" : "Covered", Proposed, [.. sweep.Where(each => each.Plan != null)
                .Select(each => (value(each.Model), each.Plan!.Covered / findings.Study.TotalDemand))])],
            [.. sweep.Select(each => value(each.Model))], value(findings.Model), axis);

    private static XElement Chart(Curve[] curves, double[] ticks, double? marked, string axis)
    {
        double X(double x) => Left + ((x - ticks[0]) / (ticks[^1] - ticks[0]) * (Right - Left));
        static double Y(double share) => Bottom - (share * (Bottom - Top));
        return Picture(
            Width,
            Height,
            Enumerable.Range(0, 5).Select(i => (XElement[])
                [Stroke(Line([(Left, Y(i / 4.0)), (Right, Y(i / 4.0))]), "#e2e5e9", 1),
                    Text(Left - 6, Y(i / 4.0) + 4, $"{25 * i}%", "end")]),
            ticks.Where((_, i) => i % ((ticks.Length + 9) / 10) == 0)
                .Select(tick => Text(X(tick), Bottom + 16, Number(tick), "middle")),
            Text((Left + Right) / 2, Bottom + 33, axis, "middle"),
            marked >= ticks[0] && marked <= ticks[^1]
                ? Stroke(Line([(X(marked.Value), Top), (X(marked.Value), Bottom)]), "#c8261e", 1)
                : null,
            curves.Index().Reverse().Where(each => each.Item.Points.Length > 0).Select(each => new object[]
            {
                Stroke(Line(each.Item.Points.Select(point => (X(point.X), Y(point.Share)))), each.Item.Colour, 2),
                each.Item.Points.Where(_ => each.Item.Points.Length < Steps)
                    .Select(point => Dot(X(point.X), Y(point.Share), each.Item.Colour)),
                Stroke(Line([(Left + (110 * each.Index), 10), (Left + (110 * each.Index) + 14, 10)]), each.Item.Colour, 3),
                Text(Left + (110 * each.Index) + 20, 14, each.Item.Name, "start"),
            }));
    }
}
