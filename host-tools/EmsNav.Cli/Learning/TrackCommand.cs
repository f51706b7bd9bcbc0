using System.CommandLine;
using EmsNav.Files.Geometry;
using EmsNav.Files.Input;
using EmsNav.Files.Tables;
using EmsNav.Fleet.Export;
using EmsNav.Fleet.Store;
using EmsNav.Learning.Matching;
using EmsNav.Learning.Tracks;
using EmsNav.Roads.Graphs;
using EmsNav.Roads.LinkModel;
using EmsNav.Roads.Matching;
using Microsoft.Data.Sqlite;

namespace EmsNav.Cli.Learning;

/// <summary>A command that matches a fleet's journeys to a graph.</summary>
internal abstract class TrackCommand : Command
{
    /// <summary>In the order of <see cref="DropCause"/>.</summary>
    private static readonly string[] Causes =
        ["unreadable", "outside the period", "with no position", "with blue lights off", "repeating a time", "stale",
            "impossible", "off the map's roads"];

    private readonly Argument<string> _graph = CommonOptions.Graph();
    private readonly Option<DateTimeOffset?> _from = CommonOptions.Time("--from", "Only records from this time.");
    private readonly Option<DateTimeOffset?> _until = CommonOptions.Time("--until", "Only records before this time.");

    protected TrackCommand(string name, string description)
        : base(name, description)
    {
        Arguments.Add(_graph);
        Arguments.Add(Sources);
        Array.ForEach<Option>([_from, _until], Options.Add);
        Tables = new TableOptions(this);
        SetAction(parsed =>
        {
            JourneySource[] sources = [.. Paths(parsed).Select(path => new JourneySource(path))];
            try
            {
                return Run(parsed, new Terminal(parsed), sources);
            }
            catch (SqliteException error)
            {
                throw new InputException($"Cannot read the fleet's database: {error.Message}", error);
            }
            finally
            {
                Array.ForEach(sources, source => source.Dispose());
            }
        });
    }

    protected TableOptions Tables { get; }

    protected Argument<string[]> Sources { get; } = new("tracks")
    {
        Description = "AVLS tables (callsign,incident,vehicle,time,lat,lon), GPX files, or a fleet's data folder.",
        Arity = ArgumentArity.OneOrMore,
    };

    protected static string JsonName(Enum value) => System.Text.Json.JsonNamingPolicy.CamelCase.ConvertName(value.ToString());

    /// <summary>Null unless the source is a fleet's data folder, or the database in one.</summary>
    protected static string? FleetFolderOf(JourneySource source) => Directory.Exists(source.Path) ? source.Path
        : Path.GetFileName(source.Path) == FleetDatabase.FileName ? Path.GetDirectoryName(FullPath(source.Path)) ?? "."
        : null;

    protected static Dictionary<string, long> Dropped(RecordTally tally) =>
        Enum.GetValues<DropCause>().ToDictionary(cause => JsonName(cause), cause => tally[cause]);

    /// <summary>Says on standard error what became of the records.</summary>
    protected static void Account(Terminal terminal, JourneyStream stream)
    {
        RecordTally tally = stream.Tally;
        string dropped = string.Join(", ", Enum.GetValues<DropCause>().Where(cause => tally[cause] > 0)
            .Select(cause => $"{tally[cause]:N0} {Causes[(int)cause]}"));
        terminal.Errors.WriteLine($"Read {tally.Records:N0} records and dropped {(dropped == "" ? "none" : dropped)}.");
        terminal.Errors.WriteLine($"Matched {stream.Matched:N0} of {stream.Journeys:N0} journeys; {stream.LongMatched:N0} of the "
            + $"{stream.LongJourneys:N0} with {JourneyStream.MinFixes} or more records.");
        if (tally.FirstFault is string fault)
        {
            terminal.Errors.WriteLine($"warning: the first unreadable record: {fault}");
        }
    }

    protected abstract int Run(ParseResult parsed, Terminal terminal, JourneySource[] sources);

    protected GraphFile OpenGraph(ParseResult parsed) => GraphFile.Open(parsed.GetRequiredValue(_graph));

    protected (long FromMs, long UntilMs) PeriodOf(ParseResult parsed) => (
        Tables.TimeOf(parsed, _from)?.ToUnixTimeMilliseconds() ?? long.MinValue,
        Tables.TimeOf(parsed, _until)?.ToUnixTimeMilliseconds() ?? long.MaxValue);

    protected string[] Paths(ParseResult parsed) => [.. parsed.GetRequiredValue(Sources).DistinctBy(FullPath)];

    protected JourneyStream OpenStream(ParseResult parsed, MatchingMap map, bool blueLightsOnly) => new(map, new RecordTally())
    {
        BlueLightsOnly = blueLightsOnly,
        FromMs = PeriodOf(parsed).FromMs,
        UntilMs = PeriodOf(parsed).UntilMs,
    };

    protected IEnumerable<TrackRecord> Records(ParseResult parsed, JourneySource[] sources, MatchingMap map, JourneyStream stream)
    {
        TableStyle style = Tables.StyleOf(parsed) with { Map = map.Bounds };
        return sources.SelectMany(source => FleetFolderOf(source) is string folder
            ? Stored(folder, stream)
            : new TrackFile(source.Path, style, stream.Tally, source.Open()).Read());
    }

    /// <summary>The graph, the tracks, and the database of any that is a fleet's folder.</summary>
    protected string[] Inputs(ParseResult parsed) =>
    [
        parsed.GetRequiredValue(_graph),
        .. Paths(parsed).SelectMany(path => (string[])[path, Path.Combine(path, FleetDatabase.FileName)]),
    ];

    private static string FullPath(string path) =>
        path == "" ? throw new InputException("A file name is empty.") : Path.GetFullPath(path);

    private static IEnumerable<TrackRecord> Stored(string folder, JourneyStream stream)
    {
        using SqliteConnection db = FleetDatabase.Open(folder).Connect();
        foreach (TrackPoint point in TrackPoint.Read(db, new ExportFilter(null, stream.FromMs, stream.UntilMs)))
        {
            var position = new Point((int)Math.Round(point.Latitude * 1e6), (int)Math.Round(point.Longitude * 1e6));
            yield return new TrackRecord(
                new JourneyKey(point.CallSign, point.Incident, point.Vehicle),
                new TrackFix(
                    point.TimeMs, position, (float)(point.SpeedMph ?? -1), (short)(point.Heading ?? -1), point.BlueLights));
        }
    }
}
