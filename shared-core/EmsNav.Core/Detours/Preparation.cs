using EmsNav.Core.Graph;
using EmsNav.Core.Routing;

namespace EmsNav.Core.Detours;

/// <summary>
/// The work that a detour needs wherever the closure comes, done in spare time. It finds a way round every cell of the open
/// route, nearest first. Then it sweeps the regions that an exact search from the start is likeliest to need.
/// </summary>
internal sealed class Preparation(Effort effort, OpenRoute open, GateSearch search, ReadyWays ways)
{
    // A little greed gives a good way. Where that takes too many crossings it is trebled, and the last try may take more.
    private const int FirstGreed = 3;
    private const int TryCrossed = 400;
    private const int LastTryCrossed = 3000;

    // The sweeps serve a detour that loses up to so much, on the share of the route that is searched from the start.
    private const int SweptLossTenths = 2500;
    private const int SweptPercent = 65;

    // Estimates for the count of effort.
    private const int CellSteps = 1400;
    private const int CompareSteps = 70;

    /// <summary>For a cell with no way round it, the way across it.</summary>
    private readonly Way _across = new() { Crossings = new int[Way.CrossingSize], End = Way.CrossingSize };

    /// <summary>The stored crossings of the way in hand.</summary>
    private readonly Route _written = new();
    private Stage _stage;
    private int _greed;
    private bool _hasCleared;

    // The gates of the open route that lead into the cell in hand, and into the last cell that its way goes round too.
    private int _gate;
    private int _lastGate;

    /// <summary>The next crossing of the way that is being measured.</summary>
    private int _next;

    private enum Stage
    {
        Choosing,
        Searching,
        Measuring,
        Sweeping,
    }

    /// <summary>Starts again, on an open route that has just been listed.</summary>
    public void Begin()
    {
        _stage = Stage.Choosing;
        _gate = 0;
        _hasCleared = false;
    }

    /// <summary>Works until it must pause or has kept one more way, and returns false; or until all is done.</summary>
    public bool Continue()
    {
        while (_stage != Stage.Sweeping && !effort.MustPause())
        {
            Way? found = null;
            if (_stage == Stage.Choosing)
            {
                Choose();
            }
            else
            {
                found = _stage == Stage.Searching ? Search() : MeasureNext(search.Way);
            }

            if (found != null)
            {
                Keep(found);
            }

            if (found != null || effort.IsPaused)
            {
                return false;
            }
        }

        return _stage == Stage.Sweeping && search.Continue(int.MaxValue) != PassEnd.Paused;
    }

    private void Choose()
    {
        if (_gate >= open.GateCount - 1)
        {
            _stage = Stage.Sweeping;
            search.BeginFlood(open.Weight + SweptLossTenths, open.Weight / 100 * SweptPercent);
        }
        else if (ways.Find(_gate, earliestFork: 0) && ways.IsOwn)
        {
            _gate++;
        }
        else
        {
            BeginTry(FirstGreed);
        }
    }

    private void BeginTry(int greed)
    {
        _stage = Stage.Searching;
        _greed = greed;
        search.Begin(inward: false, greed, open.Weight + (Blocks.ClosedWeight / 2), avoided: _gate);
    }

    /// <summary>Returns the way across the cell if it has no way round, since a closure may yet be passed within it.</summary>
    private Way? Search()
    {
        bool isLastTry = _greed >= GateSearch.Greedy;
        PassEnd end = search.Continue(isLastTry ? LastTryCrossed : TryCrossed);
        Way way = search.Way;
        if (end == PassEnd.Found && way.End > way.First)
        {
            _stage = Stage.Measuring;
            _next = way.First;
            _written.Reset(open.Layer);
            _lastGate = (way.Join < 0 ? open.GateCount - 1 : way.Join) - 1;
        }
        else if (end == PassEnd.Spent && ways.Find(_gate, earliestFork: 0))
        {
            // The way round an earlier cell goes round this one too, as on a motorway.
            _stage = Stage.Choosing;
            _gate++;
        }
        else if (end == PassEnd.Spent && !isLastTry)
        {
            BeginTry(_greed * 3);
        }
        else if (end != PassEnd.Paused)
        {
            way = _across;
            way.Fork = _lastGate = _gate;
            way.Join = _gate + 1;
            way.Crossings[0] = open.Name(_gate, inward: false, out int place);
            way.Crossings[1] = place + (open.ExitAfter(_gate) << Way.ExitShift);
            return way;
        }

        return null;
    }

    /// <summary>
    /// Writes out one crossing of a way, and sees whether it is in a later cell of the route. Returns the way after its last.
    /// </summary>
    private Way? MeasureNext(Way way)
    {
        CellCrossings crossings = open.Crossings;
        int gates = way.Crossings[_next + 1];
        crossings.Open(way.Crossings[_next], gates & Way.PlaceMask);
        crossings.AddPath(gates & CellCrossings.GateMask, gates >> Way.ExitShift, _written);
        way.Crossings[_next + 1] = gates + (Blocks.ListOf(crossings.Cell) << Way.ListShift);
        effort.Spent += CellSteps + ((_lastGate - _gate) * CompareSteps);
        for (int gate = _lastGate; gate > _gate; gate--)
        {
            _lastGate = open.CellAfter(gate) == crossings.Cell ? gate - 1 : _lastGate;
        }

        _next += Way.CrossingSize;
        return _next == way.End ? way : null;
    }

    private void Keep(Way way)
    {
        _stage = Stage.Choosing;
        if (ways.Add(way, _written, _gate, _lastGate))
        {
            _gate++;
        }
        else if (_hasCleared)
        {
            _gate = open.GateCount;
        }
        else
        {
            // Some of the room may have gone to earlier routes.
            ways.Clear();
            _hasCleared = true;
            _gate = 0;
        }
    }
}
