using System.Collections.Frozen;
using EmsNav.Files.Geometry;
using EmsNav.Fleet.Maps;
using EmsNav.Roads.Geometry;

namespace EmsNav.Fleet.Search;

/// <summary>Finds where two streets meet, directly or by a roundabout or slip road. Threads may share it.</summary>
internal sealed class StreetJunctions(MapEntries entries, Stroke[] strokes, Localities localities)
{
    private const int StreetsPerSide = 12;

    /// <summary>How far a roundabout or slip road may lead from one street to the other.</summary>
    private const double ConnectedMetres = 500;

    /// <summary>Meetings that are closer than this, as of two dual carriageways, are one junction.</summary>
    private const double SameJunctionMetres = 200;

    /// <summary>The words that may stand between the two streets, or ahead of both.</summary>
    private static readonly FrozenSet<string> JoiningWords = FrozenSet.Create(
        "and", "at", "with", "x", "the", "of", "junction", "junc", "jct", "jcn", "jnc", "jn", "j", "w", "jw", "corner", "cnr",
        "intersection", "et", "angle", "y", "e", "con", "com", "esquina", "und", "ecke", "angolo");

    private readonly AddressSearch _streets = new(entries.Streets, localities);

    private readonly ILookup<string, Stroke> _byNumber = strokes.SelectMany(
        stroke => SearchWords.RoadNumbers(stroke.Ref), (stroke, number) => (stroke, number))
        .ToLookup(each => each.number, each => each.stroke);

    private readonly ILookup<Point, Stroke> _connectorsAt = strokes.Where(stroke => stroke.IsConnector)
        .SelectMany(stroke => stroke.Points, (stroke, point) => (stroke, point))
        .ToLookup(each => each.point, each => each.stroke);

    /// <summary>The junctions of the two streets that a query names; none if it names no two that meet.</summary>
    /// <param name="query">What was typed.</param>
    /// <param name="hasSign">Whether a sign such as a slash joins them. With no sign or word, each must be named in full.</param>
    /// <param name="near">Of equally good junctions, the nearest to this comes first.</param>
    /// <param name="namesTwo">Whether it joins the full names of two streets, even if they never meet.</param>
    public AddressMatch[] Find(SearchQuery query, bool hasSign, Point near, out bool namesTwo)
    {
        static bool IsInFull(Side side) => side.IsWhole && side.IsExact;

        namesTwo = false;
        List<(Side One, Side Other, Point At)> found = [];
        Dictionary<Range, Side[]> sides = [];
        Side[] SidesIn(Range range) => sides.GetValueOrDefault(range) ?? (sides[range] = StreetsIn(query.Slice(range), near));
        foreach ((Range left, Range right) in SplitsOf(query.Words))
        {
            bool isJoined = left.End.Value < right.Start.Value || (hasSign && SearchQuery.Has(query.PartStarts, left.End.Value));
            Side[] Named(Range range) => [.. SidesIn(range).Where(side => isJoined || IsInFull(side))];
            Side[] ones = Named(left), others = ones is [] ? [] : Named(right);
            namesTwo |= isJoined && ones.Any(IsInFull) && others.Any(IsInFull);
            found.AddRange(
                from one in ones
                from other in others
                where one.Name != other.Name
                from at in Meetings(one, other)
                select (one, other, at));
        }

        List<(Side One, Side Other, Point At)> kept = [];
        foreach ((Side One, Side Other, Point At) meeting in found
            .OrderBy(each => each.One.Cost + each.Other.Cost).ThenBy(each => Sphere.Metres(near, each.At)))
        {
            if (!kept.Exists(known => Sphere.Metres(known.At, meeting.At) < SameJunctionMetres))
            {
                kept.Add(meeting);
            }
        }

        return [.. kept.Select(each => new AddressMatch(
            $"{each.One.Name} / {each.Other.Name}", entries.SettlementAt(each.At), "junction", each.At,
            each.One.IsExact && each.Other.IsExact))];
    }

    /// <summary>Every way of cutting the words in two, with or without the joining words at the start and at the cut.</summary>
    private static IEnumerable<(Range Left, Range Right)> SplitsOf(string[] words)
    {
        IEnumerable<int> StartsFrom(int first) =>
            Enumerable.Range(first, words.Length - first).TakeWhile(at => at == first || JoiningWords.Contains(words[at - 1]));

        return from start in StartsFrom(0)
               from end in Enumerable.Range(start + 1, words.Length - start - 1)
               from next in StartsFrom(end)
               select (start..end, next..words.Length);
    }

    private Side[] StreetsIn(SearchQuery query, Point near)
    {
        string number = string.Concat(query.Words);
        if (_byNumber.Contains(number))
        {
            return [new Side(number.ToUpperInvariant(), 0, IsExact: true, IsWhole: true, [.. _byNumber[number]])];
        }

        // Whether a street lies in a district that is named is judged by its middle, which is all that is known of it here.
        return [.. _streets.Find(query, near, StreetsPerSide * 4).Where(fit => fit.StrayWords == 0 && fit.TitleWords != 0)
            .DistinctBy(fit => fit.Entry.Name).Take(StreetsPerSide)
            .Select(fit => new Side(
                fit.Entry.Name, fit.Cost + (fit.IsWhole ? 0 : 1), fit.IsExact, fit.IsWhole,
                [.. entries.StrokesNamed[fit.Entry.Name]]))];
    }

    /// <summary>Where the two touch; or, if they never do, the points of the other that a connector leads to.</summary>
    private IEnumerable<Point> Meetings(Side one, Side other)
    {
        // A named street may be part of a numbered road, and does not meet it all along its length.
        HashSet<Point> own = [.. one.Strokes.Except(other.Strokes).SelectMany(stroke => stroke.Points)];
        Point[] others = [.. other.Strokes.Except(one.Strokes).SelectMany(stroke => stroke.Points)];
        Point[] shared = [.. others.Where(own.Contains)];
        HashSet<Point> reached = [.. own.Where(_connectorsAt.Contains).SelectMany(ConnectedTo)];
        return shared.Concat(others.Where(point =>
            reached.Contains(point) && !shared.Any(at => Sphere.Metres(at, point) < ConnectedMetres)));
    }

    private HashSet<Point> ConnectedTo(Point start)
    {
        HashSet<Point> reached = [start];
        HashSet<Stroke> taken = [];
        for (Queue<Point> next = new([start]); next.TryDequeue(out Point at);)
        {
            foreach (Point point in _connectorsAt[at].Where(taken.Add).SelectMany(stroke => stroke.Points))
            {
                if (Sphere.Metres(start, point) <= ConnectedMetres && reached.Add(point))
                {
                    next.Enqueue(point);
                }
            }
        }

        return reached;
    }

    /// <summary>A street that half of a query may mean.</summary>
    private sealed record Side(string Name, double Cost, bool IsExact, bool IsWhole, Stroke[] Strokes);
}
