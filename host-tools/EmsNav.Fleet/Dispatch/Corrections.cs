using Dapper;
using EmsNav.Core.Wire;
using EmsNav.Fleet.Hosting;

namespace EmsNav.Fleet.Dispatch;

/// <summary>A status that a crew reports, and that a dispatcher can report for it.</summary>
internal enum JobStep { Accepted, Mobile, AtScene, ToHospital, Clear }

/// <summary>
/// A dispatcher's word on how far a crew has got, and when. A unit repeats its own account in every report, so each time that is
/// set here is marked in <c>corrected</c>, and no report changes it.
/// </summary>
internal static class Corrections
{
    /// <summary>For each step: its column, its name in the log, and its status, whose number is its bit in the mark.</summary>
    private static readonly (string Column, string Name, CrewStatus Status)[] Steps =
    [
        ("accepted_ms", "Accepted", CrewStatus.Accepted), ("mobile_ms", "Mobile", CrewStatus.Mobile),
        ("at_scene_ms", "At scene", CrewStatus.AtScene), ("to_hospital_ms", "To hospital", CrewStatus.ToHospital),
        ("clear_ms", "Clear", CrewStatus.Clear),
    ];

    /// <summary>
    /// Moves an open job on or back. That holds until the unit takes it up, or its crew goes beyond both it and what it had
    /// reported.
    /// </summary>
    public static void SetStatus(Change change, Assignment job, JobStep step, DateTime? at)
    {
        if (job.Status >= JobStatus.Clear)
        {
            throw RefusalException.Conflict($"That job of {job.Callsign} has ended. Correct its times, or send the unit again.");
        }

        if (step < JobStep.AtScene && Incident.Require(change.Db, job.IncidentId).ClosedAt is not null)
        {
            throw RefusalException.Conflict("The incident is closed, so no crew can be on its way to it.");
        }

        JobStep[] undone = [.. Enum.GetValues<JobStep>().Where(later => later > step && TimeOf(job, later) is not null)];
        Array.ForEach(undone, later => TakeBack(change, job, later));
        if (at is not null || TimeOf(job, step) is null)
        {
            Assignment trimmed = Assignment.Require(change.Db, job.Id);
            Write(change, job, step, CheckedMs(change, trimmed, step, at ?? Times.At(change.NowMs)));
        }

        CrewStatus status = Steps[(int)step].Status;
        int overruled = undone.Append(step).Max(each => (int)Steps[(int)each].Status);
        change.Db.Execute(
            """
            UPDATE assignments
            SET set_status = @status, overruled_status = max(@overruled, overruled_status, coalesce(reported_status, 0)),
              set_ms = max(@NowMs, coalesce(set_ms, 0) + 1)
            WHERE id = @Id
            """,
            new { status, overruled, change.NowMs, job.Id });
        string when = at is null ? "" : $" as of {Text(at)}";
        string[] dropped = [.. undone.Select(later => $", taking back {NameOf(later)} at {Text(TimeOf(job, later))}")];
        change.Log($"Set {job.Callsign} to {NameOf(step)}{when}{string.Concat(dropped)}", job.IncidentId);
    }

    /// <summary>Changes, gives or removes the time of a step that the crew has reached, or of any once the job is over.</summary>
    public static void CorrectTime(Change change, Assignment job, JobStep step, DateTime? at)
    {
        JobStatus reached = JobStatus.Accepted + (int)step;
        if (step == JobStep.Clear ? job.ClearAt is null : job.Status < reached)
        {
            throw RefusalException.Conflict($"{job.Callsign} has not got as far as {NameOf(step)}. Set its status instead.");
        }

        if (at is null && (step == JobStep.Clear || job.Status == reached))
        {
            throw RefusalException.Conflict($"{NameOf(step)} is the status of that job, so it must have a time.");
        }

        long? ms = at is DateTime time ? CheckedMs(change, job, step, time) : null;
        Write(change, job, step, ms);
        change.Log(
            $"Corrected {NameOf(step)} of {job.Callsign} from {Text(TimeOf(job, step))} to {Text(Times.At(ms))}", job.IncidentId);
    }

    /// <summary>Starts an incident's clock at another time, which must come before any unit was sent.</summary>
    public static void CorrectRaising(Change change, Incident incident, DateTime at)
    {
        long ms = Input.Past(at, change.NowMs, "raisedAt");
        if (incident.Assignments.Select(job => (DateTime?)job.AssignedAt).Append(incident.ClosedAt).Min() is { } next
            && ms > next.Ms())
        {
            throw RefusalException.Invalid("raisedAt cannot be after a unit was sent, or after the incident was closed.");
        }

        if (ms != incident.RaisedAt.Ms())
        {
            change.Db.Execute("UPDATE incidents SET raised_ms = @ms WHERE id = @Id", new { ms, incident.Id });
            change.Log($"Corrected the time of the call from {Text(incident.RaisedAt)} to {Text(Times.At(ms))}", incident.Id);
        }
    }

    /// <summary>The steps whose bits are set in a mark.</summary>
    public static JobStep[] StepsIn(int mark) => [.. Enum.GetValues<JobStep>().Where(step => (mark & BitOf(step)) != 0)];

    private static int BitOf(JobStep step) => 1 << (int)Steps[(int)step].Status;

    private static string NameOf(JobStep step) => Steps[(int)step].Name;

    private static string Text(DateTime? time) => time is null ? "none" : $"{time:u}";

    private static DateTime? TimeOf(Assignment job, JobStep step) => step switch
    {
        JobStep.Accepted => job.AcceptedAt,
        JobStep.Mobile => job.MobileAt,
        JobStep.AtScene => job.AtSceneAt,
        JobStep.ToHospital => job.ToHospitalAt,
        _ => job.ClearAt,
    };

    /// <summary>People give whole seconds, so a time in the same second as its neighbour's is in order.</summary>
    private static long CheckedMs(Change change, Assignment job, JobStep step, DateTime at)
    {
        long ms = Input.Past(at, change.NowMs, "at");
        RefusalException OutOfOrder(string what) => RefusalException.Invalid($"{NameOf(step)} cannot come {what}.");
        if (ms / 1000 < job.AssignedAt.Ms() / 1000)
        {
            throw OutOfOrder($"before {job.Callsign} was sent");
        }

        foreach (JobStep other in Enum.GetValues<JobStep>().Where(other => other != step))
        {
            if (TimeOf(job, other)?.Ms() / 1000 is long second && (other < step ? ms / 1000 < second : ms / 1000 > second))
            {
                throw OutOfOrder($"{(other < step ? "before" : "after")} {NameOf(other)}. Correct that first");
            }
        }

        return Math.Max(ms, job.AssignedAt.Ms());
    }

    /// <summary>Forgets a step and what went with it. The crew can reach it again.</summary>
    private static void TakeBack(Change change, Assignment job, JobStep step)
    {
        string[] columns = step switch
        {
            JobStep.AtScene => ["scene_latitude_e6", "scene_longitude_e6"],
            JobStep.ToHospital =>
                ["hospital_id", "hospital_name", "hospital_latitude_e6", "hospital_longitude_e6", "at_hospital_ms"],
            _ => [],
        };
        string forgotten = string.Concat(columns.Prepend(Steps[(int)step].Column).Select(column => $"{column} = NULL, "));
        change.Db.Execute(
            $"UPDATE assignments SET {forgotten}corrected = corrected & ~@bit WHERE id = @Id", new { bit = BitOf(step), job.Id });
    }

    private static void Write(Change change, Assignment job, JobStep step, long? ms) => change.Db.Execute(
        $"UPDATE assignments SET {Steps[(int)step].Column} = @ms, corrected = corrected | @bit WHERE id = @Id",
        new { ms, bit = BitOf(step), job.Id });
}
