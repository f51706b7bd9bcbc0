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

    private readonly PageCache _cache = graph.Cache;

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

    /// <summary>Names an exit as the next cell's entry.</summary>
    public int Beyond(int exit, out int place)
    {
        byte[] page = Page;
        int at = RecordAt + CrossingPage.Gates + (exit * CrossingPage.GateBytes);
        place = page[at + 4] | (page[at + 5] << 8);
        return BitConverter.ToInt32(page, at);
    }

    public int Weight(int entry, int exit) =>
        BitConverter.ToInt32(
            Page, WeightsAt + (((entry * ExitCount) + exit) * CrossingPage.WeightBytes)) & CrossingPage.NoWayAcross;

    /// <summary>The position of the path from an entry to the first exit. Those to the other exits follow it.</summary>
    public int PathsFrom(int entry) =>
        Pages.UInt16(Page, WeightsAt + (EntryCount * ExitCount * CrossingPage.WeightBytes) + (entry * 2));
}
