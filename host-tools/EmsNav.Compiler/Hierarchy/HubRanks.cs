using EmsNav.Compiler.Cells;
using EmsNav.Core.Graph;
using EmsNav.Files.Geometry;

namespace EmsNav.Compiler.Hierarchy;

/// <summary>
/// Orders hubs by their span: how far apart two cells can be that both have one in their labels. A search between cells that
/// are further apart need not look at it.
/// </summary>
internal sealed class HubRanks
{
    private readonly int[] _spans;
    private readonly int[] _ranks;

    public HubRanks(CellLayout layout, IReadOnlyList<byte[]> cellPages, HubLabels labels)
    {
        Box[] starts = Origins(layout, cellPages, labels, Direction.Outward);
        Box[] targets = Origins(layout, cellPages, labels, Direction.Inward);
        int[] spansE6 = [.. starts.Zip(targets, (from, to) => Math.Max(
            Math.Max(from.North - to.South, to.North - from.South), Math.Max(from.East - to.West, to.East - from.West)))];
        int[] hubs = [.. Enumerable.Range(0, layout.GateCount).OrderBy(hub => (spansE6[hub], -hub))];
        _spans = Array.ConvertAll(hubs, hub => spansE6[hub] >> HubPage.SpanShift);
        _ranks = new int[hubs.Length];
        for (int rank = 0; rank < hubs.Length; rank++)
        {
            _ranks[hubs[rank]] = rank;
        }
    }

    public int RankOf(int hub) => _ranks[hub];

    /// <summary>As <see cref="HubPage.Span"/> measures it, but with no upper limit.</summary>
    public int SpanOf(int rank) => _spans[rank];

    /// <summary>For each hub, the box round the origins of the cells that have it. A hub is always in its own labels.</summary>
    private static Box[] Origins(CellLayout layout, IReadOnlyList<byte[]> cellPages, HubLabels labels, Direction direction)
    {
        Box[] boxes = [.. Enumerable.Repeat(new Box(int.MaxValue, int.MinValue, int.MaxValue, int.MinValue), layout.GateCount)];
        foreach ((Cell cell, byte[] page) in layout.Cells.Zip(cellPages))
        {
            int latitude = BitConverter.ToInt32(page, BoxPage.OriginLatitudeAt);
            int longitude = BitConverter.ToInt32(page, BoxPage.OriginLongitudeAt);
            foreach (int gate in layout.GatesOf(cell, entries: direction == Direction.Inward))
            {
                foreach (LabelEntry entry in labels.Of(direction, gate))
                {
                    ref Box box = ref boxes[entry.Hub];
                    box = new Box(
                        Math.Min(box.South, latitude), Math.Max(box.North, latitude),
                        Math.Min(box.West, longitude), Math.Max(box.East, longitude));
                }
            }
        }

        return boxes;
    }
}
