using System.Net;
using Microsoft.AspNetCore.Http;

namespace EmsNav.Live.Page;

/// <summary>Keeps the unit's screen and buttons from other machines, and from other sites open in the crew's browser.</summary>
internal sealed class PageGuard(PageKey? key)
{
    /// <summary>It carries the key, if there is one. No other origin can send it, since none is ever given leave to.</summary>
    public const string KeyHeader = "X-Unit-Key";

    /// <summary>Only what is under this path tells or changes anything. The rest is the same for every unit.</summary>
    public const string UnitPath = "/unit";

    private const string Policy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        + "manifest-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'";

    public Task GuardAsync(HttpContext context, RequestDelegate next)
    {
        IHeaderDictionary headers = context.Response.Headers;
        headers.ContentSecurityPolicy = Policy;
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-store";
        headers["Referrer-Policy"] = "no-referrer";
        headers["Cross-Origin-Resource-Policy"] = "same-origin";
        return RefusalOf(context.Request) is (int status, string cause)
            ? Results.Text(cause, statusCode: status).ExecuteAsync(context)
            : next(context);
    }

    private static bool IsThisMachine(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out IPAddress? address) && IPAddress.IsLoopback(address));

    private (int Status, string Cause)? RefusalOf(HttpRequest request)
    {
        // Any site can point its own name at 127.0.0.1, and is then the same origin to the browser. It still has no key.
        if (key is null && !IsThisMachine(request.Host.Host))
        {
            return (StatusCodes.Status403Forbidden, "Open this page as localhost, or start the unit with --require-key.");
        }

        if (!request.Path.StartsWithSegments(UnitPath))
        {
            return null;
        }

        string? given = request.Headers[KeyHeader];
        return given is null ? (StatusCodes.Status403Forbidden, $"Send the header {KeyHeader}.")
            : key?.Matches(given) == false ? (StatusCodes.Status401Unauthorized, "That is not this unit's key.")
            : null;
    }
}
