using System.Text.Json;
using System.Text.Json.Serialization;
using EmsNav.Fleet.Routing;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.OpenApi;

namespace EmsNav.Fleet.Osrm;

internal sealed record OsrmError(string Code, string Message);

/// <summary>OSRM's route, table and nearest services at OSRM's own paths, with the closures in force.</summary>
internal static class OsrmEndpoints
{
    private static readonly JsonSerializerOptions Style = new(JsonSerializerDefaults.Web)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    };

    public static void MapOsrmEndpoints(this IEndpointRouteBuilder routes)
    {
        routes = routes.MapGroup("").WithTags("OSRM");
        Map(routes, "route", "The best route through some places.", RouteService.Options,
            (request, _) => RouteService.Answer(request));
        Map(routes, "table", "Times and distances between pairs of places.", TableService.Options, TableService.Answer);
        Map(routes, "nearest", "The roads nearest a place.", NearestService.Options,
            (request, _) => NearestService.Answer(request));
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
            .WithSummary(summary)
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
