using EmsNav.Core.Graph;
using EmsNav.Files.Geometry;
using EmsNav.Roads.Graphs;

namespace EmsNav.Fleet.Maps;

/// <summary>Roads of one name and type joined end to end: a street as people see it, and far fewer lines to draw.</summary>
internal sealed record Stroke(RoadType Type, string Name, string Ref, Point[] Points)
{
    /// <summary>A roundabout or a slip road, by which other streets meet.</summary>
    public bool IsConnector { get; init; }

    /// <summary>Every road of the graph, in exactly one stroke.</summary>
    public static Stroke[] AllOf(FlatGraph network) =>
    [
        .. Enumerable.Range(0, network.StateCount).Select(network.LinkOf).Where(link => link.IsFirstOfRoad)
            .GroupBy(KeyOf, link => link.Shape())
            .SelectMany(street => Join([.. street])
                .Select(line => new Stroke(street.Key.Type, street.Key.Name, street.Key.Ref, line)
                {
                    IsConnector = street.Key.IsConnector,
                })),
    ];

    private static (RoadType Type, string Name, string Ref, bool IsConnector) KeyOf(FlatLink link)
    {
        (string name, string number) = link.Name();
        return (link.Type, name, number, link.IsRoundaboutOrSlipRoad);
    }

    private static IEnumerable<Point[]> Join(Point[][] roads)
    {
        ILookup<Point, int> ends = roads.SelectMany((road, i) => new[] { (End: road[0], i), (End: road[^1], i) })
            .ToLookup(e => e.End, e => e.i);
        bool[] isTaken = new bool[roads.Length];
        for (int first = 0; first < roads.Length; first++)
        {
            if (isTaken[first])
            {
                continue;
            }

            isTaken[first] = true;
            List<Point> line = [.. roads[first]];
            Extend(line);
            line.Reverse();
            Extend(line);
            yield return [.. line];
        }

        void Extend(List<Point> line)
        {
            while (ends[line[^1]].FirstOrDefault(road => !isTaken[road], -1) is >= 0 and int next)
            {
                isTaken[next] = true;
                line.AddRange((roads[next][0] == line[^1] ? roads[next] : Enumerable.Reverse(roads[next])).Skip(1));
            }
        }
    }
}
