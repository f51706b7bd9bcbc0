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
internal readonly record struct GateArc(int Gate, int Weight, int Crossing);

/// <summary>The gates of one layer, joined by the best crossing of each cell from each entry to each exit.</summary>
internal sealed class Overlay
{
    private readonly List<(int FirstTurn, int TurnBytes, int Duration)> _crossings = [];
    private readonly List<byte> _turns = [];
    private readonly (int[] First, GateArc[] Arcs)[] _arcs;
    private readonly Layer _layer;
    private readonly Route _route = new();

    /// <summary>Crosses the finished cell pages with the unit's own search, so the two cannot disagree.</summary>
    public Overlay(CellLayout layout, IReadOnlyList<byte[]> cellPages, Layer layer)
    {
        GateCount = layout.GateCount;
        _layer = layer;
        var search = new CellSearch(cellPages.Max(page => page.Length), new Blocks(new Effort()));
        List<(int From, int To, int Weight)> found = [];
        for (int number = 0; number < layout.Cells.Length; number++)
        {
            Cell cell = layout.Cells[number];
            for (int entry = 0; entry < cell.Entries.Length; entry++)
            {
                search.Begin(layer, inward: false, address: 0, cellPages[number]);
                search.SeedGate(entry);
                search.Spread();
                for (int exit = 0; exit < cell.Exits.Length; exit++)
                {
                    int label = search.GateLabel(exit);
                    if (label != Labels.Unreached)
                    {
                        _route.Reset(layer);
                        search.AddPath(search.GateState(exit), _route);
                        found.Add((layout.GateOf[cell.Entries[entry]], layout.GateOf[cell.Exits[exit]], label + Labels.Bias));
                        _crossings.Add((_turns.Count, _route.TurnBytes, _route.DurationTenths));
                        _turns.AddRange(_route.Turns.AsSpan(0, _route.TurnBytes));
                    }
                }
            }
        }

        _arcs = [Index(found), Index([.. found.Select(arc => (arc.To, arc.From, arc.Weight))])];
    }

    public int GateCount { get; }

    public ReadOnlySpan<GateArc> Arcs(Direction direction, int gate)
    {
        (int[] first, GateArc[] arcs) = _arcs[(int)direction];
        return arcs.AsSpan(first[gate], first[gate + 1] - first[gate]);
    }

    /// <summary>The crossing from one gate to another, if there is one.</summary>
    public GateArc? Between(int from, int to)
    {
        foreach (GateArc arc in Arcs(Direction.Outward, from))
        {
            if (arc.Gate == to)
            {
                return arc;
            }
        }

        return null;
    }

    /// <summary>The <see cref="PathRecord"/> of a run of crossings, given in driving order, of a given weight.</summary>
    public byte[] PathOf(List<int> crossings, int weight)
    {
        _route.Reset(_layer);
        crossings.ForEach(AddCrossing);
        bool timedApart = _route.DurationTenths != weight;
        List<byte> path = [];
        AddNumber(path, (_route.TurnBytes << 1) | (timedApart ? 1 : 0));
        path.AddRange(_route.Turns.AsSpan(0, _route.TurnBytes));
        if (timedApart)
        {
            AddNumber(path, _route.DurationTenths);
        }

        return [.. path];
    }

    private static void AddNumber(List<byte> bytes, int value)
    {
        for (; value >= 128; value >>= 7)
        {
            bytes.Add((byte)(value | 128));
        }

        bytes.Add((byte)value);
    }

    /// <summary>Adds the turns one at a time, so that runs join up.</summary>
    private void AddCrossing(int crossing)
    {
        (int firstTurn, int turnBytes, int duration) = _crossings[crossing];
        _route.DurationTenths += duration;
        foreach (byte packed in CollectionsMarshal.AsSpan(_turns).Slice(firstTurn, turnBytes))
        {
            for (int run = packed >> 4; run > 0; run--)
            {
                _route.AddTurn(0);
            }

            _route.AddTurn(packed & 15);
        }
    }

    private (int[] First, GateArc[] Arcs) Index(List<(int From, int To, int Weight)> found)
    {
        int[] first = new int[GateCount + 1];
        found.ForEach(arc => first[arc.From + 1]++);
        for (int gate = 0; gate < GateCount; gate++)
        {
            first[gate + 1] += first[gate];
        }

        int[] next = [.. first];
        var arcs = new GateArc[found.Count];
        for (int crossing = 0; crossing < found.Count; crossing++)
        {
            arcs[next[found[crossing].From]++] = new GateArc(found[crossing].To, found[crossing].Weight, crossing);
        }

        return (first, arcs);
    }
}
