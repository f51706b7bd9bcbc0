using System;
using EmsNav.Core.Graph;

namespace EmsNav.Core.Routing;

/// <summary>Carries a cell search on from the cell's gates to every hub above them, by one pass over a region page.</summary>
internal sealed class RegionSearch(RoadGraph graph, bool inward)
{
    private readonly byte[] _page = new byte[graph.RegionPageBytes];
    private readonly int[] _labels = new int[graph.RegionSlots];

    /// <summary>The slot before each on its best path, or the complement of the gate that it is.</summary>
    private readonly int[] _parents = new int[graph.RegionSlots];

    /// <summary>The slots that were reached, in order, and their hubs. The hubs end with -1.</summary>
    private readonly int[] _slots = new int[graph.RegionSlots];
    private readonly int[] _hubs = new int[graph.RegionSlots + 1];
    private int _address;

    public void Spread(Layer layer, CellSearch cell)
    {
        int gates = cell.GateCount;
        _hubs[0] = -1;
        if (gates == 0)
        {
            return;
        }

        int record = Pages.UInt16(cell.Page, CellPage.RegionsAt) + (((layer.Index * 2) + (inward ? 1 : 0)) * CellPage.RegionBytes);
        int address = BitConverter.ToInt32(cell.Page, record);
        if (address != _address)
        {
            _address = 0;
            graph.Reader.Read(address, _page);
            _address = address;
        }

        int count = Pages.UInt16(_page, RegionPage.SlotCountAt);
        int first = count;
        Array.Clear(_labels, 0, count);
        int gateSlots = RegionPage.GateSlotsAt + (Pages.UInt16(cell.Page, record + 4) * 2);
        for (int gate = 0; gate < gates; gate++)
        {
            int slot = Pages.UInt16(_page, gateSlots + (gate * 2));
            _labels[slot] = cell.LabelThrough(layer.Weight, cell.GateState(gate));
            _parents[slot] = ~gate;
            first = slot < first ? slot : first;
        }

        Sweep(first, count);
    }

    /// <summary>The least label of a path through a hub that both searches reached, or <see cref="Labels.Unreached"/>.</summary>
    public int Meet(RegionSearch other, out int slot, out int otherSlot)
    {
        int[] hubs = _hubs, otherHubs = other._hubs;
        int[] labels = _labels, otherLabels = other._labels, slots = _slots, otherSlots = other._slots;
        int best = Labels.Unreached;
        slot = 0;
        otherSlot = 0;
        int j = 0;
        int otherHub = otherHubs[0];
        for (int i = 0, hub = hubs[0]; hub >= 0; hub = hubs[++i])
        {
            while (otherHub > hub)
            {
                otherHub = otherHubs[++j];
            }

            if (otherHub == hub)
            {
                int label = labels[slots[i]] + otherLabels[otherSlots[j]] + Labels.Bias;
                if (label < best)
                {
                    best = label;
                    slot = slots[i];
                    otherSlot = otherSlots[j];
                }
            }
        }

        return best;
    }

    /// <summary>The gate of the cell by which a reached slot's path goes.</summary>
    public int GateOf(int slot)
    {
        while (slot >= 0)
        {
            slot = _parents[slot];
        }

        return ~slot;
    }

    /// <summary>Adds to the route, in driving order, the turns and the duration between a reached slot and its gate.</summary>
    public void AddPath(int slot, Route route)
    {
        int parent = _parents[slot];
        if (parent < 0)
        {
            return;
        }

        if (inward)
        {
            AddEdge(parent, slot, route);
            AddPath(parent, route);
        }
        else
        {
            AddPath(parent, route);
            AddEdge(parent, slot, route);
        }
    }

    private void Sweep(int first, int count)
    {
        // The hot loop of a route: no calls but the native ones, which fetch four bytes for the price of two.
        byte[] page = _page;
        int[] labels = _labels, parents = _parents, slots = _slots, hubs = _hubs;
        int hubTable = Pages.UInt16(page, RegionPage.HubsAt), edgeTable = Pages.UInt16(page, RegionPage.EdgesAt);
        int bits = page[RegionPage.SlotBitsAt], mask = (1 << bits) - 1;
        int reached = 0;
        for (int slot = first; slot < count; slot++)
        {
            int label = labels[slot];
            if (label == Labels.Unreached)
            {
                continue;
            }

            slots[reached] = slot;
            hubs[reached++] = BitConverter.ToInt32(page, hubTable + (slot * RegionPage.HubBytes)) & RegionPage.HubMask;
            int range = BitConverter.ToInt32(page, edgeTable + slot + slot);
            int at = range & 0xFFFF, end = range >>> 16;
            if (bits == RegionPage.WideEdges)
            {
                RelaxWide(slot, at, end);
                continue;
            }

            for (; at < end; at += 4)
            {
                int edge = BitConverter.ToInt32(page, at);
                if (label + (edge >>> bits) < labels[edge & mask])
                {
                    labels[edge & mask] = label + (edge >>> bits);
                    parents[edge & mask] = slot;
                }
            }
        }

        hubs[reached] = -1;
    }

    private void RelaxWide(int slot, int at, int end)
    {
        for (; at < end; at += 8)
        {
            int next = BitConverter.ToInt32(_page, at);
            int label = _labels[slot] + BitConverter.ToInt32(_page, at + 4);
            if (label < _labels[next])
            {
                _labels[next] = label;
                _parents[next] = slot;
            }
        }
    }

    /// <summary>
    /// An edge's path is a number (its bytes of turns times two, plus one if it is timed apart from its weight),
    /// the turns, then the duration if it is.
    /// </summary>
    private void AddEdge(int slot, int next, Route route)
    {
        byte[] page = _page;
        int bits = page[RegionPage.SlotBitsAt];
        int mask = bits == RegionPage.WideEdges ? -1 : (1 << bits) - 1;
        int edge = Pages.UInt16(page, Pages.UInt16(page, RegionPage.EdgesAt) + (slot * 2));
        int at = Pages.UInt16(page, Pages.UInt16(page, RegionPage.PathsAt) + (slot * 2));
        for (; ; edge += bits == RegionPage.WideEdges ? 8 : 4)
        {
            int head = ReadNumber(ref at);
            int turns = at;
            at += head >> 1;
            int duration = (head & 1) != 0 ? ReadNumber(ref at) : -1;
            if ((BitConverter.ToInt32(page, edge) & mask) == next)
            {
                route.AddTurns(page, turns, head >> 1);
                route.DurationTenths += duration >= 0 ? duration : _labels[next] - _labels[slot];
                return;
            }
        }
    }

    /// <summary>Seven bits a byte, low bits first; a set top bit means more follow.</summary>
    private int ReadNumber(ref int at)
    {
        int value = 0;
        for (int shift = 0; ; shift += 7)
        {
            int part = _page[at++];
            value |= (part & 127) << shift;
            if (part < 128)
            {
                return value;
            }
        }
    }
}
