using System.Runtime.InteropServices;

namespace EmsNav.Compiler.Hierarchy;

/// <summary>
/// Chooses hubs greedily: next is the gate on the most best paths that have no hub yet, judged from a sample of path
/// trees (after Delling, Goldberg, Pajor and Werneck, 2014). A good order keeps labels short; any order keeps them exact.
/// </summary>
internal sealed class HubOrder
{
    /// <summary>A sample holds each gate about this many times.</summary>
    private const int SampleDepth = 16;

    /// <summary>A sample is renewed once only this share of its paths is left uncovered.</summary>
    private const double RenewAt = 0.5;

    private readonly HubLabels _labels;
    private readonly int _gateCount;

    // The sample's trees in preorder, so that each subtree is a run.
    private readonly List<int> _gates = [];
    private Node[] _nodes = [];
    private long _uncovered;
    private bool _isComplete;

    // Where each gate occurs in the sample.
    private readonly int[] _firstOccurrence;
    private int[] _occurrences = [];

    private HubOrder(HubLabels labels)
    {
        _labels = labels;
        _gateCount = labels.HubOf.Length;
        _firstOccurrence = new int[_gateCount + 1];
    }

    /// <summary>Promotes every gate, and tells of each in turn.</summary>
    public static void Choose(HubLabels labels, Action<int> chosen)
    {
        var order = new HubOrder(labels);
        for (uint round = 0; labels.GateOf.Count < labels.HubOf.Length; round++)
        {
            order.Sample(round);
            order.IndexOccurrences();
            order.PromoteBest(chosen);
        }
    }

    /// <summary>A fixed shuffle of our own, so that the same map gives the same bytes on any runtime.</summary>
    private static uint Shuffle(uint value)
    {
        value = (value ^ (value >> 16)) * 0x45D9F3B;
        value = (value ^ (value >> 16)) * 0x45D9F3B;
        return value ^ (value >> 16);
    }

    private void Sample(uint round)
    {
        int[] roots = [.. Enumerable.Range(0, _gateCount * 2).Where(root => _labels.HubOf[root >> 1] == HubLabels.NoHub)];
        Array.Sort(Array.ConvertAll(roots, root => Shuffle((uint)root + (round << 26))), roots);
        long wanted = (long)roots.Length / 2 * SampleDepth;
        if (_nodes.Length == 0)
        {
            _nodes = new Node[wanted + _gateCount];
        }

        _gates.Clear();
        int used = 0;
        for (; used < roots.Length && _gates.Count < wanted; used++)
        {
            AddTree(_labels.Explore(roots[used] >> 1, (Direction)(roots[used] & 1)));
        }

        _isComplete = used == roots.Length;
        _uncovered = _gates.Count;
    }

    private void AddTree(List<TreeNode> tree)
    {
        Span<int> scratch = tree.Count < 256 ? stackalloc int[tree.Count * 3] : new int[tree.Count * 3];
        Span<int> sizes = scratch[..tree.Count], places = scratch.Slice(tree.Count, tree.Count),
            free = scratch[(tree.Count * 2)..];
        sizes.Fill(1);
        for (int i = tree.Count - 1; i > 0; i--)
        {
            sizes[tree[i].Parent] += sizes[i];
        }

        int start = _gates.Count;
        CollectionsMarshal.SetCount(_gates, start + tree.Count);
        for (int i = 0; i < tree.Count; i++)
        {
            int parent = tree[i].Parent;
            places[i] = parent < 0 ? start : free[parent];
            free[i] = places[i] + 1;
            if (parent >= 0)
            {
                free[parent] += sizes[i];
            }

            _gates[places[i]] = tree[i].Gate;
            _nodes[places[i]] = new Node { Parent = parent < 0 ? -1 : places[parent], Size = sizes[i], Uncovered = sizes[i] };
        }
    }

    private void IndexOccurrences()
    {
        Array.Clear(_firstOccurrence);
        _gates.ForEach(gate => _firstOccurrence[gate + 1]++);
        for (int gate = 0; gate < _gateCount; gate++)
        {
            _firstOccurrence[gate + 1] += _firstOccurrence[gate];
        }

        int[] next = [.. _firstOccurrence];
        _occurrences = _occurrences.Length == 0 ? new int[_nodes.Length] : _occurrences;
        for (int node = 0; node < _gates.Count; node++)
        {
            _occurrences[next[_gates[node]]++] = node;
        }
    }

    private ReadOnlySpan<int> OccurrencesOf(int gate) =>
        _occurrences.AsSpan(_firstOccurrence[gate], _firstOccurrence[gate + 1] - _firstOccurrence[gate]);

    private void PromoteBest(Action<int> chosen)
    {
        // Scores only fall, so a gate whose stored score still holds is the best.
        var queue = new PriorityQueue<int, long>(
            Enumerable.Range(0, _gateCount).Where(gate => _labels.HubOf[gate] == HubLabels.NoHub)
                .Select(gate => (gate, Key(gate))));
        double enough = _isComplete ? -1 : _uncovered * RenewAt;
        while (_uncovered > enough && queue.TryDequeue(out int gate, out long stored))
        {
            long key = Key(gate);
            if (key != stored)
            {
                queue.Enqueue(gate, key);
                continue;
            }

            chosen(gate);
            _labels.Promote(gate);
            foreach (int node in OccurrencesOf(gate))
            {
                Cover(node);
            }
        }
    }

    /// <summary>Lowest for the best gate, and never equal for two.</summary>
    private long Key(int gate)
    {
        long paths = 0, most = 0;
        foreach (int node in OccurrencesOf(gate))
        {
            paths += _nodes[node].Uncovered;
            most = Math.Max(most, _nodes[node].Uncovered);
        }

        // A gate beside a sampled root carries most of that tree by chance alone, so its best tree is not counted.
        return (-(_isComplete ? paths : paths - most) << 24) + gate;
    }

    private void Cover(int node)
    {
        int paths = _nodes[node].Uncovered;
        if (paths == 0)
        {
            return;
        }

        _uncovered -= paths;
        for (int above = _nodes[node].Parent; above >= 0; above = _nodes[above].Parent)
        {
            _nodes[above].Uncovered -= paths;
        }

        for (int below = node, end = node + _nodes[node].Size; below < end;)
        {
            int step = _nodes[below].Uncovered == 0 ? _nodes[below].Size : 1;
            _nodes[below].Uncovered = 0;
            below += step;
        }
    }

    private struct Node
    {
        public int Parent;
        public int Size;

        /// <summary>How many of the subtree's nodes still have no hub between them and the root.</summary>
        public int Uncovered;
    }
}
