using EmsNav.Core.Wire;
using EmsNav.Unit.Jobs;
using EmsNav.Unit.Navigation;
using EmsNav.Unit.Speech;
using EmsNav.Unit.Uplink;

namespace EmsNav.Unit.Crew;

/// <summary>
/// Sounds an offer, a change, a stand-down or a message when it comes, and again until the crew has answered it.
/// </summary>
internal sealed class Alerts(FleetUplink uplink, Sounder sounder)
{
    public const long UnknownAge = -1;

    /// <summary>A job that was sent longer ago than this is not offered as new.</summary>
    private const int NewMilliseconds = 600_000;
    private const int ReminderMilliseconds = 10_000;
    private const long Never = long.MaxValue;

    private int _newsCount;

    /// <summary>When <see cref="Sound"/> is next due.</summary>
    public long DueAt = Never;

    public static bool IsNew(long ageMilliseconds) => ageMilliseconds is >= 0 and <= NewMilliseconds;

    /// <summary>Milliseconds since control sent a job, or <see cref="UnknownAge"/> if no clock can say.</summary>
    public long AgeOf(Job job, long now)
    {
        long utc = uplink.UtcAt(now);
        long age = utc - job.AssignedMilliseconds;
        if (utc == 0 || job.AssignedMilliseconds == 0 || age < -NewMilliseconds)
        {
            return UnknownAge;
        }

        // The unit's clock lags the server's by the time that a reply takes.
        return age < 0 ? 0 : age;
    }

    /// <summary>Follows a change to the jobs. Returns true if there is news for the crew.</summary>
    public bool Review(long now)
    {
        bool isNews = uplink.Jobs.NewsCount != _newsCount;
        _newsCount = uplink.Jobs.NewsCount;
        if (ClipAt(now) == Clip.None)
        {
            DueAt = Never;
        }
        else if (isNews || DueAt == Never)
        {
            DueAt = 0;
        }

        return isNews;
    }

    public void Sound(long now)
    {
        int clip = ClipAt(now);
        if (clip != Clip.None && sounder.CanAlert)
        {
            sounder.Say(clip, clip switch
            {
                Clip.NewJob => Tones.NewJob,
                Clip.NotesChanged or Clip.JobMoved or Clip.HospitalClosed => Tones.JobChanged,
                Clip.Message or Clip.Standby => Tones.Message,
                _ => Tones.Warning,
            });
            DueAt = now + ReminderMilliseconds;
        }
    }

    private int ClipAt(long now)
    {
        CrewJob job = uplink.Jobs.Focus;
        if (job.HasUnseenStandDown)
        {
            return Clip.StoodDown;
        }

        if (job.Details != null && job.Change != JobChange.None)
        {
            return job.Change == JobChange.Moved ? Clip.JobMoved : Clip.NotesChanged;
        }

        if (job.Details != null && job == uplink.Jobs.Offered)
        {
            return IsNew(AgeOf(job.Details, now)) ? Clip.NewJob : Clip.EarlierJob;
        }

        CrewTerminal terminal = uplink.Jobs.Terminal;
        return terminal.IsRefusalUnseen ? Clip.HospitalClosed
            : terminal.Message == null ? Clip.None
            : terminal.Message.IsMove ? Clip.Standby
            : Clip.Message;
    }
}
