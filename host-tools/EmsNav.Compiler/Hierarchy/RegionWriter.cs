using EmsNav.Compiler.Cells;
using EmsNav.Core.Graph;
using EmsNav.Files.Input;
using EmsNav.Roads.Graphs;

namespace EmsNav.Compiler.Hierarchy;

/// <summary>A region page, the cells that it serves, and the place in its list of gates where each one's start.</summary>
internal sealed record Region(Direction Direction, byte[] Page, int FirstCell, int[] FirstGates);

/// <summary>Writes the region pages of one layer and direction, as <see cref="RegionPage"/> lays them out.</summary>
internal sealed class RegionWriter(CellLayout layout, HubLabels labels, UpwardEdges edges)
{
    /// <summary>Bounds the unit's working arrays, which take 48 bytes a slot.</summary>
    private const int MaxSlots = 2048;

    /// <summary>Little more than the largest that one region of a city makes, so the unit's buffers hardly grow.</summary>
    private const int MaxDistrictBytes = 64 * Pages.SectorBytes;

    private readonly bool[] _isTaken = new bool[edges.Count];
    private readonly int[] _slotOf = new int[layout.GateCount];

    /// <summary>Writes a page for each region; or to save room, one for each district where that is not too large.</summary>
    public List<Region> Write(bool joinsRegions)
    {
        List<Region> regions = [];
        foreach (Range[] district in layout.Partition.Districts)
        {
            Region? whole = joinsRegions ? TryWrite(district[0].Start.Value, district[^1].End.Value) : null;
            if (whole?.Page.Length <= MaxDistrictBytes)
            {
                regions.Add(whole);
                continue;
            }

            foreach (Range cells in district)
            {
                Write(cells.Start.Value, cells.End.Value, regions);
            }
        }

        return regions;
    }

    /// <summary>Writes one page for a run of cells, or more if one cannot hold them.</summary>
    private void Write(int firstCell, int endCell, List<Region> regions)
    {
        if (TryWrite(firstCell, endCell) is Region region)
        {
            regions.Add(region);
        }
        else if (endCell - firstCell > 1)
        {
            Write(firstCell, (firstCell + endCell) / 2, regions);
            Write((firstCell + endCell) / 2, endCell, regions);
        }
        else
        {
            long way = layout.Graph.Links.Network.Roads[layout.Cells[firstCell].Roads[0]].WayId;
            throw new InputException(
                $"The map is too large: the routes from way {way} do not fit one page. Compile a smaller area.");
        }
    }

    private Region? TryWrite(int firstCell, int endCell)
    {
        int[][] gates = [.. layout.Cells[firstCell..endCell].Select(cell =>
            layout.GatesOf(cell, entries: edges.Direction == Direction.Inward))];
        int[] firstGates = [.. gates.Select((_, cell) => gates.Take(cell).Sum(before => before.Length))];
        return TryWrite([.. gates.SelectMany(gate => gate)]) is byte[] page
            ? new Region(edges.Direction, page, firstCell, firstGates)
            : null;
    }

    private byte[]? TryWrite(int[] gates)
    {
        List<int> taken = [];
        Array.ForEach(gates, gate => edges.Collect(gate, _isTaken, taken));
        taken.ForEach(edge => _isTaken[edge] = false);

        // Edges are numbered by the hub that they leave, so this puts both in slot order.
        taken.Sort((a, b) => b - a);
        int[] hubs = [.. gates.Select(gate => labels.HubOf[gate]).Union(taken.Select(edge => edges[edge].Hub)).OrderDescending()];
        bool wide = layout.Partition.Sizes.WideEdges
            || taken.Exists(edge => edges[edge].Weight >>> (32 - RegionPage.SlotBits) != 0);
        int edgeBytes = wide ? RegionPage.WideEdgeBytes : 4;
        int bytes = RegionPage.GateSlotsAt + (gates.Length * 2) + ((hubs.Length + 1) * (RegionPage.SlotBytes + 2))
            + taken.Sum(edge => edgeBytes + edges.PathOf(edge).Length);
        if (hubs.Length > MaxSlots || bytes > PageBuilder.MaxBytes)
        {
            return null;
        }

        for (int slot = 0; slot < hubs.Length; slot++)
        {
            _slotOf[hubs[slot]] = slot;
        }

        var page = new PageBuilder(RegionPage.GateSlotsAt);
        page.SetByte(RegionPage.EdgeBytesAt, edgeBytes);
        page.SetUInt16(RegionPage.SlotCountAt, hubs.Length);
        Array.ForEach(gates, gate => page.AddUInt16(_slotOf[labels.HubOf[gate]]));
        page.Mark(RegionPage.SlotsAt);
        int slots = page.Position;
        foreach (int hub in hubs.Append(0))
        {
            page.Skip(2);
            page.AddUInt24(hub);
        }

        WriteBySlot(page, slots, RegionPage.SlotBytes, hubs, taken, edge =>
        {
            page.AddInt32(_slotOf[edges[edge].Hub] | (wide ? 0 : edges[edge].Weight << RegionPage.SlotBits));
            if (wide)
            {
                page.AddInt32(edges[edge].Weight);
            }
        });
        page.Mark(RegionPage.PathsAt);
        int paths = page.Position;
        page.Skip((hubs.Length + 1) * 2);
        WriteBySlot(page, paths, 2, hubs, taken, edge => page.Add(edges.PathOf(edge)));
        return page.ToPage();
    }

    /// <summary>Writes something for each edge, and into a table where each slot's start and the last one's end.</summary>
    private void WriteBySlot(PageBuilder page, int table, int stride, int[] hubs, List<int> taken, Action<int> write)
    {
        for (int slot = 0, next = 0; slot < hubs.Length; slot++)
        {
            page.Mark(table + (slot * stride));
            while (next < taken.Count && edges.TailOf(taken[next]) == hubs[slot])
            {
                write(taken[next++]);
            }
        }

        page.Mark(table + (hubs.Length * stride));
    }
}
