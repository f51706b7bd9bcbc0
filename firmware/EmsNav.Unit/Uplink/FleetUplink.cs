using System;
using EmsNav.Core.Routing;
using EmsNav.Core.Wire;
using EmsNav.Unit.Hardware;
using EmsNav.Unit.Jobs;

namespace EmsNav.Unit.Uplink;

/// <summary>
/// The unit's side of the uplink: records go out; the job, closures and new graphs come in. It decides when to talk to the
/// server, never waits for it, and never throws for a fault of the card or the network.
/// </summary>
internal sealed class FleetUplink
{
    /// <summary>Control is told as soon as the receiver has been silent for this long, and when it is back.</summary>
    private const int FixLostMilliseconds = 60_000;

    /// <summary>More records than this are a backlog, whose receipts are not held.</summary>
    private const int MaxHeldRecords = 2;
    private const int MaxUpdateWaitMilliseconds = 600_000;

    // Estimates of the steps that it takes to send a request, and to take in a reply: any, each byte, and a chunk of a graph.
    private const int ExchangeSteps = 10_000;
    private const int ReplyByteSteps = 40;
    private const int MaxReplySteps = 110_000;

    /// <summary>A tick that has already cost this much leaves what else is due to the next.</summary>
    public const int BusySteps = 30_000;

    /// <summary>Until the server has an emergency, no failure is followed by a longer wait than this.</summary>
    private const int EmergencyRetryMilliseconds = 2000;
    private const int WatchMilliseconds = 1500;

    // Places in the random bytes drawn at boot.
    private const int FirstNumberAt = 0;
    private const int BootAt = 8;
    private const int StretchAt = 16;

    private readonly ICard _card;
    private readonly INetwork _network;
    private readonly IDigests _digests;
    private readonly byte[] _random = new byte[StretchAt + 1];
    private readonly Outbox _outbox;
    private readonly StandingOrders _standing;
    private readonly JobFiles _jobFiles;
    private readonly GraphSlots _slots;
    private readonly BackOff _updateBackOff;
    private readonly UplinkClock _clock = new();
    private readonly ClosuresInForce _closures = new();
    private readonly AvlsRecord _statusChange = new()
    {
        IsStatusChange = true,
        SpeedCentimetresPerSecond = -1,
        HeadingDegrees = -1,
    };

    private readonly byte[] _reply = new byte[Chunks.Size];

#pragma warning disable CA1859 // It holds either kind of reporter, which the rule does not see.
    private IReporter? _reporter;
#pragma warning restore CA1859
    private FleetReporter? _fleet;
    private SealedChannel? _channel;
    private GraphUpdate? _update;
    private ReportPace _pace = new(0, mayRepeat: false);
    private Orders? _ordersInForce;

    // All in uptime milliseconds.
    private long _now;
    private long _fixAt;
    private long _cardDueAt;
    private long _updateAt;
    private long _updateSentAt;
    private bool _isFixLost;
    private bool _isReporting;
    private bool _isUpdating;

    // A reply that has come and has yet to be taken in. The status is 0 if there is none.
    private int _replyStatus;
    private int _replyCount;

    public readonly JobBook Jobs = new();

    /// <summary>
    /// An estimate of the steps that the last tick took, with the card's time. Above <see cref="BusySteps"/>, the next tick
    /// should follow at once.
    /// </summary>
    public int TickSteps;

    public FleetUplink(ICard card, INetwork network, IDigests digests, UplinkSettings settings)
    {
        digests.FillRandom(_random);

        // Two bits short, so that numbers stay positive however long the unit runs.
        long firstNumber = (BitConverter.ToInt64(_random, FirstNumberAt) >>> 2) + 1;
        _card = card;
        _network = network;
        _digests = digests;
        _outbox = new Outbox(new CardQueue(card, digests, CardQueue.DefaultGroups), firstNumber);
        _standing = new StandingOrders(card, digests);
        _jobFiles = new JobFiles(card, digests, Jobs);
        _slots = new GraphSlots(card, digests);
        _updateBackOff = new BackOff(MaxUpdateWaitMilliseconds, _random[StretchAt]);
        Connect(settings);
        _outbox.Tick(0);
        UseCard();
    }

    /// <summary>
    /// The job on offer, or else the one in hand, unless control has stood it down. A new object when it changes.
    /// </summary>
    public Job? Job => Jobs.Focus.Progress.IsStoodDown ? null : Jobs.Focus.Details;

    /// <summary>
    /// The first <see cref="ClosureCount"/> are in force now. <see cref="ClosureRevision"/> changes when they do.
    /// </summary>
    public Closure[] Closures => _closures.Items;
    public int ClosureCount => _closures.Count;
    public int ClosureRevision => _closures.Revision;

    /// <summary>For a replay, which has no server to send it closures.</summary>
    public ClosuresInForce InForce => _closures;

    /// <summary>Until this uptime it should have every tick, since news often follows news, as a job does a stand-down.</summary>
    public long WatchUntil;

    /// <summary>Whether the last report was answered.</summary>
    public bool IsUp { get; private set; }

    /// <summary>Whether it reports to an EmsNav server, the only kind with a control room behind it.</summary>
    public bool HasControl => _fleet != null;

    /// <summary>False while the card is absent, full or failing, so that records or jobs are kept only in memory.</summary>
    public bool HasCard => _outbox.HasCard && !_jobFiles.IsFailing;

    /// <summary>How many records await acknowledgement, leaving out any on a card that cannot be read.</summary>
    public int Backlog => _outbox.Count;

    /// <summary>The file to route on. It should be opened again whenever <see cref="GraphRevision"/> changes.</summary>
    public string GraphFile => _slots.ActiveFile;
    public int GraphRevision => _slots.Revision;

    /// <summary>Confirms that <see cref="GraphFile"/> opened. Until then the graph before it is kept.</summary>
    public void GraphOpened() => _slots.Confirm();

    /// <summary>Says that <see cref="GraphFile"/> will not open. True if it now names another file to try.</summary>
    public bool GraphFailed() => _slots.Fail();

    /// <summary>When the jobs were last saved before this boot, in milliseconds since 1970; 0 if unknown.</summary>
    public long SavedUtcMilliseconds => _jobFiles.SavedUtcMilliseconds;

    /// <summary>Milliseconds since 1970 at an uptime, by the server's clock or else the receiver's; 0 if unknown.</summary>
    public long UtcAt(long uptimeMilliseconds) => _clock.UtcAt(uptimeMilliseconds);

    /// <summary>Starts to report to the server that the settings name, if any. What is queued is kept.</summary>
    public void Connect(UplinkSettings settings)
    {
        if (settings.ServerUrl != null && settings.IsTraccar)
        {
            _reporter = new TraccarReporter(_network, _outbox, settings.ServerUrl, settings.CallSign);
        }
        else if (settings.ServerUrl != null && settings.Key != null)
        {
            long boot = BitConverter.ToInt64(_random, BootAt);
            var channel = new SealedChannel(_network, _digests, settings.ServerUrl, settings.CallSign, settings.Key, boot);
            _fleet = new FleetReporter(channel, _outbox, _standing, Jobs, _slots, _clock);
            _reporter = _fleet;
            _channel = channel;
            _update = new GraphUpdate(_card, _digests, channel, _slots);
        }

        _pace = new ReportPace(_random[StretchAt], mayRepeat: _fleet != null);

        // A card that has just given its settings can give its jobs too, before the first report leaves them out.
        _jobFiles.RetryAt = 0;
    }

    /// <summary>Queues a position, giving it a number and the crew's status. The caller may then reuse the object.</summary>
    public void Report(AvlsRecord record)
    {
        record.Status = Jobs.Current.Progress.Status;
        Queue(record);
        _pace.NoteRecord(_now, record.SpeedCentimetresPerSecond > 0);
        _pace.Wake(_now, _isReporting);
    }

    /// <summary>Notes the ETA on the screen, negative for none. Control is told at once of the first for a destination.</summary>
    public void NoteSecondsLeft(int seconds)
    {
        UnitState? state = _fleet?.State;
        if (state == null)
        {
            return;
        }

        bool wasUnknown = state.SecondsLeft < 0;
        state.SecondsLeft = Jobs.Current.Progress.HasDestination ? seconds : -1;
        if (wasUnknown && state.SecondsLeft >= 0)
        {
            _pace.Wake(_now, _isReporting);
        }
    }

    /// <summary>Reports a change of crew status as of the last tick.</summary>
    public void ReportStatus(int jobId, CrewStatus status) => ReportStatus(jobId, status, _now);

    /// <summary>Moves a job on to a status that the crew gave at an uptime, and tells control.</summary>
    public void ReportStatus(int jobId, CrewStatus status, long uptimeMilliseconds)
    {
        _statusChange.UtcMilliseconds = _clock.UtcAt(uptimeMilliseconds);
        _statusChange.JobId = jobId;
        _statusChange.Status = status;
        Jobs.SetStatus(jobId, status, _statusChange.UtcMilliseconds);

        // The jobs are saved first: their progress repairs a lost record, but no record can repair them.
        ReportProgress();
        Queue(_statusChange);
    }

    /// <summary>
    /// Saves what the crew has done to <see cref="Jobs"/>, and tries the server at once even if it has been failing.
    /// </summary>
    public void ReportProgress()
    {
        UseCard();

        // Whatever is under way may be held or hung. Traccar takes no statuses, and would store an abandoned position twice.
        if (_fleet != null)
        {
            _pace.Hurry();

            // A reply that has come may hold a job, so only an emergency does not wait for it to be read.
            _isReporting = _isReporting && Jobs.Terminal.Emergency != EmergencyStage.Raised && HasReply();
            _isUpdating = false;
        }
    }

    /// <summary>
    /// Does what is due. The GPS time is 0 unless a fix has just come. During a job, graphs are neither fetched nor switched.
    /// </summary>
    public void Tick(long uptimeMilliseconds, long utcMilliseconds, bool onJob)
    {
        long now = _now = uptimeMilliseconds;
        TickSteps = 0;
        if (utcMilliseconds != 0)
        {
            _clock.SetFromGps(now, utcMilliseconds);
            _fixAt = now;
        }

        if (_isFixLost != now - _fixAt > FixLostMilliseconds)
        {
            _isFixLost = !_isFixLost;
            _pace.Wake(now, _isReporting);
        }

        _outbox.Tick(now);
        if (_isReporting)
        {
            PollReport(onJob);
        }
        else if (_isUpdating)
        {
            PollUpdate();
        }

        if (Jobs.Edition != _jobFiles.SavedEdition || now >= _cardDueAt)
        {
            UseCard();
        }

        _closures.Update(_clock.UtcAt(now));
        if (_isReporting || _isUpdating || _reporter == null || TickSteps > BusySteps)
        {
            return;
        }

        if (!onJob && now >= _updateAt && _slots.IsOnTrial)
        {
            _slots.CountTrial();
            _updateAt = now + ReportPace.IdleMilliseconds;
        }

        if (now >= _pace.DueAt)
        {
            SendReport(onJob);
        }
        else if (!onJob && now >= _updateAt && WantsGraph(onJob))
        {
            _isUpdating = _update!.Advance(_standing.Orders, IsUp);
            NoteSent();
            _updateSentAt = now;
            _updateAt = now + (_isUpdating ? ReportPace.GapMilliseconds : ReportPace.IdleMilliseconds);
        }
    }

    private void Queue(AvlsRecord record)
    {
        _outbox.Add(record, _now);
        _reporter?.PutFirst(record);
    }

    /// <summary>Reads what a failing card has kept from the unit so far, and saves what has changed.</summary>
    private void UseCard()
    {
        if (_now >= _standing.CardDueAt)
        {
            _standing.UseCard(_now);
        }

        if (_standing.Orders != _ordersInForce)
        {
            _ordersInForce = _standing.Orders;
            _closures.Replace(_ordersInForce.Closures, _clock.UtcAt(_now));
            _updateAt = 0;
        }

        if (_now >= _jobFiles.LookAt)
        {
            _jobFiles.LookAgain(_now);
        }

        _cardDueAt = _standing.CardDueAt < _jobFiles.LookAt ? _standing.CardDueAt : _jobFiles.LookAt;
        if (Jobs.Edition != _jobFiles.SavedEdition)
        {
            int edition = Jobs.Edition;
            _jobFiles.Save(_now, _clock.UtcAt(_now));
            if (Jobs.Edition != edition)
            {
                _pace.Wake(_now, _isReporting);
            }
        }
    }

    /// <summary>Whether the next step towards the graph on offer can be taken now, or in a moment.</summary>
    private bool WantsGraph(bool onJob) =>
        !onJob && _update != null && _now + ReportPace.GapMilliseconds >= _updateAt
        && _update.IsWanted(_standing.Orders) && Job == null;

    private void SendReport(bool onJob)
    {
        if (_fleet != null)
        {
            _pace.MaxHoldMilliseconds = _network is INetworkLimits limits ? limits.MaxHoldMilliseconds : int.MaxValue;
        }

        int holdMilliseconds = _pace.Begin(_now, _outbox.Count > MaxHeldRecords || WantsGraph(onJob));
        if (_fleet != null)
        {
            _clock.AskedAt = _now;
            _fleet.State.HoldMilliseconds = holdMilliseconds;
            _fleet.State.FixAgeSeconds = (int)((_now - _fixAt) / 1000);
        }

        _isReporting = _reporter!.Send();
        NoteSent();
        if (!_isReporting && _outbox.Count > 0)
        {
            _pace.DueAt = 0;
        }
    }

    private void NoteSent()
    {
        _replyStatus = 0;
        TickSteps += ExchangeSteps + (_channel == null ? 0 : _channel.Steps);
    }

    private bool HasReply()
    {
        if (_replyStatus == 0)
        {
            _replyStatus = _network.Poll(_reply, out int count);
            _replyCount = count;
        }

        return _replyStatus == 200;
    }

    /// <summary>The reply's status once it has come and been decrypted, which can take some ticks; until then 0.</summary>
    private int Poll(out int count)
    {
        bool hasReply = HasReply();
        count = _replyCount;
        if (hasReply && _channel != null)
        {
            bool isDecrypted = _channel.Decrypt(_reply, count);
            TickSteps = _channel.Steps;
            if (!isDecrypted || (TickSteps > 0 && TickSteps + (count * ReplyByteSteps) > BusySteps))
            {
                // A long reply is taken in by a tick of its own.
                TickSteps += BusySteps;
                return 0;
            }
        }

        int steps = _replyStatus == 0 ? 0 : ExchangeSteps + (count * ReplyByteSteps);
        TickSteps += steps < MaxReplySteps ? steps : MaxReplySteps;
        return _replyStatus;
    }

    private void PollReport(bool onJob)
    {
        int status = Poll(out int count);
        if (status == 0 && (_now < _pace.GiveUpAt || _replyStatus != 0))
        {
            return;
        }

        _isReporting = false;
        Outcome outcome = _reporter!.Receive(status, _reply, count, _now);
        if (outcome == Outcome.Failed)
        {
            if (_pace.Fail(_now, status))
            {
                // The server may come back from a backup, and must then learn that the crew has had later jobs.
                IsUp = false;
                Jobs.UntoldId = Jobs.UntoldId != 0 ? Jobs.UntoldId : Jobs.Finished.NewestId;
            }

            if (Jobs.Terminal.Emergency == EmergencyStage.Raised)
            {
                _pace.BringForward(_now + EmergencyRetryMilliseconds);
            }

            return;
        }

        IsUp |= outcome != Outcome.Repeat;
        if (outcome == Outcome.News)
        {
            _cardDueAt = 0;
            WatchUntil = _now + WatchMilliseconds;
        }

        _pace.Succeed(_now, outcome, _outbox.Count > 0, WantsGraph(onJob));
    }

    private void PollUpdate()
    {
        int status = Poll(out int count);
        if (status == 0 && (_now < _updateSentAt + ReportPace.LongTimeoutMilliseconds || _replyStatus != 0))
        {
            return;
        }

        _isUpdating = false;
        if (_update!.Receive(status, _reply, count))
        {
            _updateBackOff.Reset();
        }
        else
        {
            _updateAt = _now + _updateBackOff.Fail();
        }
    }
}
