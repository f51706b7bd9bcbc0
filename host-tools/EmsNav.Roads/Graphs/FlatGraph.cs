using System.Runtime.InteropServices;
using EmsNav.Core.Graph;
using EmsNav.Core.Routing;

namespace EmsNav.Roads.Graphs;

/// <summary>A turn on to a state of a <see cref="FlatGraph"/>, and its <see cref="TurnClass"/>.</summary>
public readonly record struct FlatTurn(int State, byte Class);

/// <summary>
/// A graph's whole network in flat arrays, for desktop work that roams over it: states numbered from 0, with cells,
/// stubs and the hierarchy gone. Read-only, so threads may share it.
/// </summary>
public sealed class FlatGraph
{
    private readonly Dictionary<int, int> _cellAt = [];
    private readonly List<(int Address, byte[] Page, int FirstState)> _cells = [];
    private readonly List<int> _cellOf = [];
    private readonly int[] _firstTurn;
    private readonly List<FlatTurn> _turns = [];

    public FlatGraph(RoadGraph graph)
    {
        byte[] buffer = new byte[graph.CachedPageBytes];
        graph.FindSection(Section.Cells, out int sector, out int end);
        for (; sector < end; sector += buffer[0])
        {
            int address = graph.Reader.AddressAt(sector, buffer);
            graph.Reader.Read(address, buffer);
            _cellAt[address] = _cells.Count;
            _cells.Add((address, buffer[..Pages.Bytes(address)], _cellOf.Count));
            _cellOf.AddRange(Enumerable.Repeat(_cells.Count - 1, OwnStates(buffer)));
        }

        _firstTurn = new int[StateCount + 1];
        for (int state = 0; state < StateCount; state++)
        {
            AddTurns(state);
            _firstTurn[state + 1] = _turns.Count;
        }
    }

    public int StateCount => _cellOf.Count;

    /// <summary>The state that a cell's state is, or is the stub of.</summary>
    public int StateAt(int cellAddress, int stateInCell)
    {
        (_, byte[] page, int first) = _cells[_cellAt[cellAddress]];
        if (stateInCell < OwnStates(page))
        {
            return first + stateInCell;
        }

        int gate = CellPage.Gate(page, stateInCell);
        return _cells[_cellAt[CellPage.GateCell(page, gate)]].FirstState + page[gate + 1];
    }

    /// <summary>Where a state is stored.</summary>
    public (int CellAddress, byte[] Page, int StateInCell) Locate(int state)
    {
        (int address, byte[] page, int first) = _cells[_cellOf[state]];
        return (address, page, state - first);
    }

    public FlatLink LinkOf(int state)
    {
        (_, byte[] page, int stateInCell) = Locate(state);
        return new FlatLink(page, stateInCell);
    }

    /// <summary>Each road, as the states from its first up to the next road's.</summary>
    public IEnumerable<(int First, int End)> Roads()
    {
        for (int first = 0, end = 1; first < StateCount; first = end++)
        {
            while (end < StateCount && !LinkOf(end).IsFirstOfRoad)
            {
                end++;
            }

            yield return (first, end);
        }
    }

    /// <summary>In the order that routes number them.</summary>
    public ReadOnlySpan<FlatTurn> TurnsFrom(int state) =>
        CollectionsMarshal.AsSpan(_turns)[_firstTurn[state].._firstTurn[state + 1]];

    /// <summary>Fills a list with the state of each link that a route drives, and returns it. This reads no pages.</summary>
    public List<int> StatesOf(Route route, List<int> states)
    {
        ReadOnlySpan<FlatTurn> turns = CollectionsMarshal.AsSpan(_turns);
        int state = StateAt(route.StartCell, route.StartState);
        states.Clear();
        states.Add(state);
        foreach (byte packed in route.Turns.AsSpan(0, route.TurnBytes))
        {
            for (int naturalTurns = packed >> 4; naturalTurns >= 0; naturalTurns--)
            {
                state = turns[_firstTurn[state] + (naturalTurns > 0 ? 0 : packed & 15)].State;
                states.Add(state);
            }
        }

        return states;
    }

    /// <summary>The cost of each state's whole link.</summary>
    internal int[] LinkCosts(Metric metric) =>
        [.. Enumerable.Range(0, StateCount).Select(Locate).Select(state => metric.LinkCost(state.Page, state.StateInCell))];

    private static int OwnStates(byte[] page)
    {
        int last = CellPage.Road(page, page[BoxPage.CountAt] - 1);
        return page[BoxPage.CountAt] == 0 ? 0 : page[last + CellPage.RoadFirstState] + page[last + CellPage.RoadStateCount];
    }

    private void AddTurns(int state)
    {
        (int address, byte[] page, int from) = Locate(state);
        if ((page[CellPage.State(page, from) + CellPage.StateFlags] & CellPage.ExitFlag) != 0)
        {
            int gate = CellPage.Gate(page, from);
            from = page[gate + 1];
            (address, page, _) = _cells[_cellAt[CellPage.GateCell(page, gate)]];
        }

        int end = CellPage.FirstTurn(page, CellPage.TurnsOutAt, from + 1);
        for (int at = CellPage.FirstTurn(page, CellPage.TurnsOutAt, from); at < end; at += CellPage.TurnBytes)
        {
            _turns.Add(new FlatTurn(StateAt(address, page[at]), page[at + 1]));
        }
    }
}
