using System;
using EmsNav.Core.Graph;

namespace EmsNav.Core.Snapping;

/// <summary>
/// The states of a small shut-off area: those that a trapped start leads to, or those that lead to a cut-off target.
/// </summary>
internal sealed class Flood(RoadGraph graph)
{
    /// <summary>About a square kilometre of city. Anything larger is not a pocket, and is not worth the card reads.</summary>
    private const int MaxCells = 12;

    // The position of a state's marks is its cell's place in the list, with the state's number in the bits below.
    private const int StateBits = 8;
    private const int StateMask = (1 << StateBits) - 1;

    /// <summary>An estimate for the count of effort.</summary>
    private const int StateSteps = 900;

    private const byte Reached = 1;

    /// <summary>For an inward flood, a state that does not lead to the target, but whose road does.</summary>
    private const byte Beside = 2;

    private readonly int[] _cells = new int[MaxCells];
    private readonly byte[] _marks = new byte[MaxCells << StateBits];

    /// <summary>The positions of the marks whose states have yet to be followed on.</summary>
    private readonly short[] _waiting = new short[MaxCells << StateBits];
    private int _waitingCount;
    private int _count;

    public int CellCount => _count;

    public int CellAt(int index) => _cells[index];

    public void Clear()
    {
        Array.Clear(_marks, 0, _marks.Length);
        _count = _waitingCount = 0;
    }

    public bool Has(int cell, int state)
    {
        int index = IndexOf(cell);
        return index >= 0 && _marks[(index << StateBits) + state] != 0;
    }

    /// <summary>
    /// Adds all that a place leads to; or with <paramref name="inward"/>, the roads that lead to
    /// it past no closure. False if too much. It can pause.
    /// </summary>
    public bool Spread(Layer layer, Place place, bool inward)
    {
        for (int i = 0; i < place.Count; i++)
        {
            if (!Mark(place.Cell, place.States[i]))
            {
                return false;
            }
        }

        Effort effort = graph.Reader.Effort;
        while (_waitingCount > 0)
        {
            if (effort.MustPause())
            {
                return false;
            }

            effort.Spent += StateSteps;
            int at = _waiting[--_waitingCount];
            if (!Follow(layer, place, inward, at >> StateBits, at & StateMask))
            {
                return false;
            }
        }

        return true;
    }

    private bool Follow(Layer layer, Place place, bool inward, int index, int state)
    {
        int cell = _cells[index];
        byte[] page = graph.Cache.Get(cell);
        int record = CellPage.State(page, state);
        if (inward)
        {
            int road = CellPage.Road(page, page[record] >> 1);
            for (int i = 0; i < page[road + CellPage.RoadStateCount]; i++)
            {
                _marks[(index << StateBits) + page[road + CellPage.RoadFirstState] + i] |= Beside;
            }

            int seed = cell == place.Cell ? place.IndexOf(state) : -1;
            if (graph.Blocks.FirstClosed(
                cell, page[record], 0, seed >= 0 ? place.Decimetres[seed] : Place.WholeLink) != Blocks.None)
            {
                return true;
            }
        }

        if ((page[record + CellPage.StateFlags] & (inward ? CellPage.EntryFlag : CellPage.ExitFlag)) != 0)
        {
            int gate = CellPage.Gate(page, state);
            return Mark(CellPage.GateCell(page, gate), page[gate + 1]);
        }

        int table = inward ? CellPage.TurnsInAt : CellPage.TurnsOutAt;
        for (int at = CellPage.FirstTurn(page, table, state),
            end = CellPage.FirstTurn(page, table, state + 1); at < end; at += CellPage.TurnBytes)
        {
            if ((page[at + 1] & (int)layer.Access) != 0)
            {
                Reach((index << StateBits) + page[at]);
            }
        }

        return true;
    }

    private bool Mark(int cell, int state)
    {
        int index = IndexOf(cell);
        if (index < 0)
        {
            if (_count == MaxCells)
            {
                return false;
            }

            index = _count++;
            _cells[index] = cell;
        }

        Reach((index << StateBits) + state);
        return true;
    }

    private void Reach(int at)
    {
        if ((_marks[at] & Reached) == 0)
        {
            _marks[at] |= Reached;
            _waiting[_waitingCount++] = (short)at;
        }
    }

    private int IndexOf(int cell)
    {
        int index = _count - 1;
        while (index >= 0 && _cells[index] != cell)
        {
            index--;
        }

        return index;
    }
}
