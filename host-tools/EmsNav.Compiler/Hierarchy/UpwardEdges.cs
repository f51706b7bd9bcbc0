using System.Runtime.InteropServices;

namespace EmsNav.Compiler.Hierarchy;

/// <summary>
/// One direction of the hierarchy: the label entries that cannot be had by adding up others. Following these edges
/// from a gate, always to a more important hub, recovers its whole label.
/// </summary>
internal sealed class UpwardEdges
{
    private const int NotInLabel = -1;

    private readonly Overlay _overlay;
    private readonly HubLabels _labels;
    private readonly int[] _first;
    private readonly List<LabelEntry> _edges = [];
    private readonly List<int> _tails = [];
    private readonly byte[]?[] _paths;

    // Scratch, by hub: its weight in the label at hand, and the edge chosen to reach it.
    private readonly int[] _weights;
    private readonly int[] _chosen;
    private readonly List<int> _crossings = [];

    public UpwardEdges(Overlay overlay, HubLabels labels, Direction direction)
    {
        _overlay = overlay;
        _labels = labels;
        Direction = direction;
        _first = new int[overlay.GateCount + 1];
        _weights = [.. Enumerable.Repeat(NotInLabel, overlay.GateCount)];
        _chosen = new int[overlay.GateCount];
        for (int hub = 0; hub < overlay.GateCount; hub++)
        {
            // The hub has no edges yet, so whatever the edges of the hubs above it do not reach needs one.
            _first[hub + 1] = _edges.Count;
            foreach (LabelEntry entry in ChooseEdges(labels.GateOf[hub], []))
            {
                if (_chosen[entry.Hub] < 0)
                {
                    _edges.Add(entry);
                    _tails.Add(hub);
                }
            }

            _first[hub + 1] = _edges.Count;
        }

        _paths = new byte[_edges.Count][];
    }

    public Direction Direction { get; }
    public int Count => _edges.Count;

    public int TailOf(int edge) => _tails[edge];

    /// <summary>The hub that an edge leads to, and its weight.</summary>
    public LabelEntry this[int edge] => _edges[edge];

    /// <summary>
    /// Adds edges enough to reach the hubs in a gate's label at their least weight, reusing those already taken. It takes
    /// every hub, or else those marked in <paramref name="isWanted"/>, where it marks those on the way to them too.
    /// </summary>
    public void Collect(int gate, bool[] isTaken, List<int> taken, bool[]? isWanted = null)
    {
        foreach (LabelEntry entry in ChooseEdges(gate, isTaken))
        {
            if (isWanted?[entry.Hub] == false)
            {
                continue;
            }

            // An edge comes from a less important hub, which is later in the label.
            int edge = _chosen[entry.Hub];
            isWanted?[_tails[edge]] = true;
            if (!isTaken[edge])
            {
                isTaken[edge] = true;
                taken.Add(edge);
            }
        }
    }

    /// <summary>An edge's path as a region page stores it.</summary>
    public byte[] PathOf(int edge) => _paths[edge] ??= WritePath(edge);

    /// <summary>Chooses, for each other hub in a gate's label, an edge on a best path to it or -1. Returns those hubs.</summary>
    private ReadOnlySpan<LabelEntry> ChooseEdges(int gate, bool[] preferred)
    {
        ReadOnlySpan<LabelEntry> label = _labels.Of(Direction, gate);
        ReadOnlySpan<LabelEntry> edges = CollectionsMarshal.AsSpan(_edges);
        int[] weights = _weights, chosen = _chosen;
        foreach (LabelEntry entry in label)
        {
            weights[entry.Hub] = entry.Weight;
            chosen[entry.Hub] = -1;
        }

        foreach (LabelEntry entry in label)
        {
            for (int edge = _first[entry.Hub], end = _first[entry.Hub + 1]; edge < end; edge++)
            {
                int hub = edges[edge].Hub;
                if (entry.Weight + edges[edge].Weight == weights[hub]
                    && (chosen[hub] < 0 || (edge < preferred.Length && preferred[edge])))
                {
                    chosen[hub] = edge;
                }
            }
        }

        foreach (LabelEntry entry in label)
        {
            weights[entry.Hub] = NotInLabel;
        }

        return label[..^1];
    }

    private byte[] WritePath(int edge)
    {
        // Every gate on a best path to a hub of the label has that hub in its own label, which shows the way.
        (int hub, int weight) = _edges[edge];
        _crossings.Clear();
        for (int gate = _labels.GateOf[_tails[edge]], left = weight; _labels.HubOf[gate] != hub;)
        {
            GateArc arc = StepTowards(gate, hub, left);
            _crossings.Add(arc.Crossing);
            gate = arc.Gate;
            left -= arc.Weight;
        }

        if (Direction == Direction.Inward)
        {
            _crossings.Reverse();
        }

        return _overlay.PathOf(_crossings, weight);
    }

    private GateArc StepTowards(int gate, int hub, int weight)
    {
        foreach (GateArc arc in _overlay.Arcs(Direction, gate))
        {
            if (arc.Weight <= weight && _labels.HubOf[arc.Gate] >= hub)
            {
                ReadOnlySpan<LabelEntry> label = _labels.Of(Direction, arc.Gate);
                int at = label.BinarySearch(new HubKey(hub));
                if (at >= 0 && arc.Weight + label[at].Weight == weight)
                {
                    return arc;
                }
            }
        }

        throw new InvalidOperationException("A label names a path that the overlay does not have.");
    }

    private readonly record struct HubKey(int Hub) : IComparable<LabelEntry>
    {
        public int CompareTo(LabelEntry other) => Hub - other.Hub;
    }
}
