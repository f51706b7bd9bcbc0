using System.Net;
using System.Net.Http.Json;
using System.Text.Json;
using EmsNav.Files.Geometry;
using EmsNav.Fleet.Hosting;
using EmsNav.Fleet.Security;
using EmsNav.Roads.Graphs;
using EmsNav.Tests.Support;

namespace EmsNav.Tests.Fleet;

/// <summary>An answer of the API.</summary>
internal sealed record Answer(HttpStatusCode Status, JsonElement Json)
{
    public JsonElement this[string name] => Json.GetProperty(name);

    public static async Task<Answer> Of(HttpClient client, string method, string path, object body = null)
    {
        using var request = new HttpRequestMessage(new HttpMethod(method), path);
        request.Content = body is null ? null : JsonContent.Create(body);
        using HttpResponseMessage response = await client.SendAsync(request);
        string text = await response.Content.ReadAsStringAsync();
        return new Answer(response.StatusCode, text == "" ? default : JsonElement.Parse(text));
    }

    public Answer Succeeded()
    {
        Assert.True((int)Status < 300, $"{Status}: {Json}");
        return this;
    }

    public void IsRefused(HttpStatusCode status, string cause)
    {
        Assert.Equal(status, Status);
        Assert.Contains(cause, this["detail"].GetString());
    }
}

/// <summary>A <see cref="TestFleet"/> on a small town with two bridges, and a client with an API token.</summary>
internal sealed class TestDispatch : IDisposable
{
    /// <summary>Cells of 100 m. The river runs between b, e and c, f. Letters from p on are places, not junctions.</summary>
    public static readonly AsciiMap Town = new AsciiMap(
        """
        a-p-b-x-c-t-d---s-h
        |   |   |   |
        |   u   q   |
        |   |   |   |
        |   |   |   |      z
        g---e-y-f-r-i
        """, metresPerCell: 100)
        .Way("ab", "name=West Street").Way("bc", "name=North Bridge").Way("cd", "name=East Street").Way("dh", "name=The Close")
        .Way("age", "name=West Lane").Way("be", "name=West Quay").Way("cf", "name=East Quay").Way("fid", "name=East Lane")
        .Way("ef", "name=South Bridge", "highway=primary", "lanes=4")
        .Node('t', "addr:housenumber=12", "addr:street=East Street").Node('z', "amenity=hospital", "name=Town Infirmary");

    public static readonly byte[] Graph = new TestGraph(Town).Bytes;

    public TestDispatch(Func<FleetOptions, FleetOptions> configure = null, byte[] graph = null)
    {
        Fleet = new TestFleet(options => (configure ?? (same => same))(options with { Graph = new GraphFile(graph ?? Graph) }));
        Client = new HttpClient { BaseAddress = new Uri(Fleet.Url) };
        Client.DefaultRequestHeaders.Authorization = new("Bearer", Fleet.Write(db => db.IssueToken("cad", isReadOnly: false, 0)));
    }

    public TestFleet Fleet { get; }
    public HttpClient Client { get; }

    public static string QueryOf(char node) => QueryOf(Town[node]);

    public static string QueryOf(Point place) =>
        FormattableString.Invariant($"lat={place.LatitudeE6 / 1e6}&lon={place.LongitudeE6 / 1e6}");

    public static double Lat(char node) => Town[node].LatitudeE6 / 1e6;

    public static double Lon(char node) => Town[node].LongitudeE6 / 1e6;

    /// <summary>A path with no leading slash is under /api/v1.</summary>
    public Task<Answer> Send(string method, string path, object body = null) =>
        Answer.Of(Client, method, Fleet.Url + (path.StartsWith('/') ? path : $"/api/v1/{path}"), body);

    public async Task<Answer> Get(string path) => (await Send("GET", path)).Succeeded();

    public async Task<long> Raise(char node, string text = "Fall", string category = null) =>
        (await Post("incidents", new { Lat = Lat(node), Lon = Lon(node), Text = text, Category = category }))["id"].GetInt64();

    public async Task<Answer> Post(string path, object body = null) => (await Send("POST", path, body)).Succeeded();

    public async Task Edit(long incident, string text) =>
        (await Send("PATCH", $"incidents/{incident}", new { text })).Succeeded();

    public Task<int> Assign(long incident, TestUnit unit) => Assign(incident, unit.CallSign);

    public async Task<int> Assign(long incident, string callsign) =>
        (await Post($"incidents/{incident}/assignments", new { callsign }))["id"].GetInt32();

    /// <summary>The status and the warnings of an incident's latest assignment.</summary>
    public async Task<(string Status, string Warnings)> JobOf(long incident) =>
        StandingOf((await Get($"incidents/{incident}"))["assignments"].EnumerateArray().Last());

    public async Task<(string Status, string Warnings)> UnitOf(string callSign) =>
        StandingOf((await Get("units")).Json.EnumerateArray().Single(unit => unit.GetProperty("callsign").ValueEquals(callSign)));

    /// <summary>Reports a closure that lasts ten minutes, and returns its id.</summary>
    public async Task<long> Close(char node, string kind = "closed", int? heading = null) => (await Send(
        "POST", "closures", new { Lat = Lat(node), Lon = Lon(node), kind, heading, Until = Fleet.GetUtcNow().AddMinutes(10) }))
        .Succeeded()["id"].GetInt64();

    /// <summary>Enrols a unit, which calls in from a place.</summary>
    public TestUnit Park(string callSign, Point place)
    {
        TestUnit unit = Fleet.Enroll(callSign, Graph);
        unit.Report(fix =>
        {
            (fix.LatitudeE6, fix.LongitudeE6) = (place.LatitudeE6, place.LongitudeE6);
            (fix.HeadingDegrees, fix.SpeedCentimetresPerSecond) = (-1, 0);
        });
        unit.Wait(2);
        return unit;
    }

    public void Dispose()
    {
        Client.Dispose();
        Fleet.Dispose();
    }

    private static (string, string) StandingOf(JsonElement thing) =>
        (thing.GetProperty("status").GetString(), string.Join(' ', thing.GetProperty("warnings").EnumerateArray()));
}
