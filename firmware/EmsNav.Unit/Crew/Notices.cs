using EmsNav.Unit.Speech;

namespace EmsNav.Unit.Crew;

/// <summary>A piece of news that is sounded once, and shown for a while or until the next press.</summary>
internal sealed class Notices(Devices devices)
{
    private const int ShownMilliseconds = 15_000;

    private long _until;
    private string? _text;

    public string? At(long now) => now < _until ? _text : null;

    public void Give(string text, short[]? tone, long now, int clip = Clip.None)
    {
        _text = text;
        _until = now + ShownMilliseconds;
        if (tone != null)
        {
            devices.Buzzer.Say(clip, tone);
        }
    }

    public void Dismiss() => _until = 0;
}
