using EmsNav.Simulator.Driving;

namespace EmsNav.Cli.Demo;

/// <summary>Pictures of a unit's screen at its announcements, for the demo's page.</summary>
internal sealed class DemoScreens(SimulatedUnit unit)
{
    private const int Shown = 4;

    private readonly List<(DriveEvent Cause, byte[] Png)> _taken = [];

    /// <summary>Call after each tick, with its events.</summary>
    public void Take(DriveEvent[] events)
    {
        if (events.LastOrDefault(happening => happening is InstructionEvent or ArrivalEvent) is DriveEvent cause)
        {
            _taken.Add((cause, unit.Canvas.ToPng()));
        }
    }

    /// <summary>The first, the last, and others evenly between them.</summary>
    public IEnumerable<(DriveEvent Cause, byte[] Png)> Chosen() => _taken.Count <= Shown
        ? _taken
        : Enumerable.Range(0, Shown).Select(i => _taken[i * (_taken.Count - 1) / (Shown - 1)]);
}
