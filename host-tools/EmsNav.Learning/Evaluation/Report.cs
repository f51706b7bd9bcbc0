using System.Xml.Linq;
using EmsNav.Learning.Roads;
using EmsNav.Learning.Speeds;

namespace EmsNav.Learning.Evaluation;

/// <summary>An evaluation as one HTML page that needs no network and runs no script.</summary>
internal static class Report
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
        + "Every metric is corrected for "
        + "bias unless the column says otherwise. The likely range is meant to hold 80% of the trips that follow the route.";

    public static void Write(
        Stream file, string source, Outcome[] outcomes, Score[] scores, LinkTable links, SpeedRecords records)
    {
        var page = new XElement(
            "html",
            new XAttribute("lang", "en"),
            new XElement(
                "head",
                new XElement("meta", new XAttribute("charset", "utf-8")),
                new XElement("meta", new XAttribute("name", "viewport"), new XAttribute("content", "width=device-width")),
                new XElement("title", "EmsNav: how good are the ETAs?"),
                new XElement("style", Style)),
            new XElement(
                "body",
                new XElement("h1", "How good are the ETAs?"),
                new XElement("p", new XElement("b", ScoreTable.Verdict(scores))),
                new XElement("p", $"From {source}. {Method}"),
                new XElement(
                    "main",
                    Figure("Median ETA error", Plots.Bars(scores)),
                    Figure("The v layer, trip by trip",
                        Plots.Scatter([.. outcomes.Where(outcome => outcome.Metric == Evaluator.V)])),
                    Figure("Median error by trip length, in seconds", Plots.Lines(scores, score => score.ByLength)),
                    Figure("Median error by local hour, in seconds", Plots.Lines(scores, score => score.ByHour))),
                Figure("Mean speed driven, with waits at junctions", Plots.SpeedMap(links, records)),
                new XElement("small", "Roads © OpenStreetMap contributors, ODbL"),
                ScoreTable.All(scores).Select(Section)));
        using var writer = new StreamWriter(file, leaveOpen: true);
        writer.Write("<!DOCTYPE html>\n" + page.ToString(SaveOptions.DisableFormatting));
    }

    private static XElement Figure(string caption, XElement svg) => new("figure", new XElement("figcaption", caption), svg);

    private static XElement Section(ScoreTable table) => new(
        "section",
        new XElement("h2", table.Title),
        new XElement(
            "table",
            new XElement("tr", table.Headings.Select(heading => new XElement("th", heading))),
            table.Rows.Select(row => new XElement("tr", row.Select(cell => new XElement("td", cell))))));
}
