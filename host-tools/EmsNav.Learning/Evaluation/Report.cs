using System.Xml.Linq;
using EmsNav.Files.Pages;
using EmsNav.Learning.Speeds;
using EmsNav.Roads.LinkModel;

namespace EmsNav.Learning.Evaluation;

/// <summary>An evaluation as one HTML page that needs no network and runs no script.</summary>
public static class Report
{
    private const string Style = """
        body { font: 15px/1.45 system-ui, sans-serif; color: #1c2127; background: #fff;
               max-width: 1080px; margin: 2em auto; padding: 0 1em }
        h1 { font-size: 1.6em } h2, figcaption { font-size: 1.05em; font-weight: 600; margin: 1.6em 0 .4em }
        main { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(440px, 100%), 1fr)); gap: 0 2em }
        figure { margin: 0 } svg { width: 100%; font-size: 12px } section { overflow-x: auto }
        table { border-collapse: collapse; width: 100%; font-variant-numeric: tabular-nums }
        th, td { padding: .25em .6em; text-align: right; border-bottom: 1px solid #e2e5e9; white-space: nowrap }
        th:first-child, td:first-child { text-align: left } small { color: #5a626b }
        """;

    private const string Method =
        "Five-fold cross-validation by journey: nothing fitted has seen the trip that it predicts. A direct trip is "
        + "over 500 m, under twice the straight line and at most 30 minutes, without the waiting at its ends. "
        + "Every metric is corrected for bias unless the column says otherwise. The relative error is the median error over that "
        + "of a regression on the root of the straight-line distance. The likely range is meant to hold 80% of the trips.";

    public static void Write(Stream file, IEnumerable<XElement> sections) =>
        new HtmlPage("how good are the ETAs?", Style, sections.Prepend(Html.Of("h1", "How good are the ETAs?"))).Write(file);

    /// <summary>The part of the page that is about tracks.</summary>
    public static IEnumerable<XElement> Sections(
        string source, Prediction[] outcomes, MetricScore[] scores, LinkTable links, SpeedRecords records) =>
    [
        Html.Of("p", Html.Of("b", ScoreTable.Verdict(scores))),
        Html.Of("p", $"From {source}. {Method}"),
        Html.Of(
            "main",
            Figure("Median ETA error", Plots.Bars([.. scores.Select(score => (score.Metric, score.MedianError))], Evaluator.V)),
            Figure("The v layer, trip by trip", Plots.Scatter([.. outcomes.Where(outcome => outcome.Metric == Evaluator.V)
                .Select(outcome => (outcome.Seconds, outcome.Trip.Leg.Seconds))])),
            Figure("Median error by trip length, in seconds", Plots.Lines(scores, score => score.ByLength)),
            Figure("Median error by local hour, in seconds", Plots.Lines(scores, score => score.ByHour))),
        Figure("Mean speed driven, with waits at junctions", Plots.SpeedMap(links, records)),
        Html.Of("small", "Roads © OpenStreetMap contributors, ODbL"),
        .. ScoreTable.All(scores).Select(Section),
    ];

    internal static XElement Figure(string caption, XElement svg) => Html.Of("figure", Html.Of("figcaption", caption), svg);

    internal static XElement Section(ScoreTable table) =>
        Html.Of("section", Html.Of("h2", table.Title), Html.Table(table.Headings, table.Rows));
}
