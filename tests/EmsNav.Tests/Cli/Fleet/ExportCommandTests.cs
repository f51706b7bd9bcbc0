using System.Text.Json;
using System.Xml.Linq;
using EmsNav.Core.Wire;
using EmsNav.Files.Output;
using EmsNav.Tests.Fleet;
using EmsNav.Tests.Support;

namespace EmsNav.Tests.Cli.Fleet;

public sealed class ExportCommandTests : IDisposable
{
    private const string Formula = "=SUM(1,\"<b>\")";

    private readonly TestFleet _fleet = new();

    public ExportCommandTests()
    {
        TestUnit unit = _fleet.Enroll(), other = _fleet.Enroll("-B2");
        int jobId = _fleet.Dispatch(unit, "@here\nnext line", Formula);
        unit.Drive(1);
        unit.Report(record => (record.JobId, record.BlueLights) = (jobId, true));
        unit.Uplink.ReportStatus(jobId, CrewStatus.AtScene);
        unit.Wait(15);
        other.Report(record =>
            (record.JobId, record.UtcMilliseconds, record.SpeedCentimetresPerSecond, record.HeadingDegrees) =
                (-4, _fleet.NowMs + 250, -1, -1));
        other.Wait(15);
    }

    public void Dispose() => _fleet.Dispose();

    [Fact]
    public void CSV_has_the_AVLS_columns_and_keeps_a_formula_as_text() => Assert.Equal(
        """"
        callsign,incident,vehicle,time,lat,lon,speed_mph,heading,blue_lights
        '-B2,own4,AEU,2026-03-02T08:00:30.25Z,51.500000,-3.000000,,,0
        A101,,AEU,2026-03-02T08:00:00Z,51.500000,-3.000000,30.0,90,0
        A101,"'=SUM(1,""<b>"")",AEU,2026-03-02T08:00:15Z,51.500001,-3.000000,30.0,90,1

        """",
        _fleet.Command("export").Output);

    [Fact]
    public void Incidents_come_with_their_times_and_their_text_as_text()
    {
        Assert.EndsWith(
            "\n\"'=SUM(1,\"\"<b>\"\")\",1 High Street,\"'@here\nnext line\",51.51,-3.01,A101,"
                + "2026-03-02T08:00:00Z,2026-03-02T08:00:00Z,,,2026-03-02T08:00:15Z,,,,15,,\n",
            _fleet.Command("export", "--incidents").Output);
        Assert.Equal(Formula, _fleet.Command("export", "--incidents", "--json").JsonLines[0].GetProperty("incident").GetString());
    }

    [Theory]
    [InlineData("+1", "'+1")]
    [InlineData("  =1", "'  =1")]
    [InlineData("\tx", "\"'\tx\"")]
    [InlineData("a;=1", "\"a;=1\"")]
    [InlineData("a-b", "a-b")]
    public void No_spreadsheet_takes_a_cell_for_a_formula(string text, string cell) => Assert.Equal(cell, CsvText.Cell(text));

    [Fact]
    public void GPX_has_a_track_for_each_journey_and_keeps_markup_as_text()
    {
        Assert.Equal(0, _fleet.Command("export", "-o", _fleet.Folder.PathOf("out.GPX")).ExitCode);
        XNamespace gpx = "http://www.topografix.com/GPX/1/1";
        XElement[] tracks = [.. XDocument.Load(_fleet.Folder.PathOf("out.GPX")).Root.Elements(gpx + "trk")];

        Assert.Equal(["-B2 own4", "A101", $"A101 {Formula}"], tracks.Select(track => track.Element(gpx + "name").Value));
        XElement point = Assert.Single(tracks[2].Descendants(gpx + "trkpt"));
        Assert.Equal(("51.500001", "2026-03-02T08:00:15Z"), (point.Attribute("lat").Value, point.Element(gpx + "time").Value));
    }

    [Fact]
    public void GeoJSON_puts_longitude_first_and_filters_narrow_it()
    {
        CommandRun run = _fleet.Command(
            "export", "--format", "geojson", "--callsign", "a101", "--from", "2026-03-02T08:00:15Z", "--until", "2026-03-03");
        JsonElement feature = Assert.Single(JsonElement.Parse(run.Output).GetProperty("features").EnumerateArray());

        Assert.Equal("[-3,51.500001]", feature.GetProperty("geometry").GetProperty("coordinates").GetRawText());
        Assert.Equal(Formula, feature.GetProperty("properties").GetProperty("incident").GetString());
    }

    [Fact]
    public void An_empty_export_is_still_well_formed_and_a_wrong_folder_or_unit_is_an_error()
    {
        Assert.Empty(
            XDocument.Parse(_fleet.Command("export", "--format", "gpx", "--until", "2020-01-01").Output).Root.Elements());
        Assert.Empty(_fleet.Command("export", "--json", "--until", "2020-01-01").Output);
        Assert.Contains("'Z9'", _fleet.Command("export", "--callsign", "Z9").Errors);
        Assert.Equal(1, CommandRun.Of("export", "--data", _fleet.Folder.PathOf("typo")).ExitCode);
        Assert.False(Directory.Exists(_fleet.Folder.PathOf("typo")));
    }
}
