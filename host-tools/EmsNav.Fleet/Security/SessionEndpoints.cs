using System.Security.Claims;
using EmsNav.Fleet.Hosting;
using EmsNav.Fleet.Store;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.Cookies;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Data.Sqlite;

namespace EmsNav.Fleet.Security;

internal sealed record SignIn(string Name, string Password);

internal sealed record PasswordChange(string OldPassword, string NewPassword);

/// <summary>Who is signed in, if anyone, and whether anyone could be.</summary>
internal sealed record Session(string? Name, bool HasDispatchers, bool IsReadOnly);

/// <summary>Signing in to the console and out of it.</summary>
internal static class SessionEndpoints
{
    private const string Cookie = CookieAuthenticationDefaults.AuthenticationScheme;

    public static void MapSessionEndpoints(this IEndpointRouteBuilder api)
    {
        RouteGroupBuilder session = api.MapGroup("/session").WithTags("Sign-in").ExcludeFromDescription();
        session.MapGet("", Describe).AllowAnonymous();
        session.MapPost("", SignInAsync).AllowAnonymous().RequireRateLimiting(AccessSetup.PasswordLimit);
        session.MapDelete("", SignOutAsync).AllowReadOnly();
        session.MapPut("/password", ChangePasswordAsync).AllowReadOnly().RequireRateLimiting(AccessSetup.PasswordLimit);
    }

    private static Session Describe(ClaimsPrincipal user, FleetDatabase database)
    {
        using SqliteConnection db = database.Connect();
        return new Session(user.Identity?.Name, db.Dispatchers().Length > 0, user.IsReadOnly());
    }

    private static async Task<Session> SignInAsync(
        SignIn form, HttpContext context, FleetDatabase database, WriteQueue writes, TimeProvider time)
    {
        using SqliteConnection reader = database.Connect();
        var wrong = new RefusalException(StatusCodes.Status401Unauthorized, "The name or the password is wrong.");
        (string name, string hash) = reader.CheckPassword(form.Name.Trim(), form.Password) ?? throw wrong;
        string id = await writes.WriteAsync(db => db.StartSession(name, hash, time.NowMs())) ?? throw wrong;
        return await StartAsync(context, reader, name, id);
    }

    private static async Task SignOutAsync(HttpContext context, WriteQueue writes)
    {
        await writes.WriteAsync(db => db.EndSession(context.User.FindFirstValue(ClaimTypes.Sid)));
        await context.SignOutAsync(Cookie);
        context.Response.StatusCode = StatusCodes.Status204NoContent;
    }

    /// <summary>Ends the dispatcher's sessions everywhere, and starts a new one here.</summary>
    private static async Task<Session> ChangePasswordAsync(
        PasswordChange form, HttpContext context, FleetDatabase database, WriteQueue writes, TimeProvider time)
    {
        using SqliteConnection reader = database.Connect();
        var wrong = new RefusalException(StatusCodes.Status403Forbidden, "The current password is wrong.");
        (string name, _) = reader.CheckPassword(context.User.Identity?.Name ?? "", form.OldPassword) ?? throw wrong;
        string hash = Accounts.HashPassword(form.NewPassword);
        return await StartAsync(context, reader, name, await writes.WriteAsync(db =>
            db.HasSession(context.User.FindFirstValue(ClaimTypes.Sid), time.NowMs()) && !db.SetDispatcher(name, hash)
                ? db.StartSession(name, hash, time.NowMs())
                : null) ?? throw wrong);
    }

    /// <summary>The cookie can carry the role, because a change of role ends the session.</summary>
    private static async Task<Session> StartAsync(HttpContext context, SqliteConnection db, string name, string sessionId)
    {
        bool isReadOnly = db.IsReadOnlyDispatcher(name);
        Claim[] claims = [new(ClaimTypes.Name, name), new(ClaimTypes.Sid, sessionId),
            new(ClaimTypes.Role, isReadOnly ? ReadOnlyGuard.Role : "dispatch")];
        await context.SignInAsync(Cookie, new(new ClaimsIdentity(claims, Cookie)));
        return new Session(name, HasDispatchers: true, isReadOnly);
    }
}
