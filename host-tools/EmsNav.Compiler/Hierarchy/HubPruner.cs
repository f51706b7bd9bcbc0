using System.Numerics;
using System.Runtime.InteropServices;

namespace EmsNav.Compiler.Hierarchy;

/// <summary>
/// Finds which entries of its gates' labels a cell needs. A route leaves by a gate for a hub only if that is a best way to the
/// hub from some state of the cell, and for most hubs only one or two gates are.
/// </summary>
internal sealed class HubPruner(HubLabels labels, Direction direction)
{
    private const int Far = GateWays.Far;

    /// <summary>By hub, the weight from each gate of the cell at hand that has it in its label; null if none has.</summary>
    private readonly int[]?[] _labelled = new int[labels.HubOf.Length][];

    /// <summary>For each gate of a cell, the hubs that it must lead to, with their weights.</summary>
    public List<LabelEntry>[] Needed(int[] gates, GateWays ways)
    {
        List<int> hubs = [];
        for (int gate = 0; gate < gates.Length; gate++)
        {
            foreach ((int hub, int weight) in labels.Of(direction, gates[gate]))
            {
                if (_labelled[hub] is not int[] weights)
                {
                    Array.Fill(weights = _labelled[hub] = new int[VectorsFor(gates.Length) * Vector<int>.Count], Far);
                    hubs.Add(hub);
                }

                weights[gate] = weight;
            }
        }

        Vector<int>[][] toGates = [.. gates.Select((_, gate) => Column(ways.Weights, gate))];
        List<LabelEntry>[] needed = Array.ConvertAll(gates, _ => new List<LabelEntry>());
        int[] least = new int[VectorsFor(gates.Length) * Vector<int>.Count];
        var best = new Vector<int>[VectorsFor(ways.Weights.Length)];
        foreach (int hub in hubs)
        {
            int[] weights = _labelled[hub]!;
            FindLeastWeights(hub, least);
            FindBestWeights(toGates, least, best);
            while (NextGate(toGates, least, weights, best) is int gate and >= 0)
            {
                needed[gate].Add(new LabelEntry(hub, weights[gate]));
                MarkServed(toGates[gate], weights[gate], best);
            }
        }

        hubs.ForEach(hub => _labelled[hub] = null);
        return needed;
    }

    private static int VectorsFor(int count) => (count + Vector<int>.Count - 1) / Vector<int>.Count;

    /// <summary>The weight from every state to one gate. States are taken a vector at a time, as this is the hot loop.</summary>
    private static Vector<int>[] Column(int[][] weights, int gate)
    {
        var column = new Vector<int>[VectorsFor(weights.Length)];
        Span<int> states = MemoryMarshal.Cast<Vector<int>, int>(column.AsSpan());
        for (int state = 0; state < states.Length; state++)
        {
            states[state] = state < weights.Length ? weights[state][gate] : Far;
        }

        return column;
    }

    /// <summary>Each state's least weight to the hub. For one with no way there it is just under <see cref="Far"/>.</summary>
    private static void FindBestWeights(Vector<int>[][] toGates, int[] least, Vector<int>[] best)
    {
        Array.Fill(best, new Vector<int>(Far - 1));
        for (int gate = 0; gate < toGates.Length; gate++)
        {
            Vector<int>[] toGate = toGates[gate];
            var onward = new Vector<int>(least[gate]);
            for (int i = 0; i < best.Length; i++)
            {
                best[i] = Vector.Min(best[i], toGate[i] + onward);
            }
        }
    }

    /// <summary>
    /// For the first state that has yet to be served and can be, the first gate that has the hub in its label and is on a best
    /// way to it. If there is none it is -1: every best way that is left passes a more important hub, which serves instead.
    /// </summary>
    private static int NextGate(Vector<int>[][] toGates, int[] least, int[] labelled, Vector<int>[] best)
    {
        int chosen = -1, firstState = best.Length * Vector<int>.Count;
        for (int gate = 0; gate < toGates.Length; gate++)
        {
            if (labelled[gate] != least[gate] || labelled[gate] == Far)
            {
                continue;
            }

            Vector<int>[] toGate = toGates[gate];
            var onward = new Vector<int>(labelled[gate]);
            for (int i = 0; i * Vector<int>.Count < firstState; i++)
            {
                int lane = Vector.IndexOf(toGate[i] + onward - best[i], 0);
                if (lane >= 0 && (i * Vector<int>.Count) + lane < firstState)
                {
                    (chosen, firstState) = (gate, (i * Vector<int>.Count) + lane);
                }
            }
        }

        return chosen;
    }

    private static void MarkServed(Vector<int>[] toGate, int onward, Vector<int>[] best)
    {
        // A comparison gives -1 where it holds, which no weight is.
        for (int i = 0; i < best.Length; i++)
        {
            best[i] |= Vector.Equals(toGate[i] + new Vector<int>(onward), best[i]);
        }
    }

    /// <summary>The least weight between each gate and a hub, whether or not the gate's label has it.</summary>
    private void FindLeastWeights(int hub, int[] least)
    {
        Array.Fill(least, Far);
        Span<Vector<int>> leastVectors = MemoryMarshal.Cast<int, Vector<int>>(least.AsSpan());
        foreach ((int between, int rest) in labels.Of(1 - direction, labels.GateOf[hub]))
        {
            Span<Vector<int>> weights = MemoryMarshal.Cast<int, Vector<int>>(_labelled[between].AsSpan());
            for (int i = 0; i < weights.Length; i++)
            {
                leastVectors[i] = Vector.Min(leastVectors[i], weights[i] + new Vector<int>(rest));
            }
        }
    }
}
