using System;
using EmsNav.Core.Graph;
using EmsNav.Core.Routing;

namespace EmsNav.Core.Guidance;

/// <summary>Measures a route's length a few links at a time, so that the first instruction need not wait for it.</summary>
internal sealed class RouteGauge(RoadGraph graph)
{
    public const int Unknown = -1;

    private const int LinksPerStep = 16;

    private readonly LinkCursor _links = new(graph);

    public int Decimetres = Unknown;
    public bool IsMeasuring;

    public void Start(Route route)
    {
        _links.Start(route);
        Decimetres = Unknown;
        IsMeasuring = true;
    }

    /// <summary>Measures a little more. Never throws: a bad page far ahead must not end guidance before it has to.</summary>
    public void Step()
    {
        LinkCursor links = _links;
        try
        {
            for (int left = LinksPerStep; left > 0; left--)
            {
                if (!links.MoveNext())
                {
                    Decimetres = links.RouteDecimetres + links.ToDecimetres - links.FromDecimetres;
                    IsMeasuring = false;
                    return;
                }
            }
        }
        catch (Exception)
        {
            IsMeasuring = false;
        }
    }
}
