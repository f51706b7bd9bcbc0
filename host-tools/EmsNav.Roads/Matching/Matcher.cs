using EmsNav.Roads.LinkModel;

namespace EmsNav.Roads.Matching;

/// <summary>
/// Finds the likeliest roads behind a journey's fixes (after Newson and Krumm, 2009). For one thread at a time.
/// </summary>
public sealed class Matcher(MatchingMap map, MatchCosts costs)
{
    /// <summary>A fix that is less sure than this could be on any of a district's streets.</summary>
    public const float MaxErrorMetres = 50;

    /// <summary>Beyond this a fix is more likely an outlier, or on a road that the map lacks.</summary>
    private const float RadiusMetres = 60;
    private const int MaxRoads = 16;

    /// <summary>How many fixes in a row may be called outliers, and how many may lie off the map, in one matching.</summary>
    private const int MaxOutliers = 2;
    private const int MaxOffRoad = 4;

    /// <summary>Across a longer gap the route would be a guess.</summary>
    private const double MaxGapMetres = 2500;

    private readonly List<Nearby> _nearby = [];

    internal Trellis Trellis { get; init; } = new(map, costs);

    /// <summary>The stretches that could be followed, in order.</summary>
    /// <param name="fixes">Clean, and in order of time.</param>
    /// <param name="offRoadCount">How many were near no road.</param>
    /// <param name="errorsMetres">The standard error of each, if it is not <see cref="MatchCosts.SigmaMetres"/>.</param>
    public List<MatchedPath> Match(TrackFix[] fixes, out int offRoadCount, float[]? errorsMetres = null)
    {
        offRoadCount = 0;
        List<List<Candidate>> recent = [];
        for (int i = 0, last = -1, offRoad = 0; i < fixes.Length; i++)
        {
            // Fixes within the scatter of the last say nothing of the route; they return when the path is timed.
            TrackFix fix = fixes[i];
            if (last >= 0 && i < fixes.Length - 1 && fix.MetresFrom(fixes[last]) < 2 * MatchCosts.SigmaMetres)
            {
                continue;
            }

            last = i;
            float blur = errorsMetres?[i] / MatchCosts.SigmaMetres ?? 1;
            map.Index.Find(map.Links.FlatMap.Of(fix.Position), RadiusMetres * blur, _nearby);
            if (_nearby.Count == 0)
            {
                offRoad++;
                offRoadCount++;
                continue;
            }

            // Any candidate can be had by breaking the matching, which is better than inventing a wild detour.
            List<Candidate> column = CandidatesAt(i, fix, blur);
            Candidate? best = recent is [] ? null : recent[^1].MinBy(candidate => candidate.Cost);
            double broken = best is null ? 0 : best.Cost + MatchCosts.OfBreak(fixes[best.Fix], fix);
            column.ForEach(start => (start.Previous, start.Cost) = (best, broken + start.Emission + costs.OfStartOn(start.Link)));
            recent.RemoveRange(0, offRoad > MaxOffRoad ? recent.Count : Math.Max(0, recent.Count - MaxOutliers - 1));
            Trellis.Step(
                fixes,
                recent.SelectMany(
                    (earlier, at) => earlier.Select(from => (From: from, Extra: (recent.Count - 1.0 - at) * MatchCosts.Outlier)))
                    .Where(source => fixes[source.From.Fix].MetresFrom(fix) <= MaxGapMetres),
                column,
                _nearby[Math.Min(_nearby.Count, MaxRoads) - 1].GapMetres);
            recent.Add(column);
            offRoad = 0;
        }

        List<MatchedPath> paths = [];
        for (Candidate? end = recent is [] ? null : recent[^1].MinBy(candidate => candidate.Cost); end is not null;)
        {
            Stack<Candidate> chain = new([end]);
            while (chain.Peek() is { FollowsOn: true, Previous: { } previous })
            {
                chain.Push(previous);
            }

            end = chain.Peek().Previous;
            if (MatchedPath.Through([.. chain], fixes, map.Links) is { } path)
            {
                paths.Insert(0, path);
            }
        }

        return paths;
    }

    private List<Candidate> CandidatesAt(int number, TrackFix fix, float blur)
    {
        List<Candidate> candidates = [];
        foreach ((int link, float metres, float gap, System.Numerics.Vector2 direction) in _nearby.Take(MaxRoads))
        {
            float cost = MatchCosts.OfGap(gap / blur);
            candidates.Add(new Candidate(number, link, metres, cost + MatchCosts.OfHeading(fix, direction)));
            candidates.Add(new Candidate(
                number, link + 1, map.Links.Metres(link) - metres, cost + MatchCosts.OfHeading(fix, -direction)));
        }

        return candidates;
    }
}
