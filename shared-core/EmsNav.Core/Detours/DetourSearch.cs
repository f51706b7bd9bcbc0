using EmsNav.Core.Graph;
using EmsNav.Core.Routing;

namespace EmsNav.Core.Detours;

/// <summary>
/// Finds the way round the closures that the open route meets between its two end cells: first any way, and then the best.
/// </summary>
/// <remarks>
/// The first comes from the <see cref="ReadyWays"/> if it can. Otherwise a greedy pass overrates what is left to go, so it stays
/// close to the closures. Where that is slow, it takes turns with a pass from the other side, which may be shut in a pocket, and
/// with a <see cref="BypassSearch"/>. The exact pass then tries every turning off on one side that could beat that way.
/// </remarks>
internal sealed class DetourSearch
{
    // Where the route has been swept ahead of need, a pass from its start is cheaper than one from its target. It is preferred
    // until its side is so many halves as long.
    private const int EvenHalves = 2;
    private const int GreedySweptHalves = 12;
    private const int ExactSweptHalves = 3;

    // After each round of so many crossings the greedy pass asks for a bypass, and each time lets it lose so much more. Where
    // there is only a long one, the pass thus has longer to find better.
    private const int RoundCrossed = 16;
    private const int SweptRoundCrossed = 32;
    private const int BypassLossTenths = 9000;

    // In some rounds, ever further apart, the other side is tried for so many crossings a round.
    private const int FirstProbeRound = 3;
    private const int ProbeGrowth = 4;
    private const int ProbeCrossed = 8;

    /// <summary>A long exact pass mostly ends on a bypass, and with that as its limit it queues far fewer gates.</summary>
    private const int TighteningCrossed = 200;

    private readonly Effort _effort;
    private readonly OpenRoute _open;
    private readonly GateSearch _search;
    private readonly WayWriter _writer;
    private readonly ReadyWays _ready;
    private readonly BypassSearch _bypass;
    private Stage _stage;
    private bool _isSweptAhead;
    private bool _inward;
    private bool _isExactPass;
    private bool _isOtherSideFull;
    private bool _isProbing;
    private int _probeRound;
    private int _round;

    /// <summary>After how many crossings the exact pass asks for a bypass, which it does at most once.</summary>
    private int _exactCrossed;

    /// <summary>The weight to beat: that of the first way, or else of a route that stays in the cell.</summary>
    private int _limit;

    public readonly Preparation Preparation;

    /// <summary>The label of the best route so far; the limit that was given if no route through a gate beats that.</summary>
    public int Label;

    /// <summary>That route is the open one, and is clear, up to this gate.</summary>
    public int ClearGate;

    /// <summary>False until the exact pass is over, and for good if the search outgrew its memory.</summary>
    public bool IsExact;

    /// <summary>Whether the last result is only the first way, so that <see cref="Continue"/> has more to do.</summary>
    public bool IsRough;

    public DetourSearch(RoadGraph graph, OpenRoute open, int maxGates)
    {
        var blockedCell = new BlockedCell(graph, open);
        _effort = graph.Reader.Effort;
        _open = open;
        _search = new GateSearch(graph, open, blockedCell, maxGates);
        _writer = new WayWriter(graph, open, blockedCell);
        _ready = new ReadyWays(_effort, open);
        _bypass = new BypassSearch(graph, open);
        Preparation = new Preparation(_effort, open, _search, _ready);
    }

    private enum Stage
    {
        ChoosingReady,
        WritingReady,
        Searching,
        Bypassing,
        Tightening,
        Writing,
        Done,
    }

    /// <summary>Takes the label of the best route that passes no gate.</summary>
    public void Begin(int limit, bool isSweptAhead)
    {
        Label = _open.Weight - Labels.Bias;
        _limit = limit + Labels.Bias;
        _isSweptAhead = isSweptAhead;
        _isExactPass = _isOtherSideFull = _isProbing = IsExact = false;
        _round = 1;
        _exactCrossed = TighteningCrossed;
        _probeRound = FirstProbeRound;
        ClearGate = 0;
        _bypass.Begin();
        _writer.Begin();
        _stage = Stage.ChoosingReady;
    }

    /// <summary>
    /// Works until it has a result, or must pause. A result is the label, the turns between the end cells, and each end's gate.
    /// </summary>
    public void Continue(Route middle)
    {
        IsRough = false;
        while (_stage != Stage.Done && !IsRough && !_effort.IsPaused)
        {
            _stage = _stage switch
            {
                Stage.ChoosingReady => _effort.MustPause() ? _stage : ChooseReady(middle),
                Stage.WritingReady => _writer.Add(_ready.Way) ? Stage.ChoosingReady : _stage,
                Stage.Searching => Search(),
                Stage.Bypassing => Bypass(middle),
                Stage.Tightening => Tighten(middle),
                _ => _writer.Add(_search.Way) ? Take(middle, _search.Way.Fork) : _stage,
            };
        }
    }

    /// <summary>Goes on to the next closure. A road that is only slowed may well be quicker than any ready way.</summary>
    private Stage ChooseReady(Route middle)
    {
        int gate = _open.NextBlocked(_writer.Position);
        bool isWorthIt = _open.IsClosed && _writer.Weight < Blocks.ClosedWeight && _writer.Weight < _limit;
        return isWorthIt && gate < 0 ? Take(middle, 0)
            : isWorthIt && _ready.Find(gate, _writer.Position) ? Stage.WritingReady
            : BeginPass(IsInwardCheaper(_writer.Position > 0 ? EvenHalves : GreedySweptHalves));
    }

    /// <summary>The work of a pass grows with the length of its side.</summary>
    private bool IsInwardCheaper(int sweptHalves) =>
        (_open.GateCount - _open.ClearFrom) * (_isSweptAhead ? sweptHalves : EvenHalves) < _open.ClearUntil * EvenHalves;

    private Stage BeginPass(bool inward)
    {
        _inward = inward;
        _search.Begin(inward, _isExactPass ? GateSearch.Exact : GateSearch.Greedy, _limit, avoided: -1);
        return Stage.Searching;
    }

    private Stage Search()
    {
        int perRound = _isProbing ? ProbeCrossed : _isSweptAhead && !_inward ? SweptRoundCrossed : RoundCrossed;
        int maxCrossed = _isExactPass ? _exactCrossed : _isOtherSideFull ? int.MaxValue : _round * perRound;
        switch (_search.Continue(maxCrossed))
        {
            case PassEnd.Found:
                _writer.Begin();
                return Stage.Writing;
            case PassEnd.NoBetter:
                return EndPass();
            case PassEnd.Spent:
                return _isExactPass ? Stage.Tightening : _isProbing ? ChangeSides() : Stage.Bypassing;
            case PassEnd.Full:
                _isOtherSideFull = !_isOtherSideFull;
                return _isOtherSideFull ? BeginPass(!_inward) : GiveUp();
            default:
                return Stage.Searching;
        }
    }

    /// <summary>Makes do with the best way so far, or if there is none with the open route.</summary>
    private Stage GiveUp()
    {
        Label = _isExactPass ? _limit - Labels.Bias : Label;
        return Stage.Done;
    }

    private Stage ChangeSides()
    {
        _isProbing = !_isProbing;
        return BeginPass(!_inward);
    }

    private Stage Bypass(Route middle)
    {
        int limit = _open.Weight + (BypassLossTenths * _round);
        if (FindBypass(limit < _limit ? limit : _limit, middle))
        {
            _exactCrossed = int.MaxValue;
            return EndPass();
        }

        if (_effort.IsPaused)
        {
            return Stage.Bypassing;
        }

        if (++_round < _probeRound)
        {
            return Stage.Searching;
        }

        _probeRound *= ProbeGrowth;
        return ChangeSides();
    }

    private Stage Tighten(Route middle)
    {
        if (FindBypass(_limit, middle))
        {
            _search.Tighten(_limit);
        }

        _exactCrossed = int.MaxValue;
        return _effort.IsPaused ? Stage.Tightening : Stage.Searching;
    }

    private bool FindBypass(int limit, Route middle)
    {
        bool isFound = _open.Weight < Blocks.ClosedWeight && _bypass.Find(limit, middle);
        _limit = isFound ? _bypass.Weight : _limit;
        return isFound;
    }

    private Stage Take(Route middle, int fork)
    {
        _writer.Finish(middle);
        _limit = _writer.Weight;
        ClearGate = fork;
        return EndPass();
    }

    private Stage EndPass()
    {
        Label = _limit - Labels.Bias;
        IsExact = _isExactPass;
        if (IsExact)
        {
            return Stage.Done;
        }

        // A pass that found no clear way has searched all of its side, so that side is a pocket.
        IsRough = _limit < Blocks.ClosedWeight;
        _isExactPass = true;
        bool keepsSide = _isOtherSideFull || !IsRough;
        return BeginPass(keepsSide ? _inward : IsInwardCheaper(ExactSweptHalves));
    }
}
