using EmsNav.Compiler.Routes;
using EmsNav.Core.Graph;
using EmsNav.Simulator.Driving;
using EmsNav.Simulator.Metering;
using EmsNav.Unit.Hardware;

namespace EmsNav.Simulator.Trials;

/// <summary>What the device build of the whole unit costs, with no server.</summary>
/// <param name="Boot">The dearest reboot at the end of a trip: static initialisers, settings, queue, graph and two screens.</param>
/// <param name="Following">Every tick on a route, but for searches, the ticks that start guidance after them, and drawing.</param>
/// <param name="Fixes">How many fixes came during those ticks.</param>
internal sealed record UnitCost(Cost Boot, Cost Following, long Fixes)
{
    /// <summary>Drives each trip on a graph file.</summary>
    public static UnitCost Measure(string graphPath, Trip[] trips, GpsNoise noise) =>
        MeteredContext.Firmware.Run((graphPath, trips, noise), static input =>
        {
            byte[] graph = File.ReadAllBytes(input.graphPath);
            UnitCost[] costs = [.. input.trips.Select((trip, i) => Measure(graph, trip, new DriveOptions { Seed = i, Noise = input.noise }))];
            return new UnitCost(
                costs.Select(cost => cost.Boot).MaxBy(boot => boot.ModelSeconds)!,
                Cost.Sum(costs.Select(cost => cost.Following)),
                costs.Sum(cost => cost.Fixes));
        });

    private static UnitCost Measure(byte[] graph, Trip trip, DriveOptions options)
    {
        var crew = new SimulatedCrew(graph, new MeteredFiles(SimulatedUnit.CardWith(graph)), trip.From, options);
        SimulatedUnit unit = crew.Unit;
        List<Cost> costs = [];
        unit.Unit.SkipsDrawing = true;
        unit.Runner = work => costs.Add(Meter.Measure(work));
        int searches = 0;
        foreach (DriveEvent[] events in Drive.Of(crew, trip.To).Ticks())
        {
            if (unit.Searches == 0 || unit.Searches > searches || events.Any(happening => happening is RouteEvent or ArrivalEvent))
            {
                costs.RemoveAt(costs.Count - 1);
            }

            searches = unit.Searches;
        }

        Cost following = Cost.Sum(costs);
        long fixes = Math.Max(1, costs.Count * EmsNav.Unit.NavigationUnit.TickMilliseconds / 1000);
        costs = [Meter.StartUp];
        unit.Reboot();
        unit.Tick();
        return new UnitCost(Cost.Sum(costs), following, fixes);
    }

    /// <summary>Charges the card's time. Opening a file is taken as one more sector, and a write as a read.</summary>
    private sealed class MeteredFiles(ICard card) : ICard
    {
        public int Read(string name, long offset, byte[] buffer, int count) => Charge(offset, card.Read(name, offset, buffer, count));

        public void Write(string name, long offset, byte[] buffer, int count) => card.Write(name, offset, buffer, Charge(offset, count));

        public void Delete(string name) => card.Delete(name);

        public IGraphSource? OpenGraph(string name) => card.OpenGraph(name) is IGraphSource graph ? new MeteredCard(graph) : null;

        private static int Charge(long offset, int count)
        {
            Meter.ChargeCard(new CardCost(1, 1 + ((count + Pages.SectorBytes - 1) / Pages.SectorBytes), 2, offset));
            Meter.ChargeNative("(native) card file", count);
            return count;
        }
    }
}
