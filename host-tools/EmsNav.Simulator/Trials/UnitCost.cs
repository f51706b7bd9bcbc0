using EmsNav.Metering.Steps;
using EmsNav.Roads.Routes;
using EmsNav.Simulator.Driving;
using EmsNav.Unit;

namespace EmsNav.Simulator.Trials;

/// <summary>What the device build of the whole unit costs, with no server.</summary>
/// <param name="Boot">
/// The dearest reboot at the end of a trip: static initialisers, settings, queue, graph and two screens.
/// </param>
/// <param name="Following">
/// Every tick on a route, but for searches, the ticks that start guidance after them, and drawing.
/// </param>
/// <param name="Fixes">How many fixes came during those ticks.</param>
/// <param name="Reroutes">
/// Each reroute, the quickest first: the ticks that search, and all from the deviation until a route is shown.
/// </param>
/// <param name="WaitSeconds">
/// The modelled time of each from the deviation on, in order. It holds no search made beforehand.
/// </param>
public sealed record UnitCost(DeviceCost Boot, DeviceCost Following, long Fixes, DeviceCost[] Reroutes, double[] WaitSeconds)
{
    /// <summary>Drives each trip on a graph file, missing one turn.</summary>
    public static UnitCost Measure(string graphPath, RouteRequest[] trips, GpsNoise noise, byte[]? voice = null) =>
        MeteredContext.Firmware.Run((graphPath, trips, noise, voice), static input =>
        {
            byte[] graph = File.ReadAllBytes(input.graphPath);
            UnitCost[] costs =
            [
                .. input.trips.Select((trip, i) =>
                    Measure(graph, input.voice, trip, new DriveOptions { Seed = i, Noise = input.noise })),
            ];
            return new UnitCost(
                costs.Select(cost => cost.Boot).MaxBy(boot => boot.ModelSeconds)!,
                DeviceCost.Sum(costs.Select(cost => cost.Following)),
                costs.Sum(cost => cost.Fixes),
                [.. costs.SelectMany(cost => cost.Reroutes).OrderBy(reroute => reroute.ModelSeconds)],
                [.. costs.SelectMany(cost => cost.WaitSeconds).Order()]);
        });

    private static UnitCost Measure(byte[] graph, byte[]? voice, RouteRequest trip, DriveOptions options)
    {
        var card = new MeteredFiles(SimulatedUnit.CardWith(graph, voice: voice));
        var crew = new SimulatedCrew(graph, card, trip.From, options);
        SimulatedUnit unit = crew.Unit;
        List<DeviceCost> following = [];
        List<DeviceCost> reroutes = [], search = [];
        List<double> waits = [];
        bool isRerouting = false, isUnfinished = false;
        double wait = 0;
        unit.Unit.SkipsDrawing = true;
        unit.Runner = tick =>
        {
            (int searches, int deviations, int revision) = (unit.Searches, unit.Deviations, unit.Unit.Screen.RouteRevision);
            DeviceCost cost = Meter.Measure(tick);
            bool hasSearched = unit.Unit.LastErrand == Errand.Route, isShown = unit.Unit.Screen.RouteRevision != revision;

            // The search may come before the deviation is certain, so the last one is kept until a route is shown.
            search = hasSearched && !isUnfinished && !isRerouting ? [] : search;
            isUnfinished = (hasSearched || isUnfinished) && unit.Searches == searches;
            isRerouting |= unit.Deviations > deviations;
            wait += isRerouting ? cost.ModelSeconds : 0;
            if (hasSearched || isRerouting || isShown)
            {
                search.Add(cost);
            }
            else if (unit.Unit.Screen.Route != null && unit.Unit.LastErrand == Errand.None)
            {
                following.Add(cost);
            }

            if (isShown && isRerouting)
            {
                reroutes.Add(DeviceCost.Sum(search));
                waits.Add(wait);
                (wait, isRerouting) = (0, false);
            }
        };
        new Examiner(crew, options.Seed, missesTurn: true).Examine(trip.To);

        List<DeviceCost> boot = [Meter.StartUp];
        unit.Runner = work => boot.Add(Meter.Measure(work));
        unit.Reboot();
        unit.Tick();
        long fixes = Math.Max(1, following.Count * NavigationUnit.TickMilliseconds / 1000);
        return new UnitCost(DeviceCost.Sum(boot), DeviceCost.Sum(following), fixes, [.. reroutes], [.. waits]);
    }
}
