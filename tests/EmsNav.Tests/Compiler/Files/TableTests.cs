using System.Text;
using EmsNav.Compiler.Files;
using EmsNav.Compiler.Network;
using EmsNav.Tests.Support;

namespace EmsNav.Tests.Compiler.Files;

public class TableTests
{
    private static readonly (string, Point, double) Expected = ("Café", new Point(51_580_000, -2_990_000), 1234.5);

    [Theory]
    [InlineData("id,lat,lon,weight\nCafé,51.58,-2.99,1234.5")]
    [InlineData("Name;Latitude;LNG;Weight\r\nCafé;51,58;-2,99;1.234,5\r\n;;;\r\n")]
    [InlineData("weight\tlon\tlat\tid\n1 234,5\t−2,99\t51,580\t Café \n")]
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
    [InlineData("id,lat,lon,weight\na,51,5,2,3", "line 2: the row has 5 cells")]
    [InlineData("id,lat,lon,weight\na,1,2,\"1,234\"", "could be a decimal or thousands")]
    [InlineData("id,lat,lon,weight\n6\" kerb,1,2,3\n4\" kerb,1,2,3\n", "line 2: a quotation mark is not closed")]
    public void A_fault_is_named_with_its_file_and_line(string text, string cause)
    {
        string message = Assert.Throws<InputException>(() => Read(Encoding.UTF8.GetBytes(text))).Message;

        Assert.Contains("table.csv", message);
        Assert.Contains(cause, message);
    }

    private static List<(string Id, Point Position, double Weight)> Read(byte[] bytes)
    {
        using var folder = new TempFolder();
        File.WriteAllBytes(folder.PathOf("table.csv"), bytes);
        using var table = Table.Open(folder.PathOf("table.csv"), "id", "lat", "lon", "weight");
        return [.. table.Select(row => (row.Text("id"), row.Position("lat", "lon"), row.Number("weight")))];
    }
}
