using EmsNav.Core.Graph;
using EmsNav.Fleet.Hosting;
using EmsNav.Fleet.Search;
using EmsNav.Roads.Addresses;
using EmsNav.Roads.Graphs;
using EmsNav.Roads.Maps;

namespace EmsNav.Fleet.Maps;

/// <summary>What the console draws and searches, made from the server's graph in the background.</summary>
internal sealed class DispatchMap
{
    private readonly Task<Atlas>? _atlas;
    private readonly Task<Gazetteer>? _gazetteer;

    public DispatchMap(FleetOptions options)
    {
        if (options.Graph is GraphFile graph)
        {
            Task<(Stroke[] Strokes, Address[] Addresses)> read = Task.Run(() =>
                (Stroke.AllOf(new FlatGraph(new RoadGraph(graph))), AddressPages.Read(new RoadGraph(graph))));
            _atlas = Task.Run(async () =>
                new Atlas((await read).Strokes, (await read).Addresses, SceneryShape.Read(new RoadGraph(graph))));
            _gazetteer = Task.Run(async () =>
                new Gazetteer((await read).Addresses, (await read).Strokes, MotorwayExit.Read(new RoadGraph(graph))));
        }
    }

    public Task<Atlas> Atlas => _atlas ?? throw NoGraph();
    public Task<Gazetteer> Gazetteer => _gazetteer ?? throw NoGraph();

    public static RefusalException NoGraph() =>
        RefusalException.Unavailable("The server has no map. Start it with 'emsnav serve --graph G.blrn'.");
}
