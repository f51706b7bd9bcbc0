using System.CommandLine;
using EmsNav.Cli.Compiling;
using EmsNav.Compiler.Graphs;
using EmsNav.Compiler.Profiles;
using EmsNav.Core.Graph;
using EmsNav.Files.Geometry;
using EmsNav.Files.Input;
using EmsNav.Learning.LinkModel;
using EmsNav.Learning.Logs;
using EmsNav.Learning.Matching;
using EmsNav.Learning.Speeds;
using EmsNav.Learning.Tracks;
using EmsNav.Roads.Graphs;
using EmsNav.Roads.LinkModel;
using NodaTime;

namespace EmsNav.Cli.Learning;

/// <summary>Journeys that have been matched and summed, with the speeds known before them.</summary>
internal sealed record StudiedJourneys(
    MatchingMap Map, Profile Profile, SpeedFile Earlier, FleetObservations Observations, JourneyStream Stream,
    Action<string> Progress);

/// <summary>A command that learns from the blue-light journeys.</summary>
internal abstract class StudyCommand : TrackCommand
{
    private const int DefaultSample = 2000;

    private readonly Option<string> _speeds = CommonOptions.File("--speeds", "Speeds learned from earlier journeys, to add to.");
    private readonly Option<string> _profile = CommonOptions.File("--profile", "A profile to use in place of the graph's own.");
    private readonly Option<int?> _sample = new("--sample")
    {
        Description = $"How many tracks to cross-validate on (default {DefaultSample}); all are learned from. "
            + $"Of a dispatch log, how many journeys to use ({RoutedLog.DefaultSample}).",
        HelpName = "N",
    };

    protected StudyCommand(string name, string description, Option<string> output)
        : base(name, description)
    {
        Output = output;
        Array.ForEach<Option>([output, _speeds, _profile, _sample], Options.Add);
        _sample.Validators.Add(result =>
        {
            if (result.Tokens is [{ } token] && int.TryParse(token.Value, out int count) && count < 50)
            {
                result.AddError("--sample takes 50 journeys or more.");
            }
        });
    }

    protected Option<string> Output { get; }

    protected static DateTimeZone GuessZone(Terminal terminal, Point place)
    {
        DateTimeZone zone = LocalZone.Near(place);
        terminal.Errors.WriteLine($"Taking local time to be that of {zone.Id}; give --time-zone if it is not.");
        return zone;
    }

    protected abstract void Run(ParseResult parsed, Terminal terminal, JourneySource[] sources, Action<string> progress);

    protected Profile? GivenProfile(ParseResult parsed) => parsed.GetValue(_profile) is string path ? Profile.Load(path) : null;

    protected int? GivenSample(ParseResult parsed) => parsed.GetValue(_sample);

    protected sealed override int Run(ParseResult parsed, Terminal terminal, JourneySource[] sources)
    {
        // Only speeds may replace the earlier speeds, and only a profile the earlier profile.
        Overwriting.Refuse(parsed.GetValue(Output),
        [
            .. Inputs(parsed),
            this is LearnCommand ? null : parsed.GetValue(_speeds),
            this is CalibrateCommand ? null : parsed.GetValue(_profile),
        ]);
        Run(parsed, terminal, sources, CompileCommand.ProgressOn(terminal));
        return 0;
    }

    /// <summary>Matches the tracks and sums what they teach.</summary>
    protected StudiedJourneys Study(ParseResult parsed, Terminal terminal, JourneySource[] sources, Action<string> progress)
    {
        GraphFile graph = OpenGraph(parsed);
        Profile profile = GivenProfile(parsed) ?? StoredProfile.Of(new RoadGraph(graph)) ?? Profile.Default;
        MatchingMap map = LinkTimes.MapOf(graph);
        SpeedFile earlier = Earlier(parsed, terminal, map.Links);
        JourneyStream stream = OpenStream(parsed, map, blueLightsOnly: true);
        progress("Matching journeys");
        FleetObservations fleet = FleetObservations.Gather(
            stream.Match(Records(parsed, sources, map, stream), journey => JourneyObservations.Of(journey, map, earlier.Zone))
                .Select((observed, count) =>
            {
                if (count > 0 && count % 50_000 == 0)
                {
                    progress($"{count:N0} journeys");
                }

                return observed;
            }),
            earlier.Records,
            GivenSample(parsed) ?? DefaultSample);
        Account(terminal, stream);
        if (stream.Matched == 0 || fleet.Period is not { } period)
        {
            throw new InputException(
                "No journey under blue lights could be matched. Are the graph and the tracks of the same place?");
        }

        if (earlier.Periods.Contains(period))
        {
            throw new InputException($"{parsed.GetValue(_speeds)} has already learned these journeys; they would count twice.");
        }

        if (earlier.Periods.Any(known => known.FirstMs <= period.LastMs && period.FirstMs <= known.LastMs))
        {
            terminal.Errors.WriteLine(
                "warning: the earlier speeds cover part of the same time, and a journey in both counts twice. See --from.");
        }

        return new StudiedJourneys(map, profile, earlier, fleet, stream, progress);
    }

    private SpeedFile Earlier(ParseResult parsed, Terminal terminal, LinkTable links)
    {
        DateTimeZone? zone = Tables.StyleOf(parsed).Times.Zone;
        if (parsed.GetValue(_speeds) is string path)
        {
            var earlier = SpeedFile.Read(path, links);
            return zone is null || zone.Id == earlier.Zone.Id
                ? earlier
                : throw new InputException($"{path} was learned in the time zone {earlier.Zone.Id}, not {zone.Id}.");
        }

        zone ??= GuessZone(terminal, links.FlatMap.Origin);
        return new SpeedFile(zone, new EtaCorrection(), [], new SpeedRecords(links.Count), []);
    }
}
