using EmsNav.Unit.Hardware;
using EmsNav.Unit.Jobs;
using EmsNav.Unit.Navigation;
using EmsNav.Unit.Screens;
using EmsNav.Unit.Wording;

namespace EmsNav.Unit.Crew;

/// <summary>Chooses the text, of a job or from control, that the crew should see now, and turns its pages.</summary>
internal sealed class JobReader(JobBook jobs, Navigator navigator, ICanvas canvas, Words words)
{
    /// <summary>On the move, a page that the crew asked for gives way to the map again after this long.</summary>
    private const int OpenMilliseconds = 30_000;

    private string? _text;
    private char[] _characters = new char[0];

    // Where the reading starts and ends in the text, and where the page does.
    private int _first;
    private int _last;
    private int _start;
    private bool _isLaidOut;
    private int _openJobId;
    private long _turnedAt;

    public readonly TextPage Page = new(canvas);
    public Reading Reading;

    /// <summary>From 1.</summary>
    public int PageNumber;

    /// <summary>Changes with each page, so that a press meant for one is not taken for the next.</summary>
    public int Edition;

    public bool HasMore => Page.End < _last;

    /// <summary>Shows the job in hand from its start.</summary>
    public void Open(long now)
    {
        _openJobId = jobs.Current.Id;
        _turnedAt = now;
    }

    public void Close() => _openJobId = 0;

    /// <summary>Goes to the next page, or from the last back to the first.</summary>
    public void Turn(long now)
    {
        PageNumber = HasMore ? PageNumber + 1 : 1;
        _start = HasMore ? Page.End : _first;
        _isLaidOut = false;
        _turnedAt = now;
    }

    /// <summary>Brings the page up to date. It is laid out only when it is another.</summary>
    public void Update(long now)
    {
        CrewJob job = jobs.Focus;
        Reading reading = Choose(job, now);
        if (reading == Reading.None)
        {
            Reading = reading;
            _text = null;
            return;
        }

        string text = reading switch
        {
            Reading.StandDown => words[Word.Cancelled],
            Reading.Refusal => words[Word.Refused],
            Reading.Message => jobs.Terminal.Message!.Text,
            _ => job.Details!.Text,
        };
        if (reading != Reading || (object)text != (object?)_text)
        {
            Begin(reading, text, job);
        }

        // Under guidance the page takes only the map's place, and the next turn stays in view.
        bool isWide = job == jobs.Offered || !navigator.IsEnRoute;
        if (!_isLaidOut || isWide != Page.IsWide)
        {
            Page.LayOut(_characters, _start, isWide);
            _isLaidOut = true;
            job.HasUnseenPages &= reading >= Reading.StandDown || _first > 0 || Page.End < _characters.Length;
            Edition++;
        }
    }

    private Reading Choose(CrewJob job, long now)
    {
        if (job.Progress.IsStoodDown && !job.IsStandDownSeen)
        {
            return Reading.StandDown;
        }

        bool hasDetails = job.Details != null;
        if (hasDetails && job.Change != JobChange.None)
        {
            return Reading.Change;
        }

        if (job == jobs.Offered)
        {
            return hasDetails ? Reading.Offer : Reading.None;
        }

        if (jobs.Terminal.IsRefusalUnseen)
        {
            return Reading.Refusal;
        }

        if (jobs.Terminal.Message != null)
        {
            return Reading.Message;
        }

        bool isOpen = hasDetails && _openJobId == job.Progress.Id
            && (now - _turnedAt < OpenMilliseconds || !navigator.IsEnRoute);
        _openJobId = isOpen ? _openJobId : 0;
        return isOpen ? Reading.WholeJob : Reading.None;
    }

    private void Begin(Reading reading, string text, CrewJob job)
    {
        Reading = reading;
        _text = text;
        _characters = TextPage.Printable(reading == Reading.Message && text.Length == 0 ? words[Word.StandbyPoint] : text);
        bool isChange = reading == Reading.Change;
        _first = isChange && job.ChangeStart < _characters.Length ? job.ChangeStart : 0;
        if (_first > 0 && !CrewJob.StartsSentence(_characters, _first))
        {
            // The end of a sentence must not pass for the whole of it.
            _characters[--_first] = '…';
        }

        _start = _first;
        _last = _characters.Length - (isChange ? job.UnchangedTail : 0);
        _openJobId = reading == Reading.WholeJob ? _openJobId : 0;
        _isLaidOut = false;
        PageNumber = 1;
    }
}
