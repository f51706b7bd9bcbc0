namespace EmsNav.Core.Wire;

/// <summary>A status that a dispatcher set for a job. It overrules only those presses that control knew of at the time.</summary>
internal sealed class Correction(int jobId, long milliseconds, CrewStatus status, CrewStatus overruled)
{
    public const int Size = 14;

    public readonly int JobId = jobId;

    /// <summary>When it was set, since 1970. It rises with each correction of the job.</summary>
    public readonly long Milliseconds = milliseconds;
    public readonly CrewStatus Status = status;

    /// <summary>The furthest status that it replaces, or its own if it moves the job on.</summary>
    public readonly CrewStatus Overruled = overruled;

    /// <summary>Takes it into a job's times, and returns whether the job must now be given the status.</summary>
    public bool Apply(JobProgress progress)
    {
        bool hasCrewGoneOn = progress.Status > Overruled;
        long[] times = progress.Times;
        for (int later = (int)Status + 1; later < times.Length; later++)
        {
            if (times[later] > Milliseconds)
            {
                hasCrewGoneOn = true;
            }
            else if (Status != CrewStatus.Clear && later <= (int)Overruled)
            {
                times[later] = 0;
            }
        }

        progress.Correction = (int)Milliseconds;
        return !hasCrewGoneOn && Status != progress.Status;
    }
}
