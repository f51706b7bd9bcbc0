using System.Security.Claims;
using EmsNav.Fleet.Hosting;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;

namespace EmsNav.Fleet.Security;

/// <summary>
/// Keeps a read-only dispatcher or token from changing anything. It goes by the request's method, so a new route is guarded
/// unless it says otherwise.
/// </summary>
internal static class ReadOnlyGuard
{
    public const string Role = "read-only";

    private static readonly object OwnAccount = new();

    public static bool IsReadOnly(this ClaimsPrincipal user) => user.IsInRole(Role);

    /// <summary>Marks a route that changes only the caller's own sign-in.</summary>
    public static RouteHandlerBuilder AllowReadOnly(this RouteHandlerBuilder route) => route.WithMetadata(OwnAccount);

    public static Task GuardAsync(HttpContext context, RequestDelegate next)
    {
        string method = context.Request.Method;
        bool isAllowed = !context.User.IsReadOnly() || HttpMethods.IsGet(method) || HttpMethods.IsHead(method)
            || context.GetEndpoint()?.Metadata.Any(mark => mark is IAllowAnonymous || mark == OwnAccount) != false;
        string caller = TokenHandler.TokenOf(context.Request) is null ? "sign-in" : "token";
        return isAllowed
            ? next(context)
            : new RefusalException(StatusCodes.Status403Forbidden, $"This {caller} may only read.").WriteAsync(context);
    }
}
