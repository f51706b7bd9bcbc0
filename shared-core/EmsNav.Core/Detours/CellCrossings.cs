using System;
using EmsNav.Core.Graph;
using EmsNav.Core.Routing;

namespace EmsNav.Core.Detours;

/// <summary>A view of one cell's record in a <see cref="CrossingPage"/>, valid while one other page is read.</summary>
/// <remarks>A gate is named by a crossing page and a place: the cell's number there times 256, plus the gate's number in the cell.</remarks>
internal sealed class CellCrossings(RoadGraph graph)
{
    public byte[] Page { get; private set; } = [];
    public int Cell { get; private set; }
    public int ExitCount { get; private set; }
    public int EntryCount { get; private set; }

    /// <summary>The positions of the record and of its weights.</summary>
    public int RecordAt { get; private set; }
    public int WeightsAt { get; private set; }

    /// <summary>Opens the record of the cell that a search has.</summary>
    public void Open(Layer layer, CellSearch cell)
    {
        int at = CellPage.LayerRecord(cell.Page, layer.Index) + CellPage.CrossingsOfLayer;
        Open(BitConverter.ToInt32(cell.Page, at), cell.Page[at + 4] << 8);
    }

    public void Open(int address, int place)
    {
        byte[] page = graph.Cache.Get(address);
        int at = Pages.UInt16(page, CrossingPage.CellsAt + ((place >> 8) * 2));
        int exits = page[at + CrossingPage.ExitCount], entries = page[at + CrossingPage.EntryCount];
        Page = page;
        Cell = BitConverter.ToInt32(page, at + CrossingPage.CellAddress);
        ExitCount = exits;
        EntryCount = entries;
        RecordAt = at;
        WeightsAt = at + CrossingPage.Gates + ((exits + entries) * CrossingPage.GateBytes);
    }

    /// <summary>Names an exit as the next cell's entry, or with <paramref name="inward"/> an entry as the last cell's exit.</summary>
    public int Beyond(bool inward, int gate, out int place)
    {
        byte[] page = Page;
        int at = RecordAt + CrossingPage.Gates + ((inward ? ExitCount + gate : gate) * CrossingPage.GateBytes);
        place = page[at + 4] | (page[at + 5] << 8);
        return BitConverter.ToInt32(page, at);
    }

    public int Weight(int entry, int exit) =>
        BitConverter.ToInt32(Page, WeightsAt + (((entry * ExitCount) + exit) * CrossingPage.WeightBytes)) & CrossingPage.NoWayAcross;

    /// <summary>The position of the path from an entry to the first exit. Those to the other exits follow it.</summary>
    public int PathsFrom(int entry) => Pages.UInt16(Page, WeightsAt + (EntryCount * ExitCount * CrossingPage.WeightBytes) + (entry * 2));
}
