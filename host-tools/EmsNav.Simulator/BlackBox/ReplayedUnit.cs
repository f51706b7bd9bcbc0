using EmsNav.Core.Graph;
using EmsNav.Core.Routing;
using EmsNav.Core.Wire;
using EmsNav.Peripherals.Uplink;
using EmsNav.Simulator.Driving;
using EmsNav.Simulator.Screens;
using EmsNav.Unit;
using EmsNav.Unit.BlackBox;
using EmsNav.Unit.Hardware;
using EmsNav.Unit.Navigation;
using EmsNav.Unit.Tracking;
using EmsNav.Unit.Uplink;

namespace EmsNav.Simulator.BlackBox;

/// <summary>
/// The half of a unit that guides, from a start in a black box until the next boot or gap. It makes the calls that
/// <see cref="NavigationUnit"/> made, in the order that the entries give.
/// </summary>
internal sealed class ReplayedUnit : ObservedUnit, IGpsPort, IReceiver
{
    private const int ClosureWords = 6;

    private readonly Queue<ArraySegment<byte>> _reads = [];
    private readonly AvlsRecorder _avls = new();
    private readonly FleetUplink _uplink;
    private readonly MapStore _maps;
    private readonly Navigator _navigator;
    private readonly Goal _offer = new();
    private bool _blueLights;
    private int? _targetRevision;
    private int? _graphId;

    /// <summary>Starts as a boot or a checkpoint says.</summary>
    public ReplayedUnit(byte[] graph, TapeEntry start)
        : base(graph)
    {
        const int Uptime = 0, Flags = 2, PollSeconds = 3, EarliestDay = 4, RecordedAt = 5, CosineLatitude = 7, Cosine = 8;
        const int OptionalSearch = 9;
        Now = start.LongAt(Uptime);
        IsCar = start.Has(Flags, Tape.CarFlag);
        _blueLights = start.Has(Flags, Tape.LightsFlag);
        _avls.HasMoved = start.Has(Flags, Tape.MovedFlag);
        _avls.IsRestRecorded = start.Has(Flags, Tape.RestRecordedFlag);
        _avls.Record.UtcMilliseconds = start.LongAt(RecordedAt);
        Locator = new Locator(this, start[PollSeconds], start[EarliestDay]);
        Locator.Track.CosineLatitudeE6 = start[CosineLatitude];
        Locator.Track.CosineQ15 = start[Cosine];

        // None of this hardware has a say in a decision.
        var idle = new DeskHardware(this);
        var devices = new Devices(
            idle, idle, idle, idle, idle, SimulatedUnit.CardWith(graph), new HttpNetwork(waits: false), new DesktopDigests(),
            new PixelCanvas());
        _uplink = new FleetUplink(devices.Card, devices.Network, devices.Digests, new UplinkSettings("", null, null, false));
        _maps = new MapStore(devices.Card, idle, _uplink);
        Decisions = new DecisionList(this);
        _navigator = new Navigator(devices, _maps, Locator, IsCar, Decisions);
        _navigator.RouteSearch.OptionalMilliseconds = start[OptionalSearch];
    }

    /// <summary>The uptime of the tick in hand.</summary>
    public long Now { get; private set; }
    public Locator Locator { get; }
    public DecisionList Decisions { get; }
    public override double ElapsedSeconds => Now / 1000.0;
    internal override long UtcMilliseconds => Locator.UtcAt(Now);
    internal override bool IsCar { get; }

    /// <summary>Plays one tick's entries, with any that were written between it and the next.</summary>
    public void Play(List<TapeEntry> entries)
    {
        foreach (TapeEntry entry in entries)
        {
            switch (entry.Kind)
            {
                case Entry.Tick:
                    Now += entry[0];
                    TakeFixes(entries);
                    break;
                case Entry.Map:
                    SetMap(entry[0], (Trouble)entry[1]);
                    break;
                case Entry.Target when entry[0] != _targetRevision:
                    SetTarget(entry);
                    break;
                case Entry.Closures:
                    SetClosures(entry);
                    break;
                case Entry.Guide:
                    _blueLights = entry.Has(0, Tape.LightsFlag);
                    _navigator.SetMode(_blueLights, entry.Has(0, Tape.PatientFlag));
                    _navigator.Guide(Now);
                    break;
                case Entry.Dates when _maps.UpdateTime(UtcMilliseconds):
                    _navigator.Reconsider(SearchReason.Closure);
                    break;
                case Entry.Offer:
                    SetGoal(_offer, entry, 0);
                    break;
                case Entry.Errand when _maps.Trouble == Trouble.None:
                    RunErrand(entry);
                    break;
            }
        }
    }

    int IGpsPort.Read(byte[] buffer)
    {
        if (!_reads.TryDequeue(out ArraySegment<byte> read))
        {
            return 0;
        }

        read.CopyTo(buffer);
        return read.Count;
    }

    ReadOnlySpan<byte> IReceiver.Advance(long milliseconds) => [];

    private static void SetGoal(Goal goal, TapeEntry entry, int word)
    {
        goal.Set(entry[word], entry[word + 1]);
        goal.SetWayIn(entry[word + 2], entry[word + 3], entry[word + 4]);
    }

    private void TakeFixes(List<TapeEntry> entries)
    {
        entries.FindAll(entry => entry.Kind == Entry.Nmea).ForEach(entry => _reads.Enqueue(entry.Bytes));
        bool isRead = _reads.Count > 0 || Now >= Locator.QuietUntil;
        while (isRead && Locator.Next(Now))
        {
            if (!Locator.IsReceiverDated)
            {
                TapeEntry time = entries.Find(entry => entry.Kind == Entry.ServerTime);
                Locator.LearnTime(Now, time.Kind == Entry.ServerTime ? time.LongAt(0) : 0);
            }

            _navigator.Follow(Now);
            if (_avls.Take(Locator.Fix, _navigator.IsEnRoute))
            {
                _avls.Record.BlueLights = _blueLights;
                Decisions.Reported(_avls.Record);
            }
        }
    }

    /// <summary>Whatever graph the unit changed to, the replay opens its own afresh.</summary>
    private void SetMap(int graphId, Trouble trouble)
    {
        bool isAnother = graphId != _graphId;
        if (isAnother)
        {
            _graphId = graphId;
            _maps.Map = null;
            _maps.Open(Now);
        }

        if (isAnother || trouble != Trouble.None)
        {
            _navigator.ReleaseMap();
        }

        _maps.Trouble = trouble;
    }

    private void SetTarget(TapeEntry entry)
    {
        const int Revision = 0, Flags = 1, LeavesAt = 2, Goal = 3;
        _targetRevision = entry[Revision];
        if (entry.Has(Flags, Tape.SetFlag))
        {
            _navigator.SetTarget(entry[Goal], entry[Goal + 1], entry.Has(Flags, Tape.ArrivedFlag));
            _navigator.Target.LeavesAtDecimetres = entry[LeavesAt];
            SetGoal(_navigator.Target.Goal, entry, Goal);
        }
        else
        {
            _navigator.Stop();
        }
    }

    private void SetClosures(TapeEntry entry)
    {
        const int Heading = 2, Flags = 3, End = 4;
        TimedClosure At(int word)
        {
            var closure = new Closure(
                entry[word], entry[word + 1], entry[word + Heading], entry.Has(word + Flags, Tape.ObstructionFlag));
            bool isStretch = entry.Has(word + Flags, Tape.StretchFlag);
            return new TimedClosure(
                isStretch ? closure.StretchedTo(entry[word + End], entry[word + End + 1]) : closure, 0, long.MaxValue);
        }

        int count = entry.Bytes.Count / (ClosureWords * sizeof(int));
        _uplink.InForce.Replace([.. Enumerable.Range(0, count).Select(i => At(i * ClosureWords))], 0);
    }

    /// <summary>
    /// An errand gets no steps until the tick in which the unit had its result, and then all that it needs. One that the unit
    /// did not want, as happens with another graph or mended code, is done at once.
    /// </summary>
    private void RunErrand(TapeEntry entry)
    {
        var recorded = (Errand)(entry[0] & ~(Tape.RunFlag | Tape.ResultFlag));
        Errand errand = _maps.HasNewClosures ? Errand.Closures
            : recorded is Errand.Closures or Errand.Destinations ? recorded
            : _navigator.IsSearchDue(Now) ? Errand.Route
            : recorded;
        if (errand == recorded && !entry.Has(0, Tape.RunFlag))
        {
            return;
        }

        bool isToEnd = errand != recorded || entry.Has(0, Tape.ResultFlag);
        Effort effort = _maps.Map!.Effort;
        effort.Allow(isToEnd ? int.MaxValue : 0);
        switch (errand)
        {
            case Errand.Closures when (!_maps.HasNewClosures || _maps.PlaceClosures(Now)) && isToEnd:
                _navigator.Reconsider(SearchReason.Closure);
                break;
            case Errand.Route when _navigator.IsSearchDue(Now):
                _navigator.Search(Now);
                break;
            case Errand.Offer when _navigator.CanForesee(Now):
                _navigator.Foresee(_offer, Now);
                break;
            case Errand.Destinations:
                _navigator.AbandonSearch();
                break;
            case Errand.Preparation when _navigator.MustPrepare:
                _navigator.Prepare();
                break;
        }

        effort.End();
    }
}
