using EmsNav.Core.Graph;
using EmsNav.Core.Guidance;
using EmsNav.Core.Routing;
using EmsNav.Core.Wire;
using EmsNav.Roads.Graphs;
using EmsNav.Roads.Routes;
using EmsNav.Unit;
using EmsNav.Unit.Navigation;

namespace EmsNav.Simulator.Driving;

/// <summary>A simulated or a replayed unit on this graph, with what it does turned into events.</summary>
public abstract class ObservedUnit(byte[] graph) : IUnitObserver
{
    private const double MetresPerSecondInMph = 0.44704;

    private readonly RoadGraph _graph = new(new GraphFile(graph));

    /// <summary>Made only after the tick, so that the work of describing them is never counted as the unit's.</summary>
    private readonly List<Func<DriveEvent>> _pending = [];

    /// <summary>How many searches there have been, and how often the vehicle was found to have left its route.</summary>
    public int Searches { get; private set; }
    public int Deviations { get; private set; }

    /// <summary>When the last deviation was noticed, which is before the search in the same tick took its time.</summary>
    public double DeviatedAtSeconds { get; private set; }

    /// <summary>Why the unit last had no route; None once it has one.</summary>
    internal Trouble Trouble { get; private set; }
    public abstract double ElapsedSeconds { get; }

    /// <summary>By the receiver's clock; 0, and the default time, until there is a date.</summary>
    internal abstract long UtcMilliseconds { get; }
    internal DateTime Time => UtcMilliseconds == 0 ? default : DateTime.UnixEpoch.AddMilliseconds(UtcMilliseconds);
    internal abstract bool IsCar { get; }

    /// <summary>What has happened since the last call. Call it after every tick, before the unit reuses its objects.</summary>
    internal DriveEvent[] TakeEvents()
    {
        DriveEvent[] events = _pending.Count == 0 ? [] : [.. _pending.Select(make => make())];
        _pending.Clear();
        return events;
    }

    void IUnitObserver.Searched()
    {
        Searches++;
        OnSearched();
    }

    void IUnitObserver.Deviated()
    {
        Deviations++;
        DeviatedAtSeconds = ElapsedSeconds;
    }

    void IUnitObserver.Lost(Trouble trouble) => Trouble = trouble;

    void IUnitObserver.Routed(Route route, Approach approach, SearchReason reason, bool isSameWay)
    {
        Trouble = Trouble.None;
        if (!isSameWay || reason is not (SearchReason.Closure or SearchReason.Deviation))
        {
            string? why = reason == SearchReason.Target ? null
                : (reason == SearchReason.Refinement ? SearchReason.Closure : reason).ToString().ToLowerInvariant();
            int slot = _graph.SlotAt(IsCar, UtcMilliseconds / 1000);
            Add((time, elapsed) =>
                new RouteEvent(time, elapsed, why, RouteDetail.Of(_graph, route, slot), LegsOf(route, approach)));
        }
    }

    void IUnitObserver.Announced(Instruction instruction, Instruction? following, int decimetresAhead) =>
        Add((time, elapsed) => InstructionEvent.Of(time, elapsed, instruction, following, decimetresAhead));

    void IUnitObserver.Forewarned(Instruction instruction, Instruction? following, int decimetresAhead) =>
        Add((time, elapsed) => InstructionEvent.Of(time, elapsed, instruction, following, decimetresAhead) with { Early = true });

    void IUnitObserver.Reported(AvlsRecord record)
    {
        double speed = record.SpeedCentimetresPerSecond / 100.0;
        var report = new AvlsEvent(
            DateTime.UnixEpoch.AddMilliseconds(record.UtcMilliseconds), ElapsedSeconds,
            record.LatitudeE6 / 1e6, record.LongitudeE6 / 1e6,
            speed, (int)Math.Round(speed / MetresPerSecondInMph),
            record.HeadingDegrees < 0 ? null : record.HeadingDegrees, record.BlueLights);
        _pending.Add(() => report);
    }

    void IUnitObserver.Arrived(int latitudeE6, int longitudeE6, int decimetresLeft) =>
        Add((time, elapsed) => new ArrivalEvent(time, elapsed, latitudeE6 / 1e6, longitudeE6 / 1e6, decimetresLeft / 10.0));

    private protected virtual void OnSearched()
    {
    }

    private List<DrivenLink> LegsOf(Route route, Approach approach)
    {
        List<DrivenLink> legs = DrivenLink.AllOf(_graph, route);
        legs = approach.LeadsTo(route) && DrivenLink.AllOf(_graph, approach.Route) is [.. var before, DrivenLink last]
            && last.Id == legs[0].Id
            ? [.. before, legs[0] with { From = last.From }, .. legs[1..]]
            : legs;
        double behind = route.JoinedDecimetres / 10.0;
        for (; legs.Count > 1 && behind > legs[0].Metres; legs.RemoveAt(0))
        {
            behind -= legs[0].Metres;
        }

        legs[0] = legs[0] with { From = Math.Min(legs[0].From + behind, legs[0].To) };
        return legs;
    }

    private void Add(Func<DateTime, double, DriveEvent> make)
    {
        (DateTime time, double elapsed) = (Time, ElapsedSeconds);
        _pending.Add(() => make(time, elapsed));
    }
}
