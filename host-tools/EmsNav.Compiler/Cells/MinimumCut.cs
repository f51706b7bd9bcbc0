namespace EmsNav.Compiler.Cells;

/// <summary>The cheapest set of edges that parts two groups of nodes in an undirected graph, by maximum flow.</summary>
/// <param name="firstArc">Node <c>n</c>'s arcs run from <c>firstArc[n]</c> to <c>firstArc[n + 1]</c>.</param>
/// <param name="heads">Where each arc leads.</param>
/// <param name="twins">The same edge's arc the other way.</param>
/// <param name="capacities">What cutting each arc's edge costs.</param>
internal sealed class MinimumCut(int[] firstArc, int[] heads, int[] twins, int[] capacities)
{
    private const int Unseen = -2;
    private const int Source = -1;

    private readonly int[] _room = new int[heads.Length];
    private readonly int[] _reachedBy = new int[firstArc.Length - 1];
    private readonly int[] _queue = new int[firstArc.Length - 1];
    private readonly bool[] _isSink = new bool[firstArc.Length - 1];
    private readonly List<int> _reachedSinks = [];

    /// <summary>Returns the cut's cost, or gives up and returns more than the limit.</summary>
    public int Cut(ReadOnlySpan<int> sources, ReadOnlySpan<int> sinks, int limit)
    {
        capacities.CopyTo(_room, 0);
        Array.Clear(_isSink);
        foreach (int sink in sinks)
        {
            _isSink[sink] = true;
        }

        int flow = 0;
        do
        {
            Flood(sources);

            // One flood serves every sink whose branch of its tree still has room.
            foreach (int sink in _reachedSinks)
            {
                flow += Push(sink);
            }
        }
        while (_reachedSinks.Count > 0 && flow <= limit);
        return flow;
    }

    /// <summary>After a cut that was not given up, which side of it a node is on.</summary>
    public bool IsWithSources(int node) => _reachedBy[node] != Unseen;

    private void Flood(ReadOnlySpan<int> sources)
    {
        Array.Fill(_reachedBy, Unseen);
        _reachedSinks.Clear();
        sources.CopyTo(_queue);
        foreach (int source in sources)
        {
            _reachedBy[source] = Source;
        }

        for (int head = 0, tail = sources.Length; head < tail; head++)
        {
            int node = _queue[head];
            for (int arc = firstArc[node]; arc < firstArc[node + 1]; arc++)
            {
                int next = heads[arc];
                if (_room[arc] > 0 && _reachedBy[next] == Unseen)
                {
                    _reachedBy[next] = arc;
                    if (_isSink[next])
                    {
                        _reachedSinks.Add(next);
                    }
                    else
                    {
                        _queue[tail++] = next;
                    }
                }
            }
        }
    }

    private int Push(int sink)
    {
        int amount = int.MaxValue;
        for (int arc = _reachedBy[sink]; arc != Source && amount > 0; arc = _reachedBy[heads[twins[arc]]])
        {
            amount = Math.Min(amount, _room[arc]);
        }

        for (int arc = _reachedBy[sink]; arc != Source && amount > 0; arc = _reachedBy[heads[twins[arc]]])
        {
            _room[arc] -= amount;
            _room[twins[arc]] += amount;
        }

        return amount;
    }
}
