using System.CommandLine;
using EmsNav.Cli.Benchmarking;
using EmsNav.Cli.Wording;
using EmsNav.Metering.Steps;
using EmsNav.Peripherals.Languages;
using EmsNav.Roads.Graphs;
using EmsNav.Roads.Routes;
using EmsNav.Simulator.Driving;
using EmsNav.Simulator.Trials;
using static System.FormattableString;

namespace EmsNav.Cli.Driving;

/// <summary><c>emsnav trial</c>: how well the unit guides, over many seeded drives.</summary>
internal sealed class TrialCommand : Command
{
    private const int SlowPollSeconds = 15;
    private const int DearestMethods = 15;

    private static readonly (string Name, Func<TrialScore, string> Cell)[] SpeechRows =
    [
        ("phrases neither late nor cut off",
            score => Invariant($"{100.0 * score.Speech.Good / Math.Max(1, score.Speech.Phrases):F2}% of {score.Speech.Phrases}")),
        ("ended after their turn", score => Invariant($"{score.Speech.Late} of {score.Speech.TurnPhrases}")),
        ("cut off by a less urgent one", score => Invariant($"{score.Speech.CutOff}")),
        ("interrupted by one as urgent or more", score => Invariant($"{score.Speech.Interrupted}")),
        ("stopped with their route", score => Invariant($"{score.Speech.Withdrawn}")),
        ("gaps in the sound", score => Invariant($"{score.Speech.Gaps}")),
        ("turns spoken only as \"then\"", score => Invariant($"{score.Speech.TurnsOnlyAsThen} of {score.Turns}")),
        ("turns with no phrase", score => Invariant($"{score.Speech.TurnsUnspoken} of {score.Turns}")),
    ];

    private readonly Argument<string> _graph = CommonOptions.Graph();
    private readonly Option<int> _drives =
        new("--drives") { Description = "How many trips to drive.", DefaultValueFactory = _ => 200 };
    private readonly Option<int> _seed = DriveCommand.SeedOption();
    private readonly Option<double> _noise = DriveCommand.NoiseOption(8);
    private readonly Option<bool> _white =
        new("--white-noise") { Description = "Make each fix err afresh, where a real error wanders." };
    private readonly Option<bool> _noDrift =
        new("--no-drift") { Description = "Leave out the rare drifts of tens of metres that real drives have." };
    private readonly Option<bool> _positionsOnly =
        new("--positions-only") { Description = "Make the receiver give no speed and no course." };
    private readonly Option<bool> _noMisses = new("--no-misses") { Description = "Miss no turn, instead of one in each drive." };

    private readonly Option<bool> _steps = new("--steps")
    {
        Description = "Instead of scoring, count the device's steps to boot and to follow a route. Slow: try --drives 10.",
    };

    private readonly Option<bool> _ticks = new("--ticks")
    {
        Description = "Instead of scoring, find the longest tick in jobs with closures and updates. Slow: try --drives 10.",
    };

    private readonly Option<string> _voice = WordingOptions.VoiceOption("What it says is then scored too.");
    private readonly Option<string> _language = WordingOptions.LanguageOption("Default: en.");

    public TrialCommand()
        : base("trial", "Score the unit's guidance over seeded drives, using every fix and then one in 15 s.\n"
            + "Example: emsnav trial newport.blrn")
    {
        Arguments.Add(_graph);
        Array.ForEach<Option>([_drives, _seed, _noise, _white, _noDrift, _positionsOnly, _noMisses, _steps], Options.Add);
        Array.ForEach<Option>([_ticks, _voice, _language], Options.Add);
        _drives.Validators.Add(result =>
        {
            if (result.Tokens is [var token] && int.TryParse(token.Value, out int drives) && drives is < 1 or > 100_000)
            {
                result.AddError("--drives takes 1 to 100000.");
            }
        });
        SelfTestFile.Offer(this, parsed =>
        {
            Run(parsed);
            return 0;
        });
    }

    private static string[] Column(TrialScore score) =>
    [
        Invariant($"{score.Arrived} of {score.Drives}"),
        Invariant($"{score.Metres / 1000:F0}"),
        Invariant($"{100.0 * score.TurnsInTime / Math.Max(1, score.Turns):F2}% of {score.Turns}"),
        Invariant($"{score.TurnsJustAfterReroute} of {score.Turns - score.TurnsInTime}"),
        Invariant($"{score.FalseReroutes * 1e5 / score.Metres:F2} ({score.FalseReroutes})"),
        Invariant($"{score.WrongStarts * 1e5 / score.Metres:F2} ({score.WrongStarts})"),
        Invariant($"{score.WrongStartsFromRest} of {score.WrongStarts}"),
        Invariant($"{score.NoticeSeconds.Count(seconds => seconds <= TrialScore.LimitSeconds)} of {score.NoticeSeconds.Count}"),
        Invariant($"{Median(score):F1} s, {score.NoticeSeconds.DefaultIfEmpty().Max():F1} s"),
    ];

    private static double Median(TrialScore score) =>
        score.NoticeSeconds.Order().ElementAtOrDefault(score.NoticeSeconds.Count / 2);

    private static void WriteCost(Terminal terminal, UnitCost cost)
    {
        var line = new
        {
            BootSteps = cost.Boot.Steps,
            BootReads = cost.Boot.Reads,
            BootModelSeconds = Math.Round(cost.Boot.ModelSeconds, 3),
            cost.Fixes,
            StepsPerFix = cost.Following.Steps / cost.Fixes,
            cost.Following.Allocations,
            Reroutes = cost.Reroutes.Length,
            MedianRerouteModelSeconds = Math.Round(
                cost.Reroutes.ElementAtOrDefault(cost.Reroutes.Length / 2)?.ModelSeconds ?? 0, 3),
            MedianWaitModelSeconds = Math.Round(cost.WaitSeconds.ElementAtOrDefault(cost.WaitSeconds.Length / 2), 3),
        };
        if (terminal.Json)
        {
            terminal.WriteJson(line);
            return;
        }

        terminal.Output.WriteLine(
            Invariant($"Boot to ready: {line.BootSteps:N0} steps, {line.BootReads} reads, {line.BootModelSeconds} s modelled."));
        terminal.Output.WriteLine(Invariant(
            $"Following, drawing aside: {line.StepsPerFix:N0} steps a fix, {line.Allocations} allocations."));
        terminal.Output.WriteLine(
            Invariant($"Rerouting, drawing aside: {line.MedianRerouteModelSeconds} s modelled, the median of {line.Reroutes}."));
        terminal.Output.WriteLine(Invariant($"Of that, after the deviation is certain: {line.MedianWaitModelSeconds} s."));
        terminal.WriteTable(["method", "steps a fix"], cost.Following.Breakdown().Take(DearestMethods)
            .Select(method => (string[])[method.Key, Invariant($"{method.Value.Steps / cost.Fixes:N0}")]));
        if (line.Reroutes > 0)
        {
            terminal.WriteTable(["method", "steps a reroute"], DeviceCost.Sum(cost.Reroutes).Breakdown().Take(DearestMethods)
                .Select(method => (string[])[method.Key, Invariant($"{method.Value.Steps / line.Reroutes:N0}")]));
        }
    }

    private static void WriteTicks(Terminal terminal, TickCost cost)
    {
        DeviceCost longest = cost.Longest[0];
        double[] waits = cost.WayRoundSeconds;
        var line = new
        {
            cost.Ticks,
            LongestModelSeconds = Math.Round(longest.SecondsWithFrames, 3),
            cost.TooLong,
            cost.LostBytes,
            cost.OldestFixSeconds,
            BlockedRoutes = waits.Length,
            MedianWayRoundModelSeconds = Math.Round(waits.ElementAtOrDefault(waits.Length / 2), 3),
            LongestWayRoundModelSeconds = Math.Round(waits.LastOrDefault(), 3),
            GraphSwitches = cost.Switches,
        };
        if (terminal.Json)
        {
            terminal.WriteJson(line);
            return;
        }

        terminal.Output.WriteLine(Invariant(
            $"Of {line.Ticks:N0} ticks, {line.TooLong} took over {TickCost.LimitSeconds} s modelled, drawing included."));
        terminal.Output.WriteLine(
            Invariant($"The receiver lost {line.LostBytes} bytes, and no fix waited over {line.OldestFixSeconds} s."));
        terminal.Output.WriteLine(
            Invariant($"{line.BlockedRoutes} routes were blocked. A way round came after {line.MedianWayRoundModelSeconds} s")
            + Invariant($" at the median, and {line.LongestWayRoundModelSeconds} s at worst."));
        terminal.Output.WriteLine(Invariant($"The unit fetched and switched to a new graph {line.GraphSwitches} times."));
        terminal.WriteTable(["longest ticks, s", "card s", "dearest methods"], cost.Longest.Take(DearestMethods).Select(tick =>
            (string[])
            [
                Invariant($"{tick.SecondsWithFrames:F3}"), Invariant($"{tick.Card.ModelSeconds:F3}"),
                string.Join(", ", tick.Breakdown().Take(3).Select(method => method.Key)),
            ]));
    }

    private void Run(ParseResult parsed)
    {
        var terminal = new Terminal(parsed);
        string path = parsed.GetRequiredValue(_graph);
        byte[] graph = GraphFile.Open(path).Bytes.ToArray();
        Language language = WordingOptions.OpenLanguage(terminal, parsed.GetValue(_language));
        byte[]? voice = WordingOptions.SourceOf(parsed, _voice) is string source and not WordingOptions.NoVoice
            ? WordingOptions.MakeVoice(terminal, source, language).Bytes
            : null;
        var trial = new Trial(graph, parsed.GetValue(_seed), voice);
        RouteRequest[] trips = trial.Trips(parsed.GetValue(_drives));
        var noise = new GpsNoise(parsed.GetValue(_noise), parsed.GetValue(_white))
        {
            Drifts = !parsed.GetValue(_noDrift),
            IsPositionOnly = parsed.GetValue(_positionsOnly),
        };
        if (parsed.GetValue(_steps))
        {
            WriteCost(terminal, UnitCost.Measure(path, trips, noise, voice));
            return;
        }

        if (parsed.GetValue(_ticks))
        {
            WriteTicks(terminal, TickCost.Measure(path, trips, noise, voice));
            return;
        }

        int[] polls = [0, SlowPollSeconds];
        TrialScore[] scores = [.. polls.Select(seconds => trial.Run(trips, noise, seconds, !parsed.GetValue(_noMisses)))];
        if (!terminal.Json)
        {
            string[] rows =
            [
                "arrived", "km driven", "turns announced in time", "late turns just after a reroute", "false reroutes in 100 km",
                "wrong starts in 100 km", "wrong starts from rest", "missed turns noticed in 5 s",
                "noticed after: median, longest",
            ];
            terminal.WriteTable(
                ["", "every fix", "one in 15 s"],
                rows.Zip(Column(scores[0]), Column(scores[1])).Select(row => (string[])[row.First, row.Second, row.Third])
                    .Concat(voice == null ? [] : SpeechRows.Select(row => (string[])[row.Name, .. scores.Select(row.Cell)])));
            return;
        }

        foreach ((int pollSeconds, TrialScore score) in polls.Zip(scores))
        {
            terminal.WriteJson(new
            {
                pollSeconds,
                score.Drives,
                score.Arrived,
                Distance = Math.Round(score.Metres),
                score.Turns,
                score.TurnsInTime,
                score.TurnsJustAfterReroute,
                score.FalseReroutes,
                score.WrongStarts,
                score.WrongStartsFromRest,
                MissedTurns = score.NoticeSeconds.Count,
                NoticedInTime = score.NoticeSeconds.Count(seconds => seconds <= TrialScore.LimitSeconds),
                LongestNotice = Math.Round(score.NoticeSeconds.DefaultIfEmpty().Max(), 1),
                Speech = voice == null ? null : score.Speech,
            });
        }
    }
}
