using EmsNav.Unit.Hardware;

namespace EmsNav.Unit.Crew;

/// <summary>Turns presses into the actions whose labels were on the screen when they were made.</summary>
/// <remarks>
/// Presses queue while the unit is busy. So whenever a button is drawn with a new meaning, any press of it that is still waiting
/// was made before the crew could see that label, and is dropped. A quick run of presses of the left button raises an emergency.
/// That button never confirms anything, so the run does no harm on its way, and it needs nothing of a board but its presses.
/// </remarks>
internal sealed class Presses(IControls controls)
{
    private const int Capacity = 8;

    /// <summary>Bounds the work of one frame, should a faulty button never stop pressing.</summary>
    private const int MaxDrained = 64;

    /// <summary>More than an impatient crew gives a Clear that is slow to answer, yet only about two seconds' worth.</summary>
    private const int EmergencyPresses = 8;
    private const int MaxEmergencyGapMilliseconds = 600;

    // These stand in for the press that completes the run, and for any more that follow it as quickly.
    private const Button Emergency = Button.Right + 1;
    private const Button Surplus = Button.Right + 2;

    private readonly IPressTimes? _times = controls as IPressTimes;
    private readonly int[] _waiting = new int[Capacity];
    private readonly long[] _waitingTimes = new long[Capacity];
    private int _count;
    private CrewAction _left;
    private CrewAction _middle;
    private CrewAction _right;
    private int _jobId;
    private int _pageEdition;
    private int _markEdition;
    private int _run;

    // The uptimes of the last press that was read, and of the last look that found none.
    private long _readAt;
    private long _emptyAt;

    /// <summary>What the press last taken means, and its uptime.</summary>
    public CrewAction Action;
    public long PressedAt;

    /// <summary>Takes the oldest press. False if there is none.</summary>
    public bool Take(long now)
    {
        Button button;
        if (_count == 0)
        {
            // Nearly every tick ends here, so it is spared a call.
            button = controls.TakePress();
            if (button == Button.None)
            {
                _emptyAt = now;
                return false;
            }

            button = Read(button, now);
            PressedAt = _readAt;
        }
        else
        {
            button = (Button)_waiting[0];
            PressedAt = _waitingTimes[0];
            Remove(0);
        }

        Action = button switch
        {
            Button.Left => _left,
            Button.Middle => _middle,
            Button.Right => _right,
            Emergency => CrewAction.RaiseEmergency,
            _ => CrewAction.None,
        };
        return true;
    }

    /// <summary>Notes the labels that have just been drawn, with the job, the page and the marked place that they are about.</summary>
    public void NoteDrawn(Buttons buttons, int jobId, int pageEdition, int markEdition, long now)
    {
        bool isOtherJob = jobId != _jobId;
        bool isLeftNew = isOtherJob || buttons.Left != _left;
        bool isMiddleNew = isOtherJob || buttons.Middle != _middle || pageEdition != _pageEdition;
        bool isRightNew = isOtherJob || buttons.Right != _right || markEdition != _markEdition;
        if (!isLeftNew && !isMiddleNew && !isRightNew)
        {
            return;
        }

        _left = buttons.Left;
        _middle = buttons.Middle;
        _right = buttons.Right;
        _jobId = jobId;
        _pageEdition = pageEdition;
        _markEdition = markEdition;
        Drain(now);
        for (int i = _count - 1; i >= 0; i--)
        {
            bool isForOldLabel = (Button)_waiting[i] switch
            {
                Button.Left => isLeftNew,
                Button.Middle => isMiddleNew,
                Button.Right => isRightNew,
                _ => false,
            };
            if (isForOldLabel)
            {
                Remove(i);
            }
        }
    }

    /// <summary>Makes every press mean nothing until the next frame, when what is on the screen cannot be trusted.</summary>
    public void Forget() => _left = _middle = _right = CrewAction.None;

    /// <summary>Notes when a press was made, and returns it or what stands in for it.</summary>
    private Button Read(Button button, long now)
    {
        // A press with no time of its own may have been made at any moment since the last look.
        long at = _times == null ? now : _times.PressedAtMilliseconds;
        long gap = (_times == null ? _emptyAt : at) - _readAt;
        _readAt = at;
        _run = button != Button.Left ? 0 : gap <= MaxEmergencyGapMilliseconds ? _run + 1 : 1;
        return _run < EmergencyPresses ? button : _run == EmergencyPresses ? Emergency : Surplus;
    }

    private void Drain(long now)
    {
        for (int i = 0; i < MaxDrained; i++)
        {
            Button button = controls.TakePress();
            if (button == Button.None)
            {
                _emptyAt = now;
                return;
            }

            // An emergency waits behind nothing.
            button = Read(button, now);
            _count = button == Emergency ? 0 : _count;
            if (_count < Capacity)
            {
                _waiting[_count] = (int)button;
                _waitingTimes[_count++] = _readAt;
            }
        }
    }

    private void Remove(int index)
    {
        _count--;
        for (int i = index; i < _count; i++)
        {
            _waiting[i] = _waiting[i + 1];
            _waitingTimes[i] = _waitingTimes[i + 1];
        }
    }
}
