using EmsNav.Core.Graph;
using EmsNav.Core.Routing;

namespace EmsNav.Core.Detours;

/// <summary>Searches the cell whose crossings are open, for when a closure spoils the stored ones.</summary>
internal sealed class BlockedCell(RoadGraph graph, OpenRoute open)
{
    /// <summary>An estimate for the count of effort.</summary>
    private const int StateSteps = 380;

    private readonly CellSearch _search = new(graph.CachedPageBytes, graph.Blocks);

    /// <summary>From one of its entries, or back from an exit. This is a long piece of work.</summary>
    public CellSearch From(int gate, bool inward)
    {
        CellSearch search = _search;
        int cell = open.Crossings.Cell;
        search.Begin(open.Layer, inward, cell, graph.Cache.Get(cell));
        search.SeedGate(gate);
        search.Spread();
        graph.Reader.Effort.Spent += search.Page[CellPage.StateCountAt] * StateSteps;
        return search;
    }
}
