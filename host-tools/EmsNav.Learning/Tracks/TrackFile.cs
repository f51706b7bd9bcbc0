using System.Xml;
using EmsNav.Files.Geometry;
using EmsNav.Files.Input;
using EmsNav.Files.Tables;
using EmsNav.Files.Values;
using EmsNav.Roads.Matching;

namespace EmsNav.Learning.Tracks;

/// <summary>
/// Streams the records of an AVLS table or a GPX file. A bad record is counted; a file with too many is refused.
/// </summary>
public sealed class TrackFile(string path, TableStyle style, RecordTally tally, InputStream? opened = null)
{
    private const int MaxSpellings = 100_000;

    private readonly HashSet<string> _spellings = new(StringComparer.OrdinalIgnoreCase);
    private readonly BadRecords _records = new();

    public IEnumerable<TrackRecord> Read()
    {
        using InputStream stream = opened ?? InputFile.Peek(path);
        foreach (TrackRecord? record in stream.FirstSign == '<' ? ReadGpx(stream) : ReadTable(stream))
        {
            if (record.HasValue)
            {
                _records.CountGood();
                yield return record.Value;
            }
            else if (_records.IsHopeless)
            {
                break;
            }
        }

        _records.Judge(path);
    }

    internal static void ExplainLights(Table table) => table.ExplainAbsence("blue_lights", "the lights are taken to be on");

    internal static bool IsOn(TableRow row) => row.IsBlank("blue_lights") || row.Text("blue_lights").ToUpperInvariant() switch
    {
        "1" or "1.0" or "TRUE" or "T" or "YES" or "Y" or "ON" or "ACTIVE" => true,
        "0" or "0.0" or "FALSE" or "F" or "NO" or "N" or "OFF" or "INACTIVE" => false,
        _ => throw row.Error($"blue_lights is \"{Excerpt.Of(row.Text("blue_lights"))}\", but must be 1 or 0"),
    };

    /// <summary>The first spelling of a name, so that a1 among the rows of A1 does not start a journey of its own.</summary>
    private string Usual(string name)
    {
        if (_spellings.Count < MaxSpellings)
        {
            _spellings.Add(name);
        }

        return _spellings.TryGetValue(name, out string? first) ? first : name;
    }

    private IEnumerable<TrackRecord?> ReadTable(InputStream stream)
    {
        using var table = Table.Open(path, stream, style, "time", "lat", "lon");
        table.MaxLines = Limits.TrackLines;
        ExplainLights(table);
        if (!table.Has("callsign") && !table.Has("incident"))
        {
            table.MayNeedLabels = true;
            table.ExplainAbsence("callsign", "nothing tells one vehicle from another of its type");
        }

        var key = new JourneyKey("", "", "");
        foreach (TableRow row in table)
        {
            if (!row.Cell("callsign").SequenceEqual(key.CallSign) || !row.Cell("incident").SequenceEqual(key.Incident)
                || !row.Cell("vehicle").SequenceEqual(key.Vehicle))
            {
                key = new JourneyKey(Usual(row.Text("callsign")), row.Text("incident"), Usual(row.Text("vehicle")));
            }

            yield return Attempt(key, () => new TrackFix(
                row.Time("time").ToUnixTimeMilliseconds(),
                row.IsBlank("lat") && row.IsBlank("lon") ? default : row.Position("lat", "lon"),
                row.IsBlank("speed_mph") ? -1 : (float)row.Number("speed_mph"),
                (short)(!row.IsBlank("heading") && row.Number("heading") is >= 0 and <= 360 and double heading ? heading : -1),
                IsOn(row)));
        }
    }

    /// <summary>
    /// Each track is a journey. Its name is the call sign and the incident, and its type the vehicle, as export writes them.
    /// </summary>
    private IEnumerable<TrackRecord?> ReadGpx(InputStream stream)
    {
        using XmlInput input = AsGpx(() => new XmlInput(stream));
        XmlReader xml = input.Reader;
        Func<bool> advance = input.Read;
        var key = new JourneyKey("", "", "");
        (string? Latitude, string? Longitude, string Time) point = (null, null, "");
        string element = "";
        int tracks = 0;
        while (AsGpx(advance))
        {
            switch (xml.NodeType, xml.LocalName)
            {
                case (XmlNodeType.Element, "trk"):
                    key = new JourneyKey(Path.GetFileNameWithoutExtension(path), $"track{++tracks}", "");
                    break;
                case (XmlNodeType.Element, "trkpt"):
                    point = (xml.GetAttribute("lat"), xml.GetAttribute("lon"), "");
                    break;
                case (XmlNodeType.Element, string name):
                    element = name;
                    break;
                case (XmlNodeType.Text or XmlNodeType.CDATA, _) when element == "time":
                    point.Time = xml.Value.Trim();
                    break;
                case (XmlNodeType.Text or XmlNodeType.CDATA, _) when xml.Depth == 3 && element is "name" or "type":
                    key = element == "type" ? key with { Vehicle = xml.Value.Trim() }
                        : xml.Value.Trim().Split(' ', 2) is [string callSign, string incident]
                        ? new(callSign, incident, key.Vehicle)
                        : key with { CallSign = xml.Value.Trim() };
                    break;
            }

            if (xml.LocalName == "trkpt" && (xml.NodeType == XmlNodeType.EndElement || xml.IsEmptyElement))
            {
                input.MarkProgress();
                yield return Attempt(key, () => GpxFix(point.Latitude, point.Longitude, point.Time, input.Line));
            }
        }
    }

    private TrackFix GpxFix(string? latitudeText, string? longitudeText, string timeText, int line)
    {
        InputException Error(string cause, bool isDoubt = false) => new($"{path}, line {line}: {cause}.") { IsDoubt = isDoubt };
        if (NumberText.Parse(latitudeText, '.') is not double north || NumberText.Parse(longitudeText, '.') is not double east)
        {
            throw Error("a track point needs lat and lon in degrees");
        }

        Point position = (style.IsSwapped ? style.PositionOf(east, north, out Fault fault)
            : style.PositionOf(north, east, out fault))
            ?? throw Error($"lat is {north} and lon is {east}, {fault.Cause}", fault.IsDoubt);

        // GPX defines its times as UTC, but some recorders write local time with no offset.
        DateTimeOffset time = (style.Times with { Zone = style.Times.Zone ?? NodaTime.DateTimeZone.Utc })
            .Parse(timeText, out fault)
            ?? throw Error(timeText == "" ? "a track point has no time" : $"time is \"{Excerpt.Of(timeText)}\", {fault.Cause}");
        return new TrackFix(time.ToUnixTimeMilliseconds(), position);
    }

    private T AsGpx<T>(Func<T> step)
    {
        try
        {
            return step();
        }
        catch (Exception error) when (error is XmlException or InvalidDataException)
        {
            throw new InputException($"{path} is not valid GPX: {Excerpt.Of(error.Message, 300).TrimEnd('.')}.", error);
        }
    }

    private TrackRecord? Attempt(JourneyKey key, Func<TrackFix> read)
    {
        try
        {
            return new TrackRecord(key, read());
        }
        catch (InputException fault)
        {
            _records.Count(fault);
            tally.Records++;
            tally.FirstFault ??= fault.Message;
            tally.Drop(DropCause.Unreadable);
            return null;
        }
    }
}
