using EmsNav.Metering.Steps;
using EmsNav.Roads.Routes;
using EmsNav.Simulator.Driving;

namespace EmsNav.Simulator.Trials;

/// <summary>How long the ticks of the whole device build take, drawing included, over <see cref="BusyJob"/>s.</summary>
/// <param name="Ticks">How many there were.</param>
/// <param name="Longest">The longest few of each job, the longest of all first.</param>
/// <param name="TooLong">How many took over <see cref="LimitSeconds"/>.</param>
/// <param name="LostBytes">What the receiver sent while the serial port was full.</param>
/// <param name="OldestFixSeconds">The longest that a fix waited to be read.</param>
/// <param name="WayRoundSeconds">
/// For each closure that blocked a route, in order: from the tick that took it in to the frame with a way round.
/// </param>
/// <param name="Switches">How many new graphs were fetched and opened.</param>
public sealed record TickCost(
    long Ticks, DeviceCost[] Longest, int TooLong, long LostBytes, double OldestFixSeconds, double[] WayRoundSeconds,
    int Switches)
{
    public const double LimitSeconds = 0.35;

    /// <summary>
    /// Makes a job of each trip. Every second one is on a board with no cipher, and the first two end with a new graph.
    /// </summary>
    public static TickCost Measure(string graphPath, RouteRequest[] trips, GpsNoise noise, byte[]? voice) =>
        MeteredContext.Firmware.Run((graphPath, trips, noise, voice), static input =>
        {
            byte[] graph = File.ReadAllBytes(input.graphPath);
            TickCost[] costs =
            [
                .. input.trips.Select((trip, i) =>
                {
                    var options = new DriveOptions { Seed = i, Noise = input.noise, HasCipher = i % 2 == 0 };
                    return new BusyJob(graph, input.voice, trip, options).Run(endsWithUpdate: i < 2);
                }),
            ];
            return new TickCost(
                costs.Sum(cost => cost.Ticks),
                [.. costs.SelectMany(cost => cost.Longest).OrderByDescending(tick => tick.SecondsWithFrames)],
                costs.Sum(cost => cost.TooLong), costs.Sum(cost => cost.LostBytes), costs.Max(cost => cost.OldestFixSeconds),
                [.. costs.SelectMany(cost => cost.WayRoundSeconds).Order()], costs.Sum(cost => cost.Switches));
        });
}
