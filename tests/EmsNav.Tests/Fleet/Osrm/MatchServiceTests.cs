using System.Net;
using System.Text.Json;
using EmsNav.Files.Geometry;
using EmsNav.Fleet.Osrm;
using EmsNav.Tests.Support;

namespace EmsNav.Tests.Fleet.Osrm;

public sealed class MatchServiceTests : IDisposable
{
    /// <summary>Cells of 20 m. Letters from p on are fixes: most lie a cell off their road, x and y four, z far.</summary>
    private static readonly AsciiMap Map = new AsciiMap(
        """
             p         q             u        v
        a---------b---------c-------------d---------e
                  |         |
                  |         |
                  |         |
                  |r        |t        x      y
                  |         |
                  |    s    |
                  f---------g





                                                    z
        """, metresPerCell: 20)
        .Way("abc", "name=High Street").Way("bfgc", "name=The Loop").Way("edc", "name=Mill Lane", "oneway=yes");

    private readonly TestDispatch _api = new(graph: new TestGraph(Map).Bytes);

    public void Dispose() => _api.Dispose();

    [Fact]
    public async Task A_trace_is_given_the_roads_that_it_drove_with_a_leg_between_each_two_of_its_points()
    {
        Answer answer = await _api.Get(Call("przst", "steps=true&geometries=geojson&overview=full"));

        JsonElement matching = Assert.Single(answer["matchings"].EnumerateArray());
        JsonElement[] legs = [.. matching.GetProperty("legs").EnumerateArray()];
        Assert.Equal([180, 160, 160], legs.Select(leg => Math.Round(leg.GetProperty("distance").GetDouble() / 10) * 10));
        Assert.All(legs, leg => Assert.InRange(leg.GetProperty("duration").GetDouble(), 5, 60));
        Assert.Equal(0.8, matching.GetProperty("confidence").GetDouble());
        Assert.Equal(["depart High Street", "turn right The Loop", "arrive The Loop"], Steps(legs[0]));
        Assert.Equal(
            ["High Street 0 20", "The Loop 1 20", null, "The Loop 2 20", "The Loop 3 20"],
            answer["tracepoints"].EnumerateArray().Select(point => point.ValueKind == JsonValueKind.Null ? null
                : $"{point.GetProperty("name")} {point.GetProperty("waypoint_index")} "
                    + $"{point.GetProperty("distance").GetDouble():0}"));

        JsonElement thinned = (await _api.Get(Call("prst", "waypoints=0;3")))["matchings"][0];
        Assert.Equal(500, Assert.Single(thinned.GetProperty("legs").EnumerateArray()).GetProperty("distance").GetDouble(), 2.0);
    }

    [Fact]
    public async Task A_drive_the_wrong_way_up_a_one_way_street_is_matched_as_it_was_driven()
    {
        JsonElement matching = (await _api.Get(Call("pquv", "steps=true&geometries=geojson&waypoints=0;3")))["matchings"][0];

        Assert.Equal(660, matching.GetProperty("distance").GetDouble(), 2.0);
        Assert.Equal(
            ["depart High Street", "turn straight Mill Lane", "arrive Mill Lane"], Steps(matching.GetProperty("legs")[0]));
        JsonElement last = matching.GetProperty("geometry").GetProperty("coordinates").EnumerateArray().Last();
        Assert.Equal(Map['v'].LongitudeE6 / 1e6, last[0].GetDouble(), 1e-5);
    }

    [Fact]
    public async Task Times_split_a_trace_radiuses_widen_the_search_and_each_fault_has_its_code()
    {
        const string Times = "timestamps=100;120;900;920";
        Assert.Equal(2, (await _api.Get(Call("prst", Times)))["matchings"].GetArrayLength());
        Assert.Equal(1, (await _api.Get(Call("prst", $"{Times}&gaps=ignore&tidy=true")))["matchings"].GetArrayLength());
        Answer blurred = await _api.Get(Call("yx", "radiuses=30;30"));
        Assert.Equal("Mill Lane", blurred["tracepoints"][0].GetProperty("name").GetString());

        (string Call, string Code)[] faults =
        [
            (Call("yx", ""), "NoMatch"), (Call("pp", ""), "NoMatch"), (Call("p", ""), "InvalidOptions"),
            (Call("pq", "timestamps=2;1"), "InvalidOptions"), (Call("pq", "timestamps=1"), "InvalidOptions"),
            (Call("pqu", "waypoints=0;1"), "InvalidOptions"), (Call(new string('p', 1001), ""), "TooBig"),
        ];
        foreach ((string call, string code) in faults)
        {
            Answer answer = await _api.Send("GET", call);
            Assert.Equal((HttpStatusCode.BadRequest, code), (answer.Status, answer["code"].GetString()));
        }
    }

    private static string Call(string nodes, string query)
    {
        Point[] trace = [.. nodes.Select(node => Map[node])];
        return $"/match/v1/driving/polyline6({Uri.EscapeDataString(EncodedPolyline.Encode(trace, 6))})?{query}";
    }

    private static IEnumerable<string> Steps(JsonElement leg) => leg.GetProperty("steps").EnumerateArray().Select(step =>
        step.GetProperty("maneuver") is var turn && turn.TryGetProperty("modifier", out JsonElement side)
            ? $"{turn.GetProperty("type")} {side} {step.GetProperty("name")}"
            : $"{turn.GetProperty("type")} {step.GetProperty("name")}");
}
