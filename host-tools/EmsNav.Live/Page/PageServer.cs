using EmsNav.Files.Geometry;
using EmsNav.Files.Input;
using EmsNav.Fleet.Hosting;
using EmsNav.Live.Running;
using EmsNav.Unit.Hardware;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace EmsNav.Live.Page;

/// <summary>A press of a button, from 0 at the left, with its uptime and that of the picture on show, if there was one.</summary>
internal sealed record PagePress(int Button, long At, long? PictureAt);

internal sealed record ChosenPlace(string Title, double? Lat, double? Lon);

internal sealed record LightSwitch(bool IsOn);

/// <summary>Serves the unit's page, and the few routes that only the page uses.</summary>
internal static class PageServer
{
    private const int MaxBodyBytes = 4096;
    private const int MaxTextLength = 200;

    /// <summary>With no places, the page offers no search.</summary>
    public static WebApplication Build(Listeners listeners, PageGuard guard, UnitLoop loop, Places? places, TextWriter log)
    {
        WebApplicationBuilder builder =
            WebApplication.CreateEmptyBuilder(new WebApplicationOptions { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxRequestBodySize = MaxBodyBytes;
            listeners.Configure(kestrel);
        });
        builder.Logging.SetMinimumLevel(LogLevel.Warning).AddFilter("Microsoft.Extensions.Hosting", LogLevel.None)
            .AddProvider(new LineLog(log, TimeProvider.System));
        builder.Services.AddRouting().Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(2));

        WebApplication app = builder.Build();
        app.Use(guard.GuardAsync);
        app.MapGet("/", () => Asset("index.html"));
        app.MapGet("/page/{name}", Asset);
        RouteGroupBuilder unit = app.MapGroup(PageGuard.UnitPath);
        MapCab(unit, loop, canSearch: places is not null);
        if (places is not null)
        {
            MapPlaces(unit, places);
        }

        return app;
    }

    private static void MapCab(RouteGroupBuilder unit, UnitLoop loop, bool canSearch)
    {
        unit.MapGet("/news", async (long? after, CancellationToken abandoned) => new
        {
            Bulletin = await loop.Broadcast.AfterAsync(after, abandoned),
            loop.Controls.BlueLights,
            CanSearch = canSearch,
        });
        unit.MapPost("/lights", (LightSwitch lights) =>
        {
            loop.Controls.BlueLights = lights.IsOn;
            return Results.NoContent();
        });
        unit.MapPost("/press", (PagePress press) =>
        {
            if (press.Button is < 0 or > 2)
            {
                return Refusal("The buttons are 0, 1 and 2.");
            }

            loop.Controls.Press(Button.Left + press.Button, press.At, press.PictureAt);
            return Results.NoContent();
        });
    }

    private static void MapPlaces(RouteGroupBuilder unit, Places places)
    {
        unit.MapGet("/places", (string q) => q.Length > MaxTextLength
            ? Task.FromResult(Refusal($"Type at most {MaxTextLength} characters."))
            : WithMapAsync(async () => Results.Json(await places.SearchAsync(q))));
        unit.MapPost("/trip", (ChosenPlace place) => WithMapAsync(async () =>
        {
            if (place is not { Lat: >= -90 and <= 90 and double lat, Lon: >= -180 and <= 180 and double lon }
                || place is not { Title.Length: <= MaxTextLength })
            {
                return Refusal("A place needs a latitude, a longitude and a short title.");
            }

            await places.GoAsync(new Point((int)Math.Round(lat * 1e6), (int)Math.Round(lon * 1e6)), place.Title);
            return Results.NoContent();
        }));
    }

    /// <summary>The unit runs on with a damaged map, so the search has to say why it cannot.</summary>
    private static async Task<IResult> WithMapAsync(Func<Task<IResult>> answer)
    {
        try
        {
            return await answer();
        }
        catch (InputException error)
        {
            return Results.Text(error.Message, statusCode: StatusCodes.Status503ServiceUnavailable);
        }
    }

    private static IResult Refusal(string cause) => Results.Text(cause, statusCode: StatusCodes.Status400BadRequest);

    private static IResult Asset(string name)
    {
        string type = Path.GetExtension(name) switch
        {
            ".html" => "text/html",
            ".js" => "text/javascript",
            ".css" => "text/css",
            ".svg" => "image/svg+xml",
            _ => "application/manifest+json",
        };
        return typeof(PageServer).Assembly.GetManifestResourceStream($"Page/{name}") is Stream file
            ? Results.Stream(file, $"{type}; charset=utf-8")
            : Results.NotFound();
    }
}
