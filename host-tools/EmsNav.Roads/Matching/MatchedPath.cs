using EmsNav.Files.Geometry;
using EmsNav.Roads.LinkModel;

namespace EmsNav.Roads.Matching;

/// <summary>Part or all of a link, between two distances along it.</summary>
public readonly record struct Stretch(int Link, float FromMetres, float ToMetres)
{
    public float Metres => ToMetres - FromMetres;
}

/// <summary>How far along its path the vehicle was at a fix.</summary>
public readonly record struct Progress(long TimeMs, double Metres);

/// <summary>An unbroken run of roads that a vehicle drove, and its progress along them.</summary>
public sealed record MatchedPath(Stretch[] Stretches, Progress[] Progress)
{
    /// <summary>A vehicle that went less far than this has only scattered its fixes.</summary>
    private const double MinMetres = 2 * MatchCosts.SigmaMetres;

    public double Metres => Progress[^1].Metres;

    /// <summary>The path through candidates that follow on from each other, or null if it goes nowhere.</summary>
    internal static MatchedPath? Through(Candidate[] chain, TrackFix[] fixes, LinkTable links)
    {
        Candidate before = chain[0];
        List<Stretch> done = [];
        List<Progress> progress = [new(fixes[before.Fix].TimeMs, 0)];
        var current = new Stretch(before.Link, before.Metres, before.Metres);
        double metres = 0;
        void GoOn(float leavingAt, int link, float enteringAt)
        {
            done.Add(current with { ToMetres = Math.Max(leavingAt, current.ToMetres) });
            metres += done[^1].Metres;
            current = new Stretch(link, enteringAt, enteringAt);
        }

        foreach (Candidate candidate in chain.Skip(1))
        {
            if (candidate.TurnedRound)
            {
                GoOn(current.ToMetres, current.Link ^ 1, links.Metres(current.Link) - current.ToMetres);
            }

            Array.ForEach(candidate.Entered, link => GoOn(links.Metres(current.Link), link, 0));
            current = current with { ToMetres = Math.Max(current.ToMetres, candidate.Metres) };
            AddCloseFixes(progress, fixes, before.Fix, candidate.Fix, metres + current.Metres);
            progress.Add(new Progress(fixes[candidate.Fix].TimeMs, metres + current.Metres));
            before = candidate;
        }

        return progress[^1].Metres < MinMetres
            ? null
            : new MatchedPath([.. done.Append(current).Where(stretch => stretch.Metres > 0)], [.. progress]);
    }

    /// <summary>What lies between two distances along it: one stretch at least, which may have no length.</summary>
    public Stretch[] Between(double fromMetres, double toMetres)
    {
        List<Stretch> parts = [];
        double start = 0;
        foreach ((int i, Stretch stretch) in Stretches.Index())
        {
            double end = start + stretch.Metres;
            bool isLast = end >= toMetres || i == Stretches.Length - 1;
            if (end > fromMetres || isLast)
            {
                float At(double metres) => stretch.FromMetres + (float)Math.Clamp(metres - start, 0, stretch.Metres);
                parts.Add(new Stretch(stretch.Link, At(fromMetres), At(toMetres)));
            }

            if (isLast)
            {
                break;
            }

            start = end;
        }

        return [.. parts];
    }

    public List<Point> Line(LinkTable links)
    {
        List<Point> line = [];
        foreach (Point point in Stretches.SelectMany(stretch => links.Shape(stretch.Link, stretch.FromMetres, stretch.ToMetres)))
        {
            if (line.Count == 0 || point != line[^1])
            {
                line.Add(point);
            }
        }

        return line;
    }

    /// <summary>
    /// Places the fixes that lay too close to the one before to be matched, by how much nearer they are to the next.
    /// </summary>
    private static void AddCloseFixes(List<Progress> progress, TrackFix[] fixes, int from, int to, double toMetres)
    {
        for (int i = from + 1, anchor = progress.Count - 1; i < to && fixes[i].MetresFrom(fixes[from]) < MinMetres; i++)
        {
            double gained = fixes[to].MetresFrom(fixes[from]) - fixes[to].MetresFrom(fixes[i]);
            progress.Add(new Progress(
                fixes[i].TimeMs, Math.Min(Math.Max(progress[anchor].Metres + gained, progress[^1].Metres), toMetres)));
        }
    }
}
