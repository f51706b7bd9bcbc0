using System.Text;
using EmsNav.Tests.Shifts.World;

namespace EmsNav.Tests.Shifts.Judging;

/// <summary>
/// As the <see cref="Oracle"/>, for emergencies, availability, messages, hospitals, categories and corrections.
/// </summary>
internal sealed class TerminalOracle(Journal journal, Ledger ledger, ShiftServer server)
{
    private const int PromptMs = 2000;

    /// <summary>Two settings that are closer together than this may be taken in either order.</summary>
    private const int ClockToleranceMs = 3000;

    /// <summary>To be called at every tick.</summary>
    public void CheckPromptness(Ambulance ambulance)
    {
        long dueMs = journal.NowMs - PromptMs;
        TerminalWitness witness = ambulance.TerminalWitness;
        if (dueMs <= ambulance.DisturbedUntilMs + Oracle.CalmMs)
        {
            return;
        }

        if (witness.RunsMs is [.., long runMs] && runMs == dueMs)
        {
            journal.Count("emergencies timed");
            Require(IsHeard(ambulance, ControlView.Board(server), runMs), Fault.Late, ambulance, "no alarm after 2 s");
        }

        if (ambulance.Witness.InHand is { StoodDownMs: null, Corrections: [.., var (setMs, status)] }
            && setMs == dueMs && witness.LastPressMs < setMs - PromptMs && ambulance.Screen.Stage != Stage.Hidden)
        {
            Stage[] stages = status switch
            {
                "atScene" => [Stage.AtScene],
                "toHospital" => [Stage.ToHospital],
                _ => [Stage.Accepted, Stage.EnRoute],
            };
            journal.Count("corrections timed");
            Require(stages.Contains(ambulance.Screen.Stage), Fault.CorrectionIgnored, ambulance, $"the crew is not {status}");
        }
    }

    /// <summary>Once all is quiet, both before and after control has taken the emergencies that it has.</summary>
    public void CheckEmergency(Ambulance ambulance, ControlView view)
    {
        TerminalWitness witness = ambulance.TerminalWitness;
        ListedEmergency open = view.Emergencies.SingleOrDefault(emergency => emergency.Callsign == ambulance.CallSign);
        if (open is not null)
        {
            long timeMs = ControlView.MsOf(open.RaisedAt);
            bool hasCause = witness.RunsMs.Exists(runMs => runMs <= timeMs + PromptMs
                && (runMs >= timeMs - PromptMs || ambulance.Witness.UntimedPressesMs.Contains(runMs)));
            Require(hasCause, Fault.FalseAlarm, ambulance, "control has an emergency that was not raised");
        }

        if (witness.RaisedMs is long raisedMs)
        {
            Require(IsHeard(ambulance, view, raisedMs), Fault.EmergencyLost, ambulance, "it neither alarms nor was taken");
            bool isAnswered = ambulance.Screen.Says("SOS answered");
            Require(!isAnswered || IsTakenSince(ambulance, raisedMs), Fault.EmergencyLost, ambulance, "nobody has answered it");
        }

        bool isWaiting = ambulance.Screen.Says("SOS sent") || ambulance.Screen.Says("SOS sending");
        Require(!isWaiting || open is not null, Fault.EmergencyLost, ambulance, "the crew waits, and nothing alarms");
    }

    /// <summary>Once all is quiet, and the crew has done all that its screen asked.</summary>
    public void CheckAgreement(Ambulance ambulance, ControlView view)
    {
        ListedUnit unit = view.Units.Single(unit => unit.Callsign == ambulance.CallSign);
        CheckAvailability(ambulance, unit);
        CheckHospital(ambulance, unit, view.Jobs.SingleOrDefault(job => job.IsOpen && job.Callsign == unit.Callsign));
        foreach (ListedMessage listed in view.Messages.Where(message => message.Callsign == unit.Callsign))
        {
            CheckMessage(ambulance, listed);
        }

        if (view.Incidents.SingleOrDefault(call => call.Id == unit.IncidentId) is { Category: string category } call)
        {
            bool isShown = ambulance.Screen.Says($"Cat {category}");
            Require(isShown, Fault.Disagreement, ambulance, $"the screen does not give {call.Reference} as category {category}");
        }
    }

    /// <summary>To be called before the <see cref="Oracle"/>'s, which forgets what went over the wire.</summary>
    public void CheckTraces(Ambulance ambulance)
    {
        bool HoldsMessage(IEnumerable<byte[]> blocks) => blocks.Any(bytes => ledger.MessageIn(
            Encoding.Latin1.GetString(bytes).Replace("\0", "", StringComparison.Ordinal)) is { IsMove: false });

        Require(!HoldsMessage(ambulance.Card.Remains), Fault.TextOnCard, ambulance, "a message is on the card");
        Require(!HoldsMessage(ambulance.Radio.Wire), Fault.TextOnWire, ambulance, "a message went in plain text");
    }

    private void CheckAvailability(Ambulance ambulance, ListedUnit unit)
    {
        Screen screen = ambulance.Screen;
        if (screen.Has("Duty"))
        {
            bool agrees = screen.Says(TerminalWitness.Titles[unit.Availability])
                && unit.Status == (unit.Availability == "available" ? "free" : unit.Availability);
            Require(agrees, Fault.WrongAvailability, ambulance, $"control has it {unit.Status}, and the screen is {screen}");
        }

        // A restore or a power cut can lose a setting that the other side has yet to hear of, and a job ends a break.
        TerminalWitness witness = ambulance.TerminalWitness;
        SetDuty[] settings = [.. ledger.Duties.Where(duty => duty.CallSign == unit.Callsign)];
        if (settings is [.., { Availability: not null } last]
            && settings.SkipLast(1).All(earlier => earlier.TimeMs < last.TimeMs - ClockToleranceMs)
            && Math.Max(Math.Max(witness.PowerCutMs, witness.AcceptedMs), server.RestoredMs ?? 0)
                < last.TimeMs - ClockToleranceMs)
        {
            journal.Count("last settings checked");
            Require(
                unit.Availability == last.Availability, Fault.WrongAvailability, ambulance, $"it was set {last.Availability}");
        }
    }

    private void CheckMessage(Ambulance ambulance, ListedMessage listed)
    {
        SentMessage message = ledger.MessageIn(listed.Text);
        string name = message.Words[0];
        Require(!listed.IsWaiting, Fault.MessageLost, ambulance, $"{name} is still {listed.Status}");

        // A unit that has a patient turns a move down by itself.
        if (listed.Answer is null || (message.IsMove && listed.Answer == "Cannot go"))
        {
            return;
        }

        journal.Count("answers checked");
        bool isGiven = message.Answers.Exists(answer => answer is null || answer == listed.Answer);
        Require(isGiven, Fault.MessageLost, ambulance, $"the crew did not answer {name} with {listed.Answer}");
        Require(message.DrawnWords.IsSupersetOf(message.Words), Fault.MessageLost, ambulance, $"{name} was not all drawn");
    }

    private void CheckHospital(Ambulance ambulance, ListedUnit unit, ListedJob job)
    {
        TerminalWitness witness = ambulance.TerminalWitness;
        ListedDestination going = ambulance.Screen.Stage == Stage.ToHospital ? unit.Destination : null;
        bool isRefused = going is not null && !ListedHospital.All(server).Single(each => each.Name == going.Name).IsReceiving;
        Require(isRefused || !ambulance.Screen.Says("not receiving"), Fault.WrongHospital, ambulance, "it is receiving");
        if (going is null)
        {
            return;
        }

        journal.Count("hospitals checked");
        Require(job is null || job.Hospital?.Name == going.Name, Fault.WrongHospital, ambulance, $"the job lacks {going.Name}");
        if (witness.Chosen.Row is string row && witness.Chosen.TimeMs > witness.PowerCutMs)
        {
            Require(row.Contains(going.Name, StringComparison.Ordinal), Fault.WrongHospital, ambulance, $"the crew chose {row}");
        }

        bool isUntold = isRefused && going.ArrivedAt is null && !witness.KnowsOfRefusal;
        Require(!isUntold, Fault.WrongHospital, ambulance, $"the crew was not told that {going.Name} is not receiving");
        Require(
            going.ArrivedAt is not null || !ambulance.Screen.Says("Arrived"), Fault.WrongHospital, ambulance, "it has arrived");
    }

    private bool IsHeard(Ambulance ambulance, ControlView view, long raisedMs) =>
        view.Emergencies.Any(open => open.Callsign == ambulance.CallSign) || IsTakenSince(ambulance, raisedMs);

    private bool IsTakenSince(Ambulance ambulance, long timeMs) =>
        ledger.TakenMs.GetValueOrDefault(ambulance.CallSign, -1) >= timeMs;

    private void Require(bool holds, Fault fault, Ambulance ambulance, string what)
    {
        if (!holds)
        {
            journal.Report(fault, ambulance.CallSign, what);
        }
    }
}
