using System.Net.Sockets;
using EmsNav.Files.Input;
using EmsNav.Fleet.Hospitals;
using EmsNav.Fleet.Retention;
using EmsNav.Fleet.Store;
using EmsNav.Fleet.Units;
using EmsNav.Fleet.Updates;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace EmsNav.Fleet.Hosting;

/// <summary>The answer of <c>/health</c>: "ok", or "failing" while the database refuses writes.</summary>
internal sealed record Health(string Status);

/// <summary>A running fleet server.</summary>
public sealed class FleetServer : IAsyncDisposable
{
    private const int MaxBodyBytes = 1 << 20;

    private readonly WebApplication _app;
    private readonly FileStream _folderLock;

    private FleetServer(WebApplication app, FileStream folderLock)
    {
        _app = app;
        _folderLock = folderLock;
    }

    public IServiceProvider Services => _app.Services;

    /// <summary>Where it listens, with any port 0 filled in.</summary>
    public IReadOnlyList<string> Urls => [.. _app.Urls];

    /// <summary>Returns once the server is answering.</summary>
    public static async Task<FleetServer> StartAsync(FleetOptions options)
    {
        var listeners = new Listeners(options);
        Task rehearsal = Rehearsal.Once;
        var database = FleetDatabase.OpenOrCreate(options.DataFolder);

        // Two servers on one folder would each take a request that the other had seen for a fresh one.
        FileStream folderLock =
            ServerLock.TryTake(database.Folder) ?? throw new InputException($"Another server is using {database.Folder}.");
        FleetServer? server = null;
        try
        {
            if (Restoration.Prepare(database, options.Time.NowMs()) is int openJobs)
            {
                options.Log.WriteLine(
                    $"Restored from a backup, with {openJobs} open {(openJobs == 1 ? "job" : "jobs")}. "
                    + "The console flags any that their units cannot confirm.");
            }

            database.Write(db => db.Reprioritize(options.Categories));
            database.Write(db => HospitalTables.Refresh(db, options));
            server = new FleetServer(Build(options, listeners, database), folderLock);
            MapRoutes(server._app);

            // Loaded now, so that the first unit to call does not wait for it.
            _ = server.Services.GetRequiredService<Roster>().All;
            await rehearsal;
            await server._app.StartAsync();
        }
        catch (Exception error)
        {
            await (server?.DisposeAsync() ?? folderLock.DisposeAsync());
            if (error is SocketException)
            {
                throw new InputException($"Cannot listen on {options.Urls}: {error.Message}.", error);
            }

            throw;
        }

        if (listeners.IsExposedInClear)
        {
            options.Log.WriteLine(
                "Warning: without --certificate, others on the network can read what the console and the API carry, "
                + "passwords included.");
        }

        return server;
    }

    /// <summary>Completes after Ctrl+C, SIGTERM or the token, once the requests under way have been answered.</summary>
    public Task WaitForShutdownAsync(CancellationToken token = default) => _app.WaitForShutdownAsync(token);

    public async ValueTask DisposeAsync()
    {
        await _app.StopAsync();
        await _app.DisposeAsync();
        await _folderLock.DisposeAsync();
    }

    private static WebApplication Build(FleetOptions options, Listeners listeners, FleetDatabase database)
    {
        WebApplicationBuilder builder =
            WebApplication.CreateEmptyBuilder(new WebApplicationOptions { ContentRootPath = database.Folder });

        // A request stays on the pool's thread that read it. Passing it between threads cost more than answering it.
        builder.WebHost.UseKestrelCore().UseSockets(sockets => sockets.UnsafePreferInlineScheduling = true);
        builder.WebHost.ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxRequestBodySize = MaxBodyBytes;

            // An OSRM table for a whole fleet has its coordinates in the URL.
            kestrel.Limits.MaxRequestLineSize = 32 << 10;
            listeners.Configure(kestrel);
        });

        // A failure to start reaches the user as one message, so the host need not log its stack as well.
        builder.Logging.SetMinimumLevel(LogLevel.Warning).AddFilter("Microsoft.Extensions.Hosting", LogLevel.None)
            .AddProvider(new LineLog(options.Log, options.Time));
        builder.Services.Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(3));
        builder.Services.AddRouting().AddOpenApi(openApi => openApi.AddDocumentTransformer((document, _, _) =>
        {
            document.Info.Title = "EmsNav fleet server";
            return Task.CompletedTask;
        }));
        builder.Services.AddSingleton(options).AddSingleton(options.Time).AddSingleton(database)
            .AddSingleton<WriteQueue>().AddSingleton<Roster>().AddSingleton<GraphShelf>().AddSingleton<UnitGateway>()
            .AddSingleton<Briefer>().AddSingleton<HeldReports>().AddSingleton<Housekeeper>()
            .AddHostedService(services => services.GetRequiredService<HeldReports>())
            .AddHostedService(services => services.GetRequiredService<Housekeeper>());
        builder.Services.AddDispatch(database.Folder);
        return builder.Build();
    }

    private static void MapRoutes(WebApplication app)
    {
        app.MapGet("/health", (WriteQueue writes) => writes.IsFailing
                ? Results.Json(new Health("failing"), statusCode: StatusCodes.Status503ServiceUnavailable)
                : Results.Json(new Health("ok")))
            .AllowAnonymous().WithName("getHealth").WithTags("Server")
            .WithSummary("Whether the server is up and storing what it is sent.")
            .Produces<Health>().Produces<Health>(StatusCodes.Status503ServiceUnavailable);
        app.MapOpenApi().AllowAnonymous();
        app.MapUnitEndpoint();
        app.MapDispatch();
    }
}
