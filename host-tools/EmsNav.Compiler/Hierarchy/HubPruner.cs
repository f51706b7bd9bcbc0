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
                    Array.Fill(weights = _labelled[hub] = new int[gates.Length], Far);
                    hubs.Add(hub);
                }

                weights[gate] = weight;
            }
        }

        int[][] starts = [.. ways.Weights.Where(state => state.AsSpan().ContainsAnyExcept(Far))];
        List<LabelEntry>[] needed = Array.ConvertAll(gates, _ => new List<LabelEntry>());
        int[] least = new int[gates.Length];
        bool[] isNeeded = new bool[gates.Length];
        foreach (int hub in hubs)
        {
            int[] weights = _labelled[hub]!;
            FindLeastWeights(hub, least);
            Array.Clear(isNeeded);
            foreach (int[] start in starts)
            {
                if (BestGate(start, least, weights, isNeeded) is int gate and >= 0 && !isNeeded[gate])
                {
                    isNeeded[gate] = true;
                    needed[gate].Add(new LabelEntry(hub, weights[gate]));
                }
            }
        }

        hubs.ForEach(hub => _labelled[hub] = null);
        return needed;
    }

    /// <summary>
    /// A gate that has the hub in its label and is on a best way to it, preferring one already needed. If there is none, it is
    /// -1: every best way then passes a more important hub, which serves instead.
    /// </summary>
    private static int BestGate(int[] start, int[] least, int[] labelled, bool[] isNeeded)
    {
        int best = Far, chosen = -1;
        for (int gate = 0; gate < start.Length; gate++)
        {
            int weight = start[gate] + least[gate];
            if (weight < best)
            {
                (best, chosen) = (weight, -1);
            }

            if (start[gate] + labelled[gate] == best && best < Far && (chosen < 0 || isNeeded[gate]))
            {
                chosen = gate;
            }
        }

        return chosen;
    }

    /// <summary>The least weight between each gate and a hub, whether or not the gate's label has it.</summary>
    private void FindLeastWeights(int hub, int[] least)
    {
        Array.Fill(least, Far);
        foreach ((int between, int rest) in labels.Of(1 - direction, labels.GateOf[hub]))
        {
            int[] weights = _labelled[between] ?? [];
            for (int gate = 0; gate < weights.Length; gate++)
            {
                least[gate] = Math.Min(least[gate], weights[gate] + rest);
            }
        }
    }
}
