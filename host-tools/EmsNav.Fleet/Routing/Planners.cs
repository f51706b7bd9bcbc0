using System.Collections.Concurrent;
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
        planner.SetTime(db, time.NowMs());
        return planner;
    }
}
