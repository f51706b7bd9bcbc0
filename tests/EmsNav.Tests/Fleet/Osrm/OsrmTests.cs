using System.Net;
using System.Text.Json;
using EmsNav.Files.Geometry;
using EmsNav.Fleet.Osrm;
using EmsNav.Roads.Graphs;
using EmsNav.Tests.Support;
using static EmsNav.Tests.Fleet.TestDispatch;

namespace EmsNav.Tests.Fleet.Osrm;

public sealed class OsrmTests : IDisposable
{
    private readonly TestDispatch _api = new(options => options with { IsRoutingOpen = true });

    public OsrmTests() => _api.Client.DefaultRequestHeaders.Authorization = null;

    public void Dispose() => _api.Dispose();

    [Fact]
    public async Task A_table_has_no_time_to_an_island_that_no_route_comes_within_the_radius_of()
    {
        var map = new AsciiMap("A-B-C-D    F--G", metresPerCell: 100).Way("ABCD", "name=Main").Way("FG", "name=Island");
        using var api = new TestDispatch(options => options with { Graph = new GraphFile(new TestGraph(map).Bytes) });
        string table = $"/table/v1/car/polyline6({Uri.EscapeDataString(EncodedPolyline.Encode([map['A'], map['G']], 6))})";

        Assert.Equal(JsonValueKind.Number, (await api.Get(table))["durations"][0][1].ValueKind);
        Assert.Equal(JsonValueKind.Null, (await api.Get($"{table}?radiuses=50;50"))["durations"][0][1].ValueKind);
    }

    [Fact]
    public async Task A_route_has_the_defaults_and_the_options_of_OSRM()
    {
        JsonElement plain = await Route("pt", "");
        Assert.Equal(new TestGraph(Town).Route('p', 't').Seconds, plain.GetProperty("duration").GetDouble());
        Assert.Equal(EncodedPolyline.Encode([Town['p'], Town['t']], 5), plain.GetProperty("geometry").GetString());
        Assert.Empty(plain.GetProperty("legs")[0].GetProperty("steps").EnumerateArray());

        Answer full = await _api.Get(
            $"/route/v1/normal/{Places("ptr")}.json?steps=true&geometries=geojson&overview=full&alternatives=true&hints=;;");
        JsonElement route = full["routes"][0];
        JsonElement[] legs = [.. route.GetProperty("legs").EnumerateArray()];
        Assert.Equal(["West Street", "East Street", "East Lane"], Names(full["waypoints"]));
        Assert.Equal("normal", route.GetProperty("weight_name").GetString());
        Assert.Equal(
            legs.Sum(leg => leg.GetProperty("distance").GetDouble()), route.GetProperty("distance").GetDouble(), tolerance: 0.1);
        Assert.Equal(Lon('p'), route.GetProperty("geometry").GetProperty("coordinates")[0][0].GetDouble(), tolerance: 1e-5);
        Assert.All(legs[1].GetProperty("steps").EnumerateArray(), step => Assert.Subset(
            step.EnumerateObject().Select(field => field.Name).ToHashSet(),
            "distance duration geometry weight name mode maneuver intersections driving_side".Split(' ').ToHashSet()));

        Assert.False((await Route("pt", "overview=false")).TryGetProperty("geometry", out _));
        Assert.True(await Metres("pt", "bearings=270,20;") > await Metres("pt", "") + 300);
        Assert.True(await Metres("pxp", "continue_straight=true") > await Metres("pxp", "") + 300);

        // MapLibre's directions find the legs by looking for the waypoints in the simplified line.
        Assert.Equal(
            EncodedPolyline.Encode([Town['p'], Town['x'], Town['t']], 5),
            (await Route("pxt", "")).GetProperty("geometry").GetString());
        string encoded = Uri.EscapeDataString(EncodedPolyline.Encode([Town['p'], Town['t']], 6));
        Assert.Equal(plain.GetRawText(), (await _api.Get($"/route/v1/driving/polyline6({encoded})"))["routes"][0].GetRawText());
    }

    [Fact]
    public async Task A_table_agrees_with_routes_and_both_honour_closures()
    {
        double open = await Metres("pt", "");
        _api.Client.DefaultRequestHeaders.Authorization = new("Bearer", _api.Fleet.Command("token", "other").Output.Trim());
        await _api.Close('x');
        await _api.Close('s');

        Answer table = await _api.Get($"/table/v1/driving/{Places("ptrh")}?sources=0;1&annotations=duration,distance");

        Assert.True(await Metres("pt", "") > open + 900);
        foreach ((int row, int column) in new[] { (0, 1), (0, 2), (1, 0), (1, 1), (1, 2) })
        {
            JsonElement route = await Route($"{"ptr"[row]}{"ptr"[column]}", "");
            Assert.Equal(route.GetProperty("duration").GetDouble(), table["durations"][row][column].GetDouble());
            Assert.Equal(route.GetProperty("distance").GetDouble(), table["distances"][row][column].GetDouble());
        }

        Assert.Equal((2, 4), (table["sources"].GetArrayLength(), table["destinations"].GetArrayLength()));
        Assert.Equal(JsonValueKind.Null, table["durations"][0][3].ValueKind);
        await Expect("NoRoute", $"/route/v1/driving/{Places("ph")}");
        Answer guessed = await _api.Get(
            $"/table/v1/driving/{Places("ph")}?sources=0&destinations=1&fallback_speed=10&scale_factor=2");
        Assert.Equal(320, guessed["durations"][0][0].GetDouble(), tolerance: 1);
        Assert.Equal("[[0,0]]", guessed["fallback_speed_cells"].GetRawText());
    }

    [Fact]
    public async Task Nearest_lists_roads_by_distance_within_a_bearing()
    {
        Assert.Equal(["The Close", "East Lane"],
            Names((await _api.Get($"/nearest/v1/driving/{Places("z")}?number=2"))["waypoints"]));

        JsonElement northward = (await _api.Get($"/nearest/v1/driving/{Places("z")}?bearings=0,10"))["waypoints"][0];
        Assert.Equal(700, northward.GetProperty("distance").GetDouble(), tolerance: 2);
        Assert.Equal(Lon('i'), northward.GetProperty("location")[0].GetDouble(), tolerance: 1e-5);
    }

    [Fact]
    public async Task Each_fault_has_its_OSRM_code()
    {
        string two = Places("pt");
        await Expect("InvalidVersion", $"/route/v2/driving/{two}");
        await Expect("InvalidUrl", $"/route/v1/foot/{two}");
        await Expect("InvalidQuery", "/route/v1/driving/1,2;x");
        await Expect("InvalidQuery", "/route/v1/driving/polyline(_)");
        await Expect("InvalidQuery", $"/route/v1/driving/{two}?stepz=true");
        await Expect("InvalidValue", "/route/v1/driving/1,2;3,91");
        await Expect("InvalidOptions", $"/route/v1/driving/{Places("p")}");
        await Expect("InvalidOptions", $"/route/v1/driving/{two}?bearings=0,10");
        await Expect("InvalidOptions", $"/table/v1/driving/{two}?sources=2");
        await Expect("InvalidOptions", $"/nearest/v1/driving/{two}");
        await Expect("NotImplemented", $"/route/v1/driving/{two}?exclude=motorway");
        await Expect("NoSegment", $"/route/v1/driving/{Places("pz")}?radiuses=;50");
        await Expect("NoSegment", "/table/v1/driving/0,0;180,90");
        await Expect("TooBig", $"/table/v1/driving/{Places(new string('p', 601))}");
    }

    private static string Places(string nodes) =>
        string.Join(';', nodes.Select(node => FormattableString.Invariant($"{Lon(node)},{Lat(node)}")));

    private static IEnumerable<string> Names(JsonElement waypoints) =>
        waypoints.EnumerateArray().Select(each => each.GetProperty("name").GetString());

    private async Task<JsonElement> Route(string nodes, string query) =>
        (await _api.Get($"/route/v1/driving/{Places(nodes)}?{query}"))["routes"][0];

    private async Task<double> Metres(string nodes, string query) =>
        (await Route(nodes, query)).GetProperty("distance").GetDouble();

    private async Task Expect(string code, string path)
    {
        Answer answer = await _api.Send("GET", path);
        Assert.Equal((HttpStatusCode.BadRequest, code), (answer.Status, answer["code"].GetString()));
    }
}

public class EncodedPolylineTests
{
    [Fact]
    public void The_example_of_the_format_is_written_and_read()
    {
        const string Text = "_p~iF~ps|U_ulLnnqC_mqNvxq`@";
        Point[] points = [new(38_500_000, -120_200_000), new(40_700_000, -120_950_000), new(43_252_000, -126_453_000)];

        Assert.Equal(Text, EncodedPolyline.Encode(points, 5));
        Assert.Equal([(38.5, -120.2), (40.7, -120.95), (43.252, -126.453)], EncodedPolyline.Decode(Text, 5));
        Assert.Null(EncodedPolyline.Decode(Text[..^1], 5));
    }
}
