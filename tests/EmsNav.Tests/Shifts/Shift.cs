using EmsNav.Tests.Shifts.Judging;
using EmsNav.Tests.Shifts.World;

namespace EmsNav.Tests.Shifts;

/// <summary>
/// A few crews, a dispatcher and a server, through storms in which anything may happen, each followed by a quiet spell in which
/// the oracle takes stock. The seed decides everything.
/// </summary>
/// <remarks>
/// A new action is a row in the table of <see cref="Dispatcher"/>, <see cref="Controller"/>, <see cref="RandomCrew"/> or
/// <see cref="Mishaps"/>. What it promises goes in the <see cref="Ledger"/>, where an oracle can hold the screens and the API to
/// it.
/// </remarks>
internal sealed class Shift : IDisposable
{
    private const int TickMs = 200;

    /// <summary>Longer than any trouble and any wait before another try together, and than any notice that lapses.</summary>
    private const int HandsOffSeconds = Mishaps.MaxSeconds + 60;

    /// <summary>Long enough for a report and its receipt, even from a unit whose requests are not held.</summary>
    private const int ReportSeconds = 35;
    private const int MaxPresses = 60;
    private const int MaxPasses = 5;

    private static readonly string[] CallSigns = ["A1", "A2", "A3", "A4"];

    private readonly Random _random;
    private readonly Ledger _ledger = new();
    private readonly RandomCrew[] _crews;
    private readonly Dispatcher _dispatcher;
    private readonly Controller _controller;
    private readonly Mishaps _mishaps;
    private readonly Oracle _oracle;
    private readonly TerminalOracle _terminalOracle;

    public Shift(int seed, int jobs)
    {
        _random = new Random(seed);
        Journal = new Journal(seed);
        Server = new ShiftServer(Journal);
        Ambulances = [.. CallSigns.Select(callSign => new Ambulance(callSign, Journal, _random.Fork(), Server, _ledger))];
        _crews = [.. Ambulances.Select(ambulance => new RandomCrew(ambulance, Journal, _random.Fork()))];
        _dispatcher = new Dispatcher(Journal, _random.Fork(), Server, _ledger) { MaxJobs = jobs };
        _mishaps = new Mishaps(Journal, _random.Fork(), Server, Ambulances);
        _controller = new Controller(Journal, _random.Fork(), Server, _ledger, Ambulances);
        _oracle = new Oracle(Journal, _ledger, Server);
        _terminalOracle = new TerminalOracle(Journal, _ledger, Server);
    }

    public Journal Journal { get; }
    public ShiftServer Server { get; }
    public Ambulance[] Ambulances { get; }

    /// <summary>Takes the place of the mishaps, each second of a storm.</summary>
    public Action<Shift> Sabotage { get; init; }

    public Journal Play()
    {
        Server.BackUp();
        Wait(10);
        while (_ledger.Jobs.Count < _dispatcher.MaxJobs)
        {
            Storm(_random.Next(10, 120));
            TakeStock();
        }

        return Journal;
    }

    public void Dispose() => Server.Dispose();

    private void Wait(int seconds)
    {
        for (int tick = 0; tick < seconds * 1000 / TickMs; tick++)
        {
            Journal.NowMs += TickMs;
            Server.Tick();
            foreach (Ambulance ambulance in Ambulances)
            {
                ambulance.Radio.Carry();
                ambulance.Tick();
                _oracle.CheckPromptness(ambulance);
                _terminalOracle.CheckPromptness(ambulance);
            }
        }
    }

    private void Storm(int seconds)
    {
        Journal.Note(null, "a storm begins");
        _mishaps.BeginStorm();
        for (int second = 0; second < seconds; second++)
        {
            Array.ForEach(_crews, crew => crew.Work());
            _dispatcher.Work();
            _controller.Work();
            (Sabotage ?? (_ => _mishaps.Strike()))(this);
            Wait(1);
        }
    }

    private void TakeStock()
    {
        Journal.Note(null, "quiet", "quiet spells");
        Array.ForEach(Ambulances, ambulance => ambulance.Card.KeepPower());
        Array.ForEach(Ambulances, ambulance => ambulance.GoalMetres = ambulance.Metres);
        Wait(HandsOffSeconds);
        RestartSilentUnits();
        ControlView view = Attend();
        Array.ForEach(Ambulances, ambulance => _oracle.CheckNotesShown(ambulance, view));
        Array.ForEach(Ambulances, ambulance => _oracle.CheckRecords(ambulance, view));

        if (Adapter.HasTerminal)
        {
            TakeStockOfTerminals(view);
        }

        string[][] wordsRead = [.. Ambulances.Select(ReadWholeJob)];
        Wait(2);
        view = ControlView.All(Server);
        foreach ((Ambulance ambulance, string[] words) in Ambulances.Zip(wordsRead))
        {
            _oracle.CheckAgreement(ambulance, view, words);
            _oracle.CheckTraces(ambulance);
        }
    }

    private void TakeStockOfTerminals(ControlView view)
    {
        foreach (Ambulance ambulance in Ambulances)
        {
            _terminalOracle.CheckEmergency(ambulance, view);
            _terminalOracle.CheckAgreement(ambulance, view);
            _terminalOracle.CheckTraces(ambulance);
        }

        if (_controller.TakeEmergencies(view))
        {
            Wait(ReportSeconds);
            ControlView after = ControlView.Board(Server);
            Array.ForEach(Ambulances, ambulance => _terminalOracle.CheckEmergency(ambulance, after));
        }
    }

    /// <summary>So that one such fault is not counted again as many others.</summary>
    private void RestartSilentUnits()
    {
        ListedUnit[] silent = [.. ControlView.Board(Server).Units.Where(unit => !unit.IsInContact)];
        foreach (ListedUnit unit in silent)
        {
            Journal.Report(Fault.Silent, unit.Callsign, "it has not called in for a minute");
            Ambulances.Single(ambulance => ambulance.CallSign == unit.Callsign).Reboot();
        }

        Wait(silent.Length == 0 ? 0 : ReportSeconds);
    }

    /// <summary>The crews do what their screens ask, and the dispatcher what the board asks, until neither asks more.</summary>
    private ControlView Attend()
    {
        for (int pass = 0; pass < MaxPasses; pass++)
        {
            int presses = 0;
            while (presses < MaxPresses && Ambulances.Sum(each => AnswerPrompt(each) ? 1 : 0) > 0)
            {
                presses++;
                Wait(1);
            }

            Wait(presses == 0 ? 0 : ReportSeconds);
            bool hasFlags = _dispatcher.AnswerFlags(ControlView.All(Server));
            Wait(hasFlags ? ReportSeconds : 0);
            if (presses == 0 && !hasFlags)
            {
                break;
            }
        }

        return ControlView.All(Server);
    }

    private static bool AnswerPrompt(Ambulance ambulance) =>
        ((string[])["No", "Send", "Back", "More", "OK", "Close", "Answer", "Accept"]).Any(ambulance.Press)
        || (ambulance.Screen.Says("press Job") && ambulance.Press("Job"));

    /// <summary>The marked words on all the pages behind the Job button, or null if there is no such button.</summary>
    private string[] ReadWholeJob(Ambulance ambulance)
    {
        if (!ambulance.Press("Job"))
        {
            return null;
        }

        List<string> words = [];
        for (int page = 0; page == 0 || (page < MaxPresses && ambulance.Press("More")); page++)
        {
            Wait(1);
            words.AddRange(Wording.WordsIn(ambulance.Screen.Text));
        }

        ambulance.Press("Close");
        return [.. words];
    }
}
