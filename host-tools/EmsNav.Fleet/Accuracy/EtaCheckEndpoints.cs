using EmsNav.Fleet.Dispatch;
using EmsNav.Fleet.Routing;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace EmsNav.Fleet.Accuracy;

/// <summary>How true the ETAs have been.</summary>
internal static class EtaCheckEndpoints
{
    public static void MapEtaCheckEndpoints(this IEndpointRouteBuilder api)
    {
        api = api.MapGroup("").WithTags("Dispatch");
        api.MapGet("/eta-check", Read).WithName("getEtaCheck")
            .WithSummary("Recent ETAs against the drives that followed, and whether it is time to calibrate again.");
        api.MapGet("/assignments/{id:int}/replay", Replay).WithName("replayJob")
            .WithSummary("Where a unit drove on a job, with the route and the ETA that it had when it was sent.")
            .ProducesProblem(StatusCodes.Status404NotFound);
    }

    private static JobReplay Replay(int id, DispatchStore store) => store.Read(db => JobReplay.Of(db, id, store.NowMs));

    private static EtaCheck Read(DispatchStore store, Planners planners)
    {
        if (!planners.HasGraph)
        {
            return EtaCheck.Of([]);
        }

        using Planner planner = planners.Rent();
        return store.Read(db => EtaCheck.Read(db, planner.Graph.Reader.GraphId));
    }
}
