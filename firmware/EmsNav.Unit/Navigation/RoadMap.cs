using EmsNav.Core.Graph;
using EmsNav.Core.Guidance;
using EmsNav.Core.Positioning;
using EmsNav.Core.Routing;
using EmsNav.Core.Timing;

namespace EmsNav.Unit.Navigation;

/// <summary>An open graph, with every buffer that is sized by it.</summary>
internal sealed class RoadMap
{
    public readonly RoadGraph Graph;
    public readonly Effort Effort;
    public readonly Router Router;
    public readonly RoadMatcher Matcher;
    public readonly RouteFollower Follower;
    public readonly Approach Approach;
    public readonly RouteGauge Gauge;
    public readonly RouteTimer Timer;

    /// <summary>For looking along a route that is not being followed.</summary>
    public readonly LinkCursor Links;

    // The uplink's revisions of the closures that the router has, and of those that it is placing.
    public int ClosureRevision = -1;
    public int PlacingRevision = -1;

    private readonly Layer _blueLights;
    private readonly Layer _patient;
    private readonly Layer _normal;

    public RoadMap(IGraphSource source)
    {
        Graph = new RoadGraph(source);
        Effort = Graph.Reader.Effort;
        Links = new LinkCursor(Graph);
        Router = new Router(Graph);
        Matcher = new RoadMatcher(Graph);
        Follower = new RouteFollower(Graph, Matcher);
        Approach = new Approach(Graph);
        Gauge = new RouteGauge(Graph);
        Timer = new RouteTimer(Graph);
        _blueLights = FirstWith(Access.BlueLights);
        _patient = Graph.FindLayer("patient") ?? _blueLights;
        _normal = Graph.FindLayer("normal") ?? FirstWith(Access.Normal);
    }

    /// <summary>
    /// The layer to drive by, or the nearest that the graph has. With the lights off the law outranks a patient's comfort.
    /// </summary>
    public Layer LayerFor(bool blueLights, bool hasPatient) => !blueLights ? _normal : hasPatient ? _patient : _blueLights;

    private Layer FirstWith(Access access)
    {
        foreach (Layer layer in Graph.Layers)
        {
            if (layer.Access == access)
            {
                return layer;
            }
        }

        return Graph.DefaultLayer;
    }
}
