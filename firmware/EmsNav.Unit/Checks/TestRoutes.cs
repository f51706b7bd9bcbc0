using System;
using EmsNav.Core.Graph;
using EmsNav.Core.Guidance;
using EmsNav.Core.Routing;
using EmsNav.Unit.Hardware;
using EmsNav.Unit.Navigation;

namespace EmsNav.Unit.Checks;

/// <summary>
/// Times real routes on the card's graph, from two coordinates to the first instruction. The places depend only on the graph.
/// </summary>
internal sealed class TestRoutes(IClock clock, IUnitObserver? observer)
{
    public const int RouteCount = 21;

    private readonly int[] _placesE6 = new int[RouteCount * 4];
    private readonly Route _route = new();
    private int _seed = 1;

    public readonly int[] SortedMilliseconds = new int[RouteCount];

    /// <summary>Each route's two places, whether it was found, and its milliseconds, with commas between.</summary>
    public readonly string[] Rows = new string[RouteCount];
    public int Done;

    public void TimeNext(RoadMap map)
    {
        int[] places = _placesE6;

        // All are picked first, so that picking a place does not leave its pages in the cache.
        for (int i = 0; Done == 0 && i < places.Length; i += 2)
        {
            Pick(map.Graph, i);
        }

        int at = Done * 4;
        var cursor = new InstructionCursor(map.Graph, withNewNames: false);
        var instruction = new Instruction();
        long began = clock.UptimeMilliseconds;
        bool isFound = RouteStatus.Ok == map.Router.Find(
            map.Graph.DefaultLayer, places[at], places[at + 1], Router.NoHeading, places[at + 2], places[at + 3], _route);
        if (isFound)
        {
            cursor.Start(_route);
            cursor.MoveNext(instruction);
            cursor.MoveNext(instruction);
        }

        observer?.Searched();
        int milliseconds = (int)(clock.UptimeMilliseconds - began);
        Rows[Done] = Degrees(places[at]) + Degrees(places[at + 1]) + Degrees(places[at + 2]) + Degrees(places[at + 3])
            + (isFound ? "yes," : "no,") + milliseconds.ToString();
        int rank = Done++;
        for (; rank > 0 && SortedMilliseconds[rank - 1] > milliseconds; rank--)
        {
            SortedMilliseconds[rank] = SortedMilliseconds[rank - 1];
        }

        SortedMilliseconds[rank] = milliseconds;
    }

    private static string Degrees(int angleE6)
    {
        int size = angleE6 < 0 ? -angleE6 : angleE6;
        return (angleE6 < 0 ? "-" : "") + (size / 1_000_000).ToString() + "." + (size % 1_000_000).ToString("D6") + ",";
    }

    /// <summary>Goes down the index at random to a road, and takes its first point.</summary>
    private void Pick(RoadGraph graph, int at)
    {
        byte[] page = graph.Cache.Get(graph.IndexRoot);
        while (page[BoxPage.HeightAt] > 0)
        {
            int count = page[BoxPage.CountAt];
            page = graph.Cache.Get(BitConverter.ToInt32(page, BoxPage.BoxesAt + ((count + Below(count)) * BoxPage.BoxBytes)));
        }

        int shape = Pages.UInt16(page, CellPage.Road(page, Below(page[BoxPage.CountAt])) + CellPage.RoadShape);
        _placesE6[at] = BitConverter.ToInt32(page, shape);
        _placesE6[at + 1] = BitConverter.ToInt32(page, shape + 4);
    }

    private int Below(int limit)
    {
        _seed = (int)((long)_seed * 48_271 % int.MaxValue);
        return limit == 0 ? 0 : _seed % limit;
    }
}
