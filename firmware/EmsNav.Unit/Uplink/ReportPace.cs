namespace EmsNav.Unit.Uplink;

/// <summary>Decides when to report, how long the server may hold each receipt, and when to give an exchange up.</summary>
/// <remarks>
/// The server cannot call a unit, so the unit keeps a report open, which the server answers as soon as it has news. A hold lasts
/// until the next position is due, and so costs no more requests than reporting does. All times are uptimes.
/// </remarks>
/// <param name="stretch">As for <see cref="BackOff"/>.</param>
/// <param name="mayRepeat">False for a server that would store a repeated record twice, which is given all its time.</param>
internal sealed class ReportPace(int stretch, bool mayRepeat)
{
    /// <summary>Just over the 15 s between records, and well inside the 20 s for which the board waits for a reply.</summary>
    public const int IdleMilliseconds = 16_000;

    /// <summary>Between the batches of a backlog and the chunks of a graph.</summary>
    public const int GapMilliseconds = 250;
    public const int LongTimeoutMilliseconds = 30_000;

    /// <summary>A hold ends just after the next record has been made, which then goes with the report that follows.</summary>
    private const int RecordHoldMilliseconds = 15_500;

    /// <summary>A report that falls due waits for a hold that ends this soon. It interrupts a longer one.</summary>
    private const int WaitForHoldMilliseconds = 1500;

    /// <summary>How long after the end of its hold a receipt is waited for.</summary>
    private const int HoldGraceMilliseconds = 3000;

    /// <summary>While a graph is being fetched nothing is held, and the unit asks for news this often instead.</summary>
    private const int FetchPollMilliseconds = 1000;

    // A request made in a dead spot never completes, and a job waits behind it. So most are given up soon. Now and then one is
    // given longer, in case the uplink is only slow.
    private const int ShortTimeoutMilliseconds = 6000;
    private const int PatientTimeoutMilliseconds = 20_000;
    private const int FailuresPerPatientTry = 6;

    private const int MaxUnansweredWaitMilliseconds = 6000;
    private const int MaxRefusedWaitMilliseconds = 24_000;

    private readonly BackOff _unanswered = new(mayRepeat ? MaxUnansweredWaitMilliseconds : MaxRefusedWaitMilliseconds, stretch);
    private readonly BackOff _refused = new(MaxRefusedWaitMilliseconds, stretch);

    /// <summary>For holds that come to nothing, as when a proxy cuts them or two units share a key.</summary>
    private readonly BackOff _brokenHolds = new(IdleMilliseconds, stretch);
    private long _sentAt;
    private long _holdEndsAt;
    private long _holdAgainAt;
    private long _nextRecordAt;
    private int _failures;
    private bool _isHeld;
    private bool _isSlow;
    private bool _wantsPromptReceipt = true;

    /// <summary>0 if no report may be held.</summary>
    public int MaxHoldMilliseconds;

    /// <summary>When the next report is due: 0 for as soon as may be.</summary>
    public long DueAt;

    /// <summary>When the report under way is to be given up.</summary>
    public long GiveUpAt;

    /// <summary>There is something to tell, which can wait if the server is not answering.</summary>
    public void Wake(long now, bool isReporting)
    {
        if (_failures != 0)
        {
            return;
        }

        DueAt = 0;
        if (isReporting && _isHeld && _holdEndsAt - now > WaitForHoldMilliseconds)
        {
            GiveUpAt = 0;
        }
    }

    /// <summary>A record has been made. While the vehicle moves, another will follow.</summary>
    public void NoteRecord(long now, bool isMoving) => _nextRecordAt = isMoving ? now + RecordHoldMilliseconds : 0;

    /// <summary>The crew has done something, which is tried at once even if the server is not answering.</summary>
    public void Hurry()
    {
        DueAt = 0;
        _wantsPromptReceipt = true;
    }

    /// <summary>Notes that a report is being sent, and returns the hold that it should ask for.</summary>
    public int Begin(long now, bool hasMoreToDo)
    {
        long untilRecord = _nextRecordAt - now;
        int hold = untilRecord > 0 ? (int)untilRecord : IdleMilliseconds;
        hold = hold < MaxHoldMilliseconds ? hold : MaxHoldMilliseconds;
        _isHeld = hold > 0 && !hasMoreToDo && !_wantsPromptReceipt && now >= _holdAgainAt;
        _wantsPromptReceipt = false;
        _sentAt = now;
        _holdEndsAt = now + hold;
        DueAt = now + IdleMilliseconds;
        GiveUpAt = _isHeld ? _holdEndsAt + HoldGraceMilliseconds : now + Timeout();
        return _isHeld ? hold : 0;
    }

    /// <summary>The receipt has come.</summary>
    public void Succeed(long now, Outcome outcome, bool hasBacklog, bool wantsGraph)
    {
        if (!_isHeld)
        {
            _isSlow = now - _sentAt > ShortTimeoutMilliseconds / 2;
        }
        else if (outcome == Outcome.News || now >= _holdEndsAt - WaitForHoldMilliseconds)
        {
            _brokenHolds.Reset();
        }
        else
        {
            _holdAgainAt = _sentAt + _brokenHolds.Fail();
        }

        _failures = 0;
        _unanswered.Reset();
        _refused.Reset();
        _wantsPromptReceipt |= outcome == Outcome.Repeat;
        if (outcome != Outcome.Done || hasBacklog)
        {
            BringForward(_sentAt + GapMilliseconds);
        }
        else if (MaxHoldMilliseconds > 0)
        {
            BringForward(wantsGraph ? now + FetchPollMilliseconds : _holdAgainAt);
        }
    }

    /// <summary>
    /// No receipt has come; the status is as from the network, and 0 if the unit gave up. Returns whether that shows the uplink
    /// to be down, which the end of a held report does not: it is followed at once by one that is not held.
    /// </summary>
    public bool Fail(long now, int status)
    {
        _wantsPromptReceipt = true;
        if (_isHeld)
        {
            _holdAgainAt = status == 0 ? 0 : _sentAt + _brokenHolds.Fail();
            DueAt = 0;
            return false;
        }

        _failures++;
        _brokenHolds.Reset();
        if (status > 0)
        {
            DueAt = now + _refused.Fail();
        }
        else if (status == 0 && mayRepeat)
        {
            DueAt = now;
        }
        else
        {
            // A TLS handshake with no coverage stops the whole board, so a try that was slow to fail is not soon repeated.
            long rest = 2 * (now - _sentAt);
            rest = rest < MaxRefusedWaitMilliseconds ? rest : MaxRefusedWaitMilliseconds;
            int wait = _unanswered.Fail();
            DueAt = now + (rest > wait ? rest : wait);
        }

        return true;
    }

    /// <summary>Has the next report sent no later than an uptime.</summary>
    public void BringForward(long at) => DueAt = at < DueAt ? at : DueAt;

    private int Timeout()
    {
        if (!mayRepeat || (_isSlow && _failures == 0))
        {
            return LongTimeoutMilliseconds;
        }

        return _failures % FailuresPerPatientTry == 1 ? PatientTimeoutMilliseconds : ShortTimeoutMilliseconds;
    }
}
