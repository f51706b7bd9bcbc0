using System;
using EmsNav.Core.Positioning;
using EmsNav.Core.Routing;
using EmsNav.Core.Wire;
using EmsNav.Unit.Crew;
using EmsNav.Unit.Hardware;
using EmsNav.Unit.Navigation;
using EmsNav.Unit.Settings;
using EmsNav.Unit.Tracking;
using EmsNav.Unit.Uplink;

namespace EmsNav.Unit.BlackBox;

/// <summary>
/// Writes the black box: all that guidance is given, in order, and what it decides. It is never given a text, so it can hold
/// no patient's details. It changes nothing that the unit does, allocates nothing and never throws.
/// </summary>
/// <remarks>It stands between the receiver and the locator. An entry is a kind, a length and that many bytes.</remarks>
internal sealed class Tape : DecisionTap, IGpsPort
{
    public const int HeadBytes = 3;

    // Flags of the entries for a start, the navigator's turn and an errand.
    public const int LightsFlag = 1;
    public const int PatientFlag = 2;
    public const int CarFlag = 4;
    public const int MovedFlag = 8;
    public const int RestRecordedFlag = 16;
    public const int RunFlag = 64;
    public const int ResultFlag = 128;

    // Flags of a target and of a closure.
    public const int SetFlag = 1;
    public const int ArrivedFlag = 2;
    public const int ObstructionFlag = 1;
    public const int StretchFlag = 2;

    private const int StartBytes = 40;
    private const int GoalBytes = 20;
    private const int ClosureBytes = 24;
    private const int ClosureSteps = 650;

    /// <summary>More than a tick's entries take after its fixes and its press, leaving out the closures.</summary>
    private const int ChoresBytes = 192;

    /// <summary>A minute or two, which is the most that a replay has to skip at the ring's oldest end.</summary>
    private const int CheckpointBlocks = 12;
    private const int NotWritten = -1;

    private readonly byte[] _block = new byte[BlockRing.BlockBytes];

    /// <summary>The last entry of closures, which each checkpoint repeats.</summary>
    private readonly byte[] _closures = new byte[Orders.MaxClosures * ClosureBytes];
    private readonly BlockRing _ring;
    private readonly IGpsPort _port;
    private readonly UnitSettings _settings;
    private readonly int _earliestDay;
    private readonly FleetUplink _uplink;
    private readonly MapStore _maps;
    private readonly AvlsRecorder _avls;
    private Track _track = null!;
    private Target _target = null!;
    private RouteSearch _search = null!;
    private int _end = BlockRing.EntriesAt;
    private int _blocksToCheckpoint;
    private long _tickAt;
    private bool _blueLights;

    // What was last written of each, so that only a change is written again.
    private int _targetRevision;
    private int _closureRevision;
    private int _closuresEnd;
    private int _trouble;
    private int _graphId;

    /// <summary>Whether a decision or a press is waiting for <see cref="WriteBlock"/>, lest a power cut lose it.</summary>
    public bool IsWriteDue;

    public Tape(
        Devices devices, UnitSettings settings, int earliestDay, FleetUplink uplink, MapStore maps, AvlsRecorder avls,
        IUnitObserver? observer)
        : base(observer)
    {
        _ring = new BlockRing(devices.Card, devices.Digests, settings.BlackBoxMegabytes * BlockRing.BlocksInMegabyte);
        _port = devices.Gps;
        _settings = settings;
        _earliestDay = earliestDay;
        _uplink = uplink;
        _maps = maps;
        _avls = avls;
        _ring.Open();
    }

    public int Read(byte[] buffer)
    {
        int count = _port.Read(buffer);
        if (count > 0)
        {
            WriteBytes(Entry.Nmea, buffer, count);
        }

        return count;
    }

    /// <summary>Notes a boot. The locator and the navigator are made with this tape, so their parts cannot come sooner.</summary>
    public void Start(Track track, Navigator navigator, long now, bool blueLights)
    {
        _track = track;
        _target = navigator.Target;
        _search = navigator.RouteSearch;
        _blueLights = blueLights;
        _tickAt = now;
        WriteStart(Entry.Boot);
    }

    public void BeginTick(long now)
    {
        if (_blocksToCheckpoint <= 0)
        {
            WriteStart(Entry.Checkpoint);
        }

        NoteTarget();
        Note(Entry.Tick, (int)(now - _tickAt));
        _tickAt = now;
    }

    /// <summary>Writes a block that is nearly full now, so that no write comes unforeseen in the rest of the tick.</summary>
    public void MakeRoom()
    {
        if (_end > BlockRing.MaxEnd - ChoresBytes)
        {
            WriteBlock();
        }
    }

    public void NoteServerTime(long utcMilliseconds)
    {
        Begin(Entry.ServerTime, 8);
        PutLong(utcMilliseconds);
    }

    public void NotePress(CrewAction action)
    {
        Note(Entry.Press, (int)action);
        IsWriteDue = true;
    }

    public void NoteGuide(bool blueLights, bool hasPatient)
    {
        _blueLights = blueLights;
        NoteChanges();
        Note(Entry.Guide, (blueLights ? LightsFlag : 0) | (hasPatient ? PatientFlag : 0));
    }

    public void NoteDates()
    {
        NoteChanges();
        Begin(Entry.Dates, 0);
    }

    /// <summary>Notes the closures that are about to be placed, if they are new. Returns roughly the steps that took.</summary>
    public int NoteClosures()
    {
        if (_uplink.ClosureRevision == _closureRevision)
        {
            return 0;
        }

        Closure[] closures = _uplink.Closures;
        byte[] bytes = _closures;
        int count = _uplink.ClosureCount;
        for (int i = 0, at = 0; i < count; i++, at += ClosureBytes)
        {
            Closure closure = closures[i];
            Bytes.PutInt32(bytes, at, closure.LatitudeE6);
            Bytes.PutInt32(bytes, at + 4, closure.LongitudeE6);
            Bytes.PutInt32(bytes, at + 8, closure.HeadingDegrees);
            Bytes.PutInt32(bytes, at + 12, (closure.IsObstruction ? ObstructionFlag : 0) | (closure.IsStretch ? StretchFlag : 0));
            Bytes.PutInt32(bytes, at + 16, closure.EndLatitudeE6);
            Bytes.PutInt32(bytes, at + 20, closure.EndLongitudeE6);
        }

        _closureRevision = _uplink.ClosureRevision;
        _closuresEnd = count * ClosureBytes;
        WriteBytes(Entry.Closures, bytes, _closuresEnd);
        MakeRoom();
        return count * ClosureSteps;
    }

    /// <summary>How much a slice gets done depends on what the screen has read, so the replay is told when each ended.</summary>
    public void NoteErrand(Errand errand, bool isRun, bool hasResult, Goal offer)
    {
        if (errand == Errand.Offer)
        {
            Begin(Entry.Offer, GoalBytes);
            PutGoal(offer);
        }

        Note(Entry.Errand, (int)errand | (isRun ? RunFlag : 0) | (hasResult ? ResultFlag : 0));
    }

    /// <summary>Puts all that has been noted on the card.</summary>
    public void WriteBlock()
    {
        bool isWritten = _ring.Add(_block, _end);
        _end = BlockRing.EntriesAt;
        IsWriteDue = false;
        _blocksToCheckpoint--;
        if (!isWritten)
        {
            Begin(Entry.Gap, 0);
            _blocksToCheckpoint = 0;
        }
    }

    protected override void Decide(Entry kind, int latitudeE6, int longitudeE6, int amount)
    {
        Begin(kind, 12);
        Put(latitudeE6);
        Put(longitudeE6);
        Put(amount);
        IsWriteDue = true;
    }

    /// <summary>With the settings goes the little of guidance's state that the fixes which follow would never show.</summary>
    private void WriteStart(Entry kind)
    {
        Begin(kind, StartBytes);
        PutLong(_tickAt);
        Put((_blueLights ? LightsFlag : 0) | (_settings.IsCar ? CarFlag : 0)
            | (_avls.HasMoved ? MovedFlag : 0) | (_avls.IsRestRecorded ? RestRecordedFlag : 0));
        Put(_settings.GpsPollSeconds);
        Put(_earliestDay);
        PutLong(_avls.Record.UtcMilliseconds);
        Put(_track.CosineLatitudeE6);
        Put(_track.CosineQ15);
        Put(_search.OptionalMilliseconds);
        _blocksToCheckpoint = CheckpointBlocks;
        _targetRevision = _trouble = NotWritten;
        NoteChanges();
        WriteBytes(Entry.Closures, _closures, _closuresEnd);
    }

    private void NoteChanges()
    {
        MapStore maps = _maps;
        int graphId = maps.Map == null ? 0 : maps.Map.Graph.Reader.GraphId;
        if ((int)maps.Trouble != _trouble || graphId != _graphId)
        {
            Begin(Entry.Map, 8);
            Put(_graphId = graphId);
            Put(_trouble = (int)maps.Trouble);
        }

        NoteTarget();
    }

    private void NoteTarget()
    {
        Target target = _target;
        if (target.Revision != _targetRevision)
        {
            _targetRevision = target.Revision;
            Begin(Entry.Target, target.IsSet ? 12 + GoalBytes : 8);
            Put(_targetRevision);
            Put((target.IsSet ? SetFlag : 0) | (target.HasArrived ? ArrivedFlag : 0));
            if (target.IsSet)
            {
                Put(target.LeavesAtDecimetres);
                PutGoal(target.Goal);
            }
        }
    }

    private void WriteBytes(Entry kind, byte[] bytes, int count)
    {
        Begin(kind, count);
        Array.Copy(bytes, 0, _block, _end, count);
        _end += count;
    }

    /// <summary>Writes an entry of one number, in one byte if it fits.</summary>
    private void Note(Entry kind, int number)
    {
        bool isSmall = number is >= 0 and <= 255;
        Begin(kind, isSmall ? 1 : 4);
        if (isSmall)
        {
            _block[_end++] = (byte)number;
        }
        else
        {
            Put(number);
        }
    }

    /// <summary>No entry spans two blocks, so each block can be read without the one before.</summary>
    private void Begin(Entry kind, int length)
    {
        if (_end + HeadBytes + length > BlockRing.MaxEnd)
        {
            WriteBlock();
        }

        byte[] block = _block;
        int at = _end;
        block[at] = (byte)kind;
        block[at + 1] = (byte)length;
        block[at + 2] = (byte)(length >> 8);
        _end = at + HeadBytes;
    }

    private void PutGoal(Goal goal)
    {
        Put(goal.LatitudeE6);
        Put(goal.LongitudeE6);
        Put(goal.DoorLatitudeE6);
        Put(goal.DoorLongitudeE6);
        Put(goal.HeadingDegrees);
    }

    private void PutLong(long number)
    {
        Put((int)number);
        Put((int)(number >> 32));
    }

    private void Put(int number)
    {
        Bytes.PutInt32(_block, _end, number);
        _end += 4;
    }
}
