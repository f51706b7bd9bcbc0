using System;
using EmsNav.Core.Graph;
using EmsNav.Core.Routing;

namespace EmsNav.Core.Detours;

/// <summary>A view of one cell's record in a <see cref="CrossingPage"/>, valid while one other page is read.</summary>
/// <remarks>
/// A gate is named by a crossing page and a place: the cell's number there times 256, plus the gate's number in the cell.
/// </remarks>
internal sealed class CellCrossings(RoadGraph graph)
{
    /// <summary>The part of a place that is the gate's number. The cell's number lies above it.</summary>
    public const int GateMask = (1 << GateBits) - 1;
    private const int GateBits = 8;

    // Estimates for the count of effort.
    private const int PathSteps = 1200;
    private const int TurnSteps = 70;

    private readonly PageCache _cache = graph.Cache;

    // What closures add to each state of the cell that was last asked about, and the revision and layer that it was for.
    private readonly int[] _blockWeights = new int[CellPage.MaxStates];
    private int _weighedCell;
    private int _weighedRevision;
    private Layer? _weighedLayer;

    // Fields, set only by Open: as properties each use would cost a call.
    public byte[] Page = [];
    public int Address;
    public int Place;
    public int Cell;
    public int ExitCount;
    public int EntryCount;

    /// <summary>The positions of the record and of its weights.</summary>
    public int RecordAt;
    public int WeightsAt;

    /// <summary>Opens the record of the cell that a search has.</summary>
    public void Open(Layer layer, CellSearch cell)
    {
        int at = CellPage.LayerRecord(cell.Page, layer.Index) + CellPage.CrossingsOfLayer;
        Open(BitConverter.ToInt32(cell.Page, at), cell.Page[at + 4] << GateBits);
    }

    public void Open(int address, int place)
    {
        byte[] page = _cache.Get(address);
        int at = CrossingPage.CellsAt + ((place >> GateBits) * 2);
        at = page[at] | (page[at + 1] << 8);
        int exits = page[at + CrossingPage.ExitCount], entries = page[at + CrossingPage.EntryCount];
        Page = page;
        Address = address;
        Place = place;
        Cell = BitConverter.ToInt32(page, at + CrossingPage.CellAddress);
        ExitCount = exits;
        EntryCount = entries;
        RecordAt = at;
        WeightsAt = at + CrossingPage.Gates + ((exits + entries) * CrossingPage.GateBytes);
    }

    /// <summary>Names a gate as the cell beyond it does. The entries are numbered on from the exits.</summary>
    public int Beyond(int gate, out int place)
    {
        long name = BitConverter.ToInt64(Page, RecordAt + CrossingPage.Gates + (gate * CrossingPage.GateBytes));
        place = (int)(name >> 32) & Way.PlaceMask;
        return (int)name;
    }

    public int Weight(int entry, int exit) =>
        BitConverter.ToInt32(
            Page, WeightsAt + (((entry * ExitCount) + exit) * CrossingPage.WeightBytes)) & CrossingPage.NoWayAcross;

    /// <summary>The position of the path from an entry to the first exit. Those to the other exits follow it.</summary>
    public int PathsFrom(int entry) =>
        Pages.UInt16(Page, WeightsAt + (EntryCount * ExitCount * CrossingPage.WeightBytes) + (entry * 2));

    /// <summary>Adds the stored way from an entry to an exit, with its weight.</summary>
    public void AddPath(int entry, int exit, Route route)
    {
        int weight = Weight(entry, exit);
        route.AddPath(Page, PathRecord.Skip(Page, PathsFrom(entry), exit), weight);
        route.WeightTenths += weight;
    }

    /// <summary>What closures add to the stored way from an entry to an exit. If nothing, it is still the best.</summary>
    public int BlockWeight(Layer layer, int entry, int exit)
    {
        byte[] cell = _cache.Get(Cell), page = Page;
        int[] weights = _blockWeights;
        Blocks blocks = graph.Blocks;
        if (Cell != _weighedCell || blocks.Revision != _weighedRevision || layer != _weighedLayer)
        {
            Array.Clear(weights, 0, CellPage.MaxStates);
            blocks.AddWeights(layer, Cell, cell, weights);
            _weighedCell = Cell;
            _weighedRevision = blocks.Revision;
            _weighedLayer = layer;
        }

        PathRecord.Read(page, PathRecord.Skip(page, PathsFrom(entry), exit), 0, out int at, out int bytes);
        int state = CellPage.GateState(cell, isEntry: true, entry), table = Pages.UInt16(cell, CellPage.TurnsOutAt);
        int weight = weights[state], turns = 0;
        for (int end = at + bytes; at < end; at++)
        {
            for (int packed = page[at], run = packed >> 4; run >= 0; run--, turns++)
            {
                int first = table + state + state;
                state = cell[(cell[first] | (cell[first + 1] << 8)) + (run == 0 ? (packed & 15) * CellPage.TurnBytes : 0)];
                weight += weights[state];
            }
        }

        graph.Reader.Effort.Spent += PathSteps + (turns * TurnSteps);
        return weight;
    }
}
