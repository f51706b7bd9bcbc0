using System;
using EmsNav.Core.Graph;
using EmsNav.Core.Routing;

namespace EmsNav.Core.Detours;

/// <summary>
/// The least weight between any gate and the far end of a route, as if no road between were closed. Closures only raise
/// weights, so this is A*'s lower bound, and a perfect one wherever they do not matter. One pass down a region page
/// gives it for all the region's gates at once.
/// </summary>
internal sealed class Potentials(RoadGraph graph)
{
    /// <summary>About as many as a full gate table of the unit reaches, so a region is seldom swept twice.</summary>
    private const int KeptRegions = 128;
    private const int UsualGates = 48;
    private const int TableMask = 511;

    /// <summary>A sweep can pause after so many slots.</summary>
    private const int SlotsAtOnce = 64;

    // Estimates for the count of effort.
    private const int SlotSteps = 90;
    private const int EdgeByteSteps = 8;

    private readonly Effort _effort = graph.Reader.Effort;
    private readonly byte[] _page = new byte[graph.RegionPageBytes];
    private readonly int[] _labels = new int[graph.RegionSlots];

    // A hash table of the kept regions: each one's address, and where its gates start.
    private readonly int[] _addresses = new int[TableMask + 1];
    private readonly int[] _starts = new int[TableMask + 1];

    /// <summary>Each hub that the far end reaches, most important first, and its label.</summary>
    private readonly int[] _farHubs = new int[(graph.RegionSlots * 2) + 1];
    private RouteEnd? _farEnd;
    private int _farRevision;
    private int _count;
    private int _end;

    // The sweep in hand: its page's address, how many slots it has yet to do, and its place among the far end's hubs.
    private int _sweeping;
    private int _slotsLeft;
    private int _far;

    /// <summary>The kept regions' labels, a gate each.</summary>
    public readonly int[] Values = new int[graph.RegionSlots + (KeptRegions * UsualGates)];

    /// <summary>Beside each, the least label with which the search has queued that gate. It saves most look-ups.</summary>
    public readonly int[] Queued = new int[graph.RegionSlots + (KeptRegions * UsualGates)];

    public void ClearQueued() => Array.Clear(Queued, 0, _end);

    /// <summary>Whether more regions can be swept ahead of need, and still leave room for those of a wide detour.</summary>
    public bool HasRoom => _count < KeptRegions * 2 / 3;

    /// <summary>Makes an end the far one, and forgets all regions unless it already was. Returns false if it paused.</summary>
    public bool Begin(RouteEnd end)
    {
        bool isSame = end == _farEnd && end.Revision == _farRevision;
        if (isSame || !end.TrySweep())
        {
            return isSame;
        }

        RegionSearch far = end.SweptRegion();
        Forget();
        _farEnd = end;
        _farRevision = end.Revision;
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

    /// <summary>
    /// Where in <see cref="Values"/> those of a cell's exits start, or with <paramref name="inward"/> those of its entries.
    /// Negative if it had to pause.
    /// </summary>
    public int Find(CellCrossings cell, bool inward)
    {
        if ((inward ? cell.EntryCount : cell.ExitCount) == 0)
        {
            return 0;
        }

        long region = BitConverter.ToInt64(cell.Page, cell.RecordAt + CrossingPage.Regions + (inward ? CellPage.RegionBytes : 0));
        int first = FindRegion((int)region);
        return first < 0 ? first : first + ((int)(region >> 32) & 0xFFFF);
    }

    private int FindRegion(int address)
    {
        int[] addresses = _addresses;
        int place = (address >> Pages.SizeBits) & TableMask;
        while (addresses[place] != address && addresses[place] != 0)
        {
            place = (place + 1) & TableMask;
        }

        if (addresses[place] != 0)
        {
            return _starts[place];
        }

        byte[] page = _page;
        if (_sweeping != address)
        {
            _sweeping = 0;
            graph.Reader.Read(address, page);
            _sweeping = address;
            _slotsLeft = Pages.UInt16(page, RegionPage.SlotCountAt);
            _far = 0;
        }

        while (_slotsLeft > 0)
        {
            if (_effort.MustPause())
            {
                return -1;
            }

            Sweep();
        }

        int[] values = Values, labels = _labels;
        int end = Pages.UInt16(page, RegionPage.SlotsAt);
        if (_count == KeptRegions || _end + ((end - RegionPage.GateSlotsAt) / 2) > values.Length)
        {
            Forget();
            place = (address >> Pages.SizeBits) & TableMask;
        }

        int start = _end, next = start;
        for (int at = RegionPage.GateSlotsAt; at < end; at += 2)
        {
            values[next++] = labels[page[at] | (page[at + 1] << 8)];
        }

        addresses[place] = address;
        _starts[place] = start;
        _end = next;
        _count++;
        return start;
    }

    private void Forget()
    {
        Array.Clear(_addresses, 0, _addresses.Length);
        ClearQueued();
        _count = _end = 0;
    }

    private void Sweep()
    {
        // The hot loop of a detour. Slots and the far end's hubs are both taken from the most important down; edges go in pairs.
        byte[] page = _page;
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
