using System.Globalization;
using System.IO.Compression;
using System.Security;

namespace EmsNav.Tests.Support;

/// <summary>Writes small workbooks.</summary>
internal static class Xlsx
{
    private const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
    private const string Office = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    /// <summary>The styles that cells may name, after the plain one.</summary>
    public const int DateStyle = 1, ClockStyle = 2, ThreeDigitsStyle = 3;

    /// <summary>A sheet's XML. A cell is a number, a time or text; text that starts with &lt;c is the cell's own XML.</summary>
    public static string Sheet(params IEnumerable<object[]> rows) =>
        $"<sheetData>{string.Concat(rows.Select(row => $"<row>{string.Concat(row.Select(Cell))}</row>"))}</sheetData>";

    /// <summary>A sheet whose name starts with a dot is hidden.</summary>
    public static byte[] Of(params (string Name, string Xml)[] sheets)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            void Add(string name, string xml)
            {
                using var part = new StreamWriter(zip.CreateEntry("xl/" + name).Open());
                part.Write(xml);
            }

            Add("workbook.xml", $"<workbook {Main} xmlns:r='{Office}'><sheets>" + string.Concat(sheets.Select((sheet, i) =>
                $"<sheet name='{sheet.Name}' sheetId='{i + 1}' "
                + $"state='{(sheet.Name[0] == '.' ? "hidden" : "visible")}' r:id='r{i}'/>"))
                + "</sheets></workbook>");
            Add("_rels/workbook.xml.rels", "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
                + string.Concat(sheets.Select((_, i) =>
                    $"<Relationship Id='r{i}' Type='{Office}/worksheet' Target='worksheets/sheet{i + 1}.xml'/>"))
                + "</Relationships>");
            Add("styles.xml", $"<styleSheet {Main}><numFmts><numFmt numFmtId='164' formatCode='000'/></numFmts><cellXfs>"
                + string.Concat(((int[])[0, 22, 21, 164]).Select(id => $"<xf numFmtId='{id}' xfId='0' applyNumberFormat='1'/>"))
                + "</cellXfs></styleSheet>");
            foreach ((int i, (_, string xml)) in sheets.Index())
            {
                Add($"worksheets/sheet{i + 1}.xml", $"<worksheet {Main}>{xml}</worksheet>");
            }
        }

        return bytes.ToArray();
    }

    private static string Cell(object value) => value switch
    {
        string xml when xml.StartsWith("<c", StringComparison.Ordinal) => xml,
        string text => $"<c t='inlineStr'><is><t>{SecurityElement.Escape(text)}</t></is></c>",
        DateTime time => Number(time.ToOADate(), DateStyle),
        TimeSpan clock => Number(clock.TotalDays, ClockStyle),
        _ => Number(Convert.ToDouble(value, CultureInfo.InvariantCulture), 0),
    };

    private static string Number(double value, int style) => FormattableString.Invariant($"<c s='{style}'><v>{value}</v></c>");
}
