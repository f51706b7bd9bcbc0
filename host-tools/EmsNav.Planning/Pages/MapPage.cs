using System.Xml.Linq;
using EmsNav.Compiler.Drawing;
using EmsNav.Compiler.Files;

namespace EmsNav.Planning.Pages;

/// <summary>One HTML page that needs no network: a panel of findings, beside a map that can be dragged and zoomed.</summary>
/// <param name="Title">The page's name and its panel's heading.</param>
/// <param name="Panel">Paragraphs, headings, tables and pictures.</param>
/// <param name="Map">Null for a page that is all panel.</param>
internal sealed record MapPage(string Title, IEnumerable<XElement?> Panel, MapView? Map)
{
    public const string OsmCredit = Compiler.Osm.OsmFile.Credit;

    /// <summary>What each pen on the map stands for. One that is over 6 pixels wide and opaque is shown as a dot.</summary>
    public IEnumerable<(Pen Pen, string Meaning)> Key { get; init; } = [];
    public string Credit { get; init; } = OsmCredit;

    /// <summary>The panel's width beside a map.</summary>
    public int PanelPixels { get; init; } = 500;

    public void Write(string path) => AtomicFile.Write(path, file =>
    {
        using var writer = new StreamWriter(file, leaveOpen: true);
        writer.Write("<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">"
            + "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">");
        writer.Write($"{Html.Of("title", $"EmsNav: {Title}")}<style>\n{Resource("MapPage.css")}</style></head>");
        writer.Write($"<body style=\"--panel: {Svg.Number(PanelPixels)}px\">");
        writer.Write(Html.Of("aside", Html.Of("h1", Title), Panel).ToString(SaveOptions.DisableFormatting));
        if (Map != null)
        {
            XElement main = Html.Of(
                "main",
                Map.ToSvg(Title),
                Html.Of("ul", new XAttribute("id", "key"), Key.Select(entry => Html.Of("li", Sample(entry.Pen), entry.Meaning))),
                Html.Of("p", new XAttribute("id", "credit"), $"{Credit} Drag to move, scroll to zoom."));
            writer.Write($"{main.ToString(SaveOptions.DisableFormatting)}<script>\n{Resource("MapPage.js")}</script>");
        }

        writer.Write("</body></html>\n");
    });

    private static XElement Sample(Pen pen) =>
        Svg.Picture(44, 20, pen.Draw(pen is { Pixels: > 6, Opacity: 1 } ? "M22 10h0" : "M12 10h20"));

    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(MapPage).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
