using System.Runtime.CompilerServices;

namespace EmsNav.Compiler.Hierarchy;

/// <summary>A hub, numbered from the most important, and the least weight between it and the gate whose label this is.</summary>
internal readonly record struct LabelEntry(int Hub, int Weight);

/// <summary>
/// Pruned landmark labels (Akiba, Iwata and Yoshida, 2013). Gates become hubs one by one. For any two gates, the most
/// important hub on their best paths is then in the first one's outward label and the second one's inward label.
/// </summary>
internal sealed class HubLabels : IDisposable
{
    public const int NoHub = -1;

    private const int Far = int.MaxValue / 2;

    /// <summary>The weight at which a hub counts as reached, so that no path goes through it.</summary>
    private const int Barred = -1;

    private readonly Overlay _overlay;
    private readonly LabelLists[] _labels;
    private readonly List<int> _gateOf = [];

    // The scratch of Explore.
    private readonly WeightHeap _queue = new();
    private readonly int[] _rootWeights;
    private readonly (int Weight, int Parent)[] _reached;
    private readonly List<int> _touched = [];
    private readonly List<TreeNode> _tree = [];

    public HubLabels(Overlay overlay)
    {
        _overlay = overlay;
        int count = overlay.GateCount;
        _labels = [new LabelLists(count), new LabelLists(count)];
        HubOf = [.. Enumerable.Repeat(NoHub, count)];
        _rootWeights = [.. Enumerable.Repeat(Far, count)];
        _reached = [.. Enumerable.Repeat((Far, 0), count)];
    }

    public int[] HubOf { get; }
    public IReadOnlyList<int> GateOf => _gateOf;

    /// <summary>Most important hub first; a gate that is a hub ends its own label.</summary>
    public ReadOnlySpan<LabelEntry> Of(Direction direction, int gate) => _labels[(int)direction][gate];

    public void Dispose() => Array.ForEach(_labels, labels => labels.Dispose());

    /// <summary>Makes a gate the next hub.</summary>
    public void Promote(int gate)
    {
        int hub = _gateOf.Count;
        foreach (Direction direction in (ReadOnlySpan<Direction>)[Direction.Outward, Direction.Inward])
        {
            foreach (TreeNode node in Explore(gate, direction))
            {
                _labels[1 - (int)direction].Add(node.Gate, new LabelEntry(hub, node.Weight));
            }
        }

        HubOf[gate] = hub;
        _reached[gate].Weight = Barred;
        _gateOf.Add(gate);
    }

    /// <summary>The tree of best paths from a gate that no hub lies on yet, parents first. Valid until the next call.</summary>
    public List<TreeNode> Explore(int root, Direction direction)
    {
        ReadOnlySpan<LabelEntry> rootLabel = Of(direction, root);
        foreach (LabelEntry entry in rootLabel)
        {
            _rootWeights[entry.Hub] = entry.Weight;
        }

        LabelLists opposite = _labels[1 - (int)direction];
        (int Weight, int Parent)[] reached = _reached;
        _tree.Clear();
        Reach(root, 0, -1);
        while (_queue.TryTake(out int gate, out int weight))
        {
            if (weight > reached[gate].Weight || (gate != root && IsCovered(opposite[gate], weight)))
            {
                continue;
            }

            _tree.Add(new TreeNode(gate, weight, reached[gate].Parent));
            foreach (GateArc arc in _overlay.Arcs(direction, gate))
            {
                if (weight + arc.Weight < reached[arc.Gate].Weight)
                {
                    opposite.Foresee(arc.Gate);
                    Reach(arc.Gate, weight + arc.Weight, _tree.Count - 1);
                }
            }
        }

        foreach (int gate in _touched)
        {
            _reached[gate].Weight = Far;
        }

        _touched.Clear();
        foreach (LabelEntry entry in rootLabel)
        {
            _rootWeights[entry.Hub] = Far;
        }

        return _tree;
    }

    private void Reach(int gate, int weight, int parent)
    {
        _touched.Add(gate);
        _reached[gate] = (weight, parent);
        _queue.Add(gate, weight);
    }

    private bool IsCovered(ReadOnlySpan<LabelEntry> label, int weight)
    {
        // The latest hubs are the nearest, and so the likeliest to cover. Four are tried at once, by the sign of their slack.
        int[] rootWeights = _rootWeights;
        for (; label.Length >= 4; label = label[..^4])
        {
            ReadOnlySpan<LabelEntry> four = label.Slice(label.Length - 4, 4);
            int signs = Slack(four[0], rootWeights, weight) & Slack(four[1], rootWeights, weight)
                & Slack(four[2], rootWeights, weight) & Slack(four[3], rootWeights, weight);
            if (signs >= 0)
            {
                return true;
            }
        }

        foreach (LabelEntry entry in label)
        {
            if (Slack(entry, rootWeights, weight) >= 0)
            {
                return true;
            }
        }

        return false;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static int Slack(in LabelEntry entry, int[] rootWeights, int weight) => weight - rootWeights[entry.Hub] - entry.Weight;
    }
}

/// <summary>A gate in a tree of best paths, with the place in the tree's list of the one before it.</summary>
internal readonly record struct TreeNode(int Gate, int Weight, int Parent);
