using System.Net;
using EmsNav.Tests.Fleet.Web;
using EmsNav.Tests.Support;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.Extensions.FileProviders;
using static EmsNav.Tests.Fleet.TestDispatch;

namespace EmsNav.Tests.Fleet.Osrm;

public class OtherOriginTests
{
    private const string AllowOrigin = "Access-Control-Allow-Origin";

    private static readonly string Trip = FormattableString.Invariant($"{Lon('p')},{Lat('p')};{Lon('r')},{Lat('r')}");

    [SkippableFact]
    public async Task Leaflet_Routing_Machine_draws_a_route_from_another_origin_which_can_read_nothing_else()
    {
        ConsolePage.RequireBrowser();
        string modules = Path.Combine(SharedData.RepositoryRoot, "tests", "EmsNav.Tests", "obj", "npm", "node_modules");
        Skip.IfNot(File.Exists(Path.Combine(modules, "restored")), "npm could not fetch Leaflet Routing Machine.");
        using var api = new TestDispatch(options => options with { IsRoutingOpen = true });
        await using WebApplication site = await ServeAsync(modules);
        await using ConsolePage browser = await ConsolePage.OpenAsync(site.Urls.Single());

        await browser.Page.SetContentAsync(FormattableString.Invariant(
            $$"""
            <link rel="stylesheet" href="leaflet/dist/leaflet.css">
            <link rel="stylesheet" href="leaflet-routing-machine/dist/leaflet-routing-machine.css">
            <div id="map" style="height: 700px"></div>
            <script src="leaflet/dist/leaflet.js"></script>
            <script src="leaflet-routing-machine/dist/leaflet-routing-machine.js"></script>
            <script>
              L.Routing.control({
                serviceUrl: '{{api.Fleet.Url}}/route/v1',
                waypoints: [L.latLng({{Lat('p')}}, {{Lon('p')}}), L.latLng({{Lat('r')}}, {{Lon('r')}})],
              }).addTo(L.map('map'));
            </script>
            """));

        await browser.Expect(".leaflet-overlay-pane path[stroke=red]").ToBeVisibleAsync();
        await browser.Expect(".leaflet-routing-alt").ToContainTextAsync("East Lane");
        await browser.PhotographAsync("leaflet-routing-machine");

        // MapLibre's directions call fetch with no options, and read the JSON of a refusal too.
        Task<string> Fetch(string path, string token = null) => browser.Page.EvaluateAsync<string>(
            """
            ([url, token]) => fetch(url, token ? { headers: { Authorization: `Bearer ${token}` } } : {})
              .then(response => response.json()).then(answer => answer.code ?? 'read', () => 'blocked')
            """,
            new[] { api.Fleet.Url + path, token });
        Assert.Equal("Ok", await Fetch($"/route/v1/driving/{Trip}?"));
        Assert.Equal("NoSegment", await Fetch("/route/v1/driving/0,0;1,1?"));
        Assert.Equal("blocked", await Fetch("/health"));
        Assert.Equal("blocked", await Fetch("/api/v1/board", api.Client.DefaultRequestHeaders.Authorization.Parameter));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Only_open_routing_answers_other_origins(bool isOpen)
    {
        using var api = new TestDispatch(options => options with { IsRoutingOpen = isOpen });
        api.Client.DefaultRequestHeaders.Add("Origin", "http://other.example");
        api.Client.DefaultRequestHeaders.Add("Access-Control-Request-Method", "GET");
        string[] routing = [.. "route table match nearest".Split(' ').Select(service => $"/{service}/v1/driving/{Trip}")];

        foreach (string path in routing.Concat(["/api/v1/board", "/api/v1/session", "/metrics", "/openapi/v1.json", "/"]))
        {
            using HttpResponseMessage read = await api.Client.GetAsync(path);
            using HttpResponseMessage preflight = await api.Client.SendAsync(new HttpRequestMessage(HttpMethod.Options, path));

            bool isAllowed = isOpen && routing.Contains(path);
            Assert.Equal((isAllowed, isAllowed), (read.Headers.Contains(AllowOrigin), preflight.Headers.Contains(AllowOrigin)));
            Assert.Equal(isAllowed, preflight.StatusCode == HttpStatusCode.NoContent);
            Assert.False(read.Headers.Contains("Access-Control-Allow-Credentials"));
        }
    }

    /// <summary>A site on a port of its own, with an empty page and the files of a folder.</summary>
    private static async Task<WebApplication> ServeAsync(string folder)
    {
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        WebApplication site = builder.Build();
        site.UseStaticFiles(new StaticFileOptions { FileProvider = new PhysicalFileProvider(folder) });
        site.Run(context =>
        {
            context.Response.ContentType = "text/html";
            return Task.CompletedTask;
        });
        await site.StartAsync();
        return site;
    }
}
