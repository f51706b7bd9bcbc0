using System.ComponentModel;
using EmsNav.Core.Graph;
using EmsNav.Files.Geometry;
using EmsNav.Fleet.Dispatch;
using EmsNav.Fleet.Hosting;
using EmsNav.Fleet.Routing;
using EmsNav.Fleet.Search;
using EmsNav.Roads.Graphs;
using EmsNav.Roads.Travel;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace EmsNav.Fleet.Maps;

/// <summary>The server's graph.</summary>
internal sealed record MapView(
    string GraphVersion, string[] Layers, [property: Description("West, south, east, north.")] double[] Bounds,
    FacilityView[] Facilities, string Attribution);

internal sealed record FacilityView(string Name, FacilityKind Kind, double Lat, double Lon);

/// <summary>What is at a position.</summary>
internal sealed record PlaceView(
    string Address, [property: Description("How far off the nearest road is.")] double RoadMetres,
    [property: Description("If that road is a dual carriageway, the heading of each side, the nearer first.")]
    int[] Carriageways);

/// <summary>The map: its extent, its tiles and its addresses.</summary>
internal static class MapEndpoints
{
    private const double AtAddressMetres = 30;

    public static void MapMapEndpoints(this IEndpointRouteBuilder api)
    {
        RouteGroupBuilder map = api.MapGroup("").WithTags("Map").ProducesProblem(StatusCodes.Status503ServiceUnavailable);
        map.MapGet("/map", DescribeAsync).WithName("getMap")
            .WithSummary("The server's graph: its version, layers, extent, hospitals and stations.");
        map.MapGet("/map/{zoom:int}/{x:int}/{y:int}", CutAsync).ExcludeFromDescription();
        map.MapGet("/addresses", SearchAsync).WithName("searchAddresses")
            .WithSummary("Search for an address, a street, a named place, a junction, coordinates or a plus code.")
            .WithDescription("Of equally good matches, those nearest lat and lon come first.");
        map.MapGet("/addresses/nearest", PlaceAtAsync).WithName("getNearestAddress")
            .WithSummary("The address or the road at a position.");
    }

    private static async Task<MapView> DescribeAsync(DispatchMap map, Planners planners)
    {
        Box bounds = (await map.Atlas).Bounds;
        using Planner planner = planners.Rent();
        RoadGraph graph = planner.Graph;
        return new MapView(
            GraphFile.VersionOf(graph.Reader.GraphId),
            [.. graph.Layers.Select(layer => layer.Name).Distinct()],
            [bounds.West / 1e6, bounds.South / 1e6, bounds.East / 1e6, bounds.North / 1e6],
            [.. Enum.GetValues<FacilityKind>().SelectMany(graph.FacilitiesOf)
                .Select(place => new FacilityView(
                    place.Name, place.Kind, place.Position.LatitudeE6 / 1e6, place.Position.LongitudeE6 / 1e6))],
            "© OpenStreetMap contributors");
    }

    /// <summary>The console puts the graph's version in the query, so a browser may keep a tile.</summary>
    private static async Task<Tile> CutAsync(int zoom, int x, int y, DispatchMap map, HttpResponse response)
    {
        Tile tile = (await map.Atlas).Cut(Input.InRange(zoom, 0, Atlas.MaxZoom), x, y);
        response.Headers.CacheControl = "private, max-age=86400";
        return tile;
    }

    private static async Task<AddressMatch[]> SearchAsync(string q, double? lat, double? lon, DispatchMap map, int limit = 10)
    {
        Point near = Input.OptionalPlace(lat, lon) ?? (await map.Atlas).Bounds.Middle;
        return (await map.Gazetteer).Search(Input.Text(q, 200), near, Input.InRange(limit, 1, 100));
    }

    private static async Task<PlaceView> PlaceAtAsync(double lat, double lon, DispatchMap map, Planners planners)
    {
        Point point = Input.Place(lat, lon);
        string? house = (await map.Gazetteer).Near(point, AtAddressMetres);
        using Planner planner = planners.Rent();
        NearRoad road = planner.RoadNear(point) ?? throw RefusalException.Invalid(Planner.OffMap);
        return new PlaceView(
            house is null ? road.Name : $"Near {house}", Math.Round(road.Metres, 1),
            [.. planner.Extent.CarriagewaysAt(point).Select(side => side.HeadingDegrees)]);
    }
}
