using EmsNav.Metering.Benchmarks;
using EmsNav.Metering.Steps;

namespace EmsNav.Cli.Benchmarking;

/// <summary>A method's mean cost in one query, and its part of all the steps.</summary>
internal sealed record MethodShare(string Method, long Steps, double Calls, double Percent)
{
    /// <summary>Every method that ran, dearest first.</summary>
    public static MethodShare[] Of(DeviceCost[] costs)
    {
        DeviceCost total = DeviceCost.Sum(costs);
        return [.. total.Breakdown().Select(method => new MethodShare(
            method.Key, method.Value.Steps / costs.Length, Math.Round((double)method.Value.Calls / costs.Length, 1),
            Math.Round(100.0 * method.Value.Steps / total.Steps, 1)))];
    }
}

internal sealed record RerouteReport(int Pairs, Percentile Median, Percentile P99, MethodShare[] Breakdown);

/// <summary>The first way round a closure that arrives during a trip, and the exact one.</summary>
internal sealed record EnRouteReport(
    Percentile FirstSafeMedian, Percentile FirstSafeP99, Percentile Median, Percentile P99, Percentile Preparing,
    MethodShare[] FirstSafeBreakdown);

/// <summary>Routes with closures in force. <c>Inexact</c> counts the detours that outgrew the unit's memory.</summary>
internal sealed record DetourReport(
    int Closures, int Inexact, Percentile Median, Percentile P99, Percentile NoneOnRoute, Percentile Placing,
    MethodShare[] Breakdown, Percentile FirstSafeMedian, Percentile FirstSafeP99, EnRouteReport EnRoute)
{
    public static DetourReport? Of(int closures, DetourCost[] trips)
    {
        DeviceCost[] detours = [.. trips.Select(trip => trip.Cold.Exact)], safe = [.. trips.Select(trip => trip.Cold.FirstSafe)];
        DeviceCost[] enRoute = [.. trips.Select(trip => trip.EnRoute.Exact)];
        DeviceCost[] safeEnRoute = [.. trips.Select(trip => trip.EnRoute.FirstSafe)];
        return trips.Length == 0 ? null : new DetourReport(
            closures, trips.Count(trip => !trip.IsExact), Percentile.Of(detours, 50), Percentile.Of(detours, 99),
            Percentile.Of([.. trips.Select(trip => trip.Elsewhere)], 50),
            Percentile.Of([.. trips.Select(trip => trip.Placing)], 50),
            MethodShare.Of(detours), Percentile.Of(safe, 50), Percentile.Of(safe, 99),
            new EnRouteReport(
                Percentile.Of(safeEnRoute, 50), Percentile.Of(safeEnRoute, 99), Percentile.Of(enRoute, 50),
                Percentile.Of(enRoute, 99), Percentile.Of([.. trips.Select(trip => trip.Preparing)], 50),
                MethodShare.Of(safeEnRoute)));
    }
}

/// <summary>Medians over the same few pairs.</summary>
internal sealed record BaselineReport(int Pairs, Percentile Router, Percentile AStar, Percentile Dijkstra);

/// <summary>What modelled seconds leave out: the median at each end of the range of speeds, and the board's stalls.</summary>
internal sealed record ModelMargins(
    double FastestMedianSeconds, double SlowestMedianSeconds, double FrameSeconds, double CollectionSeconds)
{
    public static ModelMargins Of(DeviceCost[] costs)
    {
        return new ModelMargins(
            MedianAt(StepWeights.MostStepsPerSecond), MedianAt(StepWeights.FewestStepsPerSecond),
            BoardSpeeds.Current.FrameSeconds, BoardSpeeds.Current.CollectionSeconds);

        double MedianAt(double stepsPerSecond) => costs
            .Select(cost => Math.Round((cost.Steps / stepsPerSecond) + cost.Card.ModelSeconds, 6))
            .Order().ElementAt((costs.Length - 1) / 2);
    }
}

/// <summary>What <c>emsnav bench</c> prints; its property names are the JSON fields.</summary>
internal sealed record BenchReport(
    int Pairs, int Routed, Percentile Median, Percentile P99, Percentile Boot, RerouteReport? Reroute, BaselineReport? Baselines,
    MethodShare[] Breakdown, ModelMargins Model, DetourReport? Detours = null, DesktopTiming? Desktop = null)
{
    public static BenchReport Of(RouteBenchmark benchmark)
    {
        DeviceCost[] cold = [.. benchmark.Trips.Select(trip => trip.Cold)];
        DeviceCost[] reroutes = [.. benchmark.Trips.Select(trip => trip.Reroute).OfType<DeviceCost>()];
        TripCost[] compared = [.. benchmark.Trips.Where(trip => trip.Baselines != null)];
        return new BenchReport(
            cold.Length,
            benchmark.Trips.Count(trip => trip.HasRoute),
            Percentile.Of(cold, 50),
            Percentile.Of(cold, 99),
            Percentile.Of([benchmark.Boot], 50),
            reroutes.Length == 0 ? null : new(
                reroutes.Length, Percentile.Of(reroutes, 50), Percentile.Of(reroutes, 99), MethodShare.Of(reroutes)),
            compared.Length == 0 ? null : new(
                compared.Length, Median(trip => trip.Cold),
                Median(trip => trip.Baselines!.AStar), Median(trip => trip.Baselines!.Dijkstra)),
            MethodShare.Of(cold),
            ModelMargins.Of(cold));

        Percentile Median(Func<TripCost, DeviceCost> cost) => Percentile.Of([.. compared.Select(cost)], 50);
    }

    public void WriteText(Terminal terminal, int methods)
    {
        terminal.Output.WriteLine(
            $"{Pairs} pairs, {Routed} with a route: from two coordinates to the first instruction and the ETA.");
        terminal.WriteTable(["", "steps", "reads", "sectors", "card s", "modelled s"],
        [
            Row("cold cache, median", Median),
            Row("cold cache, p99", P99),
            .. Reroute == null ? []
                : new[] { Row($"reroute ({Reroute.Pairs} pairs), median", Reroute.Median), Row("reroute, p99", Reroute.P99) },
            .. Detours == null ? [] : new[]
            {
                Row($"{Detours.Closures} closures, one on the route, median", Detours.Median),
                Row($"the same, p99 ({Detours.Inexact} outgrew the memory)", Detours.P99),
                Row("its first safe way, median", Detours.FirstSafeMedian),
                Row("its first safe way, p99", Detours.FirstSafeP99),
                Row("that one arriving en route, median", Detours.EnRoute.Median),
                Row("that one arriving en route, p99", Detours.EnRoute.P99),
                Row("first safe way en route, median", Detours.EnRoute.FirstSafeMedian),
                Row("first safe way en route, p99", Detours.EnRoute.FirstSafeP99),
                Row("work done ahead for those, median", Detours.EnRoute.Preparing),
                Row("without the one on the route, median", Detours.NoneOnRoute),
                Row("placing them all, once", Detours.Placing),
            },
            Row("opening the graph, once", Boot),
            .. Baselines == null ? [] : new[]
            {
                Row($"first {Baselines.Pairs} routes, median", Baselines.Router),
                Row("the same by plain A*", Baselines.AStar),
                Row("the same by plain Dijkstra", Baselines.Dijkstra),
            },
        ]);
        WriteBreakdown("cold cache, mean", Breakdown);
        WriteBreakdown("reroute, mean", Reroute?.Breakdown ?? []);
        WriteBreakdown("detour, mean", Detours?.Breakdown ?? []);
        WriteBreakdown("first safe way en route, mean", Detours?.EnRoute.FirstSafeBreakdown ?? []);
        terminal.Output.WriteLine(
            "Steps and reads are counted. "
            + $"Seconds are modelled, at {BoardSpeeds.Current.StepsPerSecond:N0} steps a second plus the card's time.");
        terminal.Output.WriteLine(
            $"At {StepWeights.FewestStepsPerSecond:N0} to {StepWeights.MostStepsPerSecond:N0} steps a second, the median "
            + $"would be {Model.SlowestMedianSeconds:0.00} to {Model.FastestMedianSeconds:0.00} s. Sending its frame adds "
            + $"{Model.FrameSeconds:0.###} s, and a garbage collection, if one falls due, {Model.CollectionSeconds:0.###} s.");
        Desktop?.WriteText(terminal.Output);

        void WriteBreakdown(string title, MethodShare[] shares)
        {
            if (shares.Take(methods).Any())
            {
                terminal.WriteTable([title, "steps", "calls", "share"], shares.Take(methods)
                    .Select(share => new[] { share.Method, $"{share.Steps:N0}", $"{share.Calls:N1}", $"{share.Percent:0.0}%" }));
            }
        }

        static string[] Row(string name, Percentile cost) =>
        [
            name, $"{cost.Steps:N0}", $"{cost.Reads:N0}", $"{cost.Sectors:N0}",
            $"{cost.CardSeconds:N3}", $"{cost.ModelSeconds:N3}",
        ];
    }
}
