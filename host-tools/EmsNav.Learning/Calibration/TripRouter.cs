using System.Numerics;
using EmsNav.Learning.Matching;
using EmsNav.Roads.LinkModel;
using EmsNav.Roads.Matching;

namespace EmsNav.Learning.Calibration;

/// <summary>
/// Predicts the route between a leg's two ends for any link times, by A* from both ends under the blue-light rules. It is not
/// told which way the vehicle faced at either. For one thread at a time.
/// </summary>
internal sealed class TripRouter(MatchingMap map, double uTurnSeconds)
{
    private const int None = -1;

    /// <summary>
    /// One has the seconds from the start to the end of each state's link, and the other those from there to the goal.
    /// </summary>
    private readonly Side _forward = new(map.Graph.StateCount, 1);
    private readonly Side _backward = new(map.Graph.StateCount, -1);
    private readonly double[] _seconds = new double[map.Links.Count];
    private Func<int, double> _secondsOf = _ => 0;
    private double _minPace;
    private int _stamp;
    private (Vector2 Start, Vector2 Goal) _places;
    private (double Seconds, int Meeting) _best;

    /// <summary>
    /// Sets the link times, which are asked for as they are needed. No link may be faster than the speed given.
    /// </summary>
    public void Use(Func<int, double> secondsOf, double maxMetresASecond = double.PositiveInfinity)
    {
        // The margin is for the flat map's distances, which are a little off towards its edges.
        (_secondsOf, _minPace) = (secondsOf, 0.98 / maxMetresASecond);
        Array.Clear(_seconds);
    }

    /// <summary>Null if the rules allow no route.</summary>
    public Stretch[]? Route(MatchedLeg leg)
    {
        (Stretch first, Stretch last) = (leg.Passes[0].Stretch, leg.Passes[^1].Stretch);
        float From(int link) => link == first.Link ? first.FromMetres : map.Links.Metres(link) - first.FromMetres;
        float To(int link) => link == last.Link ? last.ToMetres : map.Links.Metres(link) - last.ToMetres;
        double Part(int link, float metres) => SecondsOf(link) * metres / map.Links.Metres(link);
        _places = (map.Links.FlatMap.Of(leg.Start(map.Links)), map.Links.FlatMap.Of(leg.End(map.Links)));
        _best = (double.PositiveInfinity, None);
        _stamp++;
        _forward.Queue.Clear();
        _backward.Queue.Clear();
        Stretch[]? direct = null;
        foreach (int link in ((int[])[first.Link, first.Link ^ 1]).Where(map.Links.IsOpen))
        {
            Reach(_forward, _backward, map.StateOf(link), None, Part(link, map.Links.Metres(link) - From(link)));
            if (link >> 1 == last.Link >> 1 && To(link) >= From(link))
            {
                (_best.Seconds, direct) = (Part(link, To(link) - From(link)), [new Stretch(link, From(link), To(link))]);
            }
        }

        foreach (int end in map.StatesOfRoad(last.Link))
        {
            foreach ((int state, bool isUTurn) in map.TurnsIn.At(end))
            {
                // A last state is told from the others by its complement, since the route may also pass through it.
                Reach(_backward, _forward, state, ~end,
                    (isUTurn ? uTurnSeconds : 0) + Part(map.LinkOf(end), To(map.LinkOf(end))));
            }
        }

        Search();
        if (_best.Meeting == None)
        {
            return direct;
        }

        List<Stretch> route = [];
        Stretch Whole(int state) => new(map.LinkOf(state), 0, map.Links.Metres(map.LinkOf(state)));
        int at;
        for (at = _best.Meeting; at != None; at = _forward.Labels[at].Parent)
        {
            route.Insert(0, Whole(at));
        }

        for (at = _backward.Labels[_best.Meeting].Parent; at >= 0; at = _backward.Labels[at].Parent)
        {
            route.Add(Whole(at));
        }

        route[0] = route[0] with { FromMetres = From(route[0].Link) };
        return [.. route, Whole(~at) with { ToMetres = To(map.LinkOf(~at)) }];
    }

    private void Search()
    {
        while (_forward.Queue.TryPeek(out _, out double ahead) && _backward.Queue.TryPeek(out _, out double behind)
            && ahead + behind < _best.Seconds)
        {
            bool isForward = _forward.Queue.Count <= _backward.Queue.Count;
            (Side side, Side other) = isForward ? (_forward, _backward) : (_backward, _forward);
            (int state, double seconds) = side.Queue.Dequeue();
            foreach ((int next, bool isUTurn) in seconds == side.Labels[state].Seconds
                ? (isForward ? map.TurnsOut : map.TurnsIn).At(state)
                : [])
            {
                Reach(side, other, next, state,
                    seconds + (isUTurn ? uTurnSeconds : 0) + SecondsOf(map.LinkOf(isForward ? next : state)));
            }
        }
    }

    private void Reach(Side side, Side other, int state, int parent, double seconds)
    {
        if (side.Labels[state].Stamp != _stamp || seconds < side.Labels[state].Seconds)
        {
            Vector2 place = map.EndOf(map.LinkOf(state));
            double potential = (Vector2.Distance(place, _places.Goal) - Vector2.Distance(place, _places.Start)) * _minPace / 2;
            side.Labels[state] = (_stamp, parent, seconds);
            side.Queue.Enqueue((state, seconds), seconds + (side.Sign * potential));
            if (other.Labels[state].Stamp == _stamp && seconds + other.Labels[state].Seconds < _best.Seconds)
            {
                _best = (seconds + other.Labels[state].Seconds, state);
            }
        }
    }

    private double SecondsOf(int link) => _seconds[link] > 0 ? _seconds[link] : _seconds[link] = _secondsOf(link);

    private sealed class Side(int stateCount, int sign)
    {
        public int Sign => sign;
        public (int Stamp, int Parent, double Seconds)[] Labels { get; } = new (int, int, double)[stateCount];
        public PriorityQueue<(int State, double Seconds), double> Queue { get; } = new();
    }
}
