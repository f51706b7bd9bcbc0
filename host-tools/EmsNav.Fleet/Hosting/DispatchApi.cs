using System.Text.Json;
using System.Text.Json.Serialization;
using EmsNav.Fleet.Accuracy;
using EmsNav.Fleet.Coverage;
using EmsNav.Fleet.Crews;
using EmsNav.Fleet.Dispatch;
using EmsNav.Fleet.Events;
using EmsNav.Fleet.Hospitals;
using EmsNav.Fleet.Maps;
using EmsNav.Fleet.Monitoring;
using EmsNav.Fleet.Osrm;
using EmsNav.Fleet.Routing;
using EmsNav.Fleet.Security;
using EmsNav.Fleet.Web;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.OpenApi;

namespace EmsNav.Fleet.Hosting;

/// <summary>The dispatcher's side of the server: the console, its API and the OSRM services.</summary>
internal static class DispatchApi
{
    public static void AddDispatch(this IServiceCollection services, string dataFolder)
    {
        services.AddAccess(dataFolder);
        services.AddSingleton<DispatchMap>().AddSingleton<Planners>().AddSingleton<DispatchStore>().AddSingleton<CoverageWatch>();
        services.AddCors().AddSingleton<FleetMetrics>();
        EventEndpoint.Add(services);
        services.Configure<RouteHandlerOptions>(handlers => handlers.ThrowOnBadRequest = true);
        services.ConfigureHttpJsonOptions(options =>
        {
            JsonSerializerOptions json = options.SerializerOptions;
            json.Converters.Add(new JsonStringEnumConverter(JsonNamingPolicy.CamelCase, allowIntegerValues: false));
            json.NumberHandling = JsonNumberHandling.Strict;
            json.RespectNullableAnnotations = true;
            json.RespectRequiredConstructorParameters = true;

            // A misspelt "heading" must not close the road both ways.
            json.UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow;
        });
        services.Configure<OpenApiOptions>("v1", DescribeTokens);
    }

    public static void MapDispatch(this WebApplication app)
    {
        FleetOptions options = app.Services.GetRequiredService<FleetOptions>();
        app.Use(app.Services.GetRequiredService<FleetMetrics>().TimeAsync);
        app.Use(RefusalException.CatchAsync);

        // With no default policy, this opens only the routes that ask for it to other origins.
        app.UseCors();
        app.UseAccess();

        RouteGroupBuilder api = app.MapGroup("/api/v1").RequireAuthorization().RequireRateLimiting(AccessSetup.CallerLimit)
            .ProducesProblem(StatusCodes.Status400BadRequest).ProducesProblem(StatusCodes.Status401Unauthorized);
        RouteGroupBuilder changes = api.MapGroup("").ProducesProblem(StatusCodes.Status403Forbidden);
        api.MapSessionEndpoints();
        api.MapMapEndpoints();
        api.MapBoardEndpoints();
        api.MapCoverageEndpoints();
        api.MapEtaCheckEndpoints();
        IncidentEndpoints.Map(api, changes);
        AssignmentEndpoints.Map(changes);
        CorrectionEndpoints.Map(changes);
        ClosureEndpoints.Map(api, changes);
        EventEndpoint.Map(api);
        FleetMetrics.Map(app);
        CrewEndpoints.Map(api, changes);
        MessageEndpoints.Map(api, changes);
        HospitalEndpoints.Map(api, changes);
        if (options.Simulation is ISimulation simulation)
        {
            SimulationEndpoints.Map(changes, simulation);
        }

        app.MapOsrmEndpoints(options.IsRoutingOpen);
        app.MapConsoleFiles();

        // Starts loading, so that the first dispatcher need not wait for it and units never do.
        app.Services.GetRequiredService<DispatchMap>();
    }

    private static void DescribeTokens(OpenApiOptions openApi)
    {
        openApi.AddDocumentTransformer((document, _, _) =>
        {
            document.AddComponent<IOpenApiSecurityScheme>("token", new OpenApiSecurityScheme
            {
                Type = SecuritySchemeType.Http,
                Scheme = "bearer",
                Description = "A token from 'emsnav token NAME --data DIR'.",
            });
            return Task.CompletedTask;
        });
        openApi.AddOperationTransformer((operation, context, _) =>
        {
            if (!context.Description.ActionDescriptor.EndpointMetadata.OfType<IAllowAnonymous>().Any())
            {
                operation.Security = [new() { [new OpenApiSecuritySchemeReference("token", context.Document)] = [] }];
            }

            return Task.CompletedTask;
        });
    }
}
