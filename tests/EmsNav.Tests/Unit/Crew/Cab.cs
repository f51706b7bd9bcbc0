using System.Runtime.CompilerServices;
using System.Text;
using EmsNav.Files.Geometry;
using EmsNav.Fleet.Units;
using EmsNav.Peripherals.Uplink;
using EmsNav.Roads.Geometry;
using EmsNav.Simulator.Driving;
using EmsNav.Simulator.Screens;
using EmsNav.Tests.Fleet;
using EmsNav.Tests.Support;
using EmsNav.Unit;
using EmsNav.Unit.Hardware;
using EmsNav.Unit.Screens;

namespace EmsNav.Tests.Unit.Crew;

/// <summary>
/// A vehicle with a whole unit in it, reporting to a real server, as its crew knows it: by what is drawn and sounded.
/// </summary>
/// <remarks>The unit is made and driven through its public interfaces. All the cabs of one fleet tick together.</remarks>
internal sealed class Cab : IReceiver
{
    private const int TickMs = NavigationUnit.TickMilliseconds;
    private const int ButtonPitch = 108;

    private static readonly ConditionalWeakTable<TestFleet, List<Cab>> CabsByFleet = [];
    private static readonly ConditionalWeakTable<AsciiMap, byte[]> Graphs = [];

    private readonly TestFleet _fleet;
    private readonly AsciiMap _map;
    private long _fixSecond;

    /// <summary>
    /// Enrols a call sign, unless it is given a key, and prepares a card. The unit boots at the first tick, with no fix until
    /// the vehicle is put somewhere.
    /// </summary>
    public Cab(TestFleet fleet, AsciiMap map, string callSign = "A101", byte[] key = null, string settings = "")
    {
        (_fleet, _map, CallSign) = (fleet, map, callSign);
        Key = key ?? fleet.Write(db => db.Enroll(callSign, null, fleet.NowMs)).Key;
        Card = SimulatedUnit.CardWith(
            Graphs.GetValue(map, drawn => new TestGraph(drawn).Bytes),
            Encoding.UTF8.GetBytes($"callsign = {callSign}\nserver = {fleet.Url}\nkey = {Convert.ToHexString(Key)}\n{settings}"));
        Network = new CabNetwork(fleet);
        Hardware = new DeskHardware(this) { BlueLights = true, Played = Tunes.Add };
        CabsByFleet.GetOrCreateValue(fleet).Add(this);
    }

    public string CallSign { get; }
    public byte[] Key { get; }
    public MemoryCard Card { get; }
    public CabNetwork Network { get; }
    public DeskHardware Hardware { get; }
    public PixelCanvas Canvas { get; } = new();
    public NavigationUnit Unit { get; private set; }
    public List<short[]> Tunes { get; } = [];

    /// <summary>Gives the next boot only the interfaces of release 0.1.0: no cipher, and no times of presses.</summary>
    public bool HasFirstBoard { get; init; }

    /// <summary>Lets the next boot use something laid over the card or the canvas.</summary>
    public ICard BootCard { get; set; }
    public ICanvas BootCanvas { get; set; }

    /// <summary>Whether a tick may survive an exception. If not, the test fails with it.</summary>
    public bool MayFault { get; set; }

    /// <summary>While set, time passes but the unit does not tick, as during a long search or with the power off.</summary>
    public bool IsFrozen { get; set; }
    public bool HasFix { get; set; } = true;
    public Point? Place { get; set; }
    public double MetresPerSecond { get; set; }
    public double HeadingDegrees { get; set; }

    /// <summary>Makes what the receiver sends for a second, a position, a speed and a heading.</summary>
    public Func<DateTimeOffset, Point, double, double, string> Sentence { get; set; } = Replay.Rmc;

    /// <summary>Is called after each tick.</summary>
    public Action Ticked { get; set; }

    /// <summary>Every word on the screen above the buttons, in the order drawn.</summary>
    public string Text => string.Join(' ', Letters.Where(mark => !IsLabel(mark)).Select(mark => mark.Text));

    /// <summary>The left, middle and right labels; null where there is none.</summary>
    public string[] Labels =>
        [.. Enumerable.Range(0, 3).Select(i => Letters.Where(IsLabel).SingleOrDefault(mark => mark.X / ButtonPitch == i)?.Text)];

    /// <summary>Whether a manoeuvre's arrow is drawn, rather than the needle, the pin or nothing.</summary>
    public bool ShowsTurn => Canvas.Shown.OfType<TextMark>().Any(mark => mark.Typeface == Typeface.Arrows)
        && Canvas.Shown.OfType<TextMark>().Any(mark => mark.Typeface == Typeface.Large)
        && !Canvas.Shown.OfType<TextMark>().Any(mark => mark.Typeface == Typeface.Arrows && mark.Text[0] == Symbol.Dial);

    private IEnumerable<TextMark> Letters =>
        Canvas.Shown.OfType<TextMark>().Where(mark => mark.Typeface is Typeface.Small or Typeface.Medium or Typeface.Large);

    /// <summary>Whether any of the bytes hold a text, in UTF-8 or UTF-16.</summary>
    public static bool Holds(IEnumerable<byte[]> blocks, string text) => blocks.Any(block =>
        block.AsSpan().IndexOf(Encoding.UTF8.GetBytes(text)) >= 0
        || block.AsSpan().IndexOf(Encoding.Unicode.GetBytes(text)) >= 0);

    /// <summary>Stops the cabs that a fleet has had so far from ticking with later ones.</summary>
    public static void RetireAll(TestFleet fleet) => CabsByFleet.Remove(fleet);

    /// <summary>Cuts the power. The unit boots again at the next tick, and only the card carries over.</summary>
    public Cab Reboot()
    {
        Unit = null;
        return Tick();
    }

    /// <summary>Lets a tenth of a second pass for the server and all its cabs.</summary>
    public Cab Tick()
    {
        _fleet.NowMs += TickMs;
        _fleet.Settle();
        CabsByFleet.GetOrCreateValue(_fleet).ForEach(cab => cab.TickAlone());
        _fleet.Settle();
        return this;
    }

    public Cab Wait(double seconds)
    {
        for (int tick = 0; tick < Math.Round(seconds * 1000 / TickMs); tick++)
        {
            Tick();
        }

        return this;
    }

    /// <summary>Ticks until something holds, and returns the seconds that it took.</summary>
    public double Until(Func<bool> holds, double maxSeconds = 60)
    {
        long startMs = _fleet.NowMs;
        while (!holds())
        {
            Assert.True(_fleet.NowMs - startMs < maxSeconds * 1000, $"After {maxSeconds} s the screen says: {Text}");
            Tick();
        }

        return (_fleet.NowMs - startMs) / 1000.0;
    }

    public Cab Stand(char node, double seconds = 3)
    {
        (Place, MetresPerSecond) = (_map[node], 0);
        return Wait(seconds);
    }

    /// <summary>Drives straight from node to node, paying no heed to the guidance, and is left moving at the last.</summary>
    public Cab Drive(string nodes, double metresPerSecond = 10)
    {
        foreach ((Point from, Point to) in nodes.Zip(nodes.Skip(1), (from, to) => (_map[from], _map[to])))
        {
            (MetresPerSecond, HeadingDegrees) = (metresPerSecond, (Sphere.Bearing(from, to) + 360) % 360);
            double metres = Sphere.Metres(from, to);
            for (double along = 0; along < metres; along += metresPerSecond * TickMs / 1000)
            {
                Place = Sphere.Between(from, to, along / metres);
                Tick();
            }
        }

        return this;
    }

    /// <summary>Presses the button under each label in turn, which must be on the screen.</summary>
    public Cab Press(params string[] labels)
    {
        foreach (string label in labels)
        {
            Assert.True(Labels.Contains(label), $"There is no {label} among {string.Join(", ", Labels)} under: {Text}");
            Press(Button.Left + Array.IndexOf(Labels, label));
        }

        return this;
    }

    public Cab Press(Button button)
    {
        Hardware.Press(button);
        return Tick();
    }

    /// <summary>Saves the screen in the folder that EMSNAV_SCREENSHOTS names, if it names one.</summary>
    public Cab Photograph(string name)
    {
        if (Environment.GetEnvironmentVariable("EMSNAV_SCREENSHOTS") is string folder)
        {
            File.WriteAllBytes(Path.Combine(folder, $"screen-{name}.png"), Canvas.ToPng());
        }

        return this;
    }

    ReadOnlySpan<byte> IReceiver.Advance(long milliseconds)
    {
        if (_fleet.NowMs / 1000 == _fixSecond)
        {
            return [];
        }

        _fixSecond = _fleet.NowMs / 1000;
        var time = DateTimeOffset.FromUnixTimeSeconds(_fixSecond);
        return Encoding.Latin1.GetBytes(
            HasFix && Place is Point place ? Sentence(time, place, MetresPerSecond, HeadingDegrees) : Sentences.NoFix(time));
    }

    private static bool IsLabel(TextMark mark) => mark.Y >= Layout.ButtonsTop - 4;

    private void TickAlone()
    {
        if (Unit is null)
        {
            var first = new FirstBoard(Hardware);
            Hardware.CutPower();
            Unit = new NavigationUnit(new Devices(
                Hardware, Hardware, HasFirstBoard ? first : Hardware, Hardware, Hardware, BootCard ?? Card, Network,
                HasFirstBoard ? first : new DesktopDigests(), BootCanvas ?? Canvas));
        }

        Hardware.Wait(TickMs);
        Network.Carry();

        // A board goes straight on to a frame that was put off. Searches are left to take a tick for each slice.
        for (bool isDue = !IsFrozen; isDue; isDue = Unit.IsFrameLate)
        {
            Unit.Tick();
        }

        Assert.True(MayFault || Unit.Fault is null, Unit.Fault?.ToString());
        Ticked?.Invoke();
    }
}
