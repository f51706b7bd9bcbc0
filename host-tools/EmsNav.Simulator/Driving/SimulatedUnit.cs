using System.Text;
using EmsNav.Core.Routing;
using EmsNav.Files.Geometry;
using EmsNav.Peripherals.Uplink;
using EmsNav.Simulator.Screens;
using EmsNav.Simulator.Sound;
using EmsNav.Unit;
using EmsNav.Unit.Hardware;
using EmsNav.Unit.Storage;

namespace EmsNav.Simulator.Driving;

/// <summary>The unit's own code on desktop hardware, in simulated time, with what it does turned into events.</summary>
public sealed class SimulatedUnit : ObservedUnit
{
    /// <summary>For a unit that reports to no server.</summary>
    public const string DefaultSettings = "callsign = A101\nutc_offset = 0\n";

    private readonly Func<Devices> _newDevices;
    private readonly int _earliestDay;
    private Devices _devices = null!;

    /// <summary>Boots a unit on a card that holds this graph, perhaps made by <see cref="CardWith"/>.</summary>
    public SimulatedUnit(
        byte[] graph, ICard card, IReceiver receiver, INetwork? network = null, bool blueLights = true,
        int earliestDay = NavigationUnit.EarliestDay, bool hasCipher = true)
        : base(graph)
    {
        _earliestDay = earliestDay;
        Card = card;
        Hardware = new DeskHardware(receiver) { BlueLights = blueLights };
        Speaker = new DeskSpeaker(Hardware, () => Hardware.ElapsedMilliseconds);
        network ??= new HttpNetwork(waits: true);
        IDigests digests = hasCipher ? new DesktopDigests() : new CipherlessDigests();
        _newDevices = () => new Devices(Hardware, Hardware, Hardware, Speaker, Hardware, card, network, digests, Canvas);
        Unit = Boot();
    }

    public DeskHardware Hardware { get; }
    public ICard Card { get; }
    public DeskSpeaker Speaker { get; }
    public PixelCanvas Canvas { get; } = new();
    public NavigationUnit Unit { get; private set; }

    /// <summary>How long each search keeps the unit busy.</summary>
    public int SearchMilliseconds { get; set; } = 1000;

    public override double ElapsedSeconds => Hardware.ElapsedMilliseconds / 1000.0;
    internal override long UtcMilliseconds => Unit.UtcMilliseconds;
    internal override bool IsCar => Unit.Settings.IsCar;

    /// <summary>Runs the unit's own code, for one tick or one reboot, and may measure it.</summary>
    public Action<Action> Runner { get; set; } = tick => tick();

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
            events = TakeEvents() is [_, ..] more ? [.. events, .. more] : events;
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

    private protected override void OnSearched() => Hardware.Wait(SearchMilliseconds);

    private NavigationUnit Boot()
    {
        _devices = _newDevices();
        _devices.Buzzer.Listener = Speaker.Expect;
        return new NavigationUnit(_devices, this, _earliestDay);
    }
}
