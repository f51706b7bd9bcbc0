using EmsNav.Files.Geometry;
using EmsNav.Roads.LinkModel;
using EmsNav.Roads.Matching;

namespace EmsNav.Learning.Matching;

/// <summary>
/// One drive along a link, timed in seconds from the start of its leg. The wait at the junction ahead belongs to it.
/// </summary>
public readonly record struct TimedPass(Stretch Stretch, float EnterSeconds, float ExitSeconds)
{
    public float Seconds => ExitSeconds - EnterSeconds;
}

/// <summary>A part of a path that was all travel: from moving off to arriving, with no long stop or silence between.</summary>
public sealed record MatchedLeg(long StartMs, TimedPass[] Passes)
{
    /// <summary>
    /// Longer than the cycle of a traffic light: a vehicle that stands or is silent for longer is not travelling.
    /// </summary>
    private const double MaxStopSeconds = 120;

    /// <summary>A vehicle that stays within this distance is standing.</summary>
    private const double StandingMetres = 2 * MatchCosts.SigmaMetres;

    /// <summary>How far the pace on one link may be from the mean between two fixes.</summary>
    private const double MaxPaceRatio = 4;

    public double Seconds => Passes[^1].ExitSeconds;
    public double Metres => Passes.Sum(pass => pass.Stretch.Metres);

    internal Point Start(LinkTable links) => links.Shape(Passes[0].Stretch.Link, 0, Passes[0].Stretch.FromMetres)[^1];

    internal Point End(LinkTable links) => links.Shape(Passes[^1].Stretch.Link, 0, Passes[^1].Stretch.ToMetres)[^1];

    public long TimeMs(float seconds) => StartMs + (long)Math.Round(seconds * 1000.0);

    /// <summary>Cuts a path at long stops and gaps, trims the waiting from the ends of each part, and times its links.</summary>
    public static List<MatchedLeg> Of(MatchedPath path)
    {
        Progress[] progress = path.Progress;
        double[] starts = new double[path.Stretches.Length + 1];
        for (int i = 0; i < path.Stretches.Length; i++)
        {
            starts[i + 1] = starts[i] + path.Stretches[i].Metres;
        }

        List<MatchedLeg> legs = [];
        for (int first = 0, at = 0; at < progress.Length; at++)
        {
            int standsUntil = at;
            while (standsUntil + 1 < progress.Length && progress[standsUntil + 1].Metres - progress[at].Metres < StandingMetres)
            {
                standsUntil++;
            }

            bool stops = Between(progress[at], progress[standsUntil]) > MaxStopSeconds;
            if (stops || at + 1 == progress.Length || Between(progress[at], progress[at + 1]) > MaxStopSeconds)
            {
                if (Trimmed(progress[first..(at + 1)], first > 0, stops) is { Length: > 1 } moving)
                {
                    legs.Add(Timed(path.Stretches, starts, moving));
                }

                first = stops ? standsUntil : at + 1;
                at = stops ? standsUntil - 1 : at;
            }
        }

        return legs;
    }

    private static double Between(Progress from, Progress to) => (to.TimeMs - from.TimeMs) / 1000.0;

    private static double Pace(Progress from, Progress to) => Between(from, to) / Math.Max(1e-3, to.Metres - from.Metres);

    private static Progress[] Trimmed(Progress[] all, bool stoodBefore, bool stoodAfter)
    {
        int first = Array.FindLastIndex(all, at => at.Metres - all[0].Metres < StandingMetres);
        int last = Array.FindIndex(all, at => all[^1].Metres - at.Metres < StandingMetres);
        Progress[] moving = last > first ? all[first..(last + 1)] : [];

        // It moved off, or stopped, at some moment between two fixes: take it to have gone at half the speed next to them or
        // more.
        if (moving.Length > 2 && (first > 0 || stoodBefore))
        {
            double seconds = 2 * Pace(moving[1], moving[2]) * (moving[1].Metres - moving[0].Metres);
            moving[0] = moving[0] with { TimeMs = Math.Max(moving[0].TimeMs, moving[1].TimeMs - (long)(seconds * 1000)) };
        }

        if (moving.Length > 2 && (last < all.Length - 1 || stoodAfter))
        {
            double seconds = 2 * Pace(moving[^3], moving[^2]) * (moving[^1].Metres - moving[^2].Metres);
            moving[^1] = moving[^1] with { TimeMs = Math.Min(moving[^1].TimeMs, moving[^2].TimeMs + (long)(seconds * 1000)) };
        }

        return moving;
    }

    /// <summary>
    /// Shares the time between two fixes among the links driven. A link that also holds the whole interval before or after
    /// keeps the pace seen there, so that a queue is not smeared on to the free road beyond it; the others share by length.
    /// </summary>
    private static MatchedLeg Timed(Stretch[] stretches, double[] starts, Progress[] moving)
    {
        // A fix exactly at a junction is on the link that leads to it, but for the first.
        int[] on = [.. moving.Select((at, i) => Math.Clamp(
            Array.BinarySearch(starts, at.Metres) is var found && found < 0
                ? ~found - 1
                : found - (at.Metres == moving[0].Metres ? 0 : 1),
            0,
            stretches.Length - 1))];
        double[] seconds = new double[on[^1] - on[0] + 1];
        for (int i = 0; i + 1 < moving.Length; i++)
        {
            (int from, int to, double time) = (on[i], on[i + 1], Between(moving[i], moving[i + 1]));
            if (from == to)
            {
                seconds[from - on[0]] += time;
                continue;
            }

            double mean = Pace(moving[i], moving[i + 1]);
            double Bounded(double pace) => Math.Clamp(pace, mean / MaxPaceRatio, mean * MaxPaceRatio);
            double Driven(int stretch) =>
                Math.Min(starts[stretch + 1], moving[i + 1].Metres) - Math.Max(starts[stretch], moving[i].Metres);
            double? Seen(int stretch) => stretch == from && i > 0 && on[i - 1] == from ? Bounded(Pace(moving[i - 1], moving[i]))
                : stretch == to && i + 2 < on.Length && on[i + 2] == to ? Bounded(Pace(moving[i + 1], moving[i + 2]))
                : null;
            double seenSeconds = 0, otherMetres = 0;
            for (int stretch = from; stretch <= to; stretch++)
            {
                seenSeconds += Seen(stretch) * Driven(stretch) ?? 0;
                otherMetres += Seen(stretch) is null ? Driven(stretch) : 0;
            }

            // The rest cannot be driven much faster than the mean to make up for a stop that has ended.
            double otherPace = Math.Clamp((time - seenSeconds) / Math.Max(1e-3, otherMetres), mean / 2, mean * MaxPaceRatio);
            double scale = time / Math.Max(1e-9, seenSeconds + (otherPace * otherMetres));
            for (int stretch = from; stretch <= to; stretch++)
            {
                seconds[stretch - on[0]] += (Seen(stretch) ?? otherPace) * Driven(stretch) * scale;
            }
        }

        var passes = new TimedPass[seconds.Length];
        for (int i = 0; i < passes.Length; i++)
        {
            (int link, float from, float to) = stretches[on[0] + i];
            float enter = i == 0 ? 0 : passes[i - 1].ExitSeconds;
            passes[i] = new TimedPass(
                new Stretch(
                    link,
                    from + (float)Math.Max(0, moving[0].Metres - starts[on[0] + i]),
                    to - (float)Math.Max(0, starts[on[0] + i + 1] - moving[^1].Metres)),
                enter,
                enter + (float)seconds[i]);
        }

        return new MatchedLeg(moving[0].TimeMs, passes);
    }
}
