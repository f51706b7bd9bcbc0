using System.Numerics;
using EmsNav.Compiler.Cells;
using EmsNav.Compiler.Files;
using EmsNav.Compiler.Graphs;
using EmsNav.Core.Graph;

namespace EmsNav.Compiler.Hierarchy;

/// <summary>A region page, the cells that it serves, and the place in its list of gates where each one's start.</summary>
internal sealed record Region(Direction Direction, byte[] Page, int FirstCell, int[] FirstGates);

/// <summary>Writes the region pages of one layer and direction, as <see cref="RegionPage"/> lays them out.</summary>
internal sealed class RegionWriter(CellLayout layout, HubLabels labels, UpwardEdges edges)
{
    /// <summary>Bounds the unit's working arrays, which take 32 bytes a slot.</summary>
    private const int MaxSlots = 4096;

    private readonly bool[] _isTaken = new bool[edges.Count];
    private readonly int[] _slotOf = new int[layout.GateCount];

    /// <summary>Writes one page for a run of cells, or more if one cannot hold them.</summary>
    public void Write(int firstCell, int endCell, List<Region> regions)
    {
        int[][] gates = [.. layout.Cells[firstCell..endCell].Select(cell =>
            Array.ConvertAll(edges.Direction == Direction.Outward ? cell.Exits : cell.Entries, state => layout.GateOf[state]))];
        if (TryWrite([.. gates.SelectMany(gate => gate)]) is byte[] page)
        {
            regions.Add(new Region(
                edges.Direction, page, firstCell, [.. gates.Select((_, cell) => gates.Take(cell).Sum(before => before.Length))]));
        }
        else if (endCell - firstCell > 1)
        {
            Write(firstCell, (firstCell + endCell) / 2, regions);
            Write((firstCell + endCell) / 2, endCell, regions);
        }
        else
        {
            long way = layout.Graph.Links.Network.Roads[layout.Cells[firstCell].Roads[0]].WayId;
            throw new InputException($"The map is too large: the routes from way {way} do not fit one page. Compile a smaller area.");
        }
    }

    private byte[]? TryWrite(int[] gates)
    {
        List<int> taken = [];
        Array.ForEach(gates, gate => edges.Collect(gate, _isTaken, taken));
        taken.ForEach(edge => _isTaken[edge] = false);

        // Edges are numbered by the hub that they leave, so this puts both in slot order.
        taken.Sort((a, b) => b - a);
        int[] hubs = [.. gates.Select(gate => labels.HubOf[gate]).Union(taken.Select(edge => edges[edge].Hub)).OrderDescending()];
        int bits = BitOperations.Log2((uint)hubs.Length) + 1;
        bool wide = layout.Partition.Sizes.WideEdges || taken.Exists(edge => edges[edge].Weight >>> (32 - bits) != 0);
        int bytes = RegionPage.GateSlotsAt + (gates.Length * 2) + ((hubs.Length + 1) * (RegionPage.HubBytes + 4))
            + taken.Sum(edge => (wide ? 8 : 4) + edges.PathOf(edge).Length);
        if (hubs.Length > MaxSlots || bytes > PageBuilder.MaxBytes)
        {
            return null;
        }

        for (int slot = 0; slot < hubs.Length; slot++)
        {
            _slotOf[hubs[slot]] = slot;
        }

        var page = new PageBuilder(RegionPage.GateSlotsAt);
        page.SetByte(RegionPage.SlotBitsAt, wide ? RegionPage.WideEdges : bits);
        page.SetUInt16(RegionPage.SlotCountAt, hubs.Length);
        Array.ForEach(gates, gate => page.AddUInt16(_slotOf[labels.HubOf[gate]]));
        page.Mark(RegionPage.HubsAt);
        Array.ForEach(hubs, page.AddUInt24);
        WriteBySlot(page, RegionPage.EdgesAt, hubs, taken, edge =>
        {
            page.AddInt32(_slotOf[edges[edge].Hub] | (wide ? 0 : edges[edge].Weight << bits));
            if (wide)
            {
                page.AddInt32(edges[edge].Weight);
            }
        });
        WriteBySlot(page, RegionPage.PathsAt, hubs, taken, edge => page.Add(edges.PathOf(edge)));
        return page.ToPage();
    }

    /// <summary>Writes something for each edge, after a table of where each slot's start.</summary>
    private void WriteBySlot(PageBuilder page, int field, int[] hubs, List<int> taken, Action<int> write)
    {
        page.Mark(field);
        int table = page.Position;
        page.Skip((hubs.Length + 1) * 2);
        for (int slot = 0, next = 0; slot < hubs.Length; slot++)
        {
            page.Mark(table + (slot * 2));
            while (next < taken.Count && edges.TailOf(taken[next]) == hubs[slot])
            {
                write(taken[next++]);
            }
        }

        page.Mark(table + (hubs.Length * 2));
    }
}
