using System.Buffers;
using System.IO.Pipelines;
using System.Net.Mime;
using EmsNav.Core.Wire;
using EmsNav.Fleet.Hosting;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;

namespace EmsNav.Fleet.Units;

/// <summary>The one route that units use. Their messages carry their own signatures, so it needs no sign-in.</summary>
internal static class UnitEndpoint
{
    /// <summary>It skips the API's middleware, whose objects would live for as long as a request is held.</summary>
    public static void MapUnitEndpoint(this IEndpointRouteBuilder routes)
    {
        UnitGateway gateway = routes.ServiceProvider.GetRequiredService<UnitGateway>();
        RequestDelegate answer = context => AnswerAsync(context, gateway);

        // Only a handler of the type Delegate is described in the OpenAPI document.
        Delegate handler = (HttpContext context) => RefusalException.CatchAsync(context, answer);
        routes.MapPost(Envelope.Path, handler)
            .AllowAnonymous()
            .WithName("exchangeUnitMessage")
            .WithTags("Units")
            .WithSummary("A unit's encrypted or signed binary message: a report, or a request for part of a graph.")
            .WithDescription($"The body is {MediaTypeNames.Application.Octet}, as docs/protocol.md lays out.")
            .Produces<byte[]>(StatusCodes.Status200OK, MediaTypeNames.Application.Octet)
            .Produces(StatusCodes.Status400BadRequest)
            .Produces(StatusCodes.Status401Unauthorized)
            .Produces(StatusCodes.Status404NotFound)
            .Produces(StatusCodes.Status413PayloadTooLarge)
            .Produces(StatusCodes.Status429TooManyRequests)
            .Produces(StatusCodes.Status503ServiceUnavailable)
            .ShortCircuit();
    }

    public static async Task AnswerAsync(HttpContext context, UnitGateway gateway)
    {
        HttpResponse response = context.Response;
        byte[]? request;
        try
        {
            request = context.Request.ContentLength > Envelope.MaxRequestBytes
                ? null
                : await ReadAsync(context.Request.BodyReader);
        }
        catch (Exception error) when (error is IOException or OperationCanceledException)
        {
            // A vehicle that drives out of coverage in mid-request is no news.
            context.Abort();
            return;
        }

        if (request is null)
        {
            response.StatusCode = StatusCodes.Status413PayloadTooLarge;
            response.Headers.Connection = "close";
            return;
        }

        // The board's client drops a connection unless told this, and a new TLS handshake stops all of its threads.
        if (HttpProtocol.IsHttp11(context.Request.Protocol)
            && !context.Request.Headers.Connection.ToString().Contains("close", StringComparison.OrdinalIgnoreCase))
        {
            response.Headers.Connection = "keep-alive";
        }

        UnitReply reply = await gateway.AnswerAsync(request);
        response.StatusCode = (int)reply.Status;
        response.ContentType = MediaTypeNames.Application.Octet;
        response.ContentLength = reply.Body.Length;
        await response.Body.WriteAsync(reply.Body);
    }

    /// <summary>The whole body, or null as soon as it proves too long.</summary>
    private static async Task<byte[]?> ReadAsync(PipeReader body)
    {
        ReadResult read = await body.ReadAtLeastAsync(Envelope.MaxRequestBytes + 1);
        byte[]? bytes = read.Buffer.Length > Envelope.MaxRequestBytes ? null : read.Buffer.ToArray();
        body.AdvanceTo(read.Buffer.End);
        return bytes;
    }
}
