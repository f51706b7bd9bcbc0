using System.Text.Json;
using EmsNav.Files.Input;
using Microsoft.AspNetCore.Http;
using Microsoft.Data.Sqlite;
using static SQLitePCL.raw;

namespace EmsNav.Fleet.Hosting;

/// <summary>
/// A request that the API will not carry out. It is answered as RFC 9457 problem details, with the message as the detail.
/// </summary>
internal sealed class RefusalException(int status, string message) : Exception(message)
{
    public static RefusalException Invalid(string message) => new(StatusCodes.Status400BadRequest, message);

    public static RefusalException Missing(string message) => new(StatusCodes.Status404NotFound, message);

    public static RefusalException Conflict(string message) => new(StatusCodes.Status409Conflict, message);

    public static RefusalException Unavailable(string message) => new(StatusCodes.Status503ServiceUnavailable, message);

    /// <summary>Middleware that answers refusals and bad input, so that each names its cause.</summary>
    public static async Task CatchAsync(HttpContext context, RequestDelegate next)
    {
        try
        {
            await next(context);
        }
        catch (Exception error) when (!context.Response.HasStarted && Of(error, context) is RefusalException refusal)
        {
            await refusal.WriteAsync(context);
        }
    }

    public Task WriteAsync(HttpContext context) => Results.Problem(Message, statusCode: status).ExecuteAsync(context);

    private static RefusalException? Of(Exception error, HttpContext context) => error switch
    {
        RefusalException refusal => refusal,
        InputException => Invalid(error.Message),
        BadHttpRequestException { InnerException: JsonException json } => Invalid(BodyFault.Describe(json, context)),
        BadHttpRequestException bad => new RefusalException(bad.StatusCode, bad.Message),
        SqliteException { SqliteErrorCode: SQLITE_FULL or SQLITE_IOERR or SQLITE_BUSY or SQLITE_READONLY } =>
            Unavailable($"The server's database cannot be used just now. {error.Message}"),
        _ => null,
    };
}
