using System.Diagnostics;
using System.Net.Http.Json;
using Dapper;
using EmsNav.Fleet.Security;
using EmsNav.Fleet.Store;
using EmsNav.Fleet.Units;
using EmsNav.Tests.Fleet;

namespace EmsNav.FleetLoad;

/// <summary>Times reports and jobs while every unit of a fleet has a request held open by <c>emsnav serve</c>.</summary>
internal sealed class UplinkBenchmark(FleetDatabase database, int unitCount)
{
    private const int IntervalSeconds = 15;
    private const int Rounds = 5;

    /// <summary>After its first, one in so many of a unit's reports asks for its receipt at once, as a press does.</summary>
    private const int PromptEvery = 4;

    /// <summary>One in so many units is sent a job during the run.</summary>
    private const int JobEvery = 10;
    private const int Closures = 20;
    private const long GarbageBytes = 600_000_000;
    private const double ReportTargetMilliseconds = 100;
    private const double JobTargetMilliseconds = 2000;

    private readonly Stopwatch _clock = new();

    public async Task<bool> RunAsync()
    {
        (byte[][] keys, string token) = Populate();
        await CompileTheLoadAsync();
        LoadUnit[] units;
        double[] jobMilliseconds;
        int failed;
        using (var server = new ServerProcess(database.Folder))
        {
            // Real units have processors of their own. A pause of the load's would be timed as the server's.
            GC.TryStartNoGCRegion(GarbageBytes);
            using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(server.Url) };
            client.DefaultRequestHeaders.Authorization = new("Bearer", token);
            (await client.GetAsync("/api/v1/incidents/1")).EnsureSuccessStatusCode();
            Console.WriteLine($"{unitCount:N0} units, each reporting every {IntervalSeconds} s, {Rounds} times...");
            units = [.. keys.Select((key, i) => new LoadUnit(CallSign(i), key, client.BaseAddress.Port, _clock))];
            jobMilliseconds = await LoadAsync(client, units);
            failed = units.Sum(unit => unit.Failures);
            Console.WriteLine($"Server: {server.ProcessorTime.TotalSeconds:F1} s of CPU, "
                + $"{server.Process.PeakWorkingSet64 / 1e6:F0} MB at most, on {Environment.ProcessorCount} shared cores");
        }

        // Counted after the server has been killed, so only what was committed is found.
        int stored = database.Write(db => db.ExecuteScalar<int>("SELECT count(*) FROM positions"));
        int delivered = database.Write(db => db.ExecuteScalar<int>("SELECT count(delivered_ms) FROM assignments"));
        Console.WriteLine($"{units.Sum(unit => unit.Exchanges):N0} requests, {failed:N0} failed; "
            + $"{stored:N0} of {unitCount * Rounds:N0} positions stored; {delivered:N0} jobs known to be delivered");

        // Part of every time, and none of the server's doing: more than a few milliseconds means that the machine is busy.
        Summarise("The load's own lateness", units.SelectMany(unit => unit.LateMilliseconds));
        Summarise("Reports while the fleet connects", units.Select(unit => unit.ReportMilliseconds[0]));
        Summarise("Reports once all are held", units.SelectMany(unit => unit.ReportMilliseconds.Skip(1)));
        double reports = Summarise("All reports", units.SelectMany(unit => unit.ReportMilliseconds));
        double jobs = Summarise("Jobs", jobMilliseconds);
        return failed == 0 && stored == unitCount * Rounds && reports < ReportTargetMilliseconds && jobs < JobTargetMilliseconds;
    }

    private static string CallSign(int unit) => $"U{unit}";

    /// <summary>Prints some times, and returns their 99th centile.</summary>
    private static double Summarise(string name, IEnumerable<double> milliseconds)
    {
        double[] sorted = [.. milliseconds.Order()];
        double p99 = sorted[sorted.Length * 99 / 100];
        Console.WriteLine(
            $"{name}: {sorted.Length:N0}, median {sorted[sorted.Length / 2]:F1} ms, p99 {p99:F1} ms, worst {sorted[^1]:F1} ms");
        return p99;
    }

    /// <summary>Runs the load's own code once, against a server that is then killed, so that the timed one starts cold.</summary>
    private async Task CompileTheLoadAsync()
    {
        const string spare = "SPARE";
        byte[] key = database.Write(db => db.Enroll(spare, null, DateTimeOffset.UtcNow.ToUnixTimeMilliseconds()).Key);
        using (var server = new ServerProcess(database.Folder))
        {
            await new LoadUnit(spare, key, new Uri(server.Url).Port, _clock).ReportAsync(TimeSpan.Zero, isPrompt: true);
        }

        database.Write(db => db.Execute("DELETE FROM positions"));
    }

    /// <summary>Enrols the units, raises an incident for each, sends every other one, and closes some roads.</summary>
    private (byte[][] Keys, string Token) Populate() => database.Write(db =>
    {
        long now = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();
        byte[][] keys = [.. Enumerable.Range(0, unitCount).Select(i => db.Enroll(CallSign(i), null, now).Key)];
        for (int i = 0; i < unitCount; i++)
        {
            long incident = db.RaiseIncident(new(51_500_000 + i, 0), "1 High Street", new string('x', 200), null, now);
            if (i % 2 == 0)
            {
                db.Assign(incident, db.UnitId(CallSign(i)), now);
            }
        }

        for (int i = 0; i < Closures; i++)
        {
            db.AddClosure(new(51_500_000, i * 1000), null, false, "Made up", now, now + 3_600_000);
        }

        return (keys, db.IssueToken("load", isReadOnly: false, now));
    });

    /// <summary>
    /// Each report and job is timed from when it was due, so a stall counts against all that it delays. Returns the jobs' times.
    /// </summary>
    private async Task<double[]> LoadAsync(HttpClient client, LoadUnit[] units)
    {
        const double LeadSeconds = 1, TailSeconds = 2;
        var random = new Random(1);
        var end = TimeSpan.FromSeconds(LeadSeconds + (Rounds * IntervalSeconds) + TailSeconds);
        async Task DriveAsync(int i, double phase)
        {
            for (int round = 0; round < Rounds; round++)
            {
                var due = TimeSpan.FromSeconds(LeadSeconds + ((round + phase) * IntervalSeconds));
                await units[i].ReportAsync(due, isPrompt: round == 0 || (round + i) % PromptEvery == 0);
            }

            await units[i].ListenAsync(end);
        }

        // Jobs start once every unit has called in.
        async Task<(int Unit, TimeSpan Due)> SendAsync(int i, double share)
        {
            var due = TimeSpan.FromSeconds(LeadSeconds + ((1 + (share * (Rounds - 1))) * IntervalSeconds));
            await Task.Delay(due - _clock.Elapsed);
            using HttpResponseMessage response =
                await client.PostAsJsonAsync($"/api/v1/incidents/{i + 1}/assignments", new { Callsign = CallSign(i) });
            response.EnsureSuccessStatusCode();
            return (i, due);
        }

        _clock.Start();
        Task driving = Task.WhenAll(Enumerable.Range(0, unitCount).Select(i => DriveAsync(i, random.NextDouble())));
        (int Unit, TimeSpan Due)[] jobs = await Task.WhenAll(
            Enumerable.Range(0, unitCount).Where(i => i % JobEvery == 1).Select(i => SendAsync(i, random.NextDouble())));
        await driving;
        return [.. jobs.Select(job => (units[job.Unit].JobAt - job.Due)?.TotalMilliseconds ?? double.PositiveInfinity)];
    }
}
