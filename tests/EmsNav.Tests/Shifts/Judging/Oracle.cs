using System.Text;
using EmsNav.Tests.Shifts.World;

namespace EmsNav.Tests.Shifts.Judging;

/// <summary>Holds the ledger, the screens and the API against each other. It uses none of the product's code.</summary>
internal sealed class Oracle(Journal journal, Ledger ledger, ShiftServer server)
{
    /// <summary>After any trouble a unit is given this long before it must be prompt again.</summary>
    public const int CalmMs = 40_000;

    private const int PromptMs = 2000;

    /// <summary>A board with no cipher takes several ticks over each receipt, and a job may be behind another.</summary>
    private const int NoCipherPromptMs = 3000;

    /// <summary>Longer, since an alert waits for a turn's tune to end.</summary>
    private const int AlertMs = 4000;

    private const int TimeToleranceMs = 2000;

    /// <summary>Along the road. It is over 200 m in a straight line, even round a corner.</summary>
    private const int FarMetres = 300;

    /// <summary>To be called at every tick.</summary>
    public void CheckPromptness(Ambulance ambulance)
    {
        bool IsDue(long sentMs, int withinMs) =>
            sentMs + withinMs == journal.NowMs && sentMs > ambulance.DisturbedUntilMs + CalmMs;

        int promptMs = ambulance.HasCipher ? PromptMs : NoCipherPromptMs;
        if (ledger.JobsOf(ambulance.CallSign).LastOrDefault() is { StoodDownMs: null } job && IsDue(job.SentMs, promptMs))
        {
            journal.Count("jobs timed");
            Require(job.OfferedMs is not null, Fault.Late, job, $"{job} is not on the screen after {promptMs} ms");
        }

        if (ambulance.Witness.InHand is { StoodDownMs: null, EndPressedMs: null } held
            && held.AddedMs.Values.Any(addedMs => IsDue(addedMs, AlertMs)))
        {
            journal.Count("edits timed");
            Require(ambulance.Witness.AlertedMs >= journal.NowMs - AlertMs, Fault.NoteNotSounded, held, "no alert within 4 s");
        }
    }

    /// <summary>For a crew that has done all that its screen asked, and has not yet gone looking for more.</summary>
    public void CheckNotesShown(Ambulance ambulance, ControlView view)
    {
        if (OpenJobOf(ambulance, view) is not ListedJob listed || JobOf(view, listed) is not SentJob job
            || job != ambulance.Witness.InHand || listed.Has("crewHasNewerNotes"))
        {
            return;
        }

        // What came with the offer may wait for the crew to ask, but only if control can see that it is unread.
        string[] words = view.CallOf(listed).Words;
        string[] edits = [.. words.Where(word => job.AddedMs.GetValueOrDefault(word) > job.OfferedMs)];
        string[] missed = [.. (listed.Notes == "unread" ? edits : words).Except(job.DrawnWords)];
        Require(missed.Length == 0, Fault.NoteNotShown, job, $"never drawn: {string.Join(' ', missed.Take(6))}");
        if (edits.Length > 0)
        {
            bool hasSounded = ambulance.Witness.AlertedMs >= edits.Max(word => job.AddedMs[word]);
            Require(hasSounded, Fault.NoteNotSounded, job, $"no alert followed the last edit of {job}");
        }
    }

    /// <summary>What must hold of every job that control lists, whenever it is looked at.</summary>
    public void CheckRecords(Ambulance ambulance, ControlView view)
    {
        foreach (ListedJob listed in view.Jobs.Where(listed => listed.Callsign == ambulance.CallSign))
        {
            SentJob job = JobOf(view, listed);
            bool isCleared = job.EndPressedMs is not null || job.Corrections.Exists(set => set.Status == "clear");
            bool hasCause = listed.IsOpen || (listed.Status == "cancelled" ? IsStoodDown(job) : isCleared);
            Require(hasCause, Fault.EndedByNobody, job, $"control has {job} as {listed.Status}");
            string[] unseen = listed.Notes == "read" ? [.. view.CallOf(listed).Words.Except(job.DrawnWords)] : [];
            Require(unseen.Length == 0, Fault.FalselyRead, job, $"{job} is read, but never drawn: {unseen.FirstOrDefault()}");
            CheckTime(ambulance, job, "accepted", listed.AcceptedAt, job.AcceptPressesMs);
            CheckTime(ambulance, job, "atScene", listed.AtSceneAt, ambulance.Witness.ScenePresses
                .Where(press => press.IsConfirmed || IsNear(press, job.Call)).Select(press => press.TimeMs));
        }
    }

    /// <summary>Once all is quiet and no flag is left. The words are the whole job's, if the unit can show it.</summary>
    public void CheckAgreement(Ambulance ambulance, ControlView view, string[] wordsRead)
    {
        ListedUnit unit = view.Units.Single(unit => unit.Callsign == ambulance.CallSign);
        ListedJob listed = OpenJobOf(ambulance, view);
        SentJob held = ambulance.Witness.InHand, open = listed is null ? null : JobOf(view, listed);
        Stage stage = ambulance.Screen.Stage;
        string[] statuses = stage switch
        {
            Stage.Free => ["free", "onBreak", "offDuty", "outOfService"],
            Stage.Accepted => ["accepted"],
            Stage.EnRoute => ["accepted", "mobile"],
            Stage.AtScene => ["atScene"],
            Stage.ToHospital => ["toHospital"],
            _ => [],
        };

        // A crew that is stood down when it is with its patient carries on.
        bool carriesOn = open is null && held?.StoodDownMs is not null && stage >= Stage.AtScene;
        bool isSameJob = held == open || carriesOn;
        journal.Count("agreements checked");
        if (!isSameJob || !statuses.Contains(unit.Status))
        {
            string what = $"the crew is {stage} on {held?.ToString() ?? "no job"}, and control has it {unit.Status} on ";
            journal.Report(Fault.Disagreement, ambulance.CallSign, what + (open?.ToString() ?? "no job"), open ?? held);
        }
        else if (open is not null && wordsRead is not null)
        {
            Require(wordsRead.SequenceEqual(view.CallOf(listed).Words), Fault.Disagreement, open, $"the notes of {open} differ");
            Require(listed.Notes == "read", Fault.Disagreement, open, $"the crew has read {open}, which is {listed.Notes}");
        }

        Dictionary<SentJob, ListedJob> listings = view.Jobs.ToDictionary(each => JobOf(view, each));
        foreach (SentJob job in ledger.JobsOf(ambulance.CallSign).Where(job => job.OfferedMs is not null))
        {
            CheckFate(job, job == held, listings.GetValueOrDefault(job));
        }
    }

    /// <summary>Once all is quiet. Looks for marked words in UTF-8 and, with the zeros left out, in UTF-16.</summary>
    public void CheckTraces(Ambulance ambulance)
    {
        IEnumerable<SentJob> JobsIn(IEnumerable<byte[]> blocks) => blocks
            .SelectMany(bytes => Wording.WordsIn(Encoding.Latin1.GetString(bytes).Replace("\0", "", StringComparison.Ordinal)))
            .Select(word => (word, Job: ledger.Find(ambulance.CallSign, Wording.ReferenceOf(word))))
            .Where(found => found.Job?.DrawnWords.Contains(found.word) ?? false).Select(found => found.Job).Distinct();

        foreach (SentJob job in JobsIn(ambulance.Card.Remains))
        {
            journal.Count("jobs found on cards");
            Require(job == ambulance.Witness.InHand, Fault.TextOnCard, job, $"{job} has ended, and is still on the card");
        }

        foreach (SentJob job in JobsIn(ambulance.Radio.Wire))
        {
            journal.Report(Fault.TextOnWire, job.CallSign, $"{job} went in plain text", job);
        }

        ambulance.Radio.Wire.Clear();
    }

    private static bool IsNear(ScenePress press, RaisedCall call) =>
        call.PlacesMetres.Any(place => Math.Abs(place - press.Metres) < FarMetres);

    private static ListedJob OpenJobOf(Ambulance ambulance, ControlView view) =>
        view.Jobs.SingleOrDefault(job => job.IsOpen && job.Callsign == ambulance.CallSign);

    private SentJob JobOf(ControlView view, ListedJob listed) => ledger.Find(listed.Callsign, view.CallOf(listed).Reference);

    /// <summary>A dispatcher who sends another job, when a restore has hidden an unanswered offer, replaces that offer.</summary>
    private bool IsStoodDown(SentJob job) => job.StoodDownMs is not null
        || (!job.WasTaken && server.RestoredMs > job.SentMs && ledger.JobsOf(job.CallSign).Last() != job);

    /// <summary>Whether a dispatcher put the job back after its crew had reached the scene.</summary>
    private static bool IsTakenBack(SentJob job) =>
        job.Corrections.Exists(set => set.Status is "accepted" or "mobile" && set.TimeMs >= job.ReachedMs - TimeToleranceMs);

    /// <summary>What has become of a job that the crew was offered. It is not listed if a restore has lost it.</summary>
    private void CheckFate(SentJob job, bool isHeld, ListedJob listed)
    {
        bool isLostAtBothEnds = listed is null && job.MayBeForgotten;
        bool hasCause = isHeld || job.EndPressedMs is not null || IsStoodDown(job) || isLostAtBothEnds;
        Require(hasCause, Fault.EndedByNobody, job, $"{job} has gone from the screen");
        Require(!(isHeld && job.IsOver), Fault.Revived, job, $"{job} is in hand again");

        bool isMissed = job is { WasTaken: true, StoodDownMs: not null, EndPressedMs: null, MayBeForgotten: false } && !isHeld;
        Require(!isMissed, Fault.StandDownMissed, job, $"{job} was stood down, and the crew pressed nothing");

        // A restore loses what came after the backup, and the unit is asked only about jobs that are still open.
        bool isBeyondRepair = listed is { Status: "cancelled" } && server.RestoredMs > job.ReachedMs;
        bool isLost = job.ReachedMs is not null && listed is { AtSceneAt: null } && !isBeyondRepair && !IsTakenBack(job);
        Require(!isLost, Fault.StatusLost, job, $"control has no time at scene for {job}");
    }

    /// <summary>A press that the unit could not time is given the moment at which control hears of it.</summary>
    private void CheckTime(Ambulance ambulance, SentJob job, string status, DateTimeOffset? time, IEnumerable<long> pressesMs)
    {
        if (time is not null && ControlView.MsOf(time.Value) is long timeMs)
        {
            bool isTrue = pressesMs.Any(pressMs => pressMs >= job.SentMs && timeMs >= pressMs - TimeToleranceMs
                && (timeMs <= pressMs + TimeToleranceMs || ambulance.Witness.UntimedPressesMs.Contains(pressMs)));
            isTrue |= job.Corrections.Exists(set => set.Status == status && Math.Abs(set.TimeMs - timeMs) <= TimeToleranceMs);
            Require(isTrue, Fault.FalseTime, job, $"control has {status} for {job} at {Journal.TimeOf(timeMs)}");
        }
    }

    private void Require(bool holds, Fault fault, SentJob job, string what)
    {
        if (!holds)
        {
            journal.Report(fault, job.CallSign, what, job);
        }
    }
}
