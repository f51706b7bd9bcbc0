using EmsNav.Core.Graph;
using EmsNav.Roads.Graphs;

namespace EmsNav.Roads.LinkModel;

/// <summary>The turns that blue lights may make out of each state, or into it.</summary>
public sealed class LegalTurns
{
    private readonly int[] _first;
    private readonly (int State, bool IsUTurn)[] _turns;

    public LegalTurns(FlatGraph graph, bool inward)
    {
        List<(int State, int Other, bool IsUTurn)> all = [];
        _first = new int[graph.StateCount + 1];
        for (int state = 0; state < graph.StateCount; state++)
        {
            foreach (FlatTurn turn in graph.TurnsFrom(state))
            {
                if ((turn.Class & (int)Access.BlueLights) != 0)
                {
                    all.Add((inward ? turn.State : state, inward ? state : turn.State,
                        (turn.Class & TurnClass.KindMask) == TurnClass.UTurn));
                    _first[all[^1].State]++;
                }
            }
        }

        for (int state = 0; state < graph.StateCount; state++)
        {
            _first[state + 1] += _first[state];
        }

        _turns = new (int, bool)[all.Count];
        all.ForEach(turn => _turns[--_first[turn.State]] = (turn.Other, turn.IsUTurn));
    }

    /// <summary>Each with the state at its other end.</summary>
    public ReadOnlySpan<(int State, bool IsUTurn)> At(int state) => _turns.AsSpan(_first[state].._first[state + 1]);
}
