using System.Diagnostics;
using Dapper;
using EmsNav.Fleet.Store;
using EmsNav.Fleet.Units;
using EmsNav.Tests.Fleet;

namespace EmsNav.FleetLoad;

/// <summary>
/// Holds a fleet ten times London's against <c>emsnav serve</c> on loopback for a minute. Exits with 1 if it falls short.
/// Given a graph, it runs the <see cref="RankingBenchmark"/> on that instead.
/// </summary>
internal static class Program
{
    private const int Units = 6000;
    private const int IntervalSeconds = 15;
    private const int Rounds = 4;
    private const int Closures = 20;
    private const double TargetMilliseconds = 100;

    private static async Task<int> Main(string[] arguments)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("emsnav-load-");
        try
        {
            var database = FleetDatabase.OpenOrCreate(folder.FullName);
            return (arguments is [string graph] ? await RankingBenchmark.RunAsync(database, graph) : Run(database)) ? 0 : 1;
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static bool Run(FleetDatabase database)
    {
        byte[][] keys = Populate(database);
        double[] milliseconds;
        using (var server = new ServerProcess(database.Folder))
        {
            using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });
            client.Send(new HttpRequestMessage(HttpMethod.Get, $"{server.Url}/health")).EnsureSuccessStatusCode();
            Console.WriteLine($"{Units:N0} units, each reporting every {IntervalSeconds} s for {Rounds * IntervalSeconds} s...");
            milliseconds = Load([.. keys.Select((key, i) => new LoadUnit(CallSign(i), key, new Uri(server.Url).Port))]);
            Console.WriteLine($"Server: {server.ProcessorTime.TotalSeconds:F1} s of CPU, "
                + $"{server.Process.PeakWorkingSet64 / 1e6:F0} MB at most, on {Environment.ProcessorCount} shared cores");
        }

        // Counted after the server has been killed, so only what was committed is found.
        int stored = database.Write(db => db.ExecuteScalar<int>("SELECT count(*) FROM positions"));
        int failed = milliseconds.Count(double.IsInfinity);
        Array.Sort(milliseconds);
        double p99 = P99(milliseconds);
        Console.WriteLine($"{milliseconds.Length:N0} reports, {failed:N0} failed, {stored:N0} stored");
        Console.WriteLine(
            $"Median {milliseconds[milliseconds.Length / 2]:F1} ms, p99 {p99:F1} ms, worst {milliseconds[^1]:F1} ms");
        return failed == 0 && stored == milliseconds.Length && p99 < TargetMilliseconds;
    }

    private static double P99(double[] values) => values.Order().ElementAt(values.Length * 99 / 100);

    private static string CallSign(int unit) => $"U{unit}";

    /// <summary>Enrols the units, gives every other one a job, and closes some roads.</summary>
    private static byte[][] Populate(FleetDatabase database) => database.Write(db =>
    {
        long now = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();
        byte[][] keys = [.. Enumerable.Range(0, Units).Select(i => db.Enroll(CallSign(i), null, now).Key)];
        for (int i = 0; i < Units; i += 2)
        {
            db.Assign(
                db.RaiseIncident(new(51_500_000 + i, 0), "1 High Street", "Made up", null, now), db.UnitId(CallSign(i)), now);
        }

        for (int i = 0; i < Closures; i++)
        {
            db.AddClosure(new(51_500_000, i * 1000), null, false, "Made up", now, now + 3_600_000);
        }

        return keys;
    });

    /// <summary>
    /// Each report is timed from when it was due, whatever became of those before, so a stall counts against all that it delays.
    /// </summary>
    private static double[] Load(LoadUnit[] units)
    {
        var random = new Random(1);
        double[] phases = [.. units.Select(_ => random.NextDouble() * IntervalSeconds).Order()];
        var reports = new Task<double>[Units * Rounds];
        double[] lateMilliseconds = new double[reports.Length];
        var clock = Stopwatch.StartNew();
        async Task<double> TimeAsync(LoadUnit unit, TimeSpan due)
        {
            using var timeout = new CancellationTokenSource(TimeSpan.FromSeconds(10));
            return await unit.ReportAsync(timeout.Token) ? (clock.Elapsed - due).TotalMilliseconds : double.PositiveInfinity;
        }

        for (int i = 0; i < reports.Length; i++)
        {
            var due = TimeSpan.FromSeconds(phases[i % Units] + (i / Units * IntervalSeconds));
            while (clock.Elapsed < due)
            {
                Thread.Sleep(1);
            }

            lateMilliseconds[i] = (clock.Elapsed - due).TotalMilliseconds;
            reports[i] = TimeAsync(units[i % Units], due);
        }

        // Part of every time, and none of the server's doing: more than a few milliseconds means that the machine is busy.
        Console.WriteLine($"The load itself sent late by {P99(lateMilliseconds):F1} ms at p99");
        return Task.WhenAll(reports).GetAwaiter().GetResult();
    }
}
