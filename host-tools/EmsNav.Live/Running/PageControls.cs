using System.Collections.Concurrent;
using EmsNav.Unit.Hardware;

namespace EmsNav.Live.Running;

/// <summary>The buttons and the blue-light switch of the unit's pages. Any thread may work them.</summary>
/// <remarks>
/// A page can be behind the unit, and a press can be held up on its way. So a press names the picture that it was made under,
/// and counts only if that is recent and the button still means the same. The left button always counts, since it raises
/// the emergency unseen, and never ends anything without a question.
/// </remarks>
internal sealed class PageControls(IClock clock) : IControls, IPressTimes
{
    /// <summary>A page shows no picture for longer than three seconds, which leaves one for the press to arrive.</summary>
    private const int MaxPictureAgeMilliseconds = 4000;
    private const int MaxWaiting = 16;

    private readonly ConcurrentQueue<(Button Button, long At, long? PictureAt)> _presses = [];

    /// <summary>For each button from the left, its label and job, and when they were first drawn.</summary>
    private readonly (string? Label, int JobId, long Since)[] _meanings = new (string?, int, long)[3];
    private volatile bool _blueLights;

    public bool BlueLights
    {
        get => _blueLights;
        set => _blueLights = value;
    }

    public long PressedAtMilliseconds { get; private set; }

    /// <summary>The page says when a press was made, so that the network cannot spoil the rhythm of several.</summary>
    public void Press(Button button, long at, long? pictureAt)
    {
        if (_presses.Count < MaxWaiting)
        {
            _presses.Enqueue((button, at, pictureAt));
        }
    }

    /// <summary>Is told of each picture, on the unit's thread.</summary>
    public void NoteDrawn(Picture picture, int jobId)
    {
        foreach ((int i, string? label) in picture.Labels.Index())
        {
            if (label != _meanings[i].Label || jobId != _meanings[i].JobId)
            {
                _meanings[i] = (label, jobId, picture.DrawnAt);
            }
        }
    }

    public Button TakePress()
    {
        while (_presses.TryDequeue(out (Button Button, long At, long? PictureAt) press))
        {
            long now = clock.UptimeMilliseconds;
            bool isRecent = now - press.PictureAt is >= 0 and <= MaxPictureAgeMilliseconds;
            if (press.Button == Button.Left || (isRecent && press.PictureAt >= _meanings[press.Button - Button.Left].Since))
            {
                long earliest = Math.Max(PressedAtMilliseconds, now - MaxPictureAgeMilliseconds);
                PressedAtMilliseconds = Math.Clamp(press.At, earliest, now);
                return press.Button;
            }
        }

        return Button.None;
    }
}
