using EmsNav.Core.Routing;
using EmsNav.Files.Geometry;
using EmsNav.Fleet.Search;
using EmsNav.Roads.Graphs;
using EmsNav.Roads.Routes;

namespace EmsNav.Live.Running;

/// <summary>For a unit that no server sends anywhere: finds places on its map, and sets off for one.</summary>
internal sealed class Places
{
    private const int MaxFound = 8;

    private readonly UnitLoop _loop;
    private readonly Task<GraphFile> _graph;
    private readonly Task<Gazetteer> _search;

    /// <summary>The map is read in the background, while the unit runs.</summary>
    public Places(string cardFolder, UnitLoop loop)
    {
        _loop = loop;
        _graph = Task.Run(async () =>
            GraphFile.Open(Path.Combine(cardFolder, await loop.AskAsync(unit => unit.Uplink.GraphFile))));
        _search = Task.Run(async () => Gazetteer.Of(await _graph));
    }

    public async Task<AddressMatch[]> SearchAsync(string text) =>
        (await _search).Search(text, await _loop.PositionAsync() ?? default, MaxFound);

    /// <summary>Takes the place of any trip in hand.</summary>
    public async Task GoAsync(Point place, string name)
    {
        Point door = new RoutePlanner(await _graph).DoorOf(place);
        var goal = new Goal();
        goal.Set(place.LatitudeE6, place.LongitudeE6);
        goal.SetWayIn(door.LatitudeE6, door.LongitudeE6, Router.NoHeading);
        await _loop.AskAsync(unit =>
        {
            unit.Workflow.Go(goal);
            unit.Workflow.Trip.Name = name;
            return ++unit.Uplink.Jobs.Edition;
        });
    }
}
