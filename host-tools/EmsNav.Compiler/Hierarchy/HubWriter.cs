using EmsNav.Compiler.Cells;
using EmsNav.Core.Graph;
using EmsNav.Core.Routing;
using EmsNav.Roads.Graphs;

namespace EmsNav.Compiler.Hierarchy;

/// <summary>One cell's hub page for one direction.</summary>
internal sealed record CellHubs(Direction Direction, int Cell, byte[] Page);

/// <summary>Writes the hub pages of one layer and direction, as <see cref="HubPage"/> lays them out.</summary>
internal sealed class HubWriter(
    CellLayout layout, IReadOnlyList<byte[]> cellPages, Layer layer, HubLabels labels, HubRanks order, UpwardEdges edges)
{
    /// <summary>Bounds the unit's buffers. A page of this size has fewer slots than an edge can name.</summary>
    private const int MaxBytes = (32 * Pages.SectorBytes) - Pages.CheckBytes;

    /// <summary>The path of the edge from a gate to the hub that it is.</summary>
    private static readonly byte[] NoTurns = [0];

    private readonly CellSearch _search = new(cellPages.Max(page => page.Length), new Blocks(new Effort()));
    private readonly HubPruner _pruner = new(labels, edges.Direction);
    private readonly bool[] _isTaken = new bool[edges.Count];
    private readonly bool[] _isWanted = new bool[layout.GateCount];

    /// <summary>A cell whose hubs do not fit the format gets no page, and its region page serves instead.</summary>
    public IEnumerable<CellHubs> Write()
    {
        for (int cell = 0; cell < layout.Cells.Length && layout.GateCount < HubPage.LastHub; cell++)
        {
            if (TryWrite(cell) is byte[] page)
            {
                yield return new CellHubs(edges.Direction, cell, page);
            }
        }
    }

    private byte[]? TryWrite(int cell)
    {
        int[] gates = layout.GatesOf(layout.Cells[cell], entries: edges.Direction == Direction.Inward);
        var ways = new GateWays(cellPages[cell], layer, edges.Direction, _search);
        List<LabelEntry>[] needed = _pruner.Needed(gates, ways);
        List<int> taken = EdgesFor(gates, needed);
        IEnumerable<int> hubs = gates.Select(gate => labels.HubOf[gate]).Union(taken.Select(edge => edges[edge].Hub));
        int[] ranks = [.. hubs.Select(order.RankOf).Order()];
        int IndexOf(int hub) => Array.BinarySearch(ranks, order.RankOf(hub));

        // A hub that is only on the way to others keeps the greatest weight, so that a search seldom looks at it.
        int[] least = [.. ranks.Select(_ => (int)ushort.MaxValue)];
        List<Edge>[] edgesTo = Array.ConvertAll(ranks, _ => new List<Edge>());
        for (int gate = 0; gate < gates.Length; gate++)
        {
            edgesTo[IndexOf(labels.HubOf[gates[gate]])].Add(new Edge(gate, 0, NoTurns));
            foreach ((int hub, int weight) in needed[gate])
            {
                least[IndexOf(hub)] = Math.Min(least[IndexOf(hub)], weight);
            }
        }

        taken.ForEach(edge => edgesTo[IndexOf(edges[edge].Hub)].Add(
            new Edge(gates.Length + IndexOf(edges.TailOf(edge)), edges[edge].Weight, edges.PathOf(edge))));
        int bytes = HubPage.HubsAt + ((ranks.Length + 1) * HubPage.HubBytes) + ways.TurnFlags.Count
            + edgesTo.Sum(list => 1 + list.Sum(edge => HubPage.EdgeBytes + edge.Path.Length));
        bool fits = bytes <= MaxBytes && Array.TrueForAll(edgesTo, list =>
            list.Count <= byte.MaxValue && list.TrueForAll(edge => edge.Weight >>> (32 - RegionPage.SlotBits) == 0));
        return fits ? PageOf(gates.Length, ranks, least, edgesTo, ways) : null;
    }

    private List<int> EdgesFor(int[] gates, List<LabelEntry>[] needed)
    {
        List<int> taken = [];
        for (int gate = 0; gate < gates.Length; gate++)
        {
            needed[gate].ForEach(entry => _isWanted[entry.Hub] = true);
            edges.Collect(gates[gate], _isTaken, taken, _isWanted);
            foreach (LabelEntry entry in labels.Of(edges.Direction, gates[gate]))
            {
                _isWanted[entry.Hub] = false;
            }
        }

        taken.ForEach(edge => _isTaken[edge] = false);
        return taken;
    }

    private byte[] PageOf(int gateCount, int[] ranks, int[] least, List<Edge>[] edgesTo, GateWays ways)
    {
        var page = new PageBuilder(HubPage.SkipsAt);
        page.SetUInt16(HubPage.SlotCountAt, gateCount + ranks.Length);
        for (int span = 0, skipped = 0; span < HubPage.Spans; span++)
        {
            while (skipped < Math.Min(ranks.Length, byte.MaxValue) && order.SpanOf(ranks[skipped]) < span)
            {
                skipped++;
            }

            page.AddByte(skipped);
        }

        foreach ((int rank, int weight) in ranks.Zip(least).Append((HubPage.LastHub, 0)))
        {
            page.AddUInt16(weight);
            page.Skip(sizeof(ushort));
            page.AddUInt24(rank);
        }

        for (int i = 0; i < ranks.Length; i++)
        {
            page.Mark(HubPage.HubsAt + (i * HubPage.HubBytes) + sizeof(ushort));
            page.AddByte(edgesTo[i].Count);
            edgesTo[i].ForEach(edge => page.AddInt32(edge.FromSlot | (edge.Weight << RegionPage.SlotBits)));
            edgesTo[i].ForEach(edge => page.Add(edge.Path));
        }

        page.Mark(HubPage.TurnFlagsAt);
        ways.TurnFlags.ForEach(flags => page.AddByte(flags));
        return page.ToPage();
    }

    private readonly record struct Edge(int FromSlot, int Weight, byte[] Path);
}
