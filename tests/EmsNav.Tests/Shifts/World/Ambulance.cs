using System.Text;
using EmsNav.Simulator.Driving;
using EmsNav.Tests.Fleet;
using EmsNav.Tests.Shifts.Judging;
using EmsNav.Unit;
using EmsNav.Unit.Hardware;

namespace EmsNav.Tests.Shifts.World;

/// <summary>A vehicle with a real unit in it, which is made and driven through its public interfaces alone.</summary>
internal sealed class Ambulance
{
    private const int MetresPerSecond = 25;

    private readonly Journal _journal;
    private readonly Random _random;
    private NavigationUnit _unit;
    private long _frozenUntilMs;
    private long _firstFixMs;

    public Ambulance(string callSign, Journal journal, Random random, ShiftServer server, Ledger ledger)
    {
        (CallSign, _journal, _random) = (callSign, journal, random);
        Card = new FlakyCard(journal, random.Fork());
        Radio = new Radio(journal, random.Fork(), server);
        Witness = new Witness(this, journal, ledger);
        TerminalWitness = new TerminalWitness(this, journal, ledger);
        Metres = GoalMetres = random.Next(ShiftTown.RoadMetres);
        byte[] settings = Encoding.UTF8.GetBytes(
            $"callsign = {callSign}\nserver = {server.Fleet.Url}\nkey = {Convert.ToHexString(server.Enroll(callSign))}\n");
        Card.Write("unit.txt", 0, settings, settings.Length);
        Card.Write("graph-a.blrn", 0, ShiftTown.Graph, ShiftTown.Graph.Length);
    }

    public string CallSign { get; }
    public FlakyCard Card { get; }
    public Radio Radio { get; }
    public Witness Witness { get; }
    public TerminalWitness TerminalWitness { get; }
    public CabBoard Board { get; private set; }

    /// <summary>One unit's board has only the interfaces of release 0.1.0, and so encrypts in managed code.</summary>
    public bool HasCipher => CallSign != "A4";
    public Screen Screen { get; private set; } = Screen.Dark;

    /// <summary>Where it is along the town's road, and where it is being driven to.</summary>
    public int Metres { get; private set; }
    public int GoalMetres { get; set; }

    /// <summary>Until when something was, or will be, wrong with the unit, its card, its uplink or the server.</summary>
    public long DisturbedUntilMs { get; private set; }

    /// <summary>Whether the receiver has told the time since the boot.</summary>
    public bool HasTime => _journal.NowMs > _firstFixMs + 2000;

    /// <summary>Let a test of the oracle spoil what is drawn or sounded.</summary>
    public Func<Screen, Screen> Filter { get; set; } = screen => screen;
    public bool IsMute { get; set; }

    public bool IsFrozen => _journal.NowMs < _frozenUntilMs;

    public void Disturb(int milliseconds) => DisturbedUntilMs = Math.Max(DisturbedUntilMs, _journal.NowMs + milliseconds);

    /// <summary>Stops the unit's loop, as a long search does. Presses and fixes queue meanwhile.</summary>
    public void Freeze(int milliseconds)
    {
        _frozenUntilMs = _journal.NowMs + milliseconds;
        Disturb(milliseconds);
    }

    /// <summary>Cuts the power. The unit boots at the next tick, and only its card carries over.</summary>
    public void Reboot()
    {
        _journal.Note(CallSign, Card.IsCut ? "power cut during a write" : "power cut", "reboots");
        Witness.NotePowerCut();
        TerminalWitness.NotePowerCut();
        Card.KeepPower();
        (_unit, Screen, _frozenUntilMs) = (null, Screen.Dark, 0);
        Disturb(0);
    }

    public void Press(Button button)
    {
        if (_unit is not null)
        {
            Witness.NotePress(Screen, Screen.LabelOf(button));
            TerminalWitness.NotePress(Screen, button);
            Board.Press(button);
        }
    }

    /// <summary>Presses the button under a label, and returns whether there was one.</summary>
    public bool Press(string label)
    {
        if (Screen.Has(label))
        {
            Press(Screen.ButtonOf(label));
        }

        return Screen.Has(label);
    }

    public void Tick()
    {
        try
        {
            _unit ??= Boot();
            if (_journal.NowMs % 1000 == 0)
            {
                Drive();
            }

            if (!IsFrozen)
            {
                _unit.Tick();
            }
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            _journal.Report(Fault.Crash, CallSign, error.ToString());
            Reboot();
        }

        if (Card.IsCut)
        {
            Reboot();
        }
    }

    private NavigationUnit Boot()
    {
        Board = Adapter.NewBoard(HasCipher, _journal, _random, Hear);
        _firstFixMs = _journal.NowMs + _random.Milliseconds(0, 6);
        return new NavigationUnit(
            new Devices(Board, Board, Board, Board, Board, Card, new Aerial(this), Board, new TextCanvas(See)));
    }

    private void Drive()
    {
        int metres = IsFrozen ? 0 : Math.Clamp(GoalMetres - Metres, -MetresPerSecond, MetresPerSecond);
        Metres += metres;
        (double lat, double lon, int heading) = ShiftTown.At(Metres);
        var time = DateTimeOffset.FromUnixTimeMilliseconds(TestFleet.StartMs + _journal.NowMs);
        Board.Receive(_journal.NowMs < _firstFixMs
            ? Sentences.NoFix(time)
            : Sentences.Rmc(time, lat, lon, Math.Abs(metres), metres < 0 ? heading + 180 : heading));
    }

    // The unit's code runs on to the end of the tick in which the power went, but nothing that it does then gets out.
    private void See(Screen drawn)
    {
        if (!Card.IsCut && Filter(drawn) is Screen screen && screen != Screen)
        {
            Witness.NoteFrame(Screen = screen);
            TerminalWitness.NoteFrame(screen);
        }
    }

    private void Hear(short[] notes)
    {
        if (!Card.IsCut && !IsMute)
        {
            Witness.NoteTune(notes);
        }
    }

    private sealed class Aerial(Ambulance ambulance) : INetwork
    {
        public void Post(string url, byte[] body, int count)
        {
            if (!ambulance.Card.IsCut)
            {
                ambulance.Radio.Post(url, body, count);
            }
        }

        public int Poll(byte[] reply, out int count)
        {
            count = 0;
            return ambulance.Card.IsCut ? 0 : ambulance.Radio.Poll(reply, out count);
        }
    }
}
