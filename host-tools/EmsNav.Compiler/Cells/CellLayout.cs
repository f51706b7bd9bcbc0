using EmsNav.Compiler.Turns;
using EmsNav.Core.Graph;
using EmsNav.Files.Input;

namespace EmsNav.Compiler.Cells;

/// <summary>What one cell holds, by the numbers of the whole network. A road belongs to the cell of its first junction.</summary>
/// <param name="Roads">The cell's own roads, then its stubs.</param>
/// <param name="OwnRoads">How many are its own.</param>
/// <param name="States">The states of those roads, in order.</param>
/// <param name="Exits">The states that end in another cell.</param>
/// <param name="Entries">The states that start in another cell.</param>
internal sealed record Cell(int[] Roads, int OwnRoads, int[] States, int[] Exits, int[] Entries);

/// <summary>Numbers roads, states and gates within their cells.</summary>
internal sealed class CellLayout
{
    private readonly byte[] _ownState;
    private readonly byte[] _stubState;

    public CellLayout(TurnGraph graph, Partition partition)
    {
        Graph = graph;
        Partition = partition;
        _ownState = new byte[graph.StateCount];
        _stubState = new byte[graph.StateCount];
        Cells = [.. Enumerable.Range(0, partition.Cells.Length).Select(LayOut)];
        GateOf = new int[graph.StateCount];
        foreach (int state in Cells.SelectMany(cell => cell.Exits))
        {
            GateOf[state] = GateCount++;
        }
    }

    public TurnGraph Graph { get; }
    public Partition Partition { get; }
    public Cell[] Cells { get; }

    /// <summary>For each state that runs between two cells, its gate's number in the whole network.</summary>
    public int[] GateOf { get; }
    public int GateCount { get; }

    /// <summary>The numbers in the whole network of a cell's exits, or of its entries.</summary>
    public int[] GatesOf(Cell cell, bool entries) =>
        Array.ConvertAll(entries ? cell.Entries : cell.Exits, state => GateOf[state]);

    public int TailCell(int state) => Partition.CellOf[Graph.Links.Tail(Graph.LinkOf[state])];

    public int HeadCell(int state) => Partition.CellOf[Graph.Links.Head(Graph.LinkOf[state])];

    /// <summary>The cell on the other side of one of a cell's exits or entries.</summary>
    public int OtherCell(int cell, int state) => HeadCell(state) == cell ? TailCell(state) : HeadCell(state);

    /// <summary>A state's number within a cell that holds it or its stub.</summary>
    public int StateIn(int cell, int state) => Numbers(cell, state)[state];

    private byte[] Numbers(int cell, int state) =>
        Partition.CellOf[Graph.Links.Road(Graph.LinkOf[state]).From] == cell ? _ownState : _stubState;

    private Cell LayOut(int cell)
    {
        List<int> own = [], stubs = [];
        foreach (int junction in Partition.Cells[cell])
        {
            foreach (int arm in Graph.Links.Arms(junction))
            {
                if ((arm & 1) == 0)
                {
                    own.Add(arm >> 1);
                }
                else if (Partition.CellOf[Graph.Links.Head(arm)] != cell)
                {
                    stubs.Add(arm >> 1);
                }
            }
        }

        int[] roads = [.. own, .. stubs];
        int[] states = [.. roads.SelectMany(road => Enumerable.Range(Graph.FirstStateOf(road), Graph.StateCountOf(road)))];
        if (states.Length > CellPage.MaxStates || roads.Length > BoxPage.MaxBoxes)
        {
            throw new InputException(
                $"A junction of way {Graph.Links.Network.Roads[roads[0]].WayId} has {roads.Length} roads and "
                + $"{states.Length} links with their turn restrictions; "
                + $"a graph holds {BoxPage.MaxBoxes} and {CellPage.MaxStates}.");
        }

        for (int i = 0; i < states.Length; i++)
        {
            Numbers(cell, states[i])[states[i]] = (byte)i;
        }

        return new Cell(
            roads, own.Count, states, [.. states.Where(state => HeadCell(state) != cell)],
            [.. states.Where(state => TailCell(state) != cell)]);
    }
}
