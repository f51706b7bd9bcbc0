using EmsNav.Tests.Shifts.Judging;

namespace EmsNav.Tests.Shifts.World;

/// <summary>A dispatcher who looks at the board before each act, and remembers nothing of it. The ledger does that.</summary>
internal sealed class Dispatcher(Journal journal, Random random, ShiftServer server, Ledger ledger)
{
    private static readonly string[] Categories = [null, "1", "2", "3", "4"];

    private readonly Wording _wording = new(random.Fork());
    private int _calls;

    /// <summary>No job is sent once there have been this many.</summary>
    public int MaxJobs { get; init; }

    private bool MaySend => ledger.Jobs.Count < MaxJobs;

    /// <summary>One second's work.</summary>
    public void Work() => random.Play(
    [
        (10, () => Act(SendFreeUnit)),
        (12, () => Act(board => Edit(random.Pick(board.Incidents.Where(call => call.HasCrew))))),
        (80, () => Act(Move)),
        (150, () => Act(board => StandDown(board, random.Pick(board.Jobs.Where(job => job.IsOpen))))),
        (100, () => Act(Divert)),
        (50, () => Act(DivertInOneAction)),
        (120, () => Act(Recategorise)),
        (30, () => Act(Close)),
        (60, () => Act(board => AnswerFlags(board))),
    ]);

    /// <summary>Deals with what the server has flagged for a person to decide. Returns whether there was anything.</summary>
    public bool AnswerFlags(ControlView board)
    {
        ListedUnit[] strays = [.. board.Units.Where(unit => unit.Has("unknownJob"))];
        ListedJob[] doubted = [.. board.Jobs.Where(job => job.Has("unconfirmed"))];
        ListedJob[] behind = [.. board.Jobs.Where(job => job.Has("crewHasNewerNotes"))];
        foreach (ListedUnit unit in strays)
        {
            server.Post($"units/{unit.Callsign}/cancel-unknown-job");
            journal.Note(unit.Callsign, "control stands down a job that it does not hold", "flags of an unknown job");
            string open = board.Incidents.FirstOrDefault(call => call.Id == unit.IncidentId)?.Reference;
            foreach (SentJob job in ledger.JobsOf(unit.Callsign).Where(job => job.Call.Reference != open && !job.IsOver))
            {
                job.StoodDownMs = journal.NowMs;
            }
        }

        foreach (ListedJob job in doubted)
        {
            journal.Note(job.Callsign, $"{board.CallOf(job).Reference} is flagged unconfirmed", "flags of an unconfirmed job");
            if (random.Chance(0.5))
            {
                server.Post($"assignments/{job.Id}/confirm");
            }
            else
            {
                StandDown(board, job);
            }
        }

        foreach (ListedCall call in behind.Select(board.CallOf).Distinct())
        {
            journal.Count("flags of newer notes");
            Edit(call);
        }

        return strays.Length + doubted.Length + behind.Length > 0;
    }

    private void Act(Action<ControlView> action)
    {
        if (!server.IsDown)
        {
            action(ControlView.Board(server));
        }
    }

    /// <summary>Mostly to a new call, but also to one that is waiting or has a crew. A busy unit is sent now and then.</summary>
    private void SendFreeUnit(ControlView board)
    {
        bool takesBusy = random.Chance(0.2);
        ListedUnit unit = random.Pick(board.Units.Where(unit => unit.IncidentId is null && (takesBusy || unit.Status == "free")));
        if (unit is not null && MaySend)
        {
            IEnumerable<ListedCall> newToIt = board.Incidents.Where(call => ledger.Find(unit.Callsign, call.Reference) is null);
            Send(unit.Callsign, random.Chance(0.2) ? random.Pick(newToIt) : null);
        }
    }

    private void Send(string callSign, ListedCall listed)
    {
        long id = listed?.Id ?? Raise(Adapter.HasTerminal ? random.Pick(Categories) : null);
        server.Post($"incidents/{id}/assignments", new { callsign = callSign });
        NoteSending(callSign, listed?.Reference ?? $"J{_calls}");
    }

    private void NoteSending(string callSign, string reference)
    {
        SentJob job = ledger.Send(callSign, reference, journal.NowMs);
        journal.Note(callSign, $"control sends {job}", "jobs");
    }

    private long Raise(string category)
    {
        string reference = $"J{++_calls}";
        int metres = random.Next(ShiftTown.RoadMetres);
        (double lat, double lon, _) = ShiftTown.At(metres);
        ledger.Raise(reference, metres);
        var form = new { lat, lon, reference, address = _wording.Address(reference), text = _wording.Notes(reference) };
        object body = category is null ? form : new { lat, lon, reference, form.address, form.text, category };
        return server.Post("incidents", body).GetProperty("id").GetInt64();
    }

    private void Edit(ListedCall call)
    {
        if (call is not null)
        {
            string text = _wording.Edited(call.Reference, call.Text);
            server.Patch($"incidents/{call.Id}", new { text });
            NoteEdit(call, text, "edits");
        }
    }

    private void Move(ControlView board)
    {
        if (random.Pick(board.Incidents.Where(call => call.HasCrew)) is ListedCall call)
        {
            int metres = random.Next(ShiftTown.RoadMetres);
            (double lat, double lon, _) = ShiftTown.At(metres);
            string address = _wording.Address(call.Reference);
            server.Patch($"incidents/{call.Id}", new { lat, lon, address });
            ledger.CallOf(call.Reference).PlacesMetres.Add(metres);
            NoteEdit(call, address, "moves");
        }
    }

    private void NoteEdit(ListedCall before, string text, string kind)
    {
        string[] added = [.. Wording.WordsIn(text).Except(before.Words)];
        journal.Count(kind);
        foreach (ListedJob job in before.Assignments.Where(job => job.IsOpen))
        {
            journal.Note(job.Callsign, $"control {kind} {before.Reference}: {string.Join(' ', added)}");
            Array.ForEach(added, word => ledger.Find(job.Callsign, before.Reference).AddedMs[word] = journal.NowMs);
        }
    }

    private void StandDown(ControlView board, ListedJob job)
    {
        if (job is not null)
        {
            server.Post($"assignments/{job.Id}/cancel");
            NoteStandDown(board.CallOf(job), job);
        }
    }

    private void NoteStandDown(ListedCall call, ListedJob job)
    {
        ledger.Find(job.Callsign, call.Reference).StoodDownMs = journal.NowMs;
        journal.Note(job.Callsign, $"control stands down {call.Reference}", "stand-downs");
    }

    private void Divert(ControlView board)
    {
        if (MaySend && random.Pick(board.Jobs.Where(job => job.IsBeforeScene)) is ListedJob job)
        {
            StandDown(board, job);
            Send(job.Callsign, null);
            journal.Count("diverts");
        }
    }

    /// <summary>The old call goes back in the queue, where another unit may be sent to it.</summary>
    private void DivertInOneAction(ControlView board)
    {
        if (MaySend && random.Pick(board.Jobs.Where(job => job.IsBeforeScene && board.CallOf(job).Category is not (null or "1")))
            is ListedJob job)
        {
            server.Post($"incidents/{Raise("1")}/divert", new { callsign = job.Callsign });
            NoteStandDown(board.CallOf(job), job);
            NoteSending(job.Callsign, $"J{_calls}");
            journal.Count("diverts in one action");
        }
    }

    private void Recategorise(ControlView board)
    {
        if (Adapter.HasTerminal && random.Pick(board.Incidents.Where(call => call.HasCrew)) is ListedCall call)
        {
            string category = random.Pick(Categories[1..]);
            server.Patch($"incidents/{call.Id}", new { category });
            journal.Note(null, $"{call.Reference} is now of category {category}", "changes of category");
        }
    }

    /// <summary>Closes the calls that have no crew, and now and then one that has, which stands that crew down.</summary>
    private void Close(ControlView board)
    {
        foreach (ListedCall call in board.Incidents.Where(call => random.Chance(call.HasCrew ? 0.02 : 0.6)))
        {
            server.Post($"incidents/{call.Id}/close");
            journal.Count("incidents closed");
            foreach (ListedJob job in call.Assignments.Where(job => job.IsBeforeScene))
            {
                NoteStandDown(call, job);
            }
        }
    }
}
