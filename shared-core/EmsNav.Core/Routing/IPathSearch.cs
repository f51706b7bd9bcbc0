using EmsNav.Core.Graph;
using EmsNav.Core.Snapping;

namespace EmsNav.Core.Routing;

/// <summary>Finds the least-weight path between two snapped places.</summary>
internal interface IPathSearch
{
    /// <summary>Does the part of the work that every start shares. The place stays unchanged until the next call.</summary>
    void SetTarget(Layer layer, Place target);

    /// <summary>
    /// Fills in the route's start, turns, end, weight and duration; false if there is no path. It may pause. After a
    /// <see cref="Route.IsRough">rough</see> route, the same call goes on to the best one.
    /// </summary>
    bool Search(Place start, Route route);
}
