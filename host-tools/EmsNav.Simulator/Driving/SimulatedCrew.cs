using EmsNav.Core.Graph;
using EmsNav.Files.Geometry;
using EmsNav.Roads.Graphs;
using EmsNav.Unit.Hardware;

namespace EmsNav.Simulator.Driving;

/// <summary>How a simulated vehicle behaves. The same options give the same drive.</summary>
public sealed record DriveOptions
{
    public int Seed { get; init; } = 1;
    public bool BlueLights { get; init; } = true;
    public bool HasCipher { get; init; } = true;
    public GpsNoise Noise { get; init; } = new(Metres: 3);
    public DateTimeOffset Start { get; init; } = new(2026, 6, 1, 12, 0, 0, TimeSpan.Zero);
}

/// <summary>A vehicle with a unit in it, and a driver who drives wherever the unit leads.</summary>
public sealed class SimulatedCrew
{
    /// <summary>Parks the vehicle on the road nearest a place, and boots its unit.</summary>
    public SimulatedCrew(byte[] graph, ICard card, Point from, DriveOptions options, INetwork? network = null)
    {
        Vehicle = new Vehicle(from, options.Seed);
        Driver = new Driver(new RoadGraph(new GraphFile(graph)), Vehicle);
        Driver.Park();
        var receiver = new NoisyReceiver(Vehicle, options.Noise, options.Start, options.Seed);
        Unit = new SimulatedUnit(graph, card, receiver, network, options.BlueLights, Math.Min(
            EmsNav.Unit.NavigationUnit.EarliestDay, NmeaLog.DayOf(DateOnly.FromDateTime(options.Start.UtcDateTime))),
            options.HasCipher);
    }

    internal Vehicle Vehicle { get; }
    internal Driver Driver { get; }
    public SimulatedUnit Unit { get; }

    /// <summary>The link at which the vehicle joins the unit's latest route; null if the driver could not follow it.</summary>
    public (int Cell, int Link)? JoinsAt { get; private set; }

    /// <summary>Lets one tick of the unit pass, and returns what it did.</summary>
    public DriveEvent[] Tick()
    {
        DriveEvent[] events = Unit.Tick();
        foreach (RouteEvent route in events.OfType<RouteEvent>())
        {
            EmsNav.Unit.Jobs.Trip trip = Unit.Unit.Workflow.Trip;
            JoinsAt = Driver.Obey(route.Legs, route.Layer, new Point(trip.LatitudeE6, trip.LongitudeE6));
        }

        return events;
    }
}
