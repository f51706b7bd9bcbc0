using EmsNav.Compiler.Network;
using EmsNav.Compiler.Turns;
using EmsNav.Core.Geometry;
using EmsNav.Core.Graph;
using EmsNav.Files.Geometry;

namespace EmsNav.Compiler.Cells;

/// <summary>How large cells and regions may grow. Smaller ones make a faster search and a larger graph.</summary>
/// <param name="CellStates">The most states in a cell, stubs included.</param>
/// <param name="RegionStates">The most states in a region.</param>
/// <param name="WideEdges">Store every edge in the form that otherwise only a map of a whole country needs.</param>
internal sealed record PartitionSizes(int CellStates = 128, int RegionStates = 1000, bool WideEdges = false);

/// <summary>
/// Groups junctions into cells, and cells into regions, with few roads between them. It halves the network again and
/// again by inertial flow (Schild and Sommer, 2015): the least cut between the two ends of the map, along four axes.
/// </summary>
internal sealed class Partition
{
    private const int CellShapeBytes = 3000;
    private const int RegionsPerDistrict = 4;

    /// <summary>
    /// Only the lowest cuts make most of the gates, so large parts are cut within a narrow band, which is quick.
    /// </summary>
    private const int LargePartJunctions = 20_000;

    private static readonly (int East, int North)[] Axes = [(1, 0), (0, 1), (1, 1), (1, -1)];

    private readonly TurnGraph _graph;

    // Each part is a run of this order.
    private readonly int[] _order;
    private readonly int[] _placeOf;
    private readonly bool[] _startsCell;
    private readonly bool[] _startsRegion;
    private readonly bool[] _startsDistrict;

    public Partition(TurnGraph graph, PartitionSizes sizes)
    {
        _graph = graph;
        Sizes = sizes;
        int count = graph.Links.Network.Junctions.Length;
        _order = [.. Enumerable.Range(0, count).Where(junction => !graph.Links.Arms(junction).IsEmpty)];
        _placeOf = new int[count];
        for (int place = 0; place < _order.Length; place++)
        {
            _placeOf[_order[place]] = place;
        }

        _startsCell = new bool[_order.Length];
        _startsRegion = new bool[_order.Length];
        _startsDistrict = new bool[_order.Length];
        Split(0, _order.Length, inRegion: false, inDistrict: false);

        CellOf = new int[count];
        int[] cellStarts = [.. Enumerable.Range(0, _order.Length).Where(place => _startsCell[place]), _order.Length];
        Cells = [.. cellStarts.Zip(cellStarts.Skip(1), (start, end) => _order[start..end])];
        int[] regionStarts = [.. Enumerable.Range(0, Cells.Length).Where(cell => _startsRegion[cellStarts[cell]]), Cells.Length];
        Regions = [.. regionStarts.Zip(regionStarts.Skip(1), (start, end) => start..end)];
        int[] districtStarts =
            [.. Enumerable.Range(0, Regions.Length).Where(i => _startsDistrict[cellStarts[regionStarts[i]]]), Regions.Length];
        Districts = [.. districtStarts.Zip(districtStarts.Skip(1), (start, end) => Regions[start..end])];
        for (int cell = 0; cell < Cells.Length; cell++)
        {
            Array.ForEach(Cells[cell], junction => CellOf[junction] = cell);
        }
    }

    public PartitionSizes Sizes { get; }

    /// <summary>The junctions of each cell. Cells that are near in this list are near on the ground.</summary>
    public int[][] Cells { get; }
    public int[] CellOf { get; }

    /// <summary>The cells of each region.</summary>
    public Range[] Regions { get; }

    /// <summary>The regions in runs of a few neighbours.</summary>
    public Range[][] Districts { get; }

    private void Split(int start, int end, bool inRegion, bool inDistrict)
    {
        (int states, int roads, int shapeBytes) = Measure(start, end);
        bool isCell = end - start == 1
            || (states <= Sizes.CellStates && roads <= BoxPage.MaxBoxes && end - start < CellPage.None
                && shapeBytes <= CellShapeBytes);
        if (!inDistrict && (isCell || states <= Sizes.RegionStates * RegionsPerDistrict))
        {
            _startsDistrict[start] = inDistrict = true;
        }

        if (!inRegion && (isCell || states <= Sizes.RegionStates))
        {
            _startsRegion[start] = inRegion = true;
        }

        if (isCell)
        {
            _startsCell[start] = true;
            return;
        }

        int middle = Halve(start, end);
        if (end - start > LargePartJunctions)
        {
            Parallel.Invoke(() => Split(start, middle, inRegion, inDistrict), () => Split(middle, end, inRegion, inDistrict));
        }
        else
        {
            Split(start, middle, inRegion, inDistrict);
            Split(middle, end, inRegion, inDistrict);
        }
    }

    /// <summary>Another thread may be moving a junction outside this part, but never into it.</summary>
    private bool Contains(int start, int end, int junction) => (uint)(_placeOf[junction] - start) < (uint)(end - start);

    private (int States, int Roads, int ShapeBytes) Measure(int start, int end)
    {
        int states = 0, roads = 0, shapeBytes = 0;
        for (int place = start; place < end; place++)
        {
            foreach (int arm in _graph.Links.Arms(_order[place]))
            {
                bool owned = (arm & 1) == 0;
                if (owned || !Contains(start, end, _graph.Links.Head(arm)))
                {
                    states += _graph.StateCountOf(arm >> 1);
                    roads++;
                    shapeBytes += owned ? _graph.Links.Road(arm).Shape.Length * CellPage.PieceBytes : 0;
                }
            }
        }

        return (states, roads, shapeBytes);
    }

    /// <summary>Reorders a part so that each side of its best cut is a run, and returns where the second starts.</summary>
    private int Halve(int start, int end)
    {
        int count = end - start;
        int ends = Math.Max(1, count * (count > LargePartJunctions ? 42 : 30) / 100);
        MinimumCut flow = FlowGraph(start, end);
        bool[] isFirst = new bool[count];
        (int Cost, int Imbalance) best = (int.MaxValue, 0);
        foreach ((int east, int north) in Axes)
        {
            int[] sorted = SortAlong(start, end, east, north);
            int cost = flow.Cut(sorted.AsSpan(..ends), sorted.AsSpan(^ends..), best.Cost);
            (int, int) cut = (cost, cost > best.Cost ? 0 : Math.Abs(count - (2 * sorted.Count(flow.IsWithSources))));
            if (cut.CompareTo(best) < 0)
            {
                best = cut;
                Array.ForEach(sorted, node => isFirst[node] = flow.IsWithSources(node));
            }
        }

        int[] junctions = _order[start..end];
        int middle = start + isFirst.Count(first => first);
        for (int node = 0, first = start, second = middle; node < count; node++)
        {
            int place = isFirst[node] ? first++ : second++;
            _order[place] = junctions[node];
            _placeOf[junctions[node]] = place;
        }

        return middle;
    }

    private int[] SortAlong(int start, int end, int east, int north)
    {
        Junction[] junctions = _graph.Links.Network.Junctions;
        long cosine = Geo.CosineQ15(junctions[_order[start]].Position.LatitudeE6);
        long[] keys = new long[end - start];
        for (int node = 0; node < keys.Length; node++)
        {
            Point position = junctions[_order[start + node]].Position;
            keys[node] = (((east * ((position.LongitudeE6 * cosine) >> 15)) + (north * position.LatitudeE6)) << 32) + node;
        }

        Array.Sort(keys);
        return Array.ConvertAll(keys, key => (int)key);
    }

    /// <summary>Cutting a road costs its states, each of which becomes a gate.</summary>
    private MinimumCut FlowGraph(int start, int end)
    {
        Links links = _graph.Links;
        int[] firstArc = new int[end - start + 1];
        List<int> arms = [];
        for (int place = start; place < end; place++)
        {
            foreach (int arm in links.Arms(_order[place]))
            {
                if (Contains(start, end, links.Head(arm)))
                {
                    arms.Add(arm);
                }
            }

            firstArc[place - start + 1] = arms.Count;
        }

        int[] heads = [.. arms.Select(arm => _placeOf[links.Head(arm)] - start)];
        int[] twins = [.. arms.Select((arm, arc) => arms.IndexOf(arm ^ 1, firstArc[heads[arc]]))];
        return new MinimumCut(firstArc, heads, twins, [.. arms.Select(arm => _graph.StateCountOf(arm >> 1))]);
    }
}
