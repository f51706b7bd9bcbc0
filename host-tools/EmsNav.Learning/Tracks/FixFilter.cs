using EmsNav.Roads.Matching;

namespace EmsNav.Learning.Tracks;

/// <summary>Drops a journey's stale and impossible records.</summary>
internal static class FixFilter
{
    /// <summary>Terminals stamp a cached position with a time up to this much later when the crew's status changes.</summary>
    private const double StaleSeconds = 20;

    /// <summary>Terminals report speed in steps of this.</summary>
    private const float MovingMph = 5;

    /// <summary>More fixes than this that agree with each other are a place where the vehicle was.</summary>
    private const int MaxStrayFixes = 5;

    public static TrackFix[] Clean(IEnumerable<TrackFix> fixes, RecordTally tally)
    {
        List<TrackFix> placed = [];
        foreach (TrackFix fix in fixes)
        {
            if (fix.Position == default || (placed.Count > 0 && fix.TimeMs == placed[^1].TimeMs))
            {
                tally.Drop(fix.Position == default ? DropCause.NoPosition : DropCause.RepeatedTime);
            }
            else
            {
                placed.Add(fix.SpeedMph * Compiler.Profiles.RoadSpeeds.MetresASecondPerMph > TrackFix.MaxMetresASecond
                    ? fix with { SpeedMph = -1 }
                    : fix);
            }
        }

        return WithoutStrays(WithoutStale(placed, tally), tally);
    }

    /// <summary>A position that repeats is stale if the vehicle says it is moving, or says nothing and soon moves on.</summary>
    private static List<TrackFix> WithoutStale(List<TrackFix> fixes, RecordTally tally)
    {
        List<TrackFix> kept = [];
        foreach (List<TrackFix> run in Runs(fixes, (a, b) => a.Position == b.Position))
        {
            bool isBrief = kept.Count > 0 && run[^1].SecondsSince(run[0]) <= StaleSeconds;
            TrackFix[] fresh = [.. run.Where((fix, i) => i == 0 || (fix.SpeedMph < 0 ? !isBrief : fix.SpeedMph < MovingMph))];
            tally.Drop(DropCause.Stale, run.Count - fresh.Length);
            kept.AddRange(fresh);
        }

        return kept;
    }

    /// <summary>
    /// Cuts the journey at impossible jumps and drops the few fixes that lie apart. A lasting jump stays, as a gap.
    /// </summary>
    private static TrackFix[] WithoutStrays(List<TrackFix> fixes, RecordTally tally)
    {
        static bool Agree(TrackFix a, TrackFix b) => a.MetresFrom(b) <= TrackFix.ReachMetres(b.SecondsSince(a));
        List<List<TrackFix>> blocks = Runs(fixes, Agree);
        List<TrackFix> kept = [];
        for (int i = 0, agreeing = 0; i < blocks.Count; i++)
        {
            List<TrackFix> block = blocks[i];
            List<TrackFix>? next = i + 1 < blocks.Count ? blocks[i + 1] : null;
            bool goesOn = kept.Count > 0 && Agree(kept[^1], block[0]);
            bool isStray = !goesOn && block.Count <= MaxStrayFixes
                && (kept.Count == 0
                    ? next?.Count > block.Count
                    : agreeing >= block.Count && (next is null || Agree(kept[^1], next[0])));
            if (isStray)
            {
                tally.Drop(DropCause.ImpossibleJump, block.Count);
            }
            else
            {
                agreeing = block.Count + (goesOn ? agreeing : 0);
                kept.AddRange(block);
            }
        }

        return [.. kept];
    }

    /// <summary>Cuts the fixes wherever two neighbours do not belong together.</summary>
    public static List<List<TrackFix>> Runs(IEnumerable<TrackFix> fixes, Func<TrackFix, TrackFix, bool> together)
    {
        List<List<TrackFix>> runs = [];
        foreach (TrackFix fix in fixes)
        {
            if (runs.Count == 0 || !together(runs[^1][^1], fix))
            {
                runs.Add([]);
            }

            runs[^1].Add(fix);
        }

        return runs;
    }
}
