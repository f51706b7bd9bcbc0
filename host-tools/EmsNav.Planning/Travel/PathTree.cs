using System.Runtime.CompilerServices;

namespace EmsNav.Planning.Travel;

/// <summary>A tree of least-weight paths, which can be grown again and again. For one thread at a time.</summary>
/// <remarks>
/// It is Dijkstra's algorithm with buckets in place of a heap (Dial, 1969), which is several times quicker. A bucket's nodes are
/// taken in any order, and one that is improved after it was taken is taken again, so the costs are still exact.
/// </remarks>
/// <param name="graph">The graph to search.</param>
/// <param name="stops">Nodes that are reached but not passed through.</param>
internal sealed class PathTree(ArcGraph graph, bool[]? stops = null)
{
    public const int NoParent = -1;

    /// <summary>A bucket spans 3.2 s, about the least that a link and its junction weigh.</summary>
    private const int BucketBits = 5;
    private const int NotWaiting = 0;

    /// <summary>Apart from the rest of a node's label, since most arcs only read it.</summary>
    private readonly long[] _ranks = [.. Enumerable.Repeat(Cost.Unreached.Rank, graph.NodeCount)];
    private readonly (int SpreadMilliseconds, int Parent, int Bucket)[] _labels = new (int, int, int)[graph.NodeCount];

    // Each bucket is a chain of entries. Both are numbered from 1.
    private int[] _firstEntry = new int[1024];
    private (int Node, int Next)[] _entries = new (int, int)[1024];
    private int _entryCount;
    private int _waiting;

    /// <summary>The nodes that have a cost, in no order.</summary>
    public List<int> Reached { get; } = [];

    public Cost this[int node] =>
        _ranks[node] is var rank && rank == Cost.Unreached.Rank
            ? Cost.Unreached
            : Cost.Of(rank, _labels[node].SpreadMilliseconds);

    /// <summary>The node before a reached one on its path, or <see cref="NoParent"/> for a seed.</summary>
    public int ParentOf(int node) => _labels[node].Parent;

    /// <summary>Forgets the last tree, and grows one from the seeds to every node that is within both limits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PathTree Grow(ReadOnlySpan<Arc> seeds, int maxWeight = int.MaxValue, int maxMilliseconds = int.MaxValue)
    {
        foreach (int node in Reached)
        {
            _ranks[node] = Cost.Unreached.Rank;
        }

        Reached.Clear();
        _entryCount = 0;
        Relax(NoParent, default, seeds, maxWeight, maxMilliseconds);
        for (int bucket = 1; _waiting > 0; bucket++)
        {
            while (_firstEntry[bucket] is > 0 and int entry)
            {
                (int node, _firstEntry[bucket]) = _entries[entry];
                _waiting--;
                if (_labels[node].Bucket == bucket)
                {
                    _labels[node].Bucket = NotWaiting;
                    Relax(node, Cost.Of(_ranks[node], _labels[node].SpreadMilliseconds), graph.From(node), maxWeight,
                        maxMilliseconds);
                }
            }
        }

        return this;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Relax(int from, Cost before, ReadOnlySpan<Arc> arcs, int maxWeight, int maxMilliseconds)
    {
        long[] ranks = _ranks;
        foreach (ref readonly Arc arc in arcs)
        {
            Cost cost = before + arc.Cost;
            long known = ranks[arc.To];
            if (cost.Rank < known && cost.Weight <= maxWeight && cost.Milliseconds <= maxMilliseconds)
            {
                if (known == Cost.Unreached.Rank)
                {
                    Reached.Add(arc.To);
                }

                int bucket = 1 + (cost.Weight >> BucketBits);
                if (_labels[arc.To].Bucket != bucket && (stops == null || !stops[arc.To]))
                {
                    Enqueue(arc.To, bucket);
                }

                ranks[arc.To] = cost.Rank;
                (_labels[arc.To].SpreadMilliseconds, _labels[arc.To].Parent) = (cost.SpreadMilliseconds, from);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Enqueue(int node, int bucket)
    {
        if (bucket >= _firstEntry.Length)
        {
            Array.Resize(ref _firstEntry, 2 * bucket);
        }

        if (++_entryCount == _entries.Length)
        {
            Array.Resize(ref _entries, 2 * _entryCount);
        }

        _entries[_entryCount] = (node, _firstEntry[bucket]);
        (_firstEntry[bucket], _labels[node].Bucket) = (_entryCount, bucket);
        _waiting++;
    }
}
