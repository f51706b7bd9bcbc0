using EmsNav.Core.Wire;

namespace EmsNav.Unit.Jobs;

/// <summary>The unit's jobs, and the rules by which control and the crew change them.</summary>
/// <remarks>
/// Silence changes nothing. A job ends only by a press, by its own stand-down, or as an offer that is replaced.
/// </remarks>
internal sealed class JobBook
{
    public readonly Trip Current = new();

    /// <summary>A job that awaits the crew's answer. Any trip goes on behind it.</summary>
    public readonly CrewJob Offered = new();
    public readonly FinishedJobs Finished = new();
    public readonly CrewTerminal Terminal;

    /// <summary>Rises with every change, so that the card and the screen can follow.</summary>
    public int Edition;

    /// <summary>Rises with each piece of news that the crew must hear at once.</summary>
    public int NewsCount;

    /// <summary>The finished job that the next report should name, or 0.</summary>
    public int UntoldId;

    /// <summary>
    /// The reference of the job that the offer takes the place of: empty if a restart has lost it, and null if there is none.
    /// </summary>
    public string? DivertedFrom;

    public JobBook() => Terminal = new CrewTerminal(this);

    /// <summary>The job that the screen is about.</summary>
    public CrewJob Focus => Offered.Progress.Id != 0 ? Offered : Current;

    /// <summary>The job with that id, if it has not ended.</summary>
    public CrewJob? Find(int id)
    {
        if (id == Current.Progress.Id)
        {
            return id == 0 ? null : Current;
        }

        return id != 0 && id == Offered.Progress.Id ? Offered : null;
    }

    /// <summary>Takes a receipt's news, but for its orders. True if control should now be told how things stand.</summary>
    public bool Take(Receipt news)
    {
        int edition = Edition;
        int untoldId = UntoldId;
        Terminal.Take(news);
        if (news.Correction != null)
        {
            Correct(news.Correction);
        }

        foreach (int id in news.StandDowns)
        {
            StandDown(id);
        }

        if (Finished.Contains(news.AskedJobId))
        {
            UntoldId = news.AskedJobId;
        }

        if (news.Job != null)
        {
            Take(news.Job);
        }

        return Edition != edition || UntoldId != untoldId;
    }

    /// <summary>Moves a job on, as the crew says. Any status but Clear makes it the job in hand, in place of any other.</summary>
    public void SetStatus(int id, CrewStatus status, long utcMilliseconds)
    {
        Edition++;
        if (status == CrewStatus.Clear)
        {
            Finish(Find(id), utcMilliseconds);
            return;
        }

        if (id != Current.Id)
        {
            Finish(Current, utcMilliseconds);
            Current.Progress.Id = id;
            if (id == Offered.Id)
            {
                Current.CopyFrom(Offered);
                Current.AimAtJob();
                Offered.Reset();
            }
        }

        JobProgress progress = Current.Progress;
        progress.Status = status;
        if (progress.Times[(int)status] == 0)
        {
            progress.Times[(int)status] = utcMilliseconds;
        }
    }

    /// <summary>Forgets the time at scene, and counts the undoing so that control forgets it too.</summary>
    public void UndoAtScene()
    {
        Current.Progress.Undos++;
        Current.Progress.Times[(int)CrewStatus.AtScene] = 0;
        Current.Doubt = SceneDoubt.None;
        Current.SetArrived(false);
        if (Current.Progress.IsStoodDown)
        {
            // With no patient after all, the crew is called off like any other.
            Current.Details = null;
            Current.Change = JobChange.None;
            Current.IsStandDownSeen = false;
        }

        Edition++;
    }

    /// <summary>Notes that the crew has acknowledged what it was shown, which reads the job unless pages are left.</summary>
    public void MarkRead(CrewJob job)
    {
        job.Progress.ReadRevision = job.HasUnseenPages ? job.Progress.ReadRevision : job.Progress.Revision;
        job.Change = JobChange.None;
        Edition++;
    }

    /// <summary>Notes that a crew which is with its patient has seen the stand-down.</summary>
    public void MarkStandDownSeen()
    {
        Current.IsStandDownSeen = true;
        DivertedFrom = null;
        Edition++;
    }

    /// <summary>
    /// Takes in what the card held at boot. If the card was slow to come, what has happened since then is kept as well.
    /// </summary>
    public void Restore(JobBook stored)
    {
        if (stored.Finished.Contains(Current.Id))
        {
            // A restored server has offered a job again, and only the card knew that the crew had finished it.
            UntoldId = Current.Id;
            Current.Reset();
        }

        Terminal.Restore(stored.Terminal);
        RestoreCurrent(stored.Current);
        Finished.AddOlder(stored.Finished);
        UntoldId = UntoldId != 0 ? UntoldId : Finished.NewestId;
        if (Finished.Contains(Offered.Id))
        {
            UntoldId = Offered.Id;
            Offered.Reset();
        }

        // An offer without its details cannot be shown. While no report names it, the server sends it again.
        CrewJob offer = stored.Offered;
        bool canBeShown = offer.Details != null || offer.Progress.IsStoodDown;
        if (Offered.Id == 0 && canBeShown && offer.Id > 0 && offer.Id != Current.Id && !Finished.Contains(offer.Id))
        {
            Offered.CopyFrom(offer);
        }

        DivertedFrom = Current.HasUnseenStandDown ? DivertedFrom ?? "" : null;
        Edition++;
    }

    private void RestoreCurrent(Trip stored)
    {
        CrewJob? twin = Find(stored.Id);
        if (twin == Current && Current.Status > stored.Status)
        {
            // The crew has taken the job again and gone further with it. The first time for each status is the true one.
            long[] times = stored.Progress.Times;
            for (int i = 0; i < times.Length; i++)
            {
                Current.Progress.Times[i] = times[i] != 0 ? times[i] : Current.Progress.Times[i];
            }

            Current.Progress.Undos += stored.Progress.Undos;
            return;
        }

        bool hasOtherTrip = Current.Id != 0 && twin != Current;
        if (stored.Id == 0 || hasOtherTrip || Finished.Contains(stored.Id))
        {
            return;
        }

        Job? latest = twin?.Details;
        bool isStoodDown = twin != null && twin.Progress.IsStoodDown;
        twin?.Reset();
        Current.CopyFrom(stored);
        Current.CopyTargetFrom(stored);
        if (isStoodDown)
        {
            StandDown(stored.Id);
        }
        else if (latest != null)
        {
            Take(latest);
        }
    }

    private void Take(Job job)
    {
        CrewJob? held = Find(job.Id);
        if (held == null && Finished.Contains(job.Id))
        {
            UntoldId = job.Id;
        }
        else if (held == null)
        {
            Offer(job);
        }
        else if (!held.IsCalledOff && job.Revision > held.Progress.Revision)
        {
            NewsCount += held.Revise(job) ? 1 : 0;
            Current.AimAtJob();
            Edition++;
        }
    }

    private void Offer(Job job)
    {
        if (Offered.Id != 0)
        {
            string? replaced = DivertedFrom ?? Offered.Details?.Incident ?? "";
            Offered.Progress.IsStoodDown = true;
            Finish(Offered, 0);
            DivertedFrom = replaced;
        }

        Offered.Progress.Id = job.Id;
        Offered.Progress.Revision = job.Revision;
        Offered.Details = job;
        Offered.HasUnseenPages = true;
        NewsCount++;
        Edition++;
    }

    private void Correct(Correction correction)
    {
        CrewJob? job = Find(correction.JobId);
        Edition++;
        if (job == null || !correction.Apply(job.Progress) || job.Progress.IsStoodDown)
        {
            return;
        }

        CrewStatus status = correction.Status;
        if (status < CrewStatus.ToHospital)
        {
            job.Progress.SetDestination(0, 0);
        }

        if (status == CrewStatus.Clear)
        {
            // The crew has no patient now, so the stand-down that comes with this calls it off.
            job.Progress.Status = job.Status < CrewStatus.Mobile ? job.Status : CrewStatus.Mobile;
            return;
        }

        SetStatus(job.Id, status, correction.Milliseconds);
        Current.Doubt = SceneDoubt.None;
        Current.AimAtJob();
        Current.SetArrived(status >= CrewStatus.AtScene);
        Terminal.IsOverruled = true;
        NewsCount++;
    }

    private void StandDown(int id)
    {
        CrewJob? job = Find(id);
        if (job == null || job.Progress.IsStoodDown)
        {
            return;
        }

        job.Progress.IsStoodDown = true;
        DivertedFrom = job == Current ? job.Details?.Incident ?? "" : DivertedFrom ?? job.Details?.Incident;
        if (job.IsCalledOff)
        {
            // The patient's details go now, however long the notice waits for its press.
            job.Details = null;
            job.Change = JobChange.None;
        }

        NewsCount++;
        Edition++;
    }

    private void Finish(CrewJob? job, long utcMilliseconds)
    {
        if (job == null)
        {
            return;
        }

        if (job.Id > 0)
        {
            job.Progress.Times[(int)CrewStatus.Clear] = utcMilliseconds;
            Finished.Add(job.Progress);
            UntoldId = job.Id;
        }

        job.Reset();
        DivertedFrom = Current.HasUnseenStandDown ? DivertedFrom : null;
    }
}
