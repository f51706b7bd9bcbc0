using System.Runtime.InteropServices;
using EmsNav.Compiler.Cells;
using EmsNav.Core.Graph;
using EmsNav.Core.Routing;

namespace EmsNav.Compiler.Hierarchy;

/// <summary>Outward follows the traffic, from a start; inward runs against it, from a target.</summary>
internal enum Direction
{
    Outward,
    Inward,
}

/// <summary>A step to another gate, by one of the overlay's crossings.</summary>
internal readonly record struct Arc(int Gate, int Weight, int Crossing);

/// <summary>The gates of one layer, joined by the best crossing of each cell from each entry to each exit.</summary>
internal sealed class Overlay
{
    private readonly List<(int FirstTurn, int TurnBytes, int Duration)> _crossings = [];
    private readonly List<byte> _turns = [];
    private readonly (int[] First, Arc[] Arcs)[] _arcs;

    /// <summary>Crosses the finished cell pages with the unit's own search, so the two cannot disagree.</summary>
    public Overlay(CellLayout layout, IReadOnlyList<byte[]> cellPages, Layer layer)
    {
        GateCount = layout.GateCount;
        var search = new CellSearch(false, cellPages.Max(page => page.Length));
        var route = new Route();
        List<(int From, int To, int Weight)> found = [];
        for (int number = 0; number < layout.Cells.Length; number++)
        {
            Cell cell = layout.Cells[number];
            foreach (int entry in cell.Entries)
            {
                search.Begin(cellPages[number]);
                search.Seed(layout.StateIn(number, entry), 0);
                search.Spread(layer.Weight);
                for (int exit = 0; exit < cell.Exits.Length; exit++)
                {
                    int label = search.LabelThrough(layer.Weight, search.GateState(exit));
                    if (label != Labels.Unreached)
                    {
                        route.Reset(layer);
                        search.AddPath(search.GateState(exit), layer.Duration, route);
                        found.Add((layout.GateOf[entry], layout.GateOf[cell.Exits[exit]], label + Labels.Bias));
                        _crossings.Add((_turns.Count, route.TurnBytes, route.DurationTenths));
                        _turns.AddRange(route.Turns.AsSpan(0, route.TurnBytes));
                    }
                }
            }
        }

        _arcs = [Index(found), Index([.. found.Select(arc => (arc.To, arc.From, arc.Weight))])];
    }

    public int GateCount { get; }

    public ReadOnlySpan<Arc> Arcs(Direction direction, int gate)
    {
        (int[] first, Arc[] arcs) = _arcs[(int)direction];
        return arcs.AsSpan(first[gate], first[gate + 1] - first[gate]);
    }

    /// <summary>Adds a crossing's turns, one at a time so that runs join up, and its duration.</summary>
    public void AddCrossing(int crossing, Route route)
    {
        (int firstTurn, int turnBytes, int duration) = _crossings[crossing];
        route.DurationTenths += duration;
        foreach (byte packed in CollectionsMarshal.AsSpan(_turns).Slice(firstTurn, turnBytes))
        {
            for (int run = packed >> 4; run > 0; run--)
            {
                route.AddTurn(0);
            }

            route.AddTurn(packed & 15);
        }
    }

    private (int[] First, Arc[] Arcs) Index(List<(int From, int To, int Weight)> found)
    {
        int[] first = new int[GateCount + 1];
        found.ForEach(arc => first[arc.From + 1]++);
        for (int gate = 0; gate < GateCount; gate++)
        {
            first[gate + 1] += first[gate];
        }

        int[] next = [.. first];
        var arcs = new Arc[found.Count];
        for (int crossing = 0; crossing < found.Count; crossing++)
        {
            arcs[next[found[crossing].From]++] = new Arc(found[crossing].To, found[crossing].Weight, crossing);
        }

        return (first, arcs);
    }
}
