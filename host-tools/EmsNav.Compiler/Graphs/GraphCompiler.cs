using EmsNav.Compiler.Addresses;
using EmsNav.Compiler.Cells;
using EmsNav.Compiler.Hierarchy;
using EmsNav.Compiler.Layers;
using EmsNav.Compiler.Network;
using EmsNav.Compiler.Profiles;
using EmsNav.Compiler.Shortlists;
using EmsNav.Compiler.Turns;
using EmsNav.Files.Geometry;

namespace EmsNav.Compiler.Graphs;

/// <summary>What to compile, beyond the network itself.</summary>
public sealed record CompileOptions
{
    public Profile Profile { get; init; } = Profile.Default;
    public IReadOnlyList<string> Layers { get; init; } = LayerCatalogue.Defaults;

    /// <summary>Needed by the learned layers, and made for this very network.</summary>
    public LearnedTimes? Learned { get; init; }
    internal PartitionSizes Sizes { get; init; } = new();

    /// <summary>Told of each stage as it begins, perhaps from another thread.</summary>
    public Action<string> Progress { get; init; } = _ => { };
}

/// <summary>Turns a network into the graph that the unit routes on. The same input always gives the same bytes.</summary>
public static class GraphCompiler
{
    public static GraphImage Compile(RoadNetwork network, CompileOptions options)
    {
        options.Progress("Weighing links and working out turns");
        var catalogue = new LayerCatalogue(network, options.Profile, options.Learned);
        var reluctance = new Reluctance(network, options.Profile);
        var layers = new LayerTable(
            [.. LayerCatalogue.All.Intersect(options.Layers).SelectMany(catalogue.Define).Select(reluctance.AddTo)],
            options.Learned, options.Profile);
        var graph = new TurnGraph(new Links(network));

        options.Progress("Dividing the network into cells");
        var layout = new CellLayout(graph, new Partition(graph, options.Sizes));
        var writer = new CellWriter(layout, layers.Columns, layers.Layers.Length, layers.HubLayerCount);
        var cells = new (byte[] Page, Box? Box)[layout.Cells.Length];
        Parallel.For(0, cells.Length, cell => cells[cell] = writer.Write(cell));
        byte[][] cellPages = [.. cells.Select(cell => cell.Page)];
        LayerPages[] hierarchies = LayerPages.Build(layout, cellPages, layers.Layers, options.Progress);
        var shortlists = new ShortlistWriter(new Shortlister(layout));
        return new GraphImage(
            network, layers, cells, hierarchies, shortlists, new DatedClosureWriter(layout), DoorPlacer.Place(graph));
    }
}
