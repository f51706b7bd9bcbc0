using EmsNav.Compiler.Cells;
using EmsNav.Core.Graph;

namespace EmsNav.Compiler.Hierarchy;

/// <summary>One layer's hierarchy, ready for the file.</summary>
/// <param name="Crossings">Its crossing pages.</param>
/// <param name="Regions">Its region pages, the inward ones first.</param>
/// <param name="HubPages">Its hub pages in the same order, if it is a layer that has them.</param>
internal sealed record LayerPages(CrossingWriter Crossings, List<Region> Regions, List<CellHubs> HubPages)
{
    /// <summary>Builds every layer's, over the finished cell pages.</summary>
    /// <remarks>
    /// Choosing hubs costs more than all else, and the same roads matter in every layer. So the first layer chooses,
    /// and the others take its hubs as they come.
    /// </remarks>
    public static LayerPages[] Build(CellLayout layout, IReadOnlyList<byte[]> cellPages, Layer[] layers, Action<string> progress)
    {
        var pages = new LayerPages[layers.Length];
        var hubs = new HubFeed(layout.GateCount);
        int next = -1;
        void Work()
        {
            for (int i = Interlocked.Increment(ref next); i < layers.Length; i = Interlocked.Increment(ref next))
            {
                progress($"Building the hierarchy of layer {layers[i].Name}");
                try
                {
                    pages[i] = Build(layout, cellPages, layers[i], hubs, chooses: i == 0);
                }
                catch (Exception error) when (i == 0)
                {
                    hubs.Fail(error);
                    throw;
                }
            }
        }

        // One thread more than the cores, since those that follow spend part of their time waiting.
        Task.WhenAll(Enumerable.Range(0, Math.Min(layers.Length, Environment.ProcessorCount + 1)).Select(_ =>
            Task.Factory.StartNew(Work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default)))
                .GetAwaiter().GetResult();
        return pages;
    }

    private static LayerPages Build(CellLayout layout, IReadOnlyList<byte[]> cellPages, Layer layer, HubFeed hubs, bool chooses)
    {
        var overlay = new Overlay(layout, cellPages, layer);
        using var labels = new HubLabels(overlay);
        if (chooses)
        {
            HubOrder.Choose(labels, hubs.Add);
        }

        for (int hub = labels.GateOf.Count; hub < overlay.GateCount; hub++)
        {
            labels.Promote(hubs.WaitFor(hub));
        }

        // A query reads the inward page first, and the card seeks faster forward than back.
        List<Region> regions = [];
        List<CellHubs> hubPages = [];
        bool isDefault = layer.Index < cellPages[0][CellPage.HubLayerCountAt];
        HubRanks? ranks = isDefault ? new HubRanks(layout, cellPages, labels) : null;
        foreach (Direction direction in (Direction[])[Direction.Inward, Direction.Outward])
        {
            var edges = new UpwardEdges(overlay, labels, direction);
            regions.AddRange(new RegionWriter(layout, labels, edges).Write(joinsRegions: !isDefault));
            hubPages.AddRange(ranks == null ? [] : new HubWriter(layout, cellPages, layer, labels, ranks, edges).Write());
        }

        return new LayerPages(new CrossingWriter(layout, overlay), regions, hubPages);
    }

    /// <summary>The gates in order of importance, for other threads to read while one is still choosing them.</summary>
    private sealed class HubFeed(int count)
    {
        private readonly TaskCompletionSource<int>[] _gates =
            [.. Enumerable.Range(0, count).Select(_ => new TaskCompletionSource<int>())];
        private int _count;

        public void Add(int gate) => _gates[_count++].SetResult(gate);

        public void Fail(Exception error) => Array.ForEach(_gates, gate => gate.TrySetException(error));

        public int WaitFor(int hub) => _gates[hub].Task.GetAwaiter().GetResult();
    }
}
