using EmsNav.Core.Graph;

namespace EmsNav.Core.Detours;

/// <summary>Turns the chain of gates that a <see cref="GateSearch"/> has left in its table into a <see cref="Way"/>.</summary>
/// <remarks>
/// To save memory the table has no names. So the chain is read backwards for its positions, and is then crossed again for them.
/// </remarks>
internal sealed class GateTrail(Effort effort, OpenRoute open, GateTable table)
{
    // A gate is known by its position in the table. A chain starts in the near end's cell, or at a gate of the open route, which
    // is numbered down from the first.
    public const int EndCell = -1;
    public const int FirstSeed = -2;

    /// <summary>A gate that has been crossed from has this plus the gate before it, which is less than any label.</summary>
    public const int Crossed = -3 << 29;

    // Estimates for the count of effort.
    private const int HopSteps = 900;
    private const int ChainSteps = 80;
    private const int NotListed = -1;

    private int[] _hops = new int[128];

    // The best way's last gate but one, its last, and where that is on the open route or in the far end's cell.
    private int _gate;
    private int _lastGate;
    private int _end;

    // How many hops the chain has, how many have been named, and the name of the gate that those end at.
    private int _count;
    private int _done;
    private int _page;
    private int _place;

    public readonly Way Way = new();

    /// <summary>Notes a chain that ends at a gate which has been crossed from, or else one hop further on.</summary>
    public void Begin(int gate, int lastGate, int end)
    {
        _gate = gate;
        _lastGate = lastGate;
        _end = end;
        _done = NotListed;
    }

    /// <summary>Returns false if it paused.</summary>
    public bool Trace(Potentials potentials, bool inward)
    {
        if (_done == NotListed)
        {
            List(inward);
        }

        CellCrossings crossings = open.Crossings;
        for (; _done < _count; _done++)
        {
            if (effort.MustPause())
            {
                return false;
            }

            effort.Spent += HopSteps;
            bool isEndCell = _done == 0 && _gate == EndCell;
            if (isEndCell)
            {
                crossings.Open(open.Layer, (inward ? open.Target : open.Start).Cell);
            }
            else
            {
                crossings.Open(_page, _place);
            }

            int at = PositionOf(_done, inward), to = _hops[at] - potentials.Find(crossings);
            int from = _place & CellCrossings.GateMask;
            _hops[at] = _page;
            _hops[at + 1] = inward ? _place - from + to + (from << Way.ExitShift) : _place + (to << Way.ExitShift);
            _page = crossings.Beyond(inward ? crossings.ExitCount + to : to, out _place);
            if (isEndCell)
            {
                SetEnds(inward, ~to, Way.CrossingSize);
            }
        }

        return true;
    }

    private int PositionOf(int hop, bool inward) => (inward ? _count - 1 - hop : hop) * Way.CrossingSize;

    /// <summary>Notes the gate at which each hop ends, and leaves the chain's first in hand.</summary>
    private void List(bool inward)
    {
        int[] labels = table.Labels;
        int count = _lastGate == GateTable.None ? 0 : 1;
        for (int gate = _gate; gate >= 0; gate = labels[gate] - Crossed)
        {
            count++;
        }

        _count = count;
        _done = 0;
        effort.Spent += count * ChainSteps;
        Way.Crossings = _hops = count * Way.CrossingSize > _hops.Length ? new int[count * Way.CrossingSize] : _hops;
        if (_lastGate != GateTable.None)
        {
            _hops[PositionOf(--count, inward)] = _lastGate;
        }

        for (; _gate >= 0; _gate = labels[_gate] - Crossed)
        {
            _hops[PositionOf(--count, inward)] = _gate;
        }

        if (_gate != EndCell)
        {
            _page = open.Name(FirstSeed - _gate, inward, out _place);
            SetEnds(inward, FirstSeed - _gate, 0);
        }
    }

    /// <summary>Takes the near end, and how many numbers at that end of the list are no crossing.</summary>
    private void SetEnds(bool inward, int near, int skipped)
    {
        Way way = Way;
        way.Fork = inward ? _end : near;
        way.Join = inward ? near : _end;
        way.First = inward ? 0 : skipped;
        way.End = (_count * Way.CrossingSize) - (inward ? skipped : 0);
    }
}
