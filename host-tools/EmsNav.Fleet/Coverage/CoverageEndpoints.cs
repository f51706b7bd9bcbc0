using EmsNav.Fleet.Dispatch;
using EmsNav.Fleet.Maps;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace EmsNav.Fleet.Coverage;

/// <summary>The cover that the free units give, and the tiles that shade its gaps.</summary>
internal static class CoverageEndpoints
{
    public static void MapCoverageEndpoints(this IEndpointRouteBuilder api)
    {
        api.MapGet("/coverage", async (CoverageWatch watch) => (await watch.AskAsync()).View).WithTags("Dispatch")
            .WithName("getCoverage")
            .WithSummary("How much the free units would reach within the target now, and the standby move that helps most.")
            .ProducesProblem(StatusCodes.Status503ServiceUnavailable);
        api.MapGet("/coverage/{zoom:int}/{x:int}/{y:int}", async (int zoom, int x, int y, CoverageWatch watch) =>
            GapTile.Cut(watch.Last ?? await watch.AskAsync(), Input.InRange(zoom, 0, Atlas.MaxZoom), x, y))
                .ExcludeFromDescription();
    }
}
