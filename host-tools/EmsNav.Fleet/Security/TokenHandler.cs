using System.Security.Claims;
using System.Text.Encodings.Web;
using EmsNav.Fleet.Store;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Http;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Options;

namespace EmsNav.Fleet.Security;

/// <summary>Lets in a service's own system by <c>Authorization: Bearer</c> and a token from <c>emsnav token</c>.</summary>
internal sealed class TokenHandler(
    IOptionsMonitor<AuthenticationSchemeOptions> options, ILoggerFactory logs, UrlEncoder encoder, FleetDatabase database)
    : AuthenticationHandler<AuthenticationSchemeOptions>(options, logs, encoder)
{
    public const string SchemeName = "Bearer";

    /// <summary>Null if the request carries none.</summary>
    public static string? TokenOf(HttpRequest request) =>
        request.Headers.Authorization is [string header]
            && header.StartsWith(SchemeName + " ", StringComparison.OrdinalIgnoreCase)
            ? header[SchemeName.Length..].Trim()
            : null;

    protected override Task<AuthenticateResult> HandleAuthenticateAsync()
    {
        using SqliteConnection db = database.Connect();
        if (db.FindToken(TokenOf(Request) ?? "") is not ApiToken token)
        {
            return Task.FromResult(AuthenticateResult.Fail("No such token."));
        }

        Claim[] claims = [new(ClaimTypes.Name, $"API {token.Name}"),
            new(ClaimTypes.Role, token.IsReadOnly ? ReadOnlyGuard.Role : "dispatch")];
        return Task.FromResult(
            AuthenticateResult.Success(new(new ClaimsPrincipal(new ClaimsIdentity(claims, SchemeName)), SchemeName)));
    }

    protected override Task HandleChallengeAsync(AuthenticationProperties properties) =>
        AccessSetup.ChallengeAsync(Context, "The token is unknown or revoked.");
}
