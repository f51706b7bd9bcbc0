using EmsNav.Core.Graph;
using EmsNav.Core.Guidance;
using EmsNav.Core.Routing;
using EmsNav.Files.Geometry;
using EmsNav.Roads.Geometry;
using EmsNav.Roads.Graphs;
using EmsNav.Roads.LinkModel;
using EmsNav.Roads.Routes;

namespace EmsNav.Roads.Matching;

/// <summary>
/// Tells and times what a vehicle drove as if it were a route. A drive may break the map's rules where a route cannot, so it is
/// cut into pieces that keep them, and those are joined by plain turns. For one thread at a time.
/// </summary>
/// <param name="map">The map that the drive was matched on.</param>
/// <param name="graph">The same graph.</param>
/// <param name="layer">Gives the times, but for roads that it may not use, which the default layer times.</param>
/// <param name="utcSeconds">When it was driven, for a layer that varies by the hour.</param>
public sealed class DrivenRoute(MatchingMap map, RoadGraph graph, Layer layer, long utcSeconds)
{
    /// <summary>A graph keeps lengths in decimetres.</summary>
    private const float AtEndMetres = 0.05f;

    private readonly int _slot = graph.SlotAt(isCar: false, utcSeconds);
    private readonly LinkCursor _cursor = new(graph);

    /// <summary>The stretches must follow on from each other, and there must be one at least.</summary>
    public RouteDetail Of(Stretch[] stretches)
    {
        List<RouteDetail> pieces = [];
        for (int next = 0; next < stretches.Length;)
        {
            Stretch first = stretches[next];
            if (map.HasState(first.Link))
            {
                pieces.Add(LawfulPiece(stretches.AsSpan(next), out int taken));
                next += taken;
            }
            else
            {
                float length = map.Links.Metres(first.Link);
                var opposite = new Stretch(first.Link ^ 1, length - first.ToMetres, length - first.FromMetres);
                pieces.Add(Reversed(LawfulPiece([opposite], out _)));
                next++;
            }
        }

        return pieces.Aggregate(Joined);
    }

    private static int Decimetres(float metres) => (int)Math.Round(metres * 10);

    /// <summary>A route along one link, driven the other way.</summary>
    private static RouteDetail Reversed(RouteDetail route)
    {
        Point[] line = [.. Enumerable.Reverse(route.Geometry)];
        (Instruction depart, Instruction arrive) = (route.Steps[0].Instruction, route.Steps[^1].Instruction);
        (depart.BearingAfter, arrive.BearingBefore) = ((arrive.BearingBefore + 180) % 360, (depart.BearingAfter + 180) % 360);
        (depart.LatitudeE6, depart.LongitudeE6) = line[0];
        (arrive.LatitudeE6, arrive.LongitudeE6) = line[^1];
        return route with
        {
            Geometry = line,
            Steps = [new(depart, route.Metres, route.Seconds, line), new(arrive, 0, 0, new([line[^1], line[^1]]))],
        };
    }

    private static RouteDetail Joined(RouteDetail first, RouteDetail second)
    {
        Instruction turn = second.Steps[0].Instruction;
        turn.Type = ManoeuvreType.Turn;
        turn.BearingBefore = first.Steps[^1].Instruction.BearingBefore;
        turn.Direction = ManoeuvreCode.DirectionOf((int)Sphere.Turn(turn.BearingBefore, turn.BearingAfter));
        return new RouteDetail(
            first.Layer, Math.Round(first.Weight + second.Weight, 1), Math.Round(first.Seconds + second.Seconds, 1),
            Math.Round(first.Metres + second.Metres, 1), 0, 0, [.. first.Geometry, .. second.Geometry.Skip(1)],
            [.. first.Steps.SkipLast(1), .. second.Steps]);
    }

    /// <summary>The route along as many of the stretches as the graph has turns between.</summary>
    private RouteDetail LawfulPiece(ReadOnlySpan<Stretch> stretches, out int taken)
    {
        int state = map.StateOf(stretches[0].Link);
        Layer timing = graph.BandOf(Allows(layer, state) ? layer : graph.DefaultLayer, _slot);
        var route = new Route();
        route.Reset(timing);
        (route.StartCell, _, route.StartState) = map.Graph.Locate(state);
        route.StartDecimetres = Decimetres(stretches[0].FromMetres);
        route.WeightTenths = WeightOf(timing, state, stretches[0]);
        for (taken = 1; taken < stretches.Length && TurnTo(timing, state, stretches[taken]) is int turn; taken++)
        {
            (state, byte turnClass) = map.Graph.TurnsFrom(state)[turn];
            route.AddTurn(turn);
            route.WeightTenths += timing.Weight.TurnCosts[turnClass] + WeightOf(timing, state, stretches[taken]);
        }

        route.EndDecimetres = Decimetres(stretches[taken - 1].ToMetres);
        route.DurationTenths = _cursor.TimeOf(route);
        return RouteDetail.Of(graph, route, _slot) with { LikelySeconds = null };
    }

    private bool Allows(Layer timing, int state) => map.Graph.LinkOf(state).Access.HasFlag(timing.Access);

    /// <summary>The number of the turn on to a stretch, or null. One that starts in mid-link follows a U-turn.</summary>
    private int? TurnTo(Layer timing, int state, Stretch next)
    {
        ReadOnlySpan<FlatTurn> turns = next.FromMetres < AtEndMetres ? map.Graph.TurnsFrom(state) : [];
        for (int turn = 0; turn < turns.Length; turn++)
        {
            if (map.LinkOf(turns[turn].State) == next.Link && timing.Weight.TurnCosts[turns[turn].Class] != Metric.Forbidden)
            {
                return turn;
            }
        }

        return null;
    }

    private int WeightOf(Layer timing, int state, Stretch stretch)
    {
        (_, byte[] page, int stateInCell) = map.Graph.Locate(state);
        return timing.Weight.Cost(page, stateInCell, Decimetres(stretch.FromMetres), Decimetres(stretch.ToMetres));
    }
}
