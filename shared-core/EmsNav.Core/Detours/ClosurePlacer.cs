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

    // Estimates for the count of effort.
    private const int ClosureSteps = 450;
    private const int CompareSteps = 110;
    private const int BlockSteps = 300;

    private readonly Effort _effort = graph.Reader.Effort;

    /// <summary>Made when there first is a closure.</summary>
    private ClosureFootprint? _footprint;

    /// <summary>A report made twice is one closure, so the second is null here and has no blocks.</summary>
    private Closure?[] _closures = [];
    private Block[][] _blocks = [];

    // Those that are to take their place, of which so many have been placed, and which of the old ones are among them.
    private Closure?[] _next = [];
    private Block[][] _nextBlocks = [];
    private bool[] _isKept = [];
    private int _done;
    private bool _hasChanged;

    /// <summary>The place after the last one found among those placed before. A new list mostly keeps the order of the old.</summary>
    private int _afterKnown;

    /// <summary>How many of the closures lie near no road.</summary>
    public int Strays;

    /// <summary>Starts to replace all its closures with the first of these.</summary>
    public void Begin(Closure[] closures, int count)
    {
        _next = new Closure[count];
        _nextBlocks = new Block[count][];
        _isKept = new bool[_closures.Length];
        Array.Copy(closures, _next, count);
        _done = _afterKnown = Strays = 0;
        _hasChanged = false;
        _footprint?.Abandon();
    }

    /// <summary>Places them. It can pause, and the graph's blocks stay as they were until it has placed them all.</summary>
    public void Continue()
    {
        for (; _done < _next.Length; _done++)
        {
            if (_effort.MustPause() || !PlaceNext())
            {
                return;
            }
        }

        // The blocks change all at once, and the caller then checks its route against them.
        if (_effort.MustPause(Effort.LongPieceSteps))
        {
            return;
        }

        for (int i = 0; i < _closures.Length; i++)
        {
            _hasChanged |= !_isKept[i] && _closures[i] != null;
        }

        _closures = _next;
        _blocks = _nextBlocks;
        if (_hasChanged)
        {
            graph.Blocks.Remove(dated: false);
            foreach (Block[] blocks in _blocks)
            {
                _effort.Spent += BlockSteps * blocks.Length;
                foreach (Block block in blocks)
                {
                    graph.Blocks.Add(block);
                }
            }
        }
    }

    /// <summary>Returns false if it paused.</summary>
    private bool PlaceNext()
    {
        Closure closure = _next[_done]!;
        _effort.Spent += ClosureSteps;
        int known = IndexOf(closure, _closures, _afterKnown);
        int first = known >= 0 ? _done : IndexOf(closure, _next, 0);
        Block[] blocks = known >= 0 ? _blocks[known]
            : first < _done ? _nextBlocks[first]
            : (_footprint ??= new ClosureFootprint(graph, snapper)).Of(closure);
        if (_effort.IsPaused)
        {
            return false;
        }

        bool isRepeat = known >= 0 ? _isKept[known] : first < _done;
        if (known >= 0)
        {
            _isKept[known] = true;
            _afterKnown = known + 1;
        }

        _next[_done] = isRepeat ? null : closure;
        _nextBlocks[_done] = isRepeat ? new Block[0] : blocks;
        Strays += blocks.Length == 0 ? 1 : 0;
        _hasChanged |= known < 0;
        return true;
    }

    /// <summary>Looks from a position to the end of a list, and then from its start.</summary>
    private int IndexOf(Closure closure, Closure?[] closures, int from)
    {
        for (int tried = 0; tried < closures.Length; tried++)
        {
            _effort.Spent += CompareSteps;
            int index = (from + tried) % closures.Length;
            Closure? other = closures[index];
            if (other != null && other.IsSameAs(closure))
            {
                return index;
            }
        }

        return -1;
    }
}
