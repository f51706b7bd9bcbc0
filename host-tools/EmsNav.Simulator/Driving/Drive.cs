using EmsNav.Core.Routing;
using EmsNav.Files.Geometry;
using EmsNav.Files.Input;
using EmsNav.Roads.Routes;
using EmsNav.Unit.Navigation;
using EmsNav.Unit.Wording;

namespace EmsNav.Simulator.Driving;

/// <summary>One trip of a simulated unit to a target, in a simulated vehicle or by a recorded log. It always ends.</summary>
public sealed class Drive
{
    /// <summary>A vehicle that has stood this long at the end of its way will not arrive by standing longer.</summary>
    private const double PatienceSeconds = 660;
    private const double MaxSeconds = 86_400;
    private const double UploadSeconds = 60;

    private readonly Func<DriveEvent[]> _tick;
    private readonly Func<bool> _isOver;

    private Drive(SimulatedUnit unit, Point to, WayIn? way, Func<DriveEvent[]> tick, Func<bool> isOver)
    {
        Unit = unit;
        _tick = tick;
        _isOver = isOver;
        unit.Go(to, way);
    }

    public SimulatedUnit Unit { get; }
    public bool HasArrived { get; private set; }

    /// <summary>A drive with the default settings and no server. The AVLS events are its track.</summary>
    public static Drive Simulate(byte[] graph, Point from, Point to, DriveOptions? options = null) =>
        Of(new SimulatedCrew(graph, SimulatedUnit.CardWith(graph), from, options ?? new DriveOptions()), to);

    public static Drive Of(SimulatedCrew crew, Point to, WayIn? way = null)
    {
        double movedAt = 0;
        return new Drive(crew.Unit, to, way, crew.Tick, () =>
        {
            double now = crew.Unit.ElapsedSeconds;
            movedAt = crew.Vehicle.IsParked ? movedAt : now;
            return now - movedAt > PatienceSeconds || now > MaxSeconds || (movedAt == 0 && crew.Unit.Trouble > Trouble.NoFix);
        });
    }

    /// <summary>A drive by a unit whose receiver is this log. It goes on for long enough to act on the last fix.</summary>
    public static Drive Of(SimulatedUnit unit, LogReceiver log, Point to, WayIn? way = null) =>
        new(unit, to, way, unit.Tick, () =>
            unit.Hardware.ElapsedMilliseconds > log.EndMilliseconds + (2 * unit.SearchMilliseconds) + 500);

    /// <summary>Runs the drive, yielding each event as it happens.</summary>
    /// <exception cref="InputException">The unit never had a route.</exception>
    public IEnumerable<DriveEvent> Run() => Ticks().SelectMany(events => events);

    /// <summary>Runs the drive, yielding after every tick of the unit.</summary>
    /// <exception cref="InputException">The unit never had a route.</exception>
    public IEnumerable<DriveEvent[]> Ticks()
    {
        bool hasRoute = false;
        while (!HasArrived && !_isOver())
        {
            DriveEvent[] events = _tick();
            hasRoute |= events.OfType<RouteEvent>().Any();
            HasArrived = events.OfType<ArrivalEvent>().Any();
            yield return events;
        }

        if (!hasRoute && !HasArrived)
        {
            throw new InputException(Unit.Trouble switch
            {
                Trouble.StartOffMap => Phrases.Describe(RouteStatus.StartOffMap),
                Trouble.TargetOffMap => Phrases.Describe(RouteStatus.TargetOffMap),
                Trouble.NoRoute => Phrases.Describe(RouteStatus.NoRoute),
                Trouble trouble => $"The unit found no route: {new Words().Of(trouble) ?? "the drive was too short"}.",
            });
        }
    }

    /// <summary>
    /// Reports the crew clear and lets the unit upload until it stops getting anywhere. Returns how many records are left.
    /// </summary>
    public int Finish()
    {
        Unit.Hardware.IsReceiverOn = false;
        Unit.Unit.Workflow.Clear();
        int least = int.MaxValue;
        for (double until = 0; least > 0 && (until == 0 || Unit.ElapsedSeconds < until); Unit.Tick())
        {
            if (Unit.Unit.Uplink.Backlog < least)
            {
                least = Unit.Unit.Uplink.Backlog;
                until = Unit.ElapsedSeconds + UploadSeconds;
            }
        }

        return least;
    }
}
