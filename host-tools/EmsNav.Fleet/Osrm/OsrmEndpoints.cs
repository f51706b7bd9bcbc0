using System.Text.Json;
using System.Text.Json.Serialization;
using EmsNav.Fleet.Hosting;
using EmsNav.Fleet.Routing;
using EmsNav.Fleet.Security;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.OpenApi;

namespace EmsNav.Fleet.Osrm;

internal sealed record OsrmError(string Code, string Message);

/// <summary>OSRM's route, table, nearest and match services, at OSRM's own paths.</summary>
internal static class OsrmEndpoints
{
    private static readonly JsonSerializerOptions Style = new(JsonSerializerDefaults.Web)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    };

    /// <summary>Open routing answers anyone, and so also the pages of any other origin. No cookie is let through.</summary>
    public static void MapOsrmEndpoints(this IEndpointRouteBuilder app, bool isOpen)
    {
        RouteGroupBuilder routes = app.MapGroup("").WithTags("OSRM").RequireRateLimiting(AccessSetup.RoutingLimit);
        if (isOpen)
        {
            routes.AllowAnonymous().RequireCors(cors =>
                cors.AllowAnyOrigin().AllowAnyHeader().WithMethods(HttpMethods.Get).SetPreflightMaxAge(TimeSpan.FromHours(1)));
        }
        else
        {
            routes.RequireAuthorization();
        }

        Map(routes, "route", "The best route through some places.", RouteService.Options,
            (request, _) => RouteService.Answer(request));
        Map(routes, "table", "Times and distances between pairs of places.", TableService.Options, TableService.Answer);
        Map(routes, "nearest", "The roads nearest a place.", NearestService.Options,
            (request, _) => NearestService.Answer(request));
        var matchers = new Matchers(app.ServiceProvider.GetRequiredService<FleetOptions>());
        Map(routes, "match", "The roads that a trace of positions drove.", MatchService.Options,
            (request, _) => MatchService.Answer(request, matchers));
    }

    private static void Map<T>(
        IEndpointRouteBuilder routes, string service, string summary, string[] optionNames,
        Func<OsrmRequest, CancellationToken, T> answer)
    {
        IResult Serve(string version, string profile, string coordinates, Planners planners, HttpRequest http)
        {
            try
            {
                using Planner planner = version == "v1"
                    ? planners.Rent()
                    : throw new OsrmException("InvalidVersion", "The version is v1.");
                Dictionary<string, string> options =
                    http.Query.ToDictionary(option => option.Key, option => option.Value.ToString());
                var request = new OsrmRequest(planner, profile, coordinates, options, optionNames);
                return Results.Json(answer(request, http.HttpContext.RequestAborted), Style);
            }
            catch (OsrmException error)
            {
                return Results.Json(new OsrmError(error.Code, error.Message), Style, statusCode: StatusCodes.Status400BadRequest);
            }
        }

        routes.MapGet($"/{service}/{{version}}/{{profile}}/{{coordinates}}", Serve)
            .WithName($"osrm{char.ToUpperInvariant(service[0])}{service[1..]}").WithSummary(summary)
            .WithDescription(
                "The version is v1. The profile is driving or a layer's name. Coordinates and options are as in OSRM's HTTP API.")
            .Produces<T>().Produces<OsrmError>(StatusCodes.Status400BadRequest)
            .AddOpenApiOperationTransformer((operation, _, _) =>
            {
                var text = new OpenApiSchema { Type = JsonSchemaType.String };
                operation.Parameters = [.. operation.Parameters ?? [], .. optionNames.Concat(OsrmRequest.GeneralOptions)
                    .Select(name => new OpenApiParameter { Name = name, In = ParameterLocation.Query, Schema = text })];
                return Task.CompletedTask;
            });
    }
}
