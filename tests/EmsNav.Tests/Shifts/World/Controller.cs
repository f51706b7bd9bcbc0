using EmsNav.Tests.Shifts.Judging;

namespace EmsNav.Tests.Shifts.World;

/// <summary>
/// The dispatcher's colleague, who deals with crews and hospitals rather than calls. As forgetful as the other.
/// </summary>
internal sealed class Controller(Journal journal, Random random, ShiftServer server, Ledger ledger, Ambulance[] ambulances)
{
    private static readonly string[] Availabilities = ["available", "available", "onBreak", "offDuty", "outOfService"];
    private static readonly string[] Statuses = ["accepted", "mobile", "mobile", "atScene", "atScene", "toHospital", "clear"];

    private readonly Wording _wording = new(random.Fork());

    /// <summary>One second's work.</summary>
    public void Work() => random.Play(
    [
        (45, () => Act(SendMessage)),
        (90, () => Act(SendStandbyMove)),
        (120, () => Act(Withdraw)),
        (70, () => Act(SetAvailability)),
        (40, () => Act(board => TakeEmergencies(board))),
        (50, () => Act(_ => MarkHospital())),
        (50, () => Act(Correct)),
    ]);

    /// <summary>Returns whether there were any.</summary>
    public bool TakeEmergencies(ControlView board)
    {
        foreach (ListedEmergency emergency in board.Emergencies)
        {
            server.Post($"emergencies/{emergency.Id}/take");
            ledger.TakenMs[emergency.Callsign] = journal.NowMs;
            journal.Note(emergency.Callsign, "control takes the emergency", "emergencies taken");
        }

        return board.Emergencies.Length > 0;
    }

    private void Act(Action<ControlView> action)
    {
        if (Adapter.HasTerminal && !server.IsDown)
        {
            action(ControlView.Board(server));
        }
    }

    private void SendMessage(ControlView board)
    {
        if (random.Pick(board.Units.Where(unit => unit.Abilities.Contains("messages"))) is ListedUnit unit)
        {
            server.Post($"units/{unit.Callsign}/messages", new { text = Memo(unit, isMove: false) });
        }
    }

    private void SendStandbyMove(ControlView board)
    {
        if (random.Pick(board.Units.Where(unit => unit.Status == "free" && unit.Abilities.Contains("messages")))
            is ListedUnit unit)
        {
            (double lat, double lon, _) = ShiftTown.At(random.Next(ShiftTown.RoadMetres));
            server.Post($"units/{unit.Callsign}/standby", new { lat, lon, place = Memo(unit, isMove: true) });
        }
    }

    private string Memo(ListedUnit unit, bool isMove)
    {
        string[] words = [.. Wording.MemoWordsIn(_wording.Memo(ledger.Messages.Count)).Take(isMove ? 1 : int.MaxValue)];
        ledger.Messages.Add(new SentMessage(unit.Callsign, words, isMove));
        journal.Note(
            unit.Callsign, $"control sends {(isMove ? "a move to " : "")}{words[0]}", isMove ? "standby moves" : "messages");
        return string.Join(' ', words);
    }

    private void Withdraw(ControlView board)
    {
        if (random.Pick(board.Messages.Where(message => message.IsWaiting)) is ListedMessage message)
        {
            server.Post($"messages/{message.Id}/withdraw");
            journal.Note(message.Callsign, $"control withdraws {Wording.MemoWordsIn(message.Text)[0]}", "withdrawals");
        }
    }

    /// <summary>Mostly calls back a unit that is not available.</summary>
    private void SetAvailability(ControlView board)
    {
        ListedUnit away = random.Chance(0.6) ? random.Pick(board.Units.Where(unit => unit.Availability != "available")) : null;
        string callSign = (away ?? random.Pick(board.Units)).Callsign;
        string availability = away is null ? random.Pick(Availabilities) : "available";
        server.Put($"units/{callSign}/availability", new { availability });
        ledger.Duties.Add(new SetDuty(callSign, availability, journal.NowMs));
        journal.Note(callSign, $"control sets {availability}", "availabilities set by control");
    }

    private void MarkHospital()
    {
        ListedHospital hospital = random.Pick(ListedHospital.All(server));
        server.Patch($"hospitals/{hospital.Id}", new { isReceiving = !hospital.IsReceiving });
        journal.Note(null, $"{hospital.Name} is {(hospital.IsReceiving ? "not " : "")}receiving", "hospitals marked");
    }

    /// <summary>Sets any status at all for a crew that has said by radio that it is on the job.</summary>
    private void Correct(ControlView board)
    {
        SentJob JobOf(ListedJob listed) => ledger.Find(listed.Callsign, board.CallOf(listed).Reference);

        if (random.Pick(board.Jobs.Where(job => job.IsOpen && ambulances.Any(each => each.Witness.InHand == JobOf(job))))
            is ListedJob listed)
        {
            string status = random.Pick(Statuses);
            server.Post($"assignments/{listed.Id}/status", new { status });
            SentJob job = JobOf(listed);
            job.Corrections.Add((journal.NowMs, status));
            job.StoodDownMs = status == "clear" ? journal.NowMs : job.StoodDownMs;
            journal.Note(listed.Callsign, $"control sets {job} to {status}", "corrections");
        }
    }
}
