using EmsNav.Core.Graph;
using EmsNav.Core.Routing;

namespace EmsNav.Core.Detours;

/// <summary>
/// Writes out the open route with ways in place of parts of it, as the turns between the end cells. It weighs each way against
/// the closures as they now are, so one that was found before them is safe to try.
/// </summary>
internal sealed class WayWriter(RoadGraph graph, OpenRoute open, BlockedCell blockedCell)
{
    private const int NotBegun = -1;

    // Estimates for the count of effort.
    private const int CheckSteps = 200;
    private const int CrossingSteps = 1200;

    private readonly Effort _effort = graph.Reader.Effort;
    private readonly Route _middle = new();
    private int _startGate;
    private int _targetGate;

    // The next crossing of the way in hand, and whether its cell has to be searched.
    private int _next;
    private bool _mustSearchCell;

    /// <summary>Whether the way's turns were kept, so that its crossings need only be checked for closures.</summary>
    private bool _isOnlyChecking;

    /// <summary>The gate of the open route up to which it has been written.</summary>
    public int Position;

    /// <summary>What the route would weigh if it kept to the open one from there, and that were clear.</summary>
    public int Weight => _middle.WeightTenths;

    public void Begin()
    {
        _middle.Reset(open.Layer);
        _startGate = open.StartGate;
        _targetGate = open.TargetGate;
        _next = NotBegun;
        _mustSearchCell = false;
        _middle.WeightTenths = open.Weight;
        Position = 0;
    }

    /// <summary>Follows the open route up to a way, and then that way. Returns false if it paused.</summary>
    public bool Add(Way way)
    {
        if (_next == NotBegun)
        {
            if (_effort.MustPause())
            {
                return false;
            }

            _next = way.First;
            _isOnlyChecking = way.TurnBytes > 0;
            _startGate = way.Fork < 0 ? ~way.Fork : _startGate;
            _targetGate = way.Join < 0 ? ~way.Join : _targetGate;
            open.AddPart(Position, way.Fork < 0 ? 0 : way.Fork, _middle);
            Position = way.Join < 0 ? open.GateCount - 1 : way.Join;
            int before = way.Fork < 0 ? open.Start.Cell.GateLabel(_startGate) + Labels.Bias : open.WeightTo(way.Fork);
            int after = way.Join < 0 ? open.Target.Cell.GateLabel(_targetGate) + Labels.Bias : open.WeightFrom(way.Join);
            _middle.WeightTenths += before + after - open.Weight;
        }

        while (_next < way.End)
        {
            if (_effort.MustPause(_mustSearchCell ? Effort.LongPieceSteps : 0))
            {
                return false;
            }

            Step(way);
        }

        if (_isOnlyChecking)
        {
            _middle.AddTurns(way.Turns, way.TurnsAt, way.TurnBytes);
            _middle.DurationTenths += way.Tenths;
            _middle.WeightTenths += way.Weight;
        }

        _next = NotBegun;
        return true;
    }

    /// <summary>Follows the open route to its end, and sets the turns between the end cells and each end's gate.</summary>
    public void Finish(Route middle)
    {
        open.AddPart(Position, open.GateCount - 1, _middle);
        middle.CopyFrom(_middle);
        open.Start.Gate = _startGate;
        open.Target.Gate = _targetGate;
    }

    /// <summary>Deals with the next crossing, or finds that a closure on it calls for more work.</summary>
    private void Step(Way way)
    {
        int gates = way.Crossings[_next + 1];
        _effort.Spent += CheckSteps;
        if (!_isOnlyChecking || graph.Blocks.AnyOnList(gates >> Way.ListShift))
        {
            CellCrossings crossings = open.Crossings;
            int entry = gates & CellCrossings.GateMask, exit = (gates >> Way.ExitShift) & CellCrossings.GateMask;
            _effort.Spent += CrossingSteps;
            crossings.Open(way.Crossings[_next], gates & Way.PlaceMask);
            if (_mustSearchCell)
            {
                CellSearch search = blockedCell.From(entry, inward: false);
                search.AddPath(search.GateState(exit), _middle);
                _middle.WeightTenths += search.GateLabel(exit) + Labels.Bias;
                _mustSearchCell = false;
            }
            else if (graph.Blocks.AnyIn(crossings.Cell) && crossings.BlockWeight(open.Layer, entry, exit) > 0)
            {
                // Turns that were kept are no use now, so the way is written from its start.
                _next = _isOnlyChecking ? way.First : _next;
                _mustSearchCell = !_isOnlyChecking;
                _isOnlyChecking = false;
                return;
            }
            else if (!_isOnlyChecking)
            {
                crossings.AddPath(entry, exit, _middle);
            }
        }

        _next += Way.CrossingSize;
    }
}
