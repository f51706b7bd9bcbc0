using System.Text;
using EmsNav.Core.Graph;
using EmsNav.Core.Guidance;
using EmsNav.Core.Routing;
using EmsNav.Core.Wire;
using EmsNav.Files.Geometry;
using EmsNav.Peripherals.Uplink;
using EmsNav.Roads.Graphs;
using EmsNav.Roads.Routes;
using EmsNav.Simulator.Screens;
using EmsNav.Simulator.Sound;
using EmsNav.Unit;
using EmsNav.Unit.Hardware;
using EmsNav.Unit.Navigation;
using EmsNav.Unit.Storage;

namespace EmsNav.Simulator.Driving;

/// <summary>The unit's own code on desktop hardware, in simulated time, with what it does turned into events.</summary>
public sealed class SimulatedUnit : IUnitObserver
{
    /// <summary>For a unit that reports to no server.</summary>
    internal const string DefaultSettings = "callsign = A101\nutc_offset = 0\n";

    private const double MetresPerSecondInMph = 0.44704;

    private readonly Func<Devices> _newDevices;
    private readonly RoadGraph _graph;
    private readonly int _earliestDay;

    /// <summary>Made only after the tick, so that the work of describing them is never counted as the unit's.</summary>
    private readonly List<Func<DriveEvent>> _pending = [];
    private Devices _devices = null!;

    /// <summary>Boots a unit on a card that holds this graph, perhaps made by <see cref="CardWith"/>.</summary>
    public SimulatedUnit(
        byte[] graph, ICard card, IReceiver receiver, INetwork? network = null, bool blueLights = true,
        int earliestDay = NavigationUnit.EarliestDay, bool hasCipher = true)
    {
        _graph = new RoadGraph(new GraphFile(graph));
        _earliestDay = earliestDay;
        Hardware = new DeskHardware(receiver) { BlueLights = blueLights };
        Speaker = new DeskSpeaker(Hardware, () => Hardware.ElapsedMilliseconds);
        network ??= new HttpNetwork(waits: true);
        IDigests digests = hasCipher ? new DesktopDigests() : new CipherlessDigests();
        _newDevices = () => new Devices(Hardware, Hardware, Hardware, Speaker, Hardware, card, network, digests, Canvas);
        Unit = Boot();
    }

    public DeskHardware Hardware { get; }
    public DeskSpeaker Speaker { get; }
    public PixelCanvas Canvas { get; } = new();
    public NavigationUnit Unit { get; private set; }

    /// <summary>How long each search keeps the unit busy.</summary>
    public int SearchMilliseconds { get; set; } = 1000;

    /// <summary>How many searches there have been, and how often the vehicle was found to have left its route.</summary>
    public int Searches { get; private set; }
    public int Deviations { get; private set; }

    /// <summary>When the last deviation was noticed, which is before the search in the same tick took its time.</summary>
    public double DeviatedAtSeconds { get; private set; }

    /// <summary>Why the unit last had no route; None once it has one.</summary>
    internal Trouble Trouble { get; private set; }
    public double ElapsedSeconds => Hardware.ElapsedMilliseconds / 1000.0;

    /// <summary>Runs the unit's own code, for one tick or one reboot, and may measure it.</summary>
    public Action<Action> Runner { get; set; } = tick => tick();

    private DateTime Now => Unit.UtcMilliseconds == 0 ? default : DateTime.UnixEpoch.AddMilliseconds(Unit.UtcMilliseconds);

    public static MemoryCard CardWith(byte[] graph, byte[]? settings = null, byte[]? voice = null)
    {
        var card = new MemoryCard();
        if (voice != null)
        {
            card.Put(CardFiles.Voice, voice);
        }

        card.Put(CardFiles.GraphA, graph);
        card.Put(CardFiles.Settings, settings ?? Encoding.UTF8.GetBytes(DefaultSettings));
        return card;
    }

    /// <summary>
    /// Sleeps as the board does, ticks until the unit would sleep again, and returns what happened. It stops sooner if time has
    /// passed, or to let a driver see a first way round a closure.
    /// </summary>
    internal DriveEvent[] Tick()
    {
        Hardware.Wait(Unit.RestMilliseconds);
        long began = Hardware.ElapsedMilliseconds;
        DriveEvent[] events = [];
        do
        {
            Runner(Unit.Tick);
            events = _pending.Count == 0 ? events : [.. events, .. _pending.Select(make => make())];
            _pending.Clear();
        }
        while (Unit.RestMilliseconds == 0 && Hardware.ElapsedMilliseconds == began && Unit.Navigator.Route?.IsRough != true);
        return events;
    }

    /// <summary>Cuts the power and boots again. Only the card carries over.</summary>
    internal void Reboot()
    {
        Hardware.CutPower();
        Runner(() => Unit = Boot());
    }

    /// <summary>Lets time pass, with nothing else done, until the unit has finished what it is saying.</summary>
    public void FinishSpeaking()
    {
        do
        {
            Hardware.Wait(NavigationUnit.TickMilliseconds);
            _devices.Buzzer.Feed(Hardware.UptimeMilliseconds);
        }
        while (_devices.Buzzer.IsBusy);
    }

    /// <summary>Sets off, already mobile, on a trip of the crew's own.</summary>
    internal void Go(Point target, WayIn? wayIn = null)
    {
        WayIn way = wayIn ?? new WayIn(target, Router.NoHeading);
        var goal = new Goal();
        goal.Set(target.LatitudeE6, target.LongitudeE6);
        goal.SetWayIn(way.Door.LatitudeE6, way.Door.LongitudeE6, way.HeadingDegrees);
        Unit.Workflow.Go(goal);
    }

    void IUnitObserver.Searched()
    {
        Searches++;
        Hardware.Wait(SearchMilliseconds);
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
            int slot = _graph.SlotAt(Unit.Settings.IsCar, Unit.UtcMilliseconds / 1000);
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

    private NavigationUnit Boot()
    {
        _devices = _newDevices();
        _devices.Buzzer.Listener = Speaker.Expect;
        return new NavigationUnit(_devices, this, _earliestDay);
    }

    private List<DrivenLink> LegsOf(Route route, Approach approach)
    {
        List<DrivenLink> legs = DrivenLink.AllOf(_graph, route);
        legs = approach.LeadsTo(route) && DrivenLink.AllOf(_graph, approach.Route) is [.. var before, DrivenLink last]
            && last.Id == legs[0].Id
            ? [.. before, legs[0] with { From = last.From }, .. legs[1..]]
            : legs;
        double behind = route.JoinedDecimetres / 10.0;
        return [.. legs.SkipWhile((leg, i) => (behind -= leg.Metres) > 0 && i < legs.Count - 1)];
    }

    private void Add(Func<DateTime, double, DriveEvent> make)
    {
        (DateTime time, double elapsed) = (Now, ElapsedSeconds);
        _pending.Add(() => make(time, elapsed));
    }
}
