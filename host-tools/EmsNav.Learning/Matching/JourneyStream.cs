using System.Collections.Concurrent;
using EmsNav.Learning.Tracks;
using EmsNav.Roads.LinkModel;
using EmsNav.Roads.Matching;

namespace EmsNav.Learning.Matching;

/// <summary>A journey with its clean fixes, and the paths that they were matched to.</summary>
public sealed record MatchedJourney(JourneyKey Key, long StartMs, int Records, TrackFix[] Fixes, MatchedPath[] Paths);

/// <summary>Groups, cleans and matches records on every core, a few journeys at a time, and counts what happened.</summary>
public sealed class JourneyStream(MatchingMap map, RecordTally tally)
{
    /// <summary>A journey of fewer fixes says too little for a failure to count against the matcher.</summary>
    public const int MinFixes = 5;

    private const int BatchJourneys = 256;

    private readonly MatchCosts _costs = new(map);
    private readonly ConcurrentBag<Matcher> _idle = [];

    /// <summary>Use only what was driven under blue lights.</summary>
    public bool BlueLightsOnly { get; init; }
    public long FromMs { get; init; } = long.MinValue;
    public long UntilMs { get; init; } = long.MaxValue;

    public RecordTally Tally => tally;
    public long Journeys { get; private set; }
    public long Matched { get; private set; }

    /// <summary>The same two counts, of the journeys with <see cref="MinFixes"/> records or more.</summary>
    public long LongJourneys { get; private set; }
    public long LongMatched { get; private set; }

    /// <summary>In the sorter's order, whatever the number of cores.</summary>
    public IEnumerable<T> Match<T>(IEnumerable<TrackRecord> records, Func<MatchedJourney, T> finish)
    {
        foreach (Journey[] batch in JourneySorter.Group(records.Where(IsWanted)).Chunk(BatchJourneys))
        {
            var results = new (bool IsMatched, T Result)[batch.Length];
            Parallel.For(
                0,
                batch.Length,
                new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount },
                () => _idle.TryTake(out Matcher? matcher) ? matcher : new Matcher(map, _costs),
                (i, _, matcher) =>
                {
                    MatchedJourney journey = Match(batch[i], matcher);
                    results[i] = (journey.Paths.Length > 0, finish(journey));
                    return matcher;
                },
                _idle.Add);
            foreach ((Journey journey, (bool isMatched, T result)) in batch.Zip(results))
            {
                int isLong = journey.Fixes.Length >= MinFixes ? 1 : 0;
                (Journeys, LongJourneys) = (Journeys + 1, LongJourneys + isLong);
                (Matched, LongMatched) = isMatched ? (Matched + 1, LongMatched + isLong) : (Matched, LongMatched);
                yield return result;
            }
        }
    }

    private bool IsWanted(TrackRecord record)
    {
        tally.Records++;
        bool isWanted = record.Fix.TimeMs >= FromMs && record.Fix.TimeMs < UntilMs;
        tally.Drop(DropCause.OutsidePeriod, isWanted ? 0 : 1);
        return isWanted;
    }

    private MatchedJourney Match(Journey journey, Matcher matcher)
    {
        List<TrackFix> fixes = [];
        List<MatchedPath> paths = [];
        foreach (List<TrackFix> run in FixFilter.Runs(journey.Fixes, (a, b) => !BlueLightsOnly || a.BlueLights == b.BlueLights))
        {
            if (BlueLightsOnly && !run[0].BlueLights)
            {
                tally.Drop(DropCause.LightsOff, run.Count);
                continue;
            }

            TrackFix[] clean = FixFilter.Clean(run, tally);
            fixes.AddRange(clean);
            paths.AddRange(matcher.Match(clean, out int offRoad));
            tally.Drop(DropCause.OffRoad, offRoad);
        }

        return new MatchedJourney(journey.Key, journey.Fixes[0].TimeMs, journey.Fixes.Length, [.. fixes], [.. paths]);
    }
}
