using System;
using EmsNav.Core.Graph;
using EmsNav.Core.Routing;
using EmsNav.Core.Snapping;

namespace EmsNav.Core.Detours;

/// <summary>Puts closures on the network, as the graph's blocks. One that it has placed before costs no card reads.</summary>
internal sealed class ClosurePlacer(RoadGraph graph, Snapper snapper)
{
    /// <summary>A closure with no road this near is not on this map.</summary>
    public const int MaxDecimetres = 1000;

    /// <summary>An estimate for the count of effort.</summary>
    private const int CompareSteps = 65;

    private readonly Effort _effort = graph.Reader.Effort;

    /// <summary>Made when there first is a closure.</summary>
    private ClosureFootprint? _footprint;
    private Closure[] _closures = [];
    private Block[][] _blocks = [];

    // Those that are to take their place, of which so many have been placed.
    private Closure[] _next = [];
    private Block[][] _nextBlocks = [];
    private int _done;
    private bool _hasChanged;

    /// <summary>How many of the closures lie near no road.</summary>
    public int Strays;

    /// <summary>Starts to replace all its closures with the first of these.</summary>
    public void Begin(Closure[] closures, int count)
    {
        _next = new Closure[count];
        _nextBlocks = new Block[count][];
        Array.Copy(closures, _next, count);
        _done = Strays = 0;
        _hasChanged = count != _closures.Length;
        _footprint?.Abandon();
    }

    /// <summary>Places them. It can pause, and the graph's blocks stay as they were until it has placed them all.</summary>
    public void Continue()
    {
        for (; _done < _next.Length; _done++)
        {
            if (_effort.MustPause())
            {
                return;
            }

            Closure closure = _next[_done];
            int first = IndexOf(closure, _next), known = IndexOf(closure, _closures);
            Block[] blocks = first < _done ? _nextBlocks[first]
                : known >= 0 ? _blocks[known]
                : (_footprint ??= new ClosureFootprint(graph, snapper)).Of(closure);
            if (_effort.IsPaused)
            {
                return;
            }

            // A report made twice is one closure.
            _nextBlocks[_done] = first < _done ? new Block[0] : blocks;
            Strays += blocks.Length == 0 ? 1 : 0;
            _hasChanged |= known != first;
        }

        _closures = _next;
        _blocks = _nextBlocks;
        if (_hasChanged)
        {
            graph.Blocks.Remove(dated: false);
            foreach (Block[] blocks in _blocks)
            {
                _effort.Spent += 3 * CompareSteps * blocks.Length;
                foreach (Block block in blocks)
                {
                    graph.Blocks.Add(block);
                }
            }
        }
    }

    private int IndexOf(Closure closure, Closure[] closures)
    {
        int index = 0, latitudeE6 = closure.LatitudeE6;
        while (index < closures.Length && (closures[index].LatitudeE6 != latitudeE6 || !closures[index].IsSameAs(closure)))
        {
            index++;
        }

        _effort.Spent += index * CompareSteps;
        return index < closures.Length ? index : -1;
    }
}
