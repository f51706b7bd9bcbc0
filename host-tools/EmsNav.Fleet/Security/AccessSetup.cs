using System.Security.Claims;
using System.Threading.RateLimiting;
using EmsNav.Fleet.Hosting;
using EmsNav.Fleet.Store;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.Cookies;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.RateLimiting;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace EmsNav.Fleet.Security;

/// <summary>Who may ask what, and how often: a dispatcher by a cookie, a service's own system by a token.</summary>
internal static class AccessSetup
{
    public const string CookieName = "emsnav-session";

    // The rate limits.
    public const string PasswordLimit = "password";
    public const string CallerLimit = "caller";
    public const string RoutingLimit = "routing";

    private const string EitherScheme = "either";

    public static void AddAccess(this IServiceCollection services, string dataFolder)
    {
        // Kept, so that a restart signs nobody out. They are guarded as the units' keys beside them are: by file mode.
        string keys = Path.Combine(dataFolder, "cookie-keys");
        services.AddDataProtection().SetApplicationName("EmsNav").PersistKeysToFileSystem(OperatingSystem.IsWindows()
            ? Directory.CreateDirectory(keys)
            : Directory.CreateDirectory(keys, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute));
        services.AddLogging(logs => logs.AddFilter("Microsoft.AspNetCore.DataProtection", LogLevel.Error));

        services.AddAuthentication(EitherScheme)
            .AddPolicyScheme(EitherScheme, null, either => either.ForwardDefaultSelector = context =>
                TokenHandler.TokenOf(context.Request) is null
                    ? CookieAuthenticationDefaults.AuthenticationScheme
                    : TokenHandler.SchemeName)
            .AddScheme<AuthenticationSchemeOptions, TokenHandler>(TokenHandler.SchemeName, null)
            .AddCookie(cookie =>
            {
                cookie.Cookie.Name = CookieName;
                cookie.Cookie.SameSite = SameSiteMode.Strict;
                cookie.ExpireTimeSpan = TimeSpan.FromHours(12);
                cookie.Events.OnValidatePrincipal = CheckSession;
                cookie.Events.OnRedirectToLogin = context =>
                    ChallengeAsync(context.HttpContext, "Sign in, or send an API token.");
            });
        services.AddAuthorization();
        services.AddRateLimiter(AddLimits);
    }

    public static void UseAccess(this WebApplication app)
    {
        app.Use(BrowserGuard.GuardAsync);
        app.UseAuthentication();
        app.UseRateLimiter();
        app.UseAuthorization();
        app.Use(ReadOnlyGuard.GuardAsync);
    }

    public static Task ChallengeAsync(HttpContext context, string message)
    {
        context.Response.Headers.WWWAuthenticate = TokenHandler.SchemeName;
        return new RefusalException(StatusCodes.Status401Unauthorized, message).WriteAsync(context);
    }

    private static Task CheckSession(CookieValidatePrincipalContext context)
    {
        IServiceProvider services = context.HttpContext.RequestServices;
        using SqliteConnection db = services.GetRequiredService<FleetDatabase>().Connect();
        long nowMs = services.GetRequiredService<TimeProvider>().NowMs();
        if (!db.HasSession(context.Principal?.FindFirstValue(ClaimTypes.Sid), nowMs))
        {
            context.RejectPrincipal();
        }

        return Task.CompletedTask;
    }

    private static void AddLimits(RateLimiterOptions limits)
    {
        limits.OnRejected = (rejected, _) =>
        {
            rejected.HttpContext.Response.Headers.RetryAfter = "6";
            return new(new RefusalException(StatusCodes.Status429TooManyRequests, "Too many requests. Wait a few seconds.")
                .WriteAsync(rejected.HttpContext));
        };
        limits.AddPolicy(PasswordLimit, context => Bucket(AddressOf(context), burst: 10, refill: 1, seconds: 6));
        limits.AddPolicy(CallerLimit, context => Bucket(CallerOf(context), burst: 1000, refill: 200, seconds: 1));

        // A table can take a second, so each caller gets only a share of the processors and units are still answered.
        limits.AddPolicy(RoutingLimit, context => RateLimitPartition.GetConcurrencyLimiter(CallerOf(context), _ =>
            new ConcurrencyLimiterOptions { PermitLimit = Math.Max(1, Environment.ProcessorCount / 2), QueueLimit = 256 }));
    }

    private static string AddressOf(HttpContext context) => $"address {context.Connection.RemoteIpAddress}";

    private static string CallerOf(HttpContext context) => context.User.Identity?.Name ?? AddressOf(context);

    private static RateLimitPartition<string> Bucket(string key, int burst, int refill, int seconds) =>
        RateLimitPartition.GetTokenBucketLimiter(key, _ => new TokenBucketRateLimiterOptions
        {
            TokenLimit = burst,
            TokensPerPeriod = refill,
            ReplenishmentPeriod = TimeSpan.FromSeconds(seconds),
        });
}
