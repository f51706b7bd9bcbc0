using System;
using EmsNav.Core.Graph;

namespace EmsNav.Core.Routing;

/// <summary>Carries a cell search on from the cell's gates to every hub above them, by one pass over a region page.</summary>
internal sealed class RegionSearch(RoadGraph graph, bool inward, PageBuffer buffer)
{
    /// <summary>What a sweep costs for each hub that it reaches, for the graph's <see cref="Effort"/>.</summary>
    private const int HubSteps = 220;

    private readonly int[] _labels = new int[graph.RegionSlots];

    /// <summary>The slot before each on its best path, or the complement of the gate that it is.</summary>
    private readonly int[] _parents = new int[graph.RegionSlots];

    /// <summary>The slot of each of <see cref="Hubs"/>.</summary>
    private readonly int[] _slots = new int[graph.RegionSlots];
    private int _address;

    /// <summary>The buffer's bytes. Others may read their pages into it between calls.</summary>
    private byte[] _page = [];

    /// <summary>The hubs that were reached, least important first, and then -1.</summary>
    public int[] Hubs { get; } = new int[graph.RegionSlots + 1];
    public int HubCount { get; private set; }

    public int LabelOfHub(int index) => _labels[_slots[index]];

    public int SlotOfHub(int index) => _slots[index];

    public void Spread(Layer layer, CellSearch cell)
    {
        int gates = cell.GateCount;
        Hubs[0] = -1;
        HubCount = 0;
        if (gates == 0)
        {
            return;
        }

        int record = CellPage.LayerRecord(cell.Page, layer.Index) + (inward ? CellPage.RegionBytes : 0);
        int gateSlots = Open(cell.Page, record), first = int.MaxValue;
        for (int gate = 0; gate < gates; gate++)
        {
            int slot = Pages.UInt16(_page, gateSlots + (gate * 2));
            _labels[slot] = cell.GateLabel(gate);
            _parents[slot] = ~gate;
            first = slot < first ? slot : first;
        }

        Sweep(first);
    }

    /// <summary>Labels the hubs above one gate of a cell, given that cell's region record. It does not serve for paths.</summary>
    public void SpreadFromGate(byte[] page, int record, int gate, int label)
    {
        int gateSlots = Open(page, record), slot = Pages.UInt16(_page, gateSlots + (gate * 2));
        _labels[slot] = label;
        Sweep(slot);
    }

    /// <summary>The least label of a path through a hub that both searches reached, or <see cref="Labels.Unreached"/>.</summary>
    public int Meet(RegionSearch other, out int slot, out int otherSlot)
    {
        int[] hubs = Hubs, otherHubs = other.Hubs;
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

    /// <summary>
    /// Adds to the route, in driving order, the path between a reached slot and the cell. Returns the cell's gate.
    /// </summary>
    public int AddPath(int slot, Route route)
    {
        int parent = _parents[slot];
        if (parent < 0)
        {
            return ~parent;
        }

        if (inward)
        {
            AddEdge(parent, slot, route);
            return AddPath(parent, route);
        }

        int gate = AddPath(parent, route);
        AddEdge(parent, slot, route);
        return gate;
    }

    /// <summary>Reads the page that a region record names, and clears the labels. Returns where the cell's gates are.</summary>
    private int Open(byte[] page, int record)
    {
        _page = buffer.Get(_address = BitConverter.ToInt32(page, record));
        Array.Clear(_labels, 0, Pages.UInt16(_page, RegionPage.SlotCountAt));
        return RegionPage.GateSlotsAt + (Pages.UInt16(page, record + 4) * 2);
    }

    private void Sweep(int first)
    {
        // The hot loop of a route. One native call fetches eight bytes for the price of three array loads, so edges go in pairs.
        byte[] page = _page;
        int[] labels = _labels, parents = _parents, slots = _slots, hubs = Hubs;
        int table = Pages.UInt16(page, RegionPage.SlotsAt), count = Pages.UInt16(page, RegionPage.SlotCountAt);
        int edgeBytes = page[RegionPage.EdgeBytesAt];
        if (edgeBytes == 0)
        {
            // AddEdge steps through the edges by their size, so it would never end.
            throw new GraphException("damaged: a region page gives its edges no size");
        }

        bool isWide = edgeBytes >= RegionPage.WideEdgeBytes;
        int reached = 0;
        for (int slot = first; slot < count; slot++)
        {
            int label = labels[slot];
            if (label == Labels.Unreached)
            {
                continue;
            }

            long bytes = BitConverter.ToInt64(page, table + (slot * RegionPage.SlotBytes));
            slots[reached] = slot;
            hubs[reached++] = (int)(bytes >> 16) & RegionPage.HubMask;
            int at = (int)bytes & 0xFFFF, end = (int)(bytes >> 40) & 0xFFFF;
            if (isWide)
            {
                RelaxWide(slot, at, end);
                continue;
            }

            while (at < end)
            {
                bytes = BitConverter.ToInt64(page, at);
                int edge = (int)bytes;
                if (label + (edge >>> RegionPage.SlotBits) < labels[edge & RegionPage.SlotMask])
                {
                    labels[edge & RegionPage.SlotMask] = label + (edge >>> RegionPage.SlotBits);
                    parents[edge & RegionPage.SlotMask] = slot;
                }

                at += RegionPage.EdgePairBytes;
                if (at > end)
                {
                    // The second of the pair belongs to the next slot.
                    break;
                }

                edge = (int)(bytes >> 32);
                if (label + (edge >>> RegionPage.SlotBits) < labels[edge & RegionPage.SlotMask])
                {
                    labels[edge & RegionPage.SlotMask] = label + (edge >>> RegionPage.SlotBits);
                    parents[edge & RegionPage.SlotMask] = slot;
                }
            }
        }

        hubs[reached] = -1;
        HubCount = reached;
        graph.Reader.Effort.Spent += reached * HubSteps;
    }

    private void RelaxWide(int slot, int at, int end)
    {
        for (; at < end; at += RegionPage.WideEdgeBytes)
        {
            int next = BitConverter.ToInt32(_page, at);
            int label = _labels[slot] + BitConverter.ToInt32(_page, at + 4);

            // On a damaged page a weight can be negative, and an edge that led back would make the parents a ring.
            if (label < _labels[next] && next > slot)
            {
                _labels[next] = label;
                _parents[next] = slot;
            }
        }
    }

    private void AddEdge(int slot, int next, Route route)
    {
        byte[] page = buffer.Get(_address);
        int size = page[RegionPage.EdgeBytesAt];
        int first = Pages.UInt16(page, Pages.UInt16(page, RegionPage.SlotsAt) + (slot * RegionPage.SlotBytes));
        int edge = first;
        while (((page[edge] | (page[edge + 1] << 8)) & RegionPage.SlotMask) != next)
        {
            edge += size;
        }

        int paths = Pages.UInt16(page, Pages.UInt16(page, RegionPage.PathsAt) + (slot * 2));
        route.AddPath(page, PathRecord.Skip(page, paths, (edge - first) / size), _labels[next] - _labels[slot]);
    }
}
