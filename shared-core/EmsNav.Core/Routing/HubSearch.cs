using System;
using EmsNav.Core.Graph;

namespace EmsNav.Core.Routing;

/// <summary>
/// Carries a cell search on to the hubs by the cell's <see cref="HubPage"/>. It works out the label of a hub only when the other
/// end has that hub too, and the best route could pass through it.
/// </summary>
internal sealed class HubSearch(RoadGraph graph, bool inward, PageBuffer buffer)
{
    // A hub is fetched as eight bytes, from the one before it, so that its rank is the top of a long and sorts it.
    private const int FirstHubAt = HubPage.HubsAt - 1;
    private const int LeastShift = 8;
    private const int RankShift = 40;
    private const long BelowRank = (1L << RankShift) - 1;

    /// <summary>Where the first hub gives the position of its edges.</summary>
    private const int FirstEdgesAt = HubPage.HubsAt + sizeof(ushort);

    /// <summary>In place of an edge, for a slot whose label is known and came by none.</summary>
    private const int NoEdge = 1;

    private readonly int[] _labels = new int[graph.HubSlots];

    /// <summary>The position of the last edge of each slot's best path; 0 until its label is worked out.</summary>
    private readonly int[] _edges = new int[graph.HubSlots];
    private int _address;

    /// <summary>The buffer's bytes, into which a detour may have read another page since.</summary>
    private byte[] _page = [];
    private int _gates;
    private int _leastGateLabel;

    /// <summary>The hub page of a cell, valid until the next call; null if it has none for the layer.</summary>
    public byte[]? Open(Layer layer, byte[] cellPage)
    {
        int address = layer.Index < cellPage[CellPage.HubLayerCountAt]
            ? BitConverter.ToInt32(cellPage, CellPage.HubPageField(cellPage, layer.Index, inward))
            : 0;
        _address = address;
        return address == 0 ? null : _page = buffer.Get(address);
    }

    /// <summary>Takes the labels of the gates from a finished search of the cell whose page is open.</summary>
    public void Begin(CellSearch cell)
    {
        int[] labels = _labels, edges = _edges;
        int slots = Pages.UInt16(_page, HubPage.SlotCountAt);
        Array.Clear(labels, 0, slots);
        Array.Clear(edges, 0, slots);
        int least = Labels.Unreached;
        _gates = cell.GateCount;
        for (int gate = _gates - 1; gate >= 0; gate--)
        {
            int label = cell.GateLabel(gate);
            labels[gate] = label;
            edges[gate] = NoEdge;
            least = label < least ? label : least;
        }

        _leastGateLabel = least;
    }

    /// <summary>The least label of a path through a hub that both ends have, or <see cref="Labels.Unreached"/>.</summary>
    public int Meet(HubSearch other, int span, out int slot, out int otherSlot)
    {
        byte[] page = Reopen(), otherPage = other.Reopen();

        // The more local hubs come first. Those that both ends have lie nearest the route, so few others need a look.
        int floor = _leastGateLabel + other._leastGateLabel + Labels.Bias;
        int best = Labels.Unreached;
        slot = 0;
        otherSlot = 0;
        int at = FirstHubAt + ((page[HubPage.SkipsAt + span] - 1) * HubPage.HubBytes);
        int otherAt = FirstHubAt + (otherPage[HubPage.SkipsAt + span] * HubPage.HubBytes);
        long otherHub = BitConverter.ToInt64(otherPage, otherAt);
        while (true)
        {
            long hub = BitConverter.ToInt64(page, at += HubPage.HubBytes);
            if ((hub | BelowRank) < otherHub)
            {
                continue;
            }

            while ((otherHub | BelowRank) < hub)
            {
                otherHub = BitConverter.ToInt64(otherPage, otherAt += HubPage.HubBytes);
            }

            if ((hub | BelowRank) < otherHub)
            {
                continue;
            }

            if (hub >= (long)HubPage.LastHub << RankShift)
            {
                return best;
            }

            int least = ((int)hub >> LeastShift) & 0xFFFF;
            if (floor + least + (((int)otherHub >> LeastShift) & 0xFFFF) >= best)
            {
                continue;
            }

            // The other end's labels are kept from one start to the next, so its own is the cheaper to try first.
            int here = _gates + ((at - FirstHubAt) / HubPage.HubBytes);
            int there = other._gates + ((otherAt - FirstHubAt) / HubPage.HubBytes);
            int rest = other.LabelOf(there) + Labels.Bias;
            if (_leastGateLabel + least + rest < best && LabelOf(here) + rest < best)
            {
                best = _labels[here] + rest;
                slot = here;
                otherSlot = there;
            }
        }
    }

    /// <summary>
    /// Adds to the route, in driving order, the path between a reached hub and the cell. Returns the cell's gate.
    /// </summary>
    public int AddPath(int slot, Route route)
    {
        byte[] page = _page;
        int first = FirstEdgesAt + ((slot - _gates) * HubPage.HubBytes), at = _edges[slot];
        first = (page[first] | (page[first + 1] << 8)) + 1;
        int edge = BitConverter.ToInt32(page, at), from = edge & RegionPage.SlotMask;
        if (from < _gates)
        {
            // From a gate to the hub that it is, there are no turns.
            return from;
        }

        int path = first + (page[first - 1] * HubPage.EdgeBytes);
        path = at == first ? path : PathRecord.Skip(page, path, (at - first) / HubPage.EdgeBytes);
        int gate = inward ? 0 : AddPath(from, route);
        route.AddPath(page, path, edge >>> RegionPage.SlotBits);
        return inward ? AddPath(from, route) : gate;
    }

    private byte[] Reopen() => buffer.Get(_address);

    private int LabelOf(int slot)
    {
        int[] labels = _labels, edges = _edges;
        if (edges[slot] != 0)
        {
            return labels[slot];
        }

        // Marked first, so that the edges of a damaged page cannot lead round for ever.
        edges[slot] = NoEdge;
        byte[] page = _page;
        int best = Labels.Unreached;
        int at = FirstEdgesAt + ((slot - _gates) * HubPage.HubBytes);
        at = page[at] | (page[at + 1] << 8);
        for (int end = at + (page[at++] * HubPage.EdgeBytes); at < end; at += HubPage.EdgeBytes)
        {
            int edge = BitConverter.ToInt32(page, at);
            int from = edge & RegionPage.SlotMask;
            int label = (edges[from] != 0 ? labels[from] : LabelOf(from)) + (edge >>> RegionPage.SlotBits);
            if (label < best)
            {
                best = label;
                edges[slot] = at;
            }
        }

        labels[slot] = best;
        return best;
    }
}
