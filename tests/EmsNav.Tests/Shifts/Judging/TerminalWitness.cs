using EmsNav.Tests.Shifts.World;
using EmsNav.Unit.Hardware;

namespace EmsNav.Tests.Shifts.Judging;

/// <summary>As the <see cref="Witness"/>, for emergencies, availability, messages and hospitals.</summary>
internal sealed class TerminalWitness(Ambulance ambulance, Journal journal, Ledger ledger)
{
    // An emergency's presses, as the crew card gives them.
    private const int EmergencyPresses = 8;
    private const int MaxGapMs = 600;

    /// <summary>A press that is made sooner than this after another may meet a screen that has yet to be drawn.</summary>
    private const int DrawnMs = 900;

    private int _run;
    private long _pressMs = long.MinValue / 2;
    private SentMessage _shown;

    /// <summary>The title of the idle screen for each availability, as the API names it.</summary>
    public static IReadOnlyDictionary<string, string> Titles { get; } = new Dictionary<string, string>
    {
        ["available"] = "Available",
        ["onBreak"] = "On a break",
        ["offDuty"] = "Off duty",
        ["outOfService"] = "Out of service",
    };

    /// <summary>When the crew made the presses that raise an emergency.</summary>
    public List<long> RunsMs { get; } = [];

    /// <summary>The last such time after which the screen showed one raised, unless a failing card may have lost it.</summary>
    public long? RaisedMs { get; private set; }
    public long LastPressMs => _pressMs;
    public long PowerCutMs { get; private set; } = -1;
    public long AcceptedMs { get; private set; } = -1;

    /// <summary>When the crew last chose a place from a list, and that row's words if the screen showed it.</summary>
    public (long TimeMs, string Row) Chosen { get; private set; }

    /// <summary>
    /// Whether the screen has said that the crew's hospital is not receiving, since the crew last had no patient.
    /// </summary>
    public bool KnowsOfRefusal { get; private set; }

    public void NotePowerCut()
    {
        (_run, PowerCutMs) = (0, journal.NowMs);
        RaisedMs = RaisedMs is long raisedMs && ambulance.Card.IsSoundSince(raisedMs) ? raisedMs : null;
    }

    public void NotePress(Screen screen, Button button)
    {
        string marked =
            journal.NowMs - _pressMs < DrawnMs || ambulance.DisturbedUntilMs + DrawnMs > journal.NowMs ? null : screen.Marked;
        _run = button != Button.Left ? 0 : journal.NowMs - _pressMs <= MaxGapMs ? _run + 1 : 1;
        _pressMs = journal.NowMs;
        if (_run == EmergencyPresses)
        {
            RunsMs.Add(journal.NowMs);
            journal.Note(ambulance.CallSign, "the crew raises an emergency", "emergencies");
        }

        switch (screen.LabelOf(button))
        {
            case "Set":
                string availability = Titles.FirstOrDefault(title => title.Value == marked && ambulance.HasTime).Key;
                ledger.Duties.Add(new SetDuty(ambulance.CallSign, availability, journal.NowMs));
                journal.Count("availabilities set by crews");
                break;
            case "Accept":
                AcceptedMs = journal.NowMs;
                break;
            case "Send":
                _shown?.Answers.Add(marked);
                break;
            case "Go" when screen.Says("Standby move"):
                _shown?.Answers.Add("Going");
                break;
            case "Go":
                Chosen = (journal.NowMs, marked);
                break;
        }
    }

    public void NoteFrame(Screen screen)
    {
        _shown = ledger.MessageIn(screen.Text) ?? _shown;
        _shown?.DrawnWords.UnionWith(Wording.MemoWordsIn(screen.Text));
        KnowsOfRefusal = screen.Says("Choose another") || (KnowsOfRefusal && screen.Stage is Stage.Hidden or Stage.ToHospital);
        if (screen.Says("SOS sending") && RunsMs is [.., long runMs] && runMs > PowerCutMs && !ambulance.IsFrozen)
        {
            RaisedMs = runMs;
        }
    }
}
