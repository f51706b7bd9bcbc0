using System.Text;
using EmsNav.Files.Geometry;
using EmsNav.Files.Input;
using EmsNav.Files.Tables;
using EmsNav.Tests.Support;

namespace EmsNav.Tests.Files;

public class TableTests
{
    private static readonly (string, Point, double) Expected = ("Café", new Point(51_580_000, -2_990_000), 1234.5);

    [Theory]
    [InlineData("id,lat,lon,weight\nCafé,51.58,-2.99,1234.5")]
    [InlineData("Name;Latitude;LNG;Weight\r\nCafé;51,58;-2,99;1.234,5\r\n;;;\r\n")]
    [InlineData("weight\tlon\tlat\tid\n1 234,5\t−2,99\t51,580\t Café \n")]
    [InlineData("id;Latitude (WGS84);Longitude (°);weight\nCafé;51°34'48.0''N;W 2,99;1234,5")]
    [InlineData("X,Y,id,weight\n-2.99,51.58,Café,1234.5")]
    [InlineData("sep=,\nDemand, \"2025\n\nid,lat,lon,weight,\n\n# a note\n"
        + "\"Café\", 51.58 ,-2.99,\"1,234.5\",\nid,lat,lon,weight,\n")]
    public void However_it_was_saved_a_table_reads_the_same(string text)
    {
        Encoding windows = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
        foreach (Encoding encoding in new[] { Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, windows })
        {
            byte[] bytes = encoding.GetBytes(encoding == windows ? text.Replace('−', '-') : text);

            Assert.Equal([Expected], Read(bytes));
            Assert.Equal([Expected], Read([.. encoding.Preamble, .. bytes]));
        }
    }

    [Fact]
    public void A_long_table_is_read_whole_with_its_first_accent_at_the_end()
    {
        string text = "id,lat,lon,weight\n" + string.Concat(Enumerable.Repeat("a,1,2,3\n", 20_000)) + "Café,51.58,-2.99,1234.5\n";
        List<(string, Point, double)> rows = Read(Encoding.Latin1.GetBytes(text));

        Assert.Equal((20_001, Expected), (rows.Count, rows[^1]));
    }

    [Theory]
    [InlineData("id,lat,lon,weight\na,51.5,2,\"1,234\"", 1234)]
    [InlineData("id,lat,lon,weight\na,51.5,2,1.234", 1.234)]
    [InlineData("id;lat;lon;weight\na;51,5;2;1.234", 1234)]
    [InlineData("id;lat;lon;weight\na;51,5;2;1,234", 1.234)]
    public void The_other_numbers_show_whether_a_mark_groups_thousands(string text, double weight) =>
        Assert.Equal(weight, Read(Encoding.UTF8.GetBytes(text)).Single().Weight);

    [Theory]
    [InlineData("", "is empty")]
    [InlineData("PK\u0003\u0004", "as an .xlsx workbook")]
    [InlineData("id,lat,weight\n", "has no column lon")]
    [InlineData("id,lat,lng,long,weight\na,1,2,3,4", "line 1: columns 3 and 4 could each be lon")]
    [InlineData(
        "Title\nid,lat,lon,weight\n\"two\nlines\",1,2,3\n\na,1,2,many", "line 6: weight is \"many\", which is not a number")]
    [InlineData("id,lat,lon,weight\na,1,2,NaN", "not a number")]
    [InlineData("id,lat,lon,weight\na,1,2", "line 2: weight is empty")]
    [InlineData("id,lat,lon,weight\na,91,2,3", "line 2: lat is 91")]
    [InlineData("id,lat,lon,weight\na,151.2,-33.8,3", "--swap-lat-lon")]
    [InlineData("id,lat,lon,weight\na,2.99 W,51.58 N,3", "not a number")]
    [InlineData("id,lat,lon,weight\na,1,2,3\nTotal,1,2,3", "line 3: the last row is a total")]
    [InlineData("id,lat,lon,weight\na,51,5,2,3", "line 2: the row has 5 cells")]
    [InlineData("id,lat,lon,weight\na,1,2,\"1,234\"", "could be a decimal or thousands")]
    [InlineData("id,lat,lon,weight\n6\" kerb,1,2,3\n4\" kerb,1,2,3\n", "line 2: a quotation mark is not closed")]
    public void A_fault_is_named_with_its_file_and_line(string text, string cause)
    {
        string message = Assert.Throws<InputException>(() => Read(Encoding.UTF8.GetBytes(text))).Message;

        Assert.Contains("table.csv", message);
        Assert.Contains(cause, message);
    }

    [Theory]
    [InlineData("02/03/2026", "13/03/2026", 3, null)]
    [InlineData("02/03/2026", "03/13/2026", 2, null)]
    [InlineData("02/03/26", "03/13/26", 2, null)]
    [InlineData("03/03/2026", "03/03/2026", 3, null)]
    [InlineData("02/03/2026", "12/03/2026", 0, "--date-order dmy or mdy")]
    [InlineData("02/03/26", "13/03/26", 0, "--date-order dmy or ymd")]
    [InlineData("13/03/2026", "03/13/2026", 0, "both with the day and with the month first")]
    public void The_last_row_of_a_long_table_can_settle_the_order_of_its_dates(
        string first, string last, int month, string? fault)
    {
        using var folder = new TempFolder();
        using var table = Table.Open(folder.Write(
            "table.csv", "Date,Time (UTC)\n" + string.Concat(Enumerable.Repeat($"{first},08:30\n", 3000)) + $"{last},08:30"),
            "time");
        int FirstMonth() => table.Select(row => row.Time("time")).First().Month;

        if (fault is null)
        {
            Assert.Equal(month, FirstMonth());
        }
        else
        {
            Assert.Contains(fault, Assert.Throws<InputException>(() => FirstMonth()).Message);
        }
    }

    [Theory]
    [InlineData(1251, "Москва", true)]
    [InlineData(932, "東京消防庁", true)]
    [InlineData(1250, "Wrocław", true)]
    [InlineData(1250, "Přerov", false)]
    public void Another_code_page_is_refused_or_warned_of_and_then_read_by_its_name(int page, string id, bool isRefused)
    {
        using var folder = new TempFolder();
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(page);
        File.WriteAllBytes(folder.PathOf("table.csv"), encoding.GetBytes($"id\n{id}"));
        string Id(TableStyle style)
        {
            using var table = Table.Open(folder.PathOf("table.csv"), style, "id");
            return table.Select(row => row.Text("id")).Single();
        }

        string warning = null;
        Exception error = Record.Exception(() => Id(new TableStyle { Warn = text => warning = text }));

        Assert.Matches("table.csv, line 2: .*--encoding", isRefused ? error.Message : warning);
        Assert.Equal(id, Id(new TableStyle { Encoding = encoding }));
    }

    [Theory]
    [InlineData("id,Notes,Name,Empty,\na,b,c,-,1", null)]
    [InlineData("id,Speed km/h\na,\nb,3", "the column \"Speed km/h\" is not used. If it holds speed_mph, give it that heading.")]
    [InlineData("id,Vitesse,Cap\na,1,2", "\"Vitesse\" and \"Cap\" are not used. If one holds speed_mph or heading, give it")]
    [InlineData("id,mph,course,Closed to\na,1,2,HGV", "line 1: the column \"Closed to\" is not used.")]
    public void Every_unused_column_is_named_unless_it_is_empty_or_plainly_a_remark(string text, string? warning)
    {
        using var folder = new TempFolder();
        List<string> warnings = [];
        using var table = Table.Open(folder.Write("table.csv", text), new TableStyle { Warn = warnings.Add }, "id");

        Assert.All(table, row => Assert.NotEmpty(row.Text("id") + row.Text("speed_mph") + row.Text("heading")));
        Assert.Equal(warning is null ? 0 : 1, warnings.Count);
        Assert.All(warnings, given => Assert.Contains(warning, given));
    }

    [Fact]
    public void A_heading_that_nearly_names_an_absent_column_is_warned_of()
    {
        using var folder = new TempFolder();
        List<string> warnings = [];
        using var table = Table.Open(
            folder.Write("table.csv", "id,Delay (min),Notes\na,2,b"), new TableStyle { Warn = warnings.Add }, "id");

        Assert.All(table, row => Assert.True(row.IsBlank("delay_seconds") && row.IsBlank("heading")));
        Assert.Contains("\"Delay (min)\" is not used. If it holds delay_seconds", Assert.Single(warnings));
    }

    [Fact]
    public void A_point_that_nothing_shows_to_be_decimal_is_warned_of_once()
    {
        using var folder = new TempFolder();
        List<string> warnings = [];
        using var table = Table.Open(
            folder.Write("table.txt", "id\tweight\na\t856\nb\t1.200\nc\t2.400"), new TableStyle { Warn = warnings.Add },
            "weight");

        Assert.Equal([856, 1.2, 2.4], table.Select(row => row.Number("weight")).ToList());
        Assert.Contains("line 3: weight is 1.200", Assert.Single(warnings));
    }

    private static List<(string Id, Point Position, double Weight)> Read(byte[] bytes)
    {
        using var folder = new TempFolder();
        File.WriteAllBytes(folder.PathOf("table.csv"), bytes);
        using var table = Table.Open(folder.PathOf("table.csv"), "id", "lat", "lon", "weight");
        return [.. table.Select(row => (row.Text("id"), row.Position("lat", "lon"), row.Number("weight")))];
    }
}
