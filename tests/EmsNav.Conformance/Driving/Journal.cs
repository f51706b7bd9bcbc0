using EmsNav.Core.Guidance;
using EmsNav.Core.Routing;
using EmsNav.Core.Wire;
using EmsNav.Unit;
using EmsNav.Unit.Navigation;

namespace EmsNav.Conformance.Driving;

/// <summary>Notes what a unit does.</summary>
internal sealed class Journal : IUnitObserver
{
    private string _last = "";

    /// <summary>
    /// Routes, deviations, the roads announced and the arrival, each ended by a semicolon. Repeats are left out.
    /// </summary>
    public string Events { get; private set; } = "";

    /// <summary>Each AVLS record as its second of the minute, its speed in centimetres a second and its heading.</summary>
    public string Records { get; private set; } = "";

    /// <summary>Each route's weight, duration and bytes of turns.</summary>
    public string Routes { get; private set; } = "";

    public void Searched()
    {
    }

    public void Deviated() => Note("deviated");

    public void Routed(Route route, Approach approach, SearchReason reason, bool isSameWay)
    {
        Note(reason == SearchReason.Target ? "route" : "reroute");
        Routes += route.WeightTenths.ToString() + " " + route.DurationTenths.ToString() + " " + route.TurnBytes.ToString() + ";";
    }

    public void Forewarned(Instruction instruction, Instruction? following, int decimetresAhead)
    {
    }

    public void Announced(Instruction instruction, Instruction? following, int decimetresAhead)
    {
        if (instruction.Type is not (ManoeuvreType.Depart or ManoeuvreType.Arrive))
        {
            Note(instruction.Exit > 0 ? "exit " + instruction.Exit.ToString() + " " + instruction.Name : instruction.Name);
        }
    }

    public void Reported(AvlsRecord record) => Records += (record.UtcMilliseconds / 1000 % 60).ToString() + " "
        + record.SpeedCentimetresPerSecond.ToString() + " " + record.HeadingDegrees.ToString() + ";";

    public void Arrived(int latitudeE6, int longitudeE6, int decimetresLeft) => Note("arrived");

    public void Lost(Trouble trouble) => Note("lost " + ((int)trouble).ToString());

    private void Note(string happening)
    {
        Events += happening == _last ? "" : happening + ";";
        _last = happening;
    }
}
