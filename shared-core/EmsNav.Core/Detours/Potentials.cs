using System;
using EmsNav.Core.Graph;
using EmsNav.Core.Routing;

namespace EmsNav.Core.Detours;

/// <summary>
/// The least weight between any gate and the far end of a route, as if no road between were closed. Closures only raise
/// weights, so this is A*'s lower bound, and a perfect one wherever they do not matter. One pass down a region page
/// gives it for all the region's gates at once.
/// </summary>
/// <param name="graph">The graph to search.</param>
/// <param name="farEnd">The target, or for an inward search the start.</param>
/// <param name="inward">Whether it serves an inward search, and so gives the potentials of entries and not of exits.</param>
/// <param name="table">Where they are kept.</param>
/// <param name="buffer">Where the region pages are read.</param>
internal sealed class Potentials(RoadGraph graph, RouteEnd farEnd, bool inward, GateTable table, PageBuffer buffer)
{
    // What Find returns in place of a position.
    public const int Paused = -1;
    public const int NoRoom = -2;

    /// <summary>A sweep can pause after so many slots.</summary>
    private const int SlotsAtOnce = 40;

    // Estimates for the count of effort.
    private const int ReadSteps = Effort.LongPieceSteps / 2;
    private const int SlotSteps = 90;
    private const int EdgeByteSteps = 11;

    private readonly Effort _effort = graph.Reader.Effort;
    private readonly int[] _labels = new int[graph.RegionSlots];
    private readonly int _regionAt = CrossingPage.Regions + (inward ? CellPage.RegionBytes : 0);

    /// <summary>Each hub that the far end reaches, most important first, and its label.</summary>
    private readonly int[] _farHubs = new int[(graph.RegionSlots * 2) + 1];
    private int _revision;

    // The sweep in hand: its page's address, how many slots it has yet to do, and its place among the far end's hubs.
    private int _sweeping;
    private int _slotsLeft;
    private int _far;

    /// <summary>Takes the far end as it now is. Returns false if it paused.</summary>
    public bool Begin()
    {
        if (farEnd.Revision == _revision || !farEnd.TrySweep() || _effort.MustPause())
        {
            return farEnd.Revision == _revision;
        }

        RegionSearch far = farEnd.SweptRegion();
        _revision = farEnd.Revision;
        _sweeping = 0;
        int[] farHubs = _farHubs, hubs = far.Hubs;
        int at = 0;
        for (int i = far.HubCount - 1; i >= 0; i--)
        {
            farHubs[at++] = hubs[i];
            farHubs[at++] = far.LabelOfHub(i);
        }

        farHubs[at] = int.MaxValue;
        _effort.Spent += far.HubCount * SlotSteps;
        return true;
    }

    /// <summary>The position in the table of the first gate by which a search can leave a cell, which must have one.</summary>
    public int Find(CellCrossings cell)
    {
        long region = BitConverter.ToInt64(cell.Page, cell.RecordAt + _regionAt);
        int first = table.Find((int)region, _revision);
        first = first == GateTable.None ? Add((int)region) : first;
        return first < 0 ? first : first + ((int)(region >> 32) & 0xFFFF);
    }

    private int Add(int address)
    {
        if (buffer.Address != address && _effort.MustPause(ReadSteps))
        {
            return Paused;
        }

        byte[] page = buffer.Get(address);
        if (_sweeping != address)
        {
            _sweeping = address;
            _slotsLeft = Pages.UInt16(page, RegionPage.SlotCountAt);
            _far = 0;
        }

        while (_slotsLeft > 0)
        {
            if (_effort.MustPause())
            {
                return Paused;
            }

            Sweep(page);
        }

        int end = Pages.UInt16(page, RegionPage.SlotsAt), gates = (end - RegionPage.GateSlotsAt) / 2;
        int first = table.Add(address, _revision, gates);
        if (first == GateTable.None)
        {
            return NoRoom;
        }

        int[] bounds = table.Bounds, labels = _labels;
        for (int at = RegionPage.GateSlotsAt, next = first; at < end; at += 2)
        {
            bounds[next++] = labels[page[at] | (page[at + 1] << 8)];
        }

        _effort.Spent += gates * SlotSteps;
        return first;
    }

    private void Sweep(byte[] page)
    {
        // The hot loop of a detour. Slots and the far end's hubs are both taken from the most important down; edges go in pairs.
        int[] labels = _labels, farHubs = _farHubs;
        int slot = _slotsLeft, last = slot > SlotsAtOnce ? slot - SlotsAtOnce : 0;
        int record = Pages.UInt16(page, RegionPage.SlotsAt) + (slot * RegionPage.SlotBytes);
        int first = Pages.UInt16(page, record), edgesEnd = first;
        bool isWide = page[RegionPage.EdgeBytesAt] == RegionPage.WideEdgeBytes;
        int far = _far, farHub = farHubs[far];
        while (--slot >= last)
        {
            record -= RegionPage.SlotBytes;
            long bytes = BitConverter.ToInt64(page, record);
            int hub = (int)(bytes >> 16) & RegionPage.HubMask;
            while (farHub < hub)
            {
                far += 2;
                farHub = farHubs[far];
            }

            int best = farHub == hub ? farHubs[far + 1] : Labels.Unreached;

            // A slot's edges end where those of the one above it start.
            int end = first;
            first = (int)bytes & 0xFFFF;
            int at = first;
            for (; isWide && at < end; at += RegionPage.WideEdgeBytes)
            {
                int label = labels[BitConverter.ToInt32(page, at)] + BitConverter.ToInt32(page, at + 4);
                best = label < best ? label : best;
            }

            while (at < end)
            {
                long pair = BitConverter.ToInt64(page, at);
                int edge = (int)pair;
                int label = labels[edge & RegionPage.SlotMask] + (edge >>> RegionPage.SlotBits);
                if (label < best)
                {
                    best = label;
                }

                at += RegionPage.EdgePairBytes;
                if (at > end)
                {
                    // The second of the pair belongs to the next slot.
                    break;
                }

                edge = (int)(pair >> 32);
                label = labels[edge & RegionPage.SlotMask] + (edge >>> RegionPage.SlotBits);
                if (label < best)
                {
                    best = label;
                }
            }

            labels[slot] = best;
        }

        _effort.Spent += ((_slotsLeft - last) * SlotSteps) + ((edgesEnd - first) * EdgeByteSteps);
        _slotsLeft = last;
        _far = far;
    }
}
