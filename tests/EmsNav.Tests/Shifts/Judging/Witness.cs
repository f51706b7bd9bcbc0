using EmsNav.Tests.Shifts.World;

namespace EmsNav.Tests.Shifts.Judging;

/// <summary>A press that says that the crew is at scene, and whether it was the answer to a question.</summary>
internal sealed record ScenePress(long TimeMs, int Metres, bool IsConfirmed);

/// <summary>
/// Sits beside a crew. From the frames, the tunes and the label under each press, it writes in the ledger what the crew was shown
/// and what it asked for. It knows nothing of the unit's state.
/// </summary>
internal sealed class Witness(Ambulance ambulance, Journal journal, Ledger ledger)
{
    /// <summary>The first notes of the tunes that call for attention, in hertz. No turn's tune starts on one.</summary>
    private static readonly short[] AlertPitches = [3136, 660];

    private SentJob _accepting;
    private bool _isOwnTrip;
    private long _bootMs;
    private string _logged;

    /// <summary>The job that the crew believes it has, or null.</summary>
    public SentJob InHand { get; private set; }

    /// <summary>When an alert last sounded, or the crew pressed OK before one could.</summary>
    public long AlertedMs { get; private set; } = -1;
    public List<ScenePress> ScenePresses { get; } = [];

    /// <summary>The times of the presses that were made before the unit could know the time.</summary>
    public HashSet<long> UntimedPressesMs { get; } = [];

    private string CallSign => ambulance.CallSign;
    private IEnumerable<SentJob> LiveJobs => ledger.JobsOf(CallSign).Where(job => !job.IsOver);

    public void NoteTune(short[] notes) => AlertedMs = AlertPitches.Contains(notes[0]) ? journal.NowMs : AlertedMs;

    public void NotePowerCut()
    {
        _bootMs = journal.NowMs;
        foreach (SentJob job in LiveJobs)
        {
            job.MayBeForgotten |= !ambulance.Card.IsSound;
        }
    }

    public void NotePress(Screen screen, string label)
    {
        journal.Count("presses");
        if (label != "More")
        {
            journal.Note(CallSign, $"    press {(label == "" ? "a blank button" : label)}");
        }

        SentJob offer = ledger.Find(CallSign, screen.Offer);
        if (!ambulance.HasTime)
        {
            UntimedPressesMs.Add(journal.NowMs);
        }

        if (label != "" && (screen.SaysCancelled || screen.Says("Diverted from")))
        {
            // A crew that is with its patient carries on after the notice.
            SentJob carriedOn = screen.Stage == Stage.Hidden ? null : InHand;
            End(LiveJobs.Where(job => job.StoodDownMs is not null && job != offer && job != carriedOn));
        }

        switch (label)
        {
            case "OK":
                AlertedMs = journal.NowMs;
                _accepting = screen.SaysCancelled ? null : _accepting;
                break;
            case "Accept" when offer is not null:
                _accepting = offer;
                offer.AcceptPressesMs.Add(journal.NowMs);
                End(LiveJobs.Where(job => job != offer && job.AcceptPressesMs.Count > 0));
                break;
            case "Yes" when screen.Says("Decline this job?"):
                _accepting = null;
                End([offer]);
                break;
            case "Yes" when screen.Says("Clear and end"):
                End([InHand]);
                break;
            case "At scene":
            case "Yes" when screen.Says("Are you at scene?"):
                ScenePresses.Add(new ScenePress(journal.NowMs, ambulance.Metres, IsConfirmed: label == "Yes"));
                break;
            case "Undo" or "Not there":
            case "Yes" when screen.Says("Take back"):
                InHand?.ReachedMs = null;
                break;
            case "Go":
                _isOwnTrip |= InHand is null;
                break;
        }
    }

    public void NoteFrame(Screen screen)
    {
        // The history has a frame only if its buttons or its news differ from the last one's.
        string gist = $"{screen.Left}|{screen.Middle}|{screen.Right}|{screen.Offer}|{screen.SaysCancelled}";
        if (gist != _logged && screen.Left + screen.Middle + screen.Right != "")
        {
            journal.Note(CallSign, $"  screen {screen}");
        }

        _logged = gist;
        SentJob offer = ledger.Find(CallSign, screen.Offer);
        if (offer is null)
        {
            FollowStage(screen);
        }
        else
        {
            NoteOffer(offer);
        }

        foreach (string word in Wording.WordsIn(screen.Text))
        {
            SentJob job = ledger.Find(CallSign, Wording.ReferenceOf(word));
            job?.DrawnWords.Add(word);
            InHand = screen.Stage > Stage.Free ? job : InHand;
        }

        CheckNotices(screen, offer);
    }

    private void End(IEnumerable<SentJob> jobs)
    {
        foreach (SentJob job in jobs)
        {
            job?.EndPressedMs = journal.NowMs;
        }
    }

    private void NoteOffer(SentJob offer)
    {
        // A unit that cannot read its card cannot know what it has finished.
        if (offer.IsOver && ambulance.Card.IsSound)
        {
            journal.Report(Fault.Revived, CallSign, $"{offer} is offered again", offer);
        }

        offer.IsOver = false;
        offer.OfferedMs = journal.NowMs;
        InHand = InHand == offer ? null : InHand;
    }

    private void FollowStage(Screen screen)
    {
        if (screen.Stage == Stage.Free)
        {
            (InHand, _accepting) = (null, null);
            foreach (SentJob job in LiveJobs)
            {
                job.IsOver = job.EndPressedMs is long pressMs && pressMs > _bootMs && ambulance.Card.IsSoundSince(pressMs);
            }
        }
        else if (screen.Stage != Stage.Hidden)
        {
            // With no Accept just pressed, the unit has taken a job up again from its card.
            _isOwnTrip &= screen.Stage == Stage.ToHospital && _accepting is null;
            InHand = _accepting ?? InHand ?? (_isOwnTrip ? null : LiveJobs.LastOrDefault(job => job.AcceptPressesMs.Count > 0));
            _accepting = null;
            InHand?.WasTaken = true;
            if (screen.Stage < Stage.AtScene && InHand is { Corrections: [_, ..] })
            {
                InHand.ReachedMs = null;
            }

            if (screen.Stage == Stage.AtScene && ScenePresses is [.., var last] && ambulance.Card.IsSoundSince(last.TimeMs))
            {
                InHand?.ReachedMs ??= journal.NowMs;
            }
        }
    }

    private void CheckNotices(Screen screen, SentJob offer)
    {
        if (screen.Says("Unit fault"))
        {
            journal.Report(Fault.Crash, CallSign, "the unit shows its screen for a fault", InHand);
        }

        if (screen.SaysCancelled && offer is { StoodDownMs: null })
        {
            journal.Report(Fault.DivertMisread, CallSign, $"the offer of {offer} says that it is cancelled", offer);
        }
    }
}
