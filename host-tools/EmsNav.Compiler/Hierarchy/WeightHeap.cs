namespace EmsNav.Compiler.Hierarchy;

/// <summary>
/// Gates by least weight, in a heap with four children to a node. Its order among equal weights bears on which hubs are chosen,
/// so the library's queue would tie a graph's bytes to the runtime. This one also picks a child with no branch to mispredict.
/// </summary>
internal sealed class WeightHeap
{
    private const int Children = 4;

    // Every place beyond the last holds the greatest weight, so a node always has all its children.
    private int[] _weights = [.. Enumerable.Repeat(int.MaxValue, Children + 1)];
    private int[] _gates = new int[Children + 1];
    private int _count;

    public void Add(int gate, int weight)
    {
        if (_count + Children >= _weights.Length)
        {
            _weights = [.. _weights, .. Enumerable.Repeat(int.MaxValue, _weights.Length)];
            Array.Resize(ref _gates, _weights.Length);
        }

        int[] weights = _weights, gates = _gates;
        int at = _count++;
        for (int parent = (at - 1) >> 2; at > 0 && weight < weights[parent]; at = parent, parent = (at - 1) >> 2)
        {
            (weights[at], gates[at]) = (weights[parent], gates[parent]);
        }

        (weights[at], gates[at]) = (weight, gate);
    }

    public bool TryTake(out int gate, out int weight)
    {
        int[] weights = _weights, gates = _gates;
        (gate, weight) = (gates[0], weights[0]);
        if (_count == 0)
        {
            return false;
        }

        int count = --_count, lastWeight = weights[count], at = 0;
        weights[count] = int.MaxValue;
        for (int first = 1; first < count; first = (at * Children) + 1)
        {
            int left = first + (weights[first + 1] < weights[first] ? 1 : 0);
            int right = first + 2 + (weights[first + 3] < weights[first + 2] ? 1 : 0);
            int least = left + ((right - left) * (weights[right] < weights[left] ? 1 : 0));
            if (lastWeight <= weights[least])
            {
                break;
            }

            (weights[at], gates[at]) = (weights[least], gates[least]);
            at = least;
        }

        if (count > 0)
        {
            (weights[at], gates[at]) = (lastWeight, gates[count]);
        }

        return true;
    }
}
