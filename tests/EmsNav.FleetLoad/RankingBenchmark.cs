using System.Diagnostics;
using System.Net.Http.Json;
using System.Text.Json;
using EmsNav.Cli.Demo;
using EmsNav.Core.Graph;
using EmsNav.Core.Wire;
using EmsNav.Files.Geometry;
using EmsNav.Fleet.Security;
using EmsNav.Fleet.Store;
using EmsNav.Fleet.Units;
using EmsNav.Roads.Graphs;
using EmsNav.Tests.Fleet;

namespace EmsNav.FleetLoad;

/// <summary>Times whole requests to <c>emsnav serve</c> that rank a fleet of free units, spread at random over a graph.</summary>
internal sealed class RankingBenchmark(ServerProcess server, HttpClient client, Point[] incidents)
{
    private const int Units = 600;
    private const int Incidents = 100;
    private const int Closures = 20;

    /// <summary>The units never call in, so their last contact is dated ahead.</summary>
    private const long InContactMs = 3_600_000;
    private const double TargetMilliseconds = 50;

    /// <summary>Returns whether the median with nothing closed meets the target.</summary>
    public static async Task<bool> RunAsync(FleetDatabase database, string graphPath)
    {
        var random = new Random(1);
        Point[] streets = DemoMap.StreetPoints(new FlatGraph(new RoadGraph(GraphFile.Open(graphPath))));
        string token = Populate(database, random.GetItems(streets, Units), random);
        using var server = new ServerProcess(database.Folder, "--graph", graphPath);
        using var client = new HttpClient { BaseAddress = new Uri($"{server.Url}/api/v1/") };
        client.DefaultRequestHeaders.Authorization = new("Bearer", token);
        var benchmark = new RankingBenchmark(server, client, random.GetItems(streets, Incidents));

        // A search waits for the map, which is loaded in the background after the server starts.
        await client.GetStringAsync("addresses?q=a");
        Console.WriteLine($"Ranking {Units} free units, half of them moving, for each of {Incidents} incidents:");
        await benchmark.MeasureAsync("Just started", closesApproach: false);
        double median = await benchmark.MeasureAsync("Nothing closed", closesApproach: false);
        foreach (Point street in random.GetItems(streets, Closures))
        {
            await benchmark.CloseAsync(street.LatitudeE6 / 1e6, street.LongitudeE6 / 1e6);
        }

        await benchmark.MeasureAsync($"{Closures} closures at random", closesApproach: false);
        await benchmark.MeasureAsync("And one half way along the best unit's route", closesApproach: true);
        await benchmark.MeasureCoverAsync(random.GetItems(streets, 2));
        await benchmark.SendToLesserCallsAsync(random.GetItems(streets, Units / 2));
        await benchmark.MeasureAsync("With half the units on their way to lesser calls", closesApproach: false);
        Console.WriteLine(
            $"Server: {server.Process.PeakWorkingSet64 / 1e6:F0} MB at most, on {Environment.ProcessorCount} shared cores");
        return median < TargetMilliseconds;
    }

    private static string Populate(FleetDatabase database, Point[] places, Random random) => database.Write(db =>
    {
        long now = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();
        foreach ((int i, Point place) in places.Index())
        {
            db.Enroll($"U{i}", null, now);
            db.StoreContact(db.UnitId($"U{i}"), 0, new Contact(now + InContactMs, new UnitState(), new AvlsRecord
            {
                LatitudeE6 = place.LatitudeE6,
                LongitudeE6 = place.LongitudeE6,
                HeadingDegrees = i % 2 == 0 ? -1 : random.Next(360),
            }));
        }

        return db.IssueToken("benchmark", isReadOnly: false, now);
    });

    private async Task SendToLesserCallsAsync(Point[] places)
    {
        foreach ((int i, Point place) in places.Index())
        {
            long id = await PostAsync(
                "incidents", new { Lat = place.LatitudeE6 / 1e6, Lon = place.LongitudeE6 / 1e6, Category = "3" });
            await PostAsync($"incidents/{id}/assignments", new { Callsign = $"U{i}" });
        }
    }

    private async Task MeasureCoverAsync(Point[] streets)
    {
        var coverage = new CoverageBenchmark(server, client);
        Task<long> CloseStreetAsync(Point street) => CloseAsync(street.LatitudeE6 / 1e6, street.LongitudeE6 / 1e6);
        await coverage.MeasureAsync("The first survey of the cover");
        await coverage.MeasureAsync("With nothing changed");
        await CloseStreetAsync(streets[0]);
        await coverage.MeasureAsync("After a new closure");
        await coverage.WeighTilesAsync(incidents);

        await CloseStreetAsync(streets[1]);
        Task survey = coverage.SurveyAsync();
        await MeasureAsync("Ranking during a survey", closesApproach: false);
        await survey;
    }

    private async Task<double> MeasureAsync(string title, bool closesApproach)
    {
        List<double> milliseconds = [];
        TimeSpan processor = TimeSpan.Zero;
        foreach (Point incident in incidents)
        {
            long? closure = null;
            if (closesApproach)
            {
                JsonElement line = (await RankAsync(incident)).GetProperty("units")[0].GetProperty("geometry")
                    .GetProperty("coordinates");
                JsonElement middle = line[line.GetArrayLength() / 2];
                closure = await CloseAsync(middle[1].GetDouble(), middle[0].GetDouble());
            }

            TimeSpan before = server.ProcessorTime;
            var watch = Stopwatch.StartNew();
            int timed = (await RankAsync(incident)).GetProperty("timed").GetInt32();
            milliseconds.Add(timed == Units ? watch.Elapsed.TotalMilliseconds : double.PositiveInfinity);
            processor += server.ProcessorTime - before;
            if (closure is not null)
            {
                (await client.DeleteAsync($"closures/{closure}")).EnsureSuccessStatusCode();
            }
        }

        milliseconds.Sort();
        Console.WriteLine($"{title}: median {milliseconds[Incidents / 2]:F1} ms, p90 {milliseconds[Incidents * 9 / 10]:F1} ms, "
            + $"worst {milliseconds[^1]:F1} ms; {processor.TotalMilliseconds / Incidents:F1} ms of the server's CPU each");
        return milliseconds[Incidents / 2];
    }

    private Task<JsonElement> RankAsync(Point place) => client.GetFromJsonAsync<JsonElement>(
        FormattableString.Invariant($"ranking?category=1&lat={place.LatitudeE6 / 1e6}&lon={place.LongitudeE6 / 1e6}"));

    private Task<long> CloseAsync(double lat, double lon) =>
        PostAsync("closures", new { lat, lon, Until = DateTime.UtcNow.AddHours(1) });

    /// <summary>Returns the id of what it made.</summary>
    private async Task<long> PostAsync(string path, object body)
    {
        using HttpResponseMessage response = await client.PostAsJsonAsync(path, body);
        return (await response.EnsureSuccessStatusCode().Content.ReadFromJsonAsync<JsonElement>()).GetProperty("id").GetInt64();
    }
}
