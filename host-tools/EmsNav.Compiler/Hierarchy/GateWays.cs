using EmsNav.Core.Graph;
using EmsNav.Core.Routing;

namespace EmsNav.Compiler.Hierarchy;

/// <summary>The best ways within one cell from each state to each exit, or in the inward direction from each entry.</summary>
internal sealed class GateWays
{
    /// <summary>The weight where there is no way. Two of them can be added.</summary>
    public const int Far = int.MaxValue / 4;

    public GateWays(byte[] page, Layer layer, Direction direction, CellSearch search)
    {
        bool inward = direction == Direction.Inward;
        int gateCount = page[inward ? CellPage.EntryCountAt : CellPage.ExitCountAt];
        Weights = [.. Enumerable.Range(0, page[CellPage.StateCountAt]).Select(_ => new int[gateCount])];
        for (int gate = 0; gate < gateCount; gate++)
        {
            search.Begin(layer, !inward, address: 0, page);
            search.SeedGate(gate);
            search.Spread();
            for (int state = 0; state < Weights.Length; state++)
            {
                int label = search.LabelThrough(state);
                Weights[state][gate] = label == Labels.Unreached ? Far : label + Labels.Bias;
            }
        }

        int table = inward ? CellPage.TurnsInAt : CellPage.TurnsOutAt;
        for (int state = 0; state < Weights.Length; state++)
        {
            int link = layer.Weight.LinkCost(page, state), end = CellPage.FirstTurn(page, table, state + 1);
            for (int at = CellPage.FirstTurn(page, table, state); at < end; at += CellPage.TurnBytes)
            {
                int turn = layer.Weight.TurnCosts[page[at + 1]];
                TurnFlags.Add(turn == Metric.Forbidden ? (byte)0 : FlagsOf(Weights[state], link + turn, Weights[page[at]]));
            }
        }
    }

    /// <summary>By state and gate, with the whole of both their links.</summary>
    public int[][] Weights { get; }

    /// <summary>As a <see cref="HubPage"/> stores them.</summary>
    public List<byte> TurnFlags { get; } = [];

    private static byte FlagsOf(int[] before, int step, int[] after)
    {
        int flags = 0;
        for (int gate = 0; gate < before.Length; gate++)
        {
            flags |= after[gate] < Far && before[gate] == step + after[gate] ? 1 << (gate % 8) : 0;
        }

        return (byte)flags;
    }
}
