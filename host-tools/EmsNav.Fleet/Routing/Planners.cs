using System.Collections.Concurrent;
using Dapper;
using EmsNav.Compiler.Graphs;
using EmsNav.Compiler.Network;
using EmsNav.Compiler.Routes;
using EmsNav.Core.Graph;
using EmsNav.Core.Routing;
using EmsNav.Core.Snapping;
using EmsNav.Fleet.Hosting;
using EmsNav.Fleet.Maps;
using EmsNav.Fleet.Store;
using Microsoft.Data.Sqlite;

namespace EmsNav.Fleet.Routing;

/// <summary>Lends each request a router of its own on the server's graph.</summary>
internal sealed class Planners(FleetOptions options, FleetDatabase database, TimeProvider time)
{
    private readonly ConcurrentStack<Planner> _idle = [];

    public bool HasGraph => options.Graph is not null;

    /// <summary>A planner that goes round the closures in force now. Disposing of it gives it back.</summary>
    public Planner Rent()
    {
        Planner planner = _idle.TryPop(out Planner? idle)
            ? idle
            : new Planner(options.Graph ?? throw DispatchMap.NoGraph(), _idle.Push);
        using SqliteConnection db = database.Connect();
        planner.Routes.SetClosures([.. db.Query<(int Latitude, int Longitude, int? Heading, bool IsObstruction)>(
            """
            SELECT latitude_e6, longitude_e6, heading, is_obstruction FROM closures
            WHERE from_ms <= @now AND until_ms > @now ORDER BY +id
            """,
            new { now = time.NowMs() })
            .Select(row => new Closure(row.Latitude, row.Longitude, row.Heading ?? Router.NoHeading, row.IsObstruction))]);
        return planner;
    }
}

/// <summary>The unit's own router, and the nearest roads, for one request.</summary>
internal sealed class Planner(GraphFile file, Action<Planner> giveBack) : IDisposable
{
    public const string OffMap = "That place is off the map: no road lies within 3 km.";

    public RoutePlanner Routes { get; } = new(file);

    /// <summary>A second router, for which nothing is closed.</summary>
    public RoutePlanner OpenRoutes => field ??= new(file);
    public NearestRoads Roads => field ??= new(Graph);
    public Snapper Snapper => field ??= new(Graph);
    public RoadGraph Graph => Routes.Graph;

    private LinkCursor Links => field ??= new(Graph);

    /// <summary>The nearest road that a crew under blue lights may use; null off the map.</summary>
    public NearRoad? RoadNear(Point point) => Roads.Find(point, Graph.DefaultLayer.Access).FirstOrDefault();

    /// <summary>The length of the route that was last found, which takes unpacking it.</summary>
    public double RouteMetres()
    {
        Links.TimeOf(Routes.Route);
        return (Links.RouteDecimetres + Links.ToDecimetres - Links.FromDecimetres) / 10.0;
    }

    public void Dispose() => giveBack(this);
}
