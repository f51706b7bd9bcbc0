using System;
using EmsNav.Core.Graph;
using EmsNav.Core.Routing;

namespace EmsNav.Core.Guidance;

/// <summary>
/// Measures a route's length a few links at a time, so that the first instruction need not wait for it. It notes the links as it
/// goes, and can then tell with no card reads whether a new closure lies on the route.
/// </summary>
internal sealed class RouteGauge(RoadGraph graph)
{
    public const int Unknown = -1;

    private const int LinksPerStep = 32;
    private const int ReadsPerStep = 4;

    /// <summary>Over 100 km of city streets. Links beyond these are not noted.</summary>
    private const int Capacity = 2048;

    // Estimates for the count of effort.
    private const int LinkSteps = 700;
    private const int CheckSteps = 40;

    private readonly LinkCursor _links = new(graph);

    // For each link: its cell, its number there, and how far along the route it ends.
    private readonly int[] _cells = new int[Capacity];
    private readonly byte[] _cellLinks = new byte[Capacity];
    private readonly int[] _ends = new int[Capacity];
    private int _count;
    private int _startDecimetres;

    public int Decimetres = Unknown;
    public bool IsMeasuring;

    /// <summary>Whether every link has been noted, so that a route which is not found to be blocked is clear.</summary>
    public bool KnowsAllLinks => Decimetres != Unknown && _count < Capacity;

    public void Start(Route route)
    {
        _links.Start(route);
        _startDecimetres = route.StartDecimetres;
        _count = 0;
        Decimetres = Unknown;
        IsMeasuring = true;
    }

    /// <summary>Measures a little more. Never throws: a bad page far ahead must not end guidance before it has to.</summary>
    public void Step()
    {
        LinkCursor links = _links;
        graph.Reader.Effort.Spent += LinksPerStep * LinkSteps;
        try
        {
            for (int left = LinksPerStep, reads = 0; left > 0 && reads < ReadsPerStep; left--)
            {
                int cell = links.Cell, end = links.RouteDecimetres + links.ToDecimetres - links.FromDecimetres, at = _count;
                if (at < Capacity)
                {
                    _cells[at] = cell;
                    _cellLinks[at] = (byte)links.Link;
                    _ends[at] = end;
                    _count = at + 1;
                }

                if (!links.MoveNext())
                {
                    Decimetres = end;
                    IsMeasuring = false;
                    return;
                }

                reads += links.Cell == cell ? 0 : 1;
            }
        }
        catch (Exception)
        {
            IsMeasuring = false;
        }
    }

    /// <summary>Whether a closure stops the way beyond a distance along the route, as far as the links have been noted.</summary>
    public bool IsBlockedBeyond(int decimetres)
    {
        int[] cells = _cells, ends = _ends;
        Blocks blocks = graph.Blocks;
        bool mayBeBlocked = false;
        graph.Reader.Effort.Spent += _count * CheckSteps;
        for (int i = 0, count = _count, cell = 0; i < count; i++)
        {
            if (cells[i] != cell)
            {
                cell = cells[i];
                mayBeBlocked = blocks.AnyIn(cell);
            }

            if (mayBeBlocked && ends[i] > decimetres)
            {
                // Where the link would begin if the route drove all of it.
                int origin = i == 0 ? -_startDecimetres : ends[i - 1];
                int from = (decimetres > 0 ? decimetres : 0) - origin;
                if (blocks.FirstClosed(cell, _cellLinks[i], from, ends[i] - origin) != Blocks.None)
                {
                    return true;
                }
            }
        }

        return false;
    }
}
