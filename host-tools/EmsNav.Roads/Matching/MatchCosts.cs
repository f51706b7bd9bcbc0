using System.Numerics;
using EmsNav.Files.Geometry;
using EmsNav.Roads.Geometry;
using EmsNav.Roads.LinkModel;

namespace EmsNav.Roads.Matching;

/// <summary>
/// The hidden Markov model, as negative log-likelihoods. Newson and Krumm charge for the metres by which a route exceeds the
/// straight line; the straight lines are the same for every path, so charging for all its metres chooses the same one.
/// What the law forbids is unlikely, not impossible: crews and maps both err.
/// </summary>
public sealed class MatchCosts
{
    /// <summary>The least that a metre costs: a detour of 30 m is e times less likely.</summary>
    public const float PerMetre = 1f / 30;
    public const float UTurn = 4;

    /// <summary>Calling a fix an outlier costs as much as putting it on a road 60 m away.</summary>
    public const float Outlier = 10;

    /// <summary>The standard error of a receiver among buildings, with that of the map's centre lines.</summary>
    public const float SigmaMetres = 10;

    private const float BannedTurn = 3;
    private const float WrongWayEntry = 4;
    private const float WrongWayFactor = 1.5f;
    private const float RightAngle = 0.5f;

    /// <summary>By road type: of two roads side by side, drivers favour the bigger.</summary>
    private static readonly float[] TypeFactors = [1, 1, 1.05f, 1.1f, 1.2f, 1.5f, 1.6f, 1.6f, 1.8f];

    private readonly LinkTable _links;
    private readonly float[] _perMetre;
    private readonly int[] _firstTurn;
    private readonly (int Link, float Cost)[] _turns;

    public MatchCosts(MatchingMap map)
    {
        LinkTable links = _links = map.Links;
        ILookup<Point, int> leaving = Enumerable.Range(0, links.Count).ToLookup(link => links.PointOf(link, 0));
        _perMetre = [.. Enumerable.Range(0, links.Count)
            .Select(link => PerMetre * TypeFactors[(int)links.Type(link)] * (links.IsOpen(link) ? 1 : WrongWayFactor))];
        _firstTurn = new int[links.Count + 1];
        List<(int, float)> turns = [];
        for (int link = 0; link < links.Count; link++)
        {
            foreach (int next in leaving[links.PointOf(link, ^1)])
            {
                turns.Add((next, Turn(map, link, next)));
            }

            _firstTurn[link + 1] = turns.Count;
        }

        _turns = [.. turns];
    }

    /// <summary>Normal out to two sigmas and exponential beyond, since reflections give errors long tails.</summary>
    public static float OfGap(float metres) =>
        metres / SigmaMetres is var z and <= 2 ? z * z / 2 : (2 * metres / SigmaMetres) - 2;

    /// <summary>Nothing along the road and 2 against it. A slow vehicle's heading means little.</summary>
    public static float OfHeading(TrackFix fix, Vector2 direction) => fix.Heading < 0 || fix.SpeedMph is >= 0 and < 5
        ? 0
        : 1 - Vector2.Dot(direction, FlatMap.Towards(fix.Heading));

    /// <summary>
    /// Of having left the map's roads between two fixes: a little more than an outlier, and the distance at a dearer rate than
    /// any road's. It grows with the time between them, in which a real detour could have been driven at 8 m/s.
    /// </summary>
    public static double OfBreak(TrackFix from, TrackFix to) =>
        Outlier + 2 + (PerMetre * ((2 * to.MetresFrom(from)) + (8 * to.SecondsSince(from))));

    public float PerMetreOn(int link) => _perMetre[link];

    /// <summary>Of being on a link without having turned into it.</summary>
    public float OfStartOn(int link) => _links.IsOpen(link) ? 0 : WrongWayEntry;

    /// <summary>Every link that starts where this one ends, legal or not.</summary>
    public ReadOnlySpan<(int Link, float Cost)> TurnsFrom(int link) => _turns.AsSpan(_firstTurn[link].._firstTurn[link + 1]);

    private static bool IsLegal(MatchingMap map, int from, int to)
    {
        foreach ((int state, _) in map.TurnsOut.At(map.StateOf(from)))
        {
            if (map.LinkOf(state) == to)
            {
                return true;
            }
        }

        return false;
    }

    private float Turn(MatchingMap map, int from, int to)
    {
        if (to == (from ^ 1))
        {
            return UTurn + OfStartOn(to);
        }

        Point junction = _links.PointOf(to, 0);
        double degrees = Sphere.Turn(
            Sphere.Bearing(_links.PointOf(from, ^2), junction), Sphere.Bearing(junction, _links.PointOf(to, 1)));
        return (RightAngle * (1 - float.CosPi((float)degrees / 180)))
            + (!_links.IsOpen(from) ? 0 : !_links.IsOpen(to) ? WrongWayEntry : IsLegal(map, from, to) ? 0 : BannedTurn);
    }
}
