using System.Runtime.CompilerServices;

namespace EmsNav.Planning.Travel;

/// <summary>Dijkstra's tree of least-weight paths, which can be grown again and again. For one thread at a time.</summary>
/// <param name="graph">The graph to search.</param>
/// <param name="stops">Nodes that are reached but not passed through.</param>
internal sealed class PathTree(ArcGraph graph, bool[]? stops = null)
{
    public const int NoParent = -1;

    private readonly Cost[] _costs = [.. Enumerable.Repeat(Cost.Unreached, graph.NodeCount)];
    private readonly int[] _parents = new int[graph.NodeCount];
    private readonly PriorityQueue<int, long> _queue = new();

    /// <summary>The nodes that have a cost, in no order.</summary>
    public List<int> Reached { get; } = [];

    public Cost this[int node] => _costs[node];

    /// <summary>The node before a reached one on its path, or <see cref="NoParent"/> for a seed.</summary>
    public int ParentOf(int node) => _parents[node];

    /// <summary>Forgets the last tree, and grows one from the seeds to every node that is within both limits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PathTree Grow(ReadOnlySpan<Arc> seeds, int maxWeight = int.MaxValue, int maxMilliseconds = int.MaxValue)
    {
        foreach (int node in Reached)
        {
            _costs[node] = Cost.Unreached;
        }

        Reached.Clear();
        ReadOnlySpan<Arc> arcs = seeds;
        (int from, Cost before) = (NoParent, default);
        while (true)
        {
            foreach (Arc arc in arcs)
            {
                Cost cost = before + arc.Cost;
                ref Cost known = ref _costs[arc.To];
                if (cost.Rank < known.Rank && cost.Weight <= maxWeight && cost.Milliseconds <= maxMilliseconds)
                {
                    if (!known.IsReached)
                    {
                        Reached.Add(arc.To);
                    }

                    known = cost;
                    _parents[arc.To] = from;
                    if (stops == null || !stops[arc.To])
                    {
                        _queue.Enqueue(arc.To, cost.Rank);
                    }
                }
            }

            if (!_queue.TryDequeue(out from, out long rank))
            {
                return this;
            }

            before = _costs[from];
            arcs = rank == before.Rank ? graph.From(from) : [];
        }
    }
}
