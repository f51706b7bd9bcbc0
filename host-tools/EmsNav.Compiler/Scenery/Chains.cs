using EmsNav.Files.Geometry;
using EmsNav.Roads.Geometry;

namespace EmsNav.Compiler.Scenery;

/// <summary>Joins the ways of an outline end to end.</summary>
internal static class Chains
{
    public static bool IsClosed(IReadOnlyList<Point> chain) => chain[0] == chain[^1];

    /// <summary>The longest lines that the ways make. If they are directed, none is turned round.</summary>
    public static List<List<Point>> Join(Point[][] ways, bool isDirected)
    {
        ILookup<Point, int> starts = Enumerable.Range(0, ways.Length).ToLookup(way => ways[way][0]);
        ILookup<Point, int> ends = Enumerable.Range(0, ways.Length).ToLookup(way => ways[way][^1]);
        bool[] isTaken = new bool[ways.Length];
        void Extend(List<Point> chain, bool isBackward)
        {
            while (!IsClosed(chain))
            {
                Point end = chain[^1];
                IEnumerable<int> meeting = !isDirected ? starts[end].Concat(ends[end]) : isBackward ? ends[end] : starts[end];
                if (meeting.FirstOrDefault(way => !isTaken[way], -1) is not (>= 0 and int next))
                {
                    return;
                }

                isTaken[next] = true;
                chain.AddRange((ways[next][0] == end ? ways[next] : Enumerable.Reverse(ways[next])).Skip(1));
            }
        }

        List<List<Point>> chains = [];
        for (int first = 0; first < ways.Length; first++)
        {
            if (!isTaken[first])
            {
                isTaken[first] = true;
                List<Point> chain = [.. ways[first]];
                Extend(chain, isBackward: false);
                chain.Reverse();
                Extend(chain, isBackward: true);
                chain.Reverse();
                chains.Add(chain);
            }
        }

        return chains;
    }

    /// <summary>
    /// Makes rings of what is left of an outline where an extract has cut it, such as a river's two banks, by going from each end
    /// to the nearest other.
    /// </summary>
    public static IEnumerable<List<Point>> Close(List<List<Point>> open)
    {
        while (open is [var ring, ..])
        {
            open.RemoveAt(0);
            double Gap(List<Point> chain) => Math.Min(Sphere.Metres(ring[^1], chain[0]), Sphere.Metres(ring[^1], chain[^1]));
            while (open.MinBy(Gap) is { } next && Gap(next) < Sphere.Metres(ring[^1], ring[0]))
            {
                open.Remove(next);
                ring.AddRange(Sphere.Metres(ring[^1], next[0]) == Gap(next) ? next : Enumerable.Reverse(next));
            }

            yield return [.. ring, ring[0]];
        }
    }
}
