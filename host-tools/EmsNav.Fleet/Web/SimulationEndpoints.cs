using EmsNav.Fleet.Dispatch;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace EmsNav.Fleet.Web;

internal sealed record PaceChange(int Pace);

/// <summary>The routes that only a server with simulated units has.</summary>
internal static class SimulationEndpoints
{
    /// <summary>Any faster, and units would call in more often than the server allows.</summary>
    private const int MaxPace = 30;

    /// <summary>Enough for an emergency, whose presses no mouse could make quickly enough in a hurried simulation.</summary>
    private const int MaxPresses = 8;

    public static void Map(IEndpointRouteBuilder api, ISimulation simulation)
    {
        int Checked(int screen) => Input.InRange(screen, 0, simulation.Screens.Count - 1);

        api = api.MapGroup("/simulation").ExcludeFromDescription();
        api.MapGet("", () => new { simulation.Pace, simulation.Screens });
        api.MapPut("/pace", (PaceChange change) => new PaceChange(simulation.Pace = Input.InRange(change.Pace, 0, MaxPace)));
        api.MapGet("/screens/{screen:int}", (int screen) => Results.Bytes(simulation.Picture(Checked(screen)), "image/png"));
        api.MapPost("/screens/{screen:int}/buttons/{button:int}", (int screen, int button, int times = 1) =>
        {
            for (int press = Input.InRange(times, 1, MaxPresses); press > 0; press--)
            {
                simulation.Press(Checked(screen), Input.InRange(button, 0, 2));
            }

            return Results.NoContent();
        });
    }
}
