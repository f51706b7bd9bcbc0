using System.Numerics;
using EmsNav.Roads.LinkModel;

namespace EmsNav.Roads.Matching;

/// <summary>A place where the vehicle may have been at a fix, and the likeliest way to it.</summary>
/// <param name="fix">The fix's number in the journey.</param>
/// <param name="link">The link that it was on.</param>
/// <param name="metres">How far along the link.</param>
/// <param name="emission">The cost of the fix's error, if so.</param>
internal sealed class Candidate(int fix, int link, float metres, float emission)
{
    public int Fix => fix;
    public int Link => link;
    public float Metres => metres;
    public float Emission => emission;
    public double Cost { get; set; } = double.PositiveInfinity;
    public Candidate? Previous { get; set; }

    /// <summary>It is reached from the previous candidate by road. If not, the matching breaks between them.</summary>
    public bool FollowsOn { get; set; }

    /// <summary>The vehicle turned round where the previous candidate is.</summary>
    public bool TurnedRound { get; set; }

    /// <summary>The links turned into since then, this one last; none if it stayed on one link.</summary>
    public int[] Entered { get; set; } = [];
}

/// <summary>
/// One step of Viterbi's algorithm. Costs add up along the road, so a single A* search from all earlier candidates at once
/// finds the best way to every new one. For one thread at a time.
/// </summary>
internal sealed class Trellis(MatchingMap map, MatchCosts costs)
{
    /// <summary>Candidates this much dearer than the best are given up.</summary>
    private const double DefaultBeam = 14;

    /// <summary>A fix may fall this far behind the one before without the vehicle having turned.</summary>
    private const float MaxSlipMetres = 4 * MatchCosts.SigmaMetres;

    private readonly BestWay[] _labels = new BestWay[map.Links.Count];
    private readonly PriorityQueue<int, double> _queue = new();
    private readonly List<(Candidate From, bool TurnedRound, double ReachMetres)> _seeds = [];
    private List<Candidate> _targets = [];
    private Vector2 _place;
    private float _radius;
    private double _best;
    private int _stamp;

    public double Beam { get; init; } = DefaultBeam;

    /// <summary>Gives each candidate its best way from a source, whose extra cost is for the fixes that it would skip.</summary>
    public void Step(
        TrackFix[] fixes, IEnumerable<(Candidate From, double Extra)> sources, List<Candidate> targets, float radiusMetres)
    {
        TrackFix fix = fixes[targets[0].Fix];
        (_targets, _place, _radius, _best) =
            (targets, map.Links.FlatMap.Of(fix.Position), radiusMetres, targets.Min(target => target.Cost));
        _stamp++;
        _queue.Clear();
        _seeds.Clear();
        for (int i = 0; i < targets.Count; i++)
        {
            LabelOf(targets[i].Link).Target = i;
        }

        foreach ((Candidate from, double extra) in sources)
        {
            // However long the gap, a route many times the straight line is not worth looking for.
            TrackFix earlier = fixes[from.Fix];
            double reach = Math.Min(TrackFix.ReachMetres(fix.SecondsSince(earlier)), (3 * fix.MetresFrom(earlier)) + 1000);
            Seed(from, turnsRound: false, from.Cost + extra, reach);
            Seed(from, turnsRound: true, from.Cost + extra + MatchCosts.UTurn + costs.OfStartOn(from.Link ^ 1), reach);
        }

        while (_queue.TryDequeue(out int link, out double bound) && bound < _best + Beam)
        {
            ref BestWay label = ref _labels[link];
            if (!label.IsSettled)
            {
                label.IsSettled = true;
                Leave(link, label);
            }
        }

        targets.RemoveAll(target => !(target.Cost < _best + Beam));
    }

    private void Seed(Candidate from, bool turnsRound, double cost, double reachMetres)
    {
        int link = turnsRound ? from.Link ^ 1 : from.Link;
        float length = map.Links.Metres(link), metres = turnsRound ? length - from.Metres : from.Metres;
        _seeds.Add((from, turnsRound, reachMetres));
        if (LabelOf(link).Target is >= 0 and int target && _targets[target].Metres - metres is >= -MaxSlipMetres and float ahead
            && ahead <= reachMetres)
        {
            // Slipping back is charged double: the same metres are then driven again.
            Arrive(_targets[target], cost + (Math.Max(ahead, -2 * ahead) * costs.PerMetreOn(link)), _seeds.Count - 1, -1);
        }

        Reach(link, cost + ((length - metres) * costs.PerMetreOn(link)), length - metres, _seeds.Count - 1, -1);
    }

    private void Leave(int link, in BestWay label)
    {
        foreach ((int next, float turn) in costs.TurnsFrom(link))
        {
            float length = map.Links.Metres(next), perMetre = costs.PerMetreOn(next);
            if (LabelOf(next).Target is >= 0 and int target
                && label.Metres + _targets[target].Metres <= _seeds[label.Seed].ReachMetres)
            {
                Arrive(_targets[target], label.Cost + turn + (_targets[target].Metres * perMetre), label.Seed, link);
            }

            Reach(next, label.Cost + turn + (length * perMetre), label.Metres + length, label.Seed, link);
        }
    }

    private void Reach(int link, double cost, float metres, int seed, int parent)
    {
        ref BestWay label = ref LabelOf(link);
        if (cost < label.Cost && !label.IsSettled)
        {
            float left = Math.Max(0, Vector2.Distance(map.EndOf(link), _place) - _radius);
            if (metres + left <= _seeds[seed].ReachMetres)
            {
                (label.Cost, label.Metres, label.Seed, label.Parent) = (cost, metres, seed, parent);
                _queue.Enqueue(link, cost + (left * MatchCosts.PerMetre));
            }
        }
    }

    private void Arrive(Candidate target, double cost, int seed, int lastLink)
    {
        cost += target.Emission;
        if (cost >= target.Cost || cost >= _best + Beam)
        {
            return;
        }

        int count = 0;
        for (int link = lastLink; link >= 0; link = _labels[link].Parent)
        {
            count++;
        }

        (target.Cost, target.Previous, target.TurnedRound) = (cost, _seeds[seed].From, _seeds[seed].TurnedRound);
        target.FollowsOn = true;
        target.Entered = count == 0 ? [] : new int[count];
        for (int link = target.Link, before = lastLink; count > 0; link = before, before = _labels[before].Parent)
        {
            target.Entered[--count] = link;
        }

        _best = Math.Min(_best, cost);
    }

    private ref BestWay LabelOf(int link)
    {
        ref BestWay label = ref _labels[link];
        if (label.Stamp != _stamp)
        {
            label = new BestWay { Stamp = _stamp, Cost = double.PositiveInfinity, Target = -1 };
        }

        return ref label;
    }

    /// <summary>The best way to the end of a link in this step, and the number of the candidate on it, if any.</summary>
    private struct BestWay
    {
        public double Cost;
        public float Metres;
        public int Stamp;
        public int Seed;
        public int Parent;
        public int Target;
        public bool IsSettled;
    }
}
