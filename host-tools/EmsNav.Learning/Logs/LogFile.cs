using System.Globalization;
using System.Text.RegularExpressions;
using EmsNav.Files.Geometry;
using EmsNav.Files.Input;
using EmsNav.Files.Tables;
using EmsNav.Learning.Tracks;

namespace EmsNav.Learning.Logs;

/// <summary>Streams the journeys of a dispatch log. A bad row is counted; a file with too many is refused.</summary>
public sealed partial class LogFile(JourneySource source, TableStyle style, LogTally tally)
{
    private const string EnRoute = "en_route", OnScene = "on_scene";
    private const string TravelSeconds = "travel_seconds", TravelMinutes = "travel_minutes", TravelTime = "travel_time";

    /// <summary>A row of a log is an incident, so a position with no other name is the scene's.</summary>
    private const string SceneLatitude = "to_lat or lat", SceneLongitude = "to_lon or lon";
    private const double DaySeconds = 24 * 3600;

    /// <summary>Where both times share a column of dates, an arrival this far before the start was after midnight.</summary>
    private const double PastMidnightSeconds = -21 * 3600;

    public IEnumerable<LoggedJourney> Read()
    {
        using var table = Table.Open(source.Path, source.Open(), style, "from_lat", "from_lon", SceneLatitude, SceneLongitude);
        TrackFile.ExplainLights(table);
        table.MaxLines = Limits.TrackLines;
        TimeColumns columns = ColumnsOf(table);
        var records = new BadRecords();
        foreach (TableRow row in table)
        {
            tally.Rows++;
            LoggedJourney? journey = null;
            try
            {
                journey = JourneyOf(row, columns);
                records.CountGood();
            }
            catch (InputException fault)
            {
                records.Count(fault);
                tally.FirstFault ??= fault.Message;
                tally.Drop(LogDrop.Unreadable);
            }

            if (journey is not null)
            {
                yield return journey;
            }
            else if (records.IsHopeless)
            {
                break;
            }
        }

        records.Judge(source.Path);
    }

    /// <summary>A length of time, as a number in its column's unit or as 2:30 or 0:02:30.</summary>
    private static double SecondsIn(TableRow row, string column)
    {
        if (row.Cell(column).Contains(':') && Stopwatch().Match(row.Text(column)) is { Success: true } match)
        {
            double Part(string name) => match.Groups[name] is { Success: true } part
                ? double.Parse(part.Value.Replace(',', '.'), CultureInfo.InvariantCulture)
                : 0;
            return (match.Value[0] == '-' ? -1 : 1) * ((3600 * Part("h")) + (60 * Part("m")) + Part("s"));
        }

        return row.Number(column) * (column == TravelMinutes ? 60 : 1);
    }

    [GeneratedRegex("^-?(?:(?<h>[0-9]{1,3}):)?(?<m>[0-9]{1,3}):(?<s>[0-5][0-9](?:[.,][0-9]+)?)$")]
    private static partial Regex Stopwatch();

    private TimeColumns ColumnsOf(Table table)
    {
        string? start = Array.Find([EnRoute, "at"], table.Has);
        string? length = Array.Find([TravelSeconds, TravelMinutes], table.Has);

        // A heading with no unit, such as "duration" or "time", serves only where nothing surer does.
        bool hasBothTimes = start is not null && table.Has(OnScene);
        if (length is null && !hasBothTimes && table.Has(TravelTime))
        {
            length = TravelTime;
            start = start is not null && table.Place(start) == table.Place(length) ? null : start;
        }

        return length is not null || hasBothTimes
            ? new TimeColumns(start, length)
            : throw new InputException(
                $"{source.Path} does not say how long each drive took. It needs a column seconds, or both en_route and on_scene, "
                + $"and has: {Excerpt.Of(string.Join(", ", table.Layout.Headings), 200)}");
    }

    /// <summary>Null, and counted, for a row that is sound but is no journey, such as a call cancelled on the way.</summary>
    private LoggedJourney? JourneyOf(TableRow row, TimeColumns columns)
    {
        LoggedJourney? Dropped(LogDrop cause)
        {
            tally.Drop(cause);
            return null;
        }

        Point Place(string latitude, string longitude) =>
            row.IsBlank(latitude) || row.IsBlank(longitude) ? default : row.Position(latitude, longitude);

        bool hasStart = columns.Start is not null && !row.IsBlank(columns.Start);
        if (columns.Length is null ? !hasStart || row.IsBlank(OnScene) : row.IsBlank(columns.Length))
        {
            return Dropped(LogDrop.NoTime);
        }

        (Point from, Point to) = (Place("from_lat", "from_lon"), Place(SceneLatitude, SceneLongitude));
        if (from == default || to == default)
        {
            return Dropped(LogDrop.NoPosition);
        }

        if (!TrackFile.IsOn(row))
        {
            return Dropped(LogDrop.LightsOff);
        }

        DateTimeOffset? at = hasStart ? row.Time(columns.Start!) : null;
        if (columns.Length is not null)
        {
            return new LoggedJourney(from, to, at, SecondsIn(row, columns.Length));
        }

        double seconds = (row.Time(OnScene) - at!.Value).TotalSeconds;
        return new LoggedJourney(from, to, at, seconds < PastMidnightSeconds ? seconds + DaySeconds : seconds);
    }

    /// <summary>
    /// The columns for when a drive began and for how long it took. Without the second, it is timed to its arrival.
    /// </summary>
    private sealed record TimeColumns(string? Start, string? Length);
}
