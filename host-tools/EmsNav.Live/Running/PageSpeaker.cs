using EmsNav.Unit.Hardware;

namespace EmsNav.Live.Running;

/// <summary>The unit's buzzer and speaker, played by its pages. The clock says how much of the speech has been heard.</summary>
internal sealed class PageSpeaker(Broadcast broadcast, IClock clock) : IBuzzer, ISpeaker
{
    private const int BytesPerMillisecond = 32;

    /// <summary>Two seconds, so that the page has a phrase early, and a slow network leaves no gaps in it.</summary>
    private const int QueueBytes = 65_536;

    private long _silentAt;

    public int RoomBytes => QueueBytes - ((int)Math.Max(0, _silentAt - clock.UptimeMilliseconds) * BytesPerMillisecond);

    public void Play(short[] notes) => broadcast.Sound(new Noise(Notes: notes));

    public void Write(byte[] sound, int count)
    {
        _silentAt = Math.Max(_silentAt, clock.UptimeMilliseconds) + (count / BytesPerMillisecond);
        broadcast.Sound(new Noise(Speech: sound[..count]));
    }

    public void Stop()
    {
        _silentAt = 0;
        broadcast.Sound(new Noise());
    }
}
