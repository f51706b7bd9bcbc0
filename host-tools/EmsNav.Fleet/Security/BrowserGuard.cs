using EmsNav.Fleet.Hosting;
using Microsoft.AspNetCore.Http;

namespace EmsNav.Fleet.Security;

/// <summary>
/// Keeps other sites from acting through a dispatcher's browser, and keeps text from ever running as script in it.
/// </summary>
internal static class BrowserGuard
{
    /// <summary>No page of another origin can send this header, since the API allows no cross-origin requests.</summary>
    public const string ConsoleHeader = "X-Requested-With";

    private const string Policy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
        + "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
        + "require-trusted-types-for 'script'; trusted-types default";

    public static Task GuardAsync(HttpContext context, RequestDelegate next)
    {
        HttpRequest request = context.Request;
        if (request.Path == Core.Wire.Envelope.Path)
        {
            // A modem has no use for these headers, and pays for each byte.
            return next(context);
        }

        IHeaderDictionary headers = context.Response.Headers;
        headers.ContentSecurityPolicy = Policy;
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-store";
        headers["Referrer-Policy"] = "no-referrer";
        headers["Cross-Origin-Resource-Policy"] = "same-origin";
        bool changes = request.Path.StartsWithSegments("/api") && !HttpMethods.IsGet(request.Method)
            && !HttpMethods.IsHead(request.Method);
        return changes && TokenHandler.TokenOf(request) is null && !request.Headers.ContainsKey(ConsoleHeader)
            ? new RefusalException(
                StatusCodes.Status403Forbidden, $"Send an API token, or with a sign-in the header {ConsoleHeader}.")
                .WriteAsync(context)
            : next(context);
    }
}
