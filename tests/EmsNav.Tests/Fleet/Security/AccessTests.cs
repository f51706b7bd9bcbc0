using System.Net;
using System.Text.Json;
using System.Text.RegularExpressions;
using EmsNav.Fleet.Security;
using Microsoft.AspNetCore.Routing;

namespace EmsNav.Tests.Fleet.Security;

public sealed partial class AccessTests : IDisposable
{
    private readonly TestDispatch _dispatch = new();
    private readonly CookieContainer _cookies = new();
    private readonly HttpClient _browser;

    public AccessTests()
    {
        _browser = new HttpClient(new HttpClientHandler { CookieContainer = _cookies });
        _browser.DefaultRequestHeaders.Add(BrowserGuard.ConsoleHeader, "test");
    }

    public void Dispose()
    {
        _browser.Dispose();
        _dispatch.Dispose();
    }

    [Fact]
    public async Task Every_route_but_the_listed_ones_needs_a_sign_in_and_a_read_only_token_or_dispatcher_changes_nothing()
    {
        string[] open = ["GET /health", "GET /openapi/1.json", "POST /unit/v1", "GET /", "GET /console/1", "GET /api/v1/session",
            "POST /api/v1/session"];
        string[] routes = [.. _dispatch.Fleet.Get<EndpointDataSource>().Endpoints.OfType<RouteEndpoint>().Select(route =>
            $"{route.Metadata.GetMetadata<HttpMethodMetadata>().HttpMethods[0]} /"
            + $"{Parameter().Replace(route.RoutePattern.RawText, "1").Trim('/')}")
            .Except(open)];
        Assert.True(routes.Length > 25);
        foreach (string[] route in routes.Select(route => route.Split(' ')))
        {
            (await Send(route[0], route[1], new { })).IsRefused(HttpStatusCode.Unauthorized, "Sign in");
        }

        async Task CanOnlyRead()
        {
            (await Send("GET", "/api/v1/board")).Succeeded();
            foreach (string[] route in routes.Select(route => route.Split(' '))
                .Where(route => route[0] != "GET" && !route[1].Contains("session")))
            {
                (await Send(route[0], route[1], new { })).IsRefused(HttpStatusCode.Forbidden, "only read");
            }
        }

        // Neither a reset nor a change of the password lifts the role.
        Command("dispatcher", "audit", "--read-only", "--json");
        string password = Command("dispatcher", "audit", "--json")["password"];
        Assert.True((await SignIn("audit", password))["isReadOnly"].GetBoolean());
        (await Send("PUT", "/api/v1/session/password", new { OldPassword = password, NewPassword = "a longer password" }))
            .Succeeded();
        await CanOnlyRead();
        (await Send("DELETE", "/api/v1/session")).Succeeded();
        Command("dispatcher", "audit", "--read-only", "false", "--json");
        Assert.False(_dispatch.Fleet.Write(db => db.IsReadOnlyDispatcher("audit")));

        _browser.DefaultRequestHeaders.Authorization = new("Bearer", Command("token", "board", "--read-only", "--json")["token"]);
        await CanOnlyRead();
    }

    [Fact]
    public async Task A_token_stops_working_when_it_is_replaced_or_revoked_and_is_not_stored()
    {
        (await _dispatch.Get("units")).Succeeded();
        string token = Command("token", "cad", "--json")["token"];
        (await _dispatch.Send("GET", "units")).IsRefused(HttpStatusCode.Unauthorized, "revoked");

        _dispatch.Client.DefaultRequestHeaders.Authorization = new("Bearer", token);
        (await _dispatch.Get("units")).Succeeded();
        Assert.Equal([System.Security.Cryptography.SHA256.HashData(System.Text.Encoding.UTF8.GetBytes(token))],
            _dispatch.Fleet.Query<byte[]>("SELECT hash FROM tokens"));

        Assert.Equal(0, _dispatch.Fleet.Command("token", "cad", "--revoke").ExitCode);
        (await _dispatch.Send("GET", "units")).IsRefused(HttpStatusCode.Unauthorized, "revoked");
        Assert.Equal(1, _dispatch.Fleet.Command("token", "cad", "--revoke").ExitCode);
        Assert.Equal(2, _dispatch.Fleet.Command("token", "--revoke").ExitCode);
    }

    [Fact]
    public async Task A_session_outlasts_a_restart_but_not_signing_out_even_if_its_cookie_was_copied()
    {
        Assert.False((await Send("GET", "/api/v1/session"))["hasDispatchers"].GetBoolean());
        string password = Command("dispatcher", "desk1", "--json")["password"];
        (await SignIn("desk1", password + "x")).IsRefused(HttpStatusCode.Unauthorized, "wrong");
        (await SignIn("DESK1", password)).Succeeded();
        Cookie cookie = Assert.Single(_cookies.GetAllCookies());
        var copy = new Cookie(cookie.Name, cookie.Value, "/", cookie.Domain);
        Assert.True(cookie.HttpOnly);

        _dispatch.Fleet.Restart();
        Assert.Equal("desk1", (await Send("GET", "/api/v1/session"))["name"].GetString());

        (await Send("DELETE", "/api/v1/session")).Succeeded();
        _cookies.Add(copy);
        Assert.Equal(HttpStatusCode.Unauthorized, (await Send("GET", "/api/v1/board")).Status);
    }

    [Fact]
    public async Task A_cookie_alone_changes_nothing_and_removing_a_dispatcher_ends_the_session()
    {
        string password = Command("dispatcher", "desk1", "--json")["password"];
        (await SignIn("desk1", password)).Succeeded();
        (await Send("PUT", "/api/v1/session/password", new { OldPassword = password, NewPassword = "short" }))
            .IsRefused(HttpStatusCode.BadRequest, "at least 12");
        (await Send("PUT", "/api/v1/session/password", new { OldPassword = password, NewPassword = "a longer password" }))
            .Succeeded();
        Assert.Single(_dispatch.Fleet.Query<string>("SELECT id FROM sessions"));

        // As a form on another site would send it.
        _browser.DefaultRequestHeaders.Clear();
        (await Send("POST", $"/api/v1/incidents/{await _dispatch.Raise('t')}/close"))
            .IsRefused(HttpStatusCode.Forbidden, "header");
        (await SignIn("desk1", "a longer password")).IsRefused(HttpStatusCode.Forbidden, "header");
        Assert.Single((await Send("GET", "/api/v1/incidents")).Succeeded().Json.EnumerateArray());

        Assert.Equal(0, _dispatch.Fleet.Command("dispatcher", "desk1", "--remove").ExitCode);
        Assert.Equal(HttpStatusCode.Unauthorized, (await Send("GET", "/api/v1/board")).Status);
    }

    [Fact]
    public async Task Sign_in_attempts_are_limited_and_the_rest_of_the_server_goes_on()
    {
        // With no body, so that each is refused before the slow hash.
        Answer[] answers = await Task.WhenAll(Enumerable.Range(0, 30).Select(_ => Send("POST", "/api/v1/session")));

        Assert.Contains(answers, answer => answer.Status == HttpStatusCode.TooManyRequests);
        (await _dispatch.Get("board")).Succeeded();
    }

    [Fact]
    public async Task The_OpenAPI_document_describes_the_API_and_its_tokens()
    {
        Answer document = (await Send("GET", "/openapi/v1.json")).Succeeded();

        Assert.Equal("bearer", document["components"].GetProperty("securitySchemes").GetProperty("token").GetProperty("scheme")
            .GetString());
        Assert.True(document["paths"].GetProperty("/api/v1/incidents").GetProperty("post").GetProperty("security")[0]
            .TryGetProperty("token", out _));
        Assert.False(document["paths"].GetProperty("/health").GetProperty("get").TryGetProperty("security", out _));
        Assert.Contains("\"sources\"", document["paths"].GetProperty("/table/{version}/{profile}/{coordinates}").GetRawText());
        Assert.Contains("blockingVehicle", document["components"].GetProperty("schemas").GetProperty("ClosureKind").GetRawText());
    }

    [GeneratedRegex("{[^}]*}")]
    private static partial Regex Parameter();

    private Dictionary<string, string> Command(params string[] arguments) =>
        _dispatch.Fleet.Command(arguments).JsonLines[0].Deserialize<Dictionary<string, string>>();

    private Task<Answer> SignIn(string name, string password) => Send("POST", "/api/v1/session", new { name, password });

    private Task<Answer> Send(string method, string path, object body = null) =>
        Answer.Of(_browser, method, _dispatch.Fleet.Url + path, body);
}
