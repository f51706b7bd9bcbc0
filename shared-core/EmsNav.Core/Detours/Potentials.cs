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
    private const int KeptRegions = 64;

    private readonly byte[] _page = new byte[graph.RegionPageBytes];
    private readonly int[] _labels = new int[graph.RegionSlots];
    private readonly int[] _addresses = new int[KeptRegions];
    private readonly int[] _starts = new int[KeptRegions + 1];
    private int _count;

    /// <summary>The kept regions' labels, a gate each.</summary>
    public int[] Values { get; } = new int[graph.RegionSlots + (KeptRegions * 48)];

    public void Clear() => _count = 0;

    /// <summary>Where in <see cref="Values"/> the gates of a region page start.</summary>
    /// <param name="address">An outward page if the far end is the target; an inward one if it is the start.</param>
    /// <param name="far">The far end's finished search.</param>
    public int Find(int address, RegionSearch far)
    {
        int[] addresses = _addresses;
        for (int i = _count - 1; i >= 0; i--)
        {
            if (addresses[i] == address)
            {
                return _starts[i];
            }
        }

        byte[] page = _page;
        graph.Reader.Read(address, page);
        Sweep(far);
        int[] values = Values, labels = _labels;
        int end = Pages.UInt16(page, RegionPage.SlotsAt);
        if (_count == KeptRegions || _starts[_count] + ((end - RegionPage.GateSlotsAt) / 2) > values.Length)
        {
            _count = 0;
        }

        int start = _starts[_count], next = start;
        for (int at = RegionPage.GateSlotsAt; at < end; at += 2)
        {
            values[next++] = labels[page[at] | (page[at + 1] << 8)];
        }

        addresses[_count++] = address;
        _starts[_count] = next;
        return start;
    }

    private void Sweep(RegionSearch far)
    {
        // The hot loop of a detour. Slots and the far end's hubs are both taken from the most important down; edges go in pairs.
        byte[] page = _page;
        int[] labels = _labels, farHubs = far.Hubs;
        int table = Pages.UInt16(page, RegionPage.SlotsAt);
        bool isWide = page[RegionPage.EdgeBytesAt] == RegionPage.WideEdgeBytes;
        int farIndex = far.HubCount - 1;
        int farHub = farIndex < 0 ? int.MaxValue : farHubs[farIndex];
        for (int slot = Pages.UInt16(page, RegionPage.SlotCountAt); --slot >= 0;)
        {
            long bytes = BitConverter.ToInt64(page, table + (slot * RegionPage.SlotBytes));
            int hub = (int)(bytes >> 16) & RegionPage.HubMask;
            while (farHub < hub)
            {
                farHub = --farIndex < 0 ? int.MaxValue : farHubs[farIndex];
            }

            int best = farHub == hub ? far.LabelOfHub(farIndex) : Labels.Unreached;
            int at = (int)bytes & 0xFFFF, end = (int)(bytes >> 40) & 0xFFFF;
            for (; isWide && at < end; at += RegionPage.WideEdgeBytes)
            {
                int label = labels[BitConverter.ToInt32(page, at)] + BitConverter.ToInt32(page, at + 4);
                best = label < best ? label : best;
            }

            while (at < end)
            {
                int edge = (int)(bytes = BitConverter.ToInt64(page, at));
                if ((edge = labels[edge & RegionPage.SlotMask] + (edge >>> RegionPage.SlotBits)) < best)
                {
                    best = edge;
                }

                if ((at += 8) <= end
                    && (edge = labels[(edge = (int)(bytes >> 32)) & RegionPage.SlotMask] + (edge >>> RegionPage.SlotBits)) < best)
                {
                    best = edge;
                }
            }

            labels[slot] = best;
        }
    }
}
