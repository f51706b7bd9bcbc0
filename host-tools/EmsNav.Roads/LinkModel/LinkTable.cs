using System.Numerics;
using EmsNav.Core.Graph;
using EmsNav.Files.Geometry;
using EmsNav.Roads.Geometry;
using EmsNav.Roads.Graphs;

namespace EmsNav.Roads.LinkModel;

/// <summary>What is known of one direction of a road.</summary>
/// <param name="IsOpen">Whether a vehicle under blue lights may drive it.</param>
/// <param name="EndKind">The kind of <see cref="TurnClass"/> of the junction at its end, or 0 for none.</param>
/// <param name="ObstacleSeconds">The delays of its obstacles.</param>
/// <param name="ModelSeconds">Its time by the time model, uncalibrated; 0 in a graph that has no such layer.</param>
public readonly record struct LinkFacts(bool IsOpen, byte EndKind, float ObstacleSeconds, float ModelSeconds)
{
    /// <summary>Every way on from a link but a U-turn meets the same kind of junction.</summary>
    public static byte EndKindOf(IEnumerable<int> turnClasses) =>
        (byte)turnClasses.Select(turn => turn & TurnClass.KindMask).FirstOrDefault(kind => kind != TurnClass.UTurn);
}

/// <summary>
/// What matching and learning need to know of each link, from a graph or from a network about to be compiled. Road <c>r</c> has
/// the links <c>2r</c> and <c>2r + 1</c>, whether or not both may be driven. Read-only, so threads may share it.
/// </summary>
public sealed class LinkTable
{
    private readonly (Point[] Shape, float Metres, RoadType Type)[] _roads;
    private readonly LinkFacts[] _links;
    private readonly Lazy<Vector2[]> _middles;

    public LinkTable((Point[] Shape, float Metres, RoadType Type)[] roads, LinkFacts[] links)
    {
        (_roads, _links) = (roads, links);
        FlatMap = new FlatMap(Box.Around(roads.Select(road => Box.Around(road.Shape))).Middle);
        _middles = new(() => [.. _roads.Select((road, i) => FlatMap.Of(Shape(2 * i, road.Metres / 2, road.Metres)[0]))]);
    }

    public int Count => _links.Length;
    public FlatMap FlatMap { get; }

    internal static LinkTable Of(RoadGraph source, FlatGraph graph, double etaFactor, out int[] linkOfState)
    {
        Metric? model = Array.Find(source.Layers, layer => layer is { IsModelled: true, Access: Access.BlueLights })?.Duration;
        double tenthsASecond = 10 * etaFactor;
        List<(Point[], float, RoadType)> roads = [];
        List<LinkFacts> links = [];
        linkOfState = new int[graph.StateCount];
        for (int state = 0; state < graph.StateCount; state++)
        {
            FlatLink link = graph.LinkOf(state);
            if (link.IsFirstOfRoad)
            {
                roads.Add((link.RoadShape(), link.Decimetres / 10f, link.Type));
                links.AddRange([default, default]);
            }

            linkOfState[state] = links.Count - (link.IsBackward ? 1 : 2);
            if (!link.IsCopy)
            {
                links[linkOfState[state]] = new LinkFacts(
                    link.Access.HasFlag(Access.BlueLights),
                    LinkFacts.EndKindOf(graph.TurnsFrom(state).ToArray().Select(turn => (int)turn.Class)),
                    link.Obstacles().Sum(obstacle => obstacle.DelayTenths) / 10f,
                    (float)((model?.LinkCost(link.Page, link.StateInCell) ?? 0) / tenthsASecond));
            }
        }

        return new LinkTable([.. roads], [.. links]);
    }

    public LinkFacts FactsOf(int link) => _links[link];

    /// <summary>Whether a vehicle under blue lights may drive it.</summary>
    public bool IsOpen(int link) => _links[link].IsOpen;

    public float Metres(int link) => _roads[link >> 1].Metres;

    public RoadType Type(int link) => _roads[link >> 1].Type;

    public bool EndsAtJunction(int link) => _links[link].EndKind != 0;

    public int PointCount(int link) => _roads[link >> 1].Shape.Length;

    /// <summary>Points are counted in the direction of travel.</summary>
    public Point PointOf(int link, Index index) =>
        _roads[link >> 1].Shape[(link & 1) == 0 ? index : ^(index.GetOffset(PointCount(link)) + 1)];

    public Point[] Shape(int link) => [.. Enumerable.Range(0, PointCount(link)).Select(i => PointOf(link, i))];

    /// <summary>The part of a link's line between two distances along it; two points at least.</summary>
    public Point[] Shape(int link, double fromMetres, double toMetres) =>
        Sphere.Part(Shape(link), fromMetres / Metres(link), toMetres / Metres(link));

    public Vector2 Middle(int link) => _middles.Value[link >> 1];
}
