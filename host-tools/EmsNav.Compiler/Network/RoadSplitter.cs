using EmsNav.Compiler.Osm;
using EmsNav.Compiler.Profiles;
using EmsNav.Core.Graph;

namespace EmsNav.Compiler.Network;

/// <summary>Cuts the drivable ways into roads that meet only at their ends.</summary>
internal sealed class RoadSplitter
{
    private const int MaxStepE6 = 29_000;

    /// <summary>A longer step between two nodes is a misplaced node, or a jump across the 180th meridian.</summary>
    private const double AbsurdStepMetres = 200_000;

    private readonly OsmMap map;
    private readonly NetworkReport report;
    private readonly List<(Road Pattern, Tags Tags, int[] Nodes)> runs = [];

    /// <summary>For a node at the very position of its neighbour on a way, the node that stands for both.</summary>
    private readonly Dictionary<int, int> twins = [];
    private readonly Dictionary<int, List<Tags>> tagsOf = [];
    private readonly Dictionary<int, Access> barriers = [];
    private readonly bool[] isJunction;
    private readonly int[] junctionOf;
    private readonly List<Junction> junctions = [];
    private readonly List<Road> roads = [];
    private readonly List<Tags> roadTags = [];
    private readonly List<RoadNode> roadNodes = [];
    private readonly List<Stop> stops = [];

    private RoadSplitter(OsmMap map, NetworkReport report)
    {
        this.map = map;
        this.report = report;
        isJunction = new bool[map.Nodes.Count];
        junctionOf = new int[map.Nodes.Count];
        Array.Fill(junctionOf, -1);
    }

    public static RoadLayout Split(OsmMap map, Profile profile, NetworkReport report)
    {
        var splitter = new RoadSplitter(map, report);
        var rules = new WayRules(profile, report);
        foreach (OsmWay way in map.Ways)
        {
            if (rules.Read(way) is { } pattern)
            {
                splitter.AddRuns(way, pattern);
            }
        }

        splitter.FindJunctions(new BarrierRules(profile, report));
        foreach ((Road pattern, Tags tags, int[] nodes) in splitter.runs)
        {
            splitter.ListStops(nodes);
            splitter.Cut(pattern, tags);
        }

        return new RoadLayout(
            [.. splitter.junctions], [.. splitter.roads], splitter.roadTags, splitter.roadNodes, splitter.JunctionAt);
    }

    private int JunctionAt(long nodeId) => map.FindNode(nodeId) is >= 0 and int node ? junctionOf[Standing(node)] : -1;

    private int Standing(int node)
    {
        while (twins.TryGetValue(node, out int twin))
        {
            node = twin;
        }

        return node;
    }

    /// <summary>Adds each unbroken run of the way's nodes: where one is missing, nobody knows where the road goes.</summary>
    private void AddRuns(OsmWay way, Road pattern)
    {
        int[] nodes = Array.ConvertAll(way.Nodes, map.FindNode);
        int before = runs.Count;
        for (int start = 0, end = 1; end <= nodes.Length; end++)
        {
            if (end < nodes.Length && Joins(way, nodes[end - 1], nodes[end]))
            {
                continue;
            }

            if (HasLength(nodes.AsSpan(start..end)))
            {
                runs.Add((pattern, way.Tags!, end - start == nodes.Length ? nodes : nodes[start..end]));
            }

            start = end;
        }

        if (runs.Count == before)
        {
            report.Dropped("ways with no length inside the extract");
        }
        else
        {
            report.Kept(nodes.Contains(-1) ? "ways cut where the extract lacks a node" : "ways");
        }
    }

    private bool HasLength(ReadOnlySpan<int> run)
    {
        foreach (int node in run[1..])
        {
            if (map.Nodes[node].Position != map.Nodes[run[0]].Position)
            {
                return true;
            }
        }

        return false;
    }

    private bool Joins(OsmWay way, int one, int other)
    {
        if (one < 0 || other < 0)
        {
            return false;
        }

        Point from = map.Nodes[one].Position, to = map.Nodes[other].Position;
        if (from == to && (Standing(one), Standing(other)) is var (a, b) && a != b)
        {
            twins[Math.Max(a, b)] = Math.Min(a, b);
        }
        else if (Sphere.Metres(from, to) > AbsurdStepMetres)
        {
            report.NotUnderstood("steps of over 200 km between two nodes, cut", new OsmName("way", way.Id).ToString());
            return false;
        }

        return true;
    }

    private void FindJunctions(BarrierRules rules)
    {
        bool[] read = new bool[map.Nodes.Count], used = new bool[map.Nodes.Count];
        foreach ((_, _, int[] nodes) in runs)
        {
            for (int i = 0; i < nodes.Length; i++)
            {
                OsmNode mapped = map.Nodes[nodes[i]];
                int node = Standing(nodes[i]);
                if (!read[nodes[i]] && mapped.Tags is { All.Length: > 0 } tags)
                {
                    read[nodes[i]] = true;
                    ReadNode(node, tags, rules.Passable(mapped.Id, tags));
                }

                nodes[i] = node;
                isJunction[node] |= i == 0 || i == nodes.Length - 1 || (used[node] && node != nodes[i - 1]);
                used[node] = true;
            }
        }
    }

    private void ReadNode(int node, Tags tags, Access passable)
    {
        tagsOf.TryAdd(node, []);
        tagsOf[node].Add(tags);
        isJunction[node] |= passable != Access.All || tags["highway"] is "mini_roundabout";
        if (passable != Access.All)
        {
            barriers[node] = barriers.GetValueOrDefault(node, Access.All) & passable;
            report.Kept(passable == Access.BlueLights ? "barriers that only blue lights pass" : "barriers that stop blue lights");
        }
    }

    /// <summary>Lists the run's points with their distances along it, with more put in wherever one step is too long.</summary>
    private void ListStops(int[] nodes)
    {
        stops.Clear();
        stops.Add(new Stop(nodes[0], map.Nodes[nodes[0]].Position, 0));
        foreach (int node in nodes)
        {
            Point from = stops[^1].Position, to = map.Nodes[node].Position;

            // The 1% leaves room for rounding the new points to millionths of a degree.
            int steps = (int)Math.Ceiling(Math.Max(
                Sphere.Metres(from, to) / (Road.MaxLengthMetres * 0.99),
                Math.Abs(to.LongitudeE6 - from.LongitudeE6) / (double)MaxStepE6));
            for (int step = 1; step <= steps; step++)
            {
                Point next = Sphere.Between(from, to, (double)step / steps);
                stops.Add(new Stop(step == steps ? node : -1, next, stops[^1].Metres + Sphere.Metres(stops[^1].Position, next)));
            }
        }
    }

    private void Cut(Road pattern, Tags tags)
    {
        int from = JunctionFor(stops[0]);
        for (int start = 0, end = 1; end < stops.Count; end++)
        {
            if (stops[end].Node >= 0 && isJunction[stops[end].Node])
            {
                from = AddRoads(pattern, tags, start, end, from);
                start = end;
            }
        }
    }

    /// <summary>
    /// Adds the stretch between two junctions, halved until no part is a loop or too long. Returns its far junction.
    /// </summary>
    private int AddRoads(Road pattern, Tags tags, int start, int end, int from)
    {
        double lengthMetres = stops[end].Metres - stops[start].Metres;
        bool loop = stops[start].Node >= 0 && stops[start].Node == stops[end].Node;
        if (end - start > 1 && (loop || lengthMetres > Road.MaxLengthMetres || end - start >= Road.MaxPoints))
        {
            int middle = (start + end) / 2;
            return AddRoads(pattern, tags, middle, end, AddRoads(pattern, tags, start, middle, from));
        }

        int to = JunctionFor(stops[end]);
        var shape = new Point[end - start + 1];
        for (int i = start; i <= end; i++)
        {
            shape[i - start] = stops[i].Position;
            foreach (Tags nodeTags in tagsOf.GetValueOrDefault(stops[i].Node) ?? Enumerable.Empty<Tags>())
            {
                int junction = i == start ? from : i == end ? to : -1;
                roadNodes.Add(new RoadNode(roads.Count, stops[i].Metres - stops[start].Metres, junction, nodeTags));
            }
        }

        roads.Add(pattern with { From = from, To = to, Shape = shape, LengthMetres = lengthMetres });
        roadTags.Add(tags);
        return to;
    }

    private int JunctionFor(Stop stop)
    {
        if (stop.Node >= 0 && junctionOf[stop.Node] >= 0)
        {
            return junctionOf[stop.Node];
        }

        if (stop.Node >= 0)
        {
            junctionOf[stop.Node] = junctions.Count;
        }

        bool mini =
            tagsOf.TryGetValue(stop.Node, out List<Tags>? all) && all.Exists(tags => tags["highway"] is "mini_roundabout");
        junctions.Add(new Junction(stop.Position, barriers.GetValueOrDefault(stop.Node, Access.All), Signalled: false, mini));
        return junctions.Count - 1;
    }

    /// <summary>A point of a way; <paramref name="Node"/> is -1 for one that was put in.</summary>
    private readonly record struct Stop(int Node, Point Position, double Metres);
}
