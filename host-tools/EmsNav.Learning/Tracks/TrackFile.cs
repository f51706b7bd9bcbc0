using System.Xml;
using EmsNav.Compiler.Files;
using EmsNav.Compiler.Network;

namespace EmsNav.Learning.Tracks;

/// <summary>
/// Streams the records of an AVLS table or a GPX file. A bad record is counted; a file of nothing else is refused.
/// </summary>
internal sealed class TrackFile(string path, TimeStyle times, RecordTally tally)
{
    /// <summary>When this many records from the start are all bad, the fault is the file's.</summary>
    private const int PatienceRecords = 200;

    private InputException? _firstFault;
    private long _good;
    private long _bad;

    public IEnumerable<TrackRecord> Read()
    {
        foreach (TrackRecord? record in IsXml() ? ReadGpx() : ReadTable())
        {
            if (record.HasValue)
            {
                _good++;
                yield return record.Value;
            }
            else if (_good == 0 && _bad == PatienceRecords)
            {
                break;
            }
        }

        if (_good == 0)
        {
            throw _firstFault ?? new InputException($"{path} holds no records.");
        }
    }

    private static bool IsOn(TableRow row) => row.IsBlank("blue_lights") || row.Text("blue_lights").ToUpperInvariant() switch
    {
        "1" or "1.0" or "TRUE" or "T" or "YES" or "Y" or "ON" => true,
        "0" or "0.0" or "FALSE" or "F" or "NO" or "N" or "OFF" => false,
        _ => throw row.Error($"blue_lights is \"{Excerpt.Of(row.Text("blue_lights"))}\", but must be 1 or 0"),
    };

    /// <summary>A pipe can be read only once, so it is taken for a table unless its name says otherwise.</summary>
    private bool IsXml()
    {
        if (path.EndsWith(".gpx", StringComparison.OrdinalIgnoreCase))
        {
            return true;
        }

        if (new FileInfo(path) is not { Exists: true, Length: > 0, LinkTarget: null })
        {
            return false;
        }

        using StreamReader text = InputFile.OpenText(path);
        return text.Peek() == '<';
    }

    private IEnumerable<TrackRecord?> ReadTable()
    {
        using var table = Table.Open(path, "time", "lat", "lon");
        var key = new JourneyKey("", "", "");
        foreach (TableRow row in table)
        {
            if (!row.Cell("callsign").SequenceEqual(key.CallSign) || !row.Cell("incident").SequenceEqual(key.Incident)
                || !row.Cell("vehicle").SequenceEqual(key.Vehicle))
            {
                key = new JourneyKey(row.Text("callsign"), row.Text("incident"), row.Text("vehicle"));
            }

            yield return Attempt(key, () => new Fix(
                row.Time("time", times).ToUnixTimeMilliseconds(),
                row.IsBlank("lat") && row.IsBlank("lon") ? default : row.Position("lat", "lon"),
                row.IsBlank("speed_mph") ? -1 : (float)row.Number("speed_mph"),
                (short)(!row.IsBlank("heading") && row.Number("heading") is >= 0 and <= 360 and double heading ? heading : -1),
                IsOn(row)));
        }
    }

    /// <summary>
    /// Each track is a journey. Its name is the call sign and the incident, and its type the vehicle, as export writes them.
    /// </summary>
    private IEnumerable<TrackRecord?> ReadGpx()
    {
        using StreamReader text = InputFile.OpenText(path);
        using var xml = XmlReader.Create(text, new XmlReaderSettings { DtdProcessing = DtdProcessing.Ignore });
        var key = new JourneyKey("", "", "");
        (string? Latitude, string? Longitude, string Time) point = (null, null, "");
        string element = "";
        int tracks = 0;
        while (Advance(xml))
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
                yield return Attempt(
                    key, () => GpxFix(point.Latitude, point.Longitude, point.Time, ((IXmlLineInfo)xml).LineNumber));
            }
        }
    }

    private Fix GpxFix(string? latitudeText, string? longitudeText, string timeText, int line)
    {
        if (NumberText.Parse(latitudeText, '.') is not (>= -90 and <= 90 and double latitude)
            || NumberText.Parse(longitudeText, '.') is not (>= -180 and <= 180 and double longitude))
        {
            throw new InputException($"{path}, line {line}: a track point needs lat and lon in degrees.");
        }

        // GPX defines its times as UTC.
        DateTimeOffset time = (times with { Zone = NodaTime.DateTimeZone.Utc }).Parse(timeText, out string fault)
            ?? throw new InputException(
            $"{path}, line {line}: " + (timeText == ""
                ? "a track point has no time."
                : $"time is \"{Excerpt.Of(timeText)}\", {fault}."));
        return new Fix(time.ToUnixTimeMilliseconds(),
            new Point((int)Math.Round(latitude * 1e6), (int)Math.Round(longitude * 1e6)));
    }

    private bool Advance(XmlReader xml)
    {
        try
        {
            return xml.Read();
        }
        catch (XmlException error)
        {
            throw new InputException($"{path} is not valid GPX: {error.Message}", error);
        }
    }

    private TrackRecord? Attempt(JourneyKey key, Func<Fix> read)
    {
        try
        {
            return new TrackRecord(key, read());
        }
        catch (InputException fault)
        {
            _bad++;
            _firstFault ??= fault;
            tally.Records++;
            tally.FirstFault ??= fault.Message;
            tally.Drop(DropCause.Unreadable);
            return null;
        }
    }
}
