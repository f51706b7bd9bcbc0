using System;
using EmsNav.Core.Graph;
using EmsNav.Core.Guidance;
using EmsNav.Core.Routing;

namespace EmsNav.Example;

public static class Directions
{
    /// <summary>Prints the way across the town of <c>emsnav demo</c>, given the bytes of its <c>demo.blrn</c>.</summary>
    public static void Print(byte[] bytes)
    {
        var graph = new RoadGraph(new MemoryGraph(bytes));
        var route = new Route();
        RouteStatus status = new Router(graph).Find(
            graph.DefaultLayer, 52_394_600, -4_597_100, Router.NoHeading, 52_392_600, -4_572_000, route);
        var cursor = new InstructionCursor(graph, withNewNames: false);
        cursor.Start(status == RouteStatus.Ok ? route : throw new InvalidOperationException("There is no route."));
        for (var next = new Instruction(); cursor.MoveNext(next);)
        {
            Console.WriteLine($"{next.RouteDecimetres / 10} m, {next.RouteTenths / 10} s: {next.Name}");
        }
    }
}
