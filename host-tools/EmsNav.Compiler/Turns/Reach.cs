using EmsNav.Core.Graph;

namespace EmsNav.Compiler.Turns;

/// <summary>
/// Which states are connected to the network proper, so that the unit can find the nearest road that it can reach
/// without searching. The network proper is up to 15 strongly connected components (mainland and islands), largest first.
/// </summary>
internal static class Reach
{
    private const int MaxComponents = 15;

    /// <summary>
    /// A component counts with this much public road (each direction), or with a hundredth as much as the largest.
    /// </summary>
    private const double EnoughMetres = 10_000;

    /// <summary>
    /// For each state, the first component that it leads to, plus 16 times the first that leads to it; 0 for none.
    /// </summary>
    public static byte[] Of(TurnGraph graph, Access access)
    {
        int[] componentOf = FindComponents(graph, access, out List<int> closingOrder, out int count);
        int[] numbers = Number(graph, componentOf, count);

        // Components close after all that they lead to, so one pass each way carries the numbers along.
        int[] leadsTo = [.. numbers], ledFrom = [.. numbers];
        void Carry(int[] best, int state, bool backward)
        {
            foreach (Turn turn in graph.TurnsFrom(state))
            {
                (int giver, int taker) = backward ? (turn.Target, state) : (state, turn.Target);
                if (turn.Allows(access) && numbers[componentOf[taker]] > MaxComponents)
                {
                    best[componentOf[taker]] = Math.Min(best[componentOf[taker]], best[componentOf[giver]]);
                }
            }
        }

        closingOrder.ForEach(state => Carry(leadsTo, state, backward: true));
        closingOrder.Reverse();
        closingOrder.ForEach(state => Carry(ledFrom, state, backward: false));
        return [.. componentOf.Select(component => (byte)((leadsTo[component] & 15) | ((ledFrom[component] & 15) << 4)))];
    }

    /// <summary>Numbers the components that count from 1, and gives the rest 16.</summary>
    private static int[] Number(TurnGraph graph, int[] componentOf, int count)
    {
        double[] publicMetres = new double[count], metres = new double[count];
        int[] states = new int[count];
        for (int state = 0; state < graph.StateCount; state++)
        {
            Network.Road road = graph.Links.Road(graph.LinkOf[state]);
            states[componentOf[state]]++;
            metres[componentOf[state]] += road.LengthMetres;
            publicMetres[componentOf[state]] += road.Type <= RoadType.LocalStreet ? road.LengthMetres : 0;
        }

        // A lone state is a component only in name: it cannot be driven round.
        int[] ranked = [.. Enumerable.Range(0, count).Where(component => states[component] > 1)
            .OrderByDescending(component => (publicMetres[component], metres[component])).Take(MaxComponents)];
        int[] numbers = [.. Enumerable.Repeat(MaxComponents + 1, count)];
        for (int rank = 0; rank < ranked.Length; rank++)
        {
            if (rank == 0 || publicMetres[ranked[rank]] > Math.Min(EnoughMetres, publicMetres[ranked[0]] / 100))
            {
                numbers[ranked[rank]] = rank + 1;
            }
        }

        return numbers;
    }

    /// <summary>Tarjan's algorithm, with its own stack in place of recursion.</summary>
    private static int[] FindComponents(TurnGraph graph, Access access, out List<int> closingOrder, out int count)
    {
        int[] componentOf = [.. Enumerable.Repeat(-1, graph.StateCount)];
        int[] found = new int[graph.StateCount], low = new int[graph.StateCount], turnsTried = new int[graph.StateCount];
        Stack<int> path = [], open = [];
        closingOrder = new List<int>(graph.StateCount);
        count = 0;
        int clock = 0;
        void Discover(int state)
        {
            found[state] = low[state] = ++clock;
            path.Push(state);
            open.Push(state);
        }

        for (int root = 0; root < graph.StateCount; root++)
        {
            if (found[root] == 0)
            {
                Discover(root);
            }

            while (path.TryPeek(out int state))
            {
                ReadOnlySpan<Turn> turns = graph.TurnsFrom(state);
                if (turnsTried[state] < turns.Length)
                {
                    Turn turn = turns[turnsTried[state]++];
                    if (turn.Allows(access) && found[turn.Target] == 0)
                    {
                        Discover(turn.Target);
                    }
                    else if (turn.Allows(access) && componentOf[turn.Target] < 0)
                    {
                        low[state] = Math.Min(low[state], found[turn.Target]);
                    }

                    continue;
                }

                path.Pop();
                if (low[state] < found[state])
                {
                    low[path.Peek()] = Math.Min(low[path.Peek()], low[state]);
                    continue;
                }

                do
                {
                    componentOf[open.Peek()] = count;
                    closingOrder.Add(open.Pop());
                }
                while (componentOf[state] < 0);
                count++;
            }
        }

        return componentOf;
    }
}
