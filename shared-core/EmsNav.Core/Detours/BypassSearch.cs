using EmsNav.Core.Graph;
using EmsNav.Core.Routing;

namespace EmsNav.Core.Detours;

/// <summary>
/// Finds some way round closures without searching near them: the best route by way of one hub that both ends reach, of those
/// that pass no closure. Its cost does not grow with the time that is lost, so it serves where a motorway is closed.
/// </summary>
/// <remarks>
/// The way to a hub passes a closure if going by the gate before that closure is no longer, and one sweep from that gate shows
/// this for all hubs. The same goes for the ways from the hubs. The best route that is left is then listed gate by gate, which
/// alone decides whether it is clear.
/// </remarks>
internal sealed class BypassSearch(RoadGraph graph, OpenRoute open)
{
    private const int MaxRoutesTried = 4;

    /// <summary>Of the hubs that both ends reach, only so many of the most important are kept.</summary>
    private const int MaxHubs = 128;

    // For each of those: its number, its label from each end (Unreached once it is ruled out), and its slot at each.
    private const int Hub = 0;
    private const int FromStart = 1;
    private const int ToTarget = 2;
    private const int StartSlot = 3;
    private const int TargetSlot = 4;
    private const int Size = 5;

    // Estimates for the count of effort.
    private const int SweepSteps = Effort.LongPieceSteps;
    private const int HubSteps = 60;
    private const int PathSteps = 10_000;

    private readonly Effort _effort = graph.Reader.Effort;
    private readonly RouteEnd _start = open.Start;
    private readonly RouteEnd _target = open.Target;
    private readonly CellCrossings _crossings = open.Crossings;
    private readonly RegionSearch _closure = new(graph, inward: false, open.Start.Buffer);
    private readonly OpenRoute _tried = new(graph, open.Start, open.Target, open.Crossings);
    private readonly Route _middle = new();
    private readonly int[] _hubs = new int[MaxHubs * Size];
    private Stage _stage;
    private int _end;
    private int _triedCount;

    /// <summary>Of the route that was last tried.</summary>
    public int Weight;

    private enum Stage
    {
        Pairing,
        RulingOutFromStart,
        RulingOutToTarget,
        Choosing,
        Listing,
    }

    public void Begin()
    {
        _stage = Stage.Pairing;
        _triedCount = 0;
    }

    /// <summary>
    /// Returns true if it has found a way that weighs less than a limit, and has then set the turns between the end cells and
    /// each end's gate. It can pause, and if it finds none it can be asked again with a higher limit.
    /// </summary>
    public bool Find(int limit, Route middle)
    {
        while (_start.TrySweep() && _target.TrySweep() && !_effort.MustPause(_stage == Stage.Listing ? 0 : SweepSteps))
        {
            OpenRoute blocked = _triedCount == 0 ? open : _tried;
            switch (_stage)
            {
                case Stage.Pairing:
                    Pair();
                    _stage = Stage.RulingOutFromStart;
                    break;
                case Stage.RulingOutFromStart:
                    RuleOut(blocked, blocked.ClearUntil - 1, inward: false);
                    _stage = Stage.RulingOutToTarget;
                    break;
                case Stage.RulingOutToTarget:
                    RuleOut(blocked, blocked.ClearFrom, inward: true);
                    _stage = Stage.Choosing;
                    break;
                case Stage.Choosing:
                    if (_triedCount == MaxRoutesTried || !TryChoose(limit))
                    {
                        return false;
                    }

                    _stage = Stage.Listing;
                    break;
                default:
                    _tried.Follow();
                    if (_effort.IsPaused)
                    {
                        return false;
                    }

                    if (_tried.ClearFrom == 0)
                    {
                        middle.CopyFrom(_middle);
                        _start.Gate = _tried.StartGate;
                        _target.Gate = _tried.TargetGate;
                        return true;
                    }

                    _stage = Stage.RulingOutFromStart;
                    break;
            }
        }

        return false;
    }

    /// <summary>Lists the hubs that both ends reach, most important first.</summary>
    private void Pair()
    {
        RegionSearch from = _start.SweptRegion(), to = _target.SweptRegion();
        int[] hubs = _hubs, fromHubs = from.Hubs, toHubs = to.Hubs;
        int at = 0;
        for (int i = from.HubCount - 1, j = to.HubCount - 1; i >= 0 && j >= 0 && at < hubs.Length;)
        {
            int hub = fromHubs[i], other = toHubs[j];
            if (hub == other)
            {
                hubs[at + Hub] = hub;
                hubs[at + FromStart] = from.LabelOfHub(i);
                hubs[at + ToTarget] = to.LabelOfHub(j);
                hubs[at + StartSlot] = from.SlotOfHub(i);
                hubs[at + TargetSlot] = to.SlotOfHub(j);
                at += Size;
            }

            i -= hub <= other ? 1 : 0;
            j -= other <= hub ? 1 : 0;
        }

        _end = at;
        _effort.Spent += HubSteps * (from.HubCount + to.HubCount + (at / 2));
    }

    /// <summary>Rules out the hubs whose way from the start, or to the target, passes one of a route's gates.</summary>
    private void RuleOut(OpenRoute route, int gate, bool inward)
    {
        int gateLabel = (inward ? route.WeightFrom(gate) : route.WeightTo(gate)) - Labels.Bias;
        RegionSearch closure = _closure;
        _crossings.Open(route.Name(gate, !inward, out int place), place);
        closure.SpreadFromGate(
            _crossings.Page, _crossings.RecordAt + CrossingPage.Regions + (inward ? CellPage.RegionBytes : 0),
            place & CellCrossings.GateMask, gateLabel);

        int[] hubs = _hubs, passed = closure.Hubs;
        int label = inward ? ToTarget : FromStart;
        for (int at = 0, i = closure.HubCount - 1; at < _end && i >= 0;)
        {
            int hub = hubs[at + Hub], other = passed[i];
            if (hub == other && closure.LabelOfHub(i) <= hubs[at + label])
            {
                hubs[at + label] = Labels.Unreached;
            }

            at += hub <= other ? Size : 0;
            i -= other <= hub ? 1 : 0;
        }

        _effort.Spent += HubSteps * (closure.HubCount + (_end / Size));
    }

    /// <summary>Starts to list the route by the best hub that is left, if any beats the limit.</summary>
    private bool TryChoose(int limit)
    {
        int[] hubs = _hubs;
        int best = -1, least = limit;
        for (int at = 0; at < _end; at += Size)
        {
            // A label that is ruled out counts as more than any limit.
            int weight = hubs[at + FromStart] + hubs[at + ToTarget] + (2 * Labels.Bias);
            if (weight < least)
            {
                least = weight;
                best = at;
            }
        }

        if (best < 0)
        {
            return false;
        }

        Weight = least;
        hubs[best + FromStart] = Labels.Unreached;
        _middle.Reset(open.Layer);
        int startGate = _start.SweptRegion().AddPath(hubs[best + StartSlot], _middle);
        int targetGate = _target.SweptRegion().AddPath(hubs[best + TargetSlot], _middle);
        _effort.Spent += PathSteps + (HubSteps * _end / Size);
        if (_triedCount++ == 0)
        {
            _tried.CopyFrom(open);
        }

        _tried.Begin(open.Layer, startGate, targetGate, _middle);
        return true;
    }
}
