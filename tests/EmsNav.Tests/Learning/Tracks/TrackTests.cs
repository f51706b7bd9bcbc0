using EmsNav.Files.Geometry;
using EmsNav.Files.Input;
using EmsNav.Files.Tables;
using EmsNav.Fleet.Export;
using EmsNav.Learning.Tracks;
using EmsNav.Roads.Matching;
using EmsNav.Tests.Support;

namespace EmsNav.Tests.Learning.Tracks;

public sealed class TrackTests : IDisposable
{
    private static readonly TrackFix[] Steady = new Track(new Point(51_500_000, -3_000_000))
        .Drive(10, new Point(51_520_000, -3_000_000)).Fixes();

    private readonly TempFolder _folder = new();
    private readonly RecordTally _tally = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Stale_and_impossible_records_are_dropped_and_counted_by_cause()
    {
        TrackFix Later(int i, int seconds) => Steady[i] with { TimeMs = Steady[i].TimeMs + (seconds * 1000) };
        TrackFix Far(int i, int seconds) => Later(i, seconds) with { Position = new Point(52_000_000 + seconds, -3_000_000) };
        TrackFix[] faulty =
        [
            Far(0, -15), Later(2, 0), Later(4, 10), Later(6, 5) with { Position = default }, Far(8, 3), Far(8, 6),
            Far(Steady.Length - 1, 15),
        ];

        Assert.Equal(Steady, FixFilter.Clean(Steady.Concat(faulty).OrderBy(fix => fix.TimeMs), _tally));
        Assert.Equal(
            (1, 1, 1, 4), (_tally[DropCause.RepeatedTime], _tally[DropCause.Stale], _tally[DropCause.NoPosition],
                _tally[DropCause.ImpossibleJump]));
    }

    [Fact]
    public void A_vehicle_that_stands_still_is_not_stale()
    {
        TrackFix[] fixes = new Track(Steady[0].Position).Wait(15).Drive(10, Steady[3].Position).Wait(90)
            .Drive(10, Steady[9].Position)
            .Fixes();

        Assert.Equal(fixes, FixFilter.Clean(fixes, _tally));
    }

    [Fact]
    public void Sorting_through_files_gives_the_same_journeys_from_records_in_any_order()
    {
        TrackRecord[] records = [.. Enumerable.Range(0, 40)
            .SelectMany(i => Steady.Select(fix => new TrackRecord(new($"A{i % 7}", $"é{i}", "AEU"), fix)))];
        new Random(1).Shuffle(records);

        Journey[] journeys = [.. JourneySorter.Group(records, batchRecords: 50)];

        Assert.Equal(JourneySorter.Group(records).Select(journey => journey.Key).Order(),
            journeys.Select(journey => journey.Key));
        Assert.All(journeys, journey => Assert.Equal(Steady, journey.Fixes));
    }

    [Fact]
    public void An_incident_number_used_again_next_day_is_another_journey() => Assert.Equal(2, JourneySorter.Group(
        Steady.Concat(Steady.Select(fix => fix with { TimeMs = fix.TimeMs + (24 * Track.HourMs) }))
            .Select(fix => new TrackRecord(new("A1", "7", ""), fix))).Count());

    [Fact]
    public void What_export_writes_is_read_back_from_csv_and_gpx()
    {
        TrackPoint[] points = [.. Steady.Select((fix, i) => new TrackPoint
        {
            CallSign = "A1", Incident = i < 5 ? "17" : "18", Vehicle = "FRU", TimeMs = fix.TimeMs, BlueLights = true,
            Latitude = fix.Position.LatitudeE6 / 1e6, Longitude = fix.Position.LongitudeE6 / 1e6,
        })];
        using StringWriter csv = new(), gpx = new();
        TrackWriter.WriteCsv(points, csv);
        TrackWriter.WriteGpx(points, gpx);

        TrackRecord[] expected = [.. Steady.Zip(points, (fix, point) => new TrackRecord(new("A1", point.Incident, "FRU"), fix))];
        Assert.Equal(expected, Read(csv.ToString()));
        Assert.Equal(expected, Read(gpx.ToString()));
    }

    [Theory]
    [InlineData("10:00:00", null, 10)]
    [InlineData("10:00:00", "Europe/London", 9)]
    [InlineData("10:00:00Z", "Europe/London", 10)]
    public void A_gpx_time_with_no_offset_is_in_the_zone_given_and_otherwise_utc(string time, string? zone, int utcHour)
    {
        string path = _folder.Write(
            "run.gpx",
            $"<gpx><trk><trkseg><trkpt lat='51.5' lon='-3'><time>2026-06-01T{time}</time></trkpt></trkseg></trk></gpx>");
        var style = new TableStyle { Times = new(zone == null ? null : NodaTime.DateTimeZoneProviders.Tzdb[zone]) };
        TrackRecord record = Assert.Single(new TrackFile(path, style, _tally).Read());
        Assert.Equal(new DateTimeOffset(2026, 6, 1, utcHour, 0, 0, TimeSpan.Zero).ToUnixTimeMilliseconds(), record.Fix.TimeMs);
    }

    [Fact]
    public void A_bad_row_is_counted_and_named()
    {
        Assert.Single(Read("time,lat,lon\n2026-03-02T08:00Z,north,-3\n2026-03-02T08:00Z,51.5,-3\n"));
        Assert.Equal(1, _tally[DropCause.Unreadable]);
        Assert.Contains("line 2: lat", _tally.FirstFault);
    }

    [Theory]
    [InlineData("time,lat,lon\n2026-03-02 08:00,51.5,-3\n", "--time-zone")]
    [InlineData("time,lat,lon\n", "no records")]
    [InlineData("<gpx><trk><trkseg><trkpt lat='51' lon='-3'/></trkseg></trk></gpx>", "has no time")]
    [InlineData("<gpx><trk>", "not valid GPX")]
    public void A_file_with_no_good_record_is_refused(string text, string expected) =>
        Assert.Contains(expected, Assert.Throws<InputException>(() => Read(text)).Message);

    [Theory]
    [InlineData(5, "2026-03-02 08:00,51.5,-3", "--time-zone")]
    [InlineData(5, "2026-03-02T08:00Z,-3,51.5", "--swap-lat-lon")]
    [InlineData(40, "Monday,51.5,-3", "40 of its 140 records")]
    public void A_file_that_would_lose_much_or_lose_sound_records_is_refused(int count, string row, string expected)
    {
        string text = "time,lat,lon\n" + string.Join('\n',
            Enumerable.Repeat("2026-03-02T08:00Z,51.5,-3", 100).Concat(Enumerable.Repeat(row, count)));

        string message = Assert.Throws<InputException>(() => Read(text)).Message;

        Assert.Contains("line 102", message);
        Assert.Contains(expected, message);
    }

    private TrackRecord[] Read(string text) =>
        [.. new TrackFile(_folder.Write("tracks", text), new TableStyle { Map = Box.Around([Steady[0].Position]) }, _tally)
            .Read()];
}
