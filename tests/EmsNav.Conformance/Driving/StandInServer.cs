using System;
using EmsNav.Core.Wire;
using EmsNav.Unit.Hardware;
using EmsNav.Unit.Uplink;

namespace EmsNav.Conformance.Driving;

/// <summary>Opens a unit's reports with the unit's own codecs, and holds each until it is given news to answer with.</summary>
internal sealed class StandInServer(IDigests digests, byte[] key)
{
    /// <summary>2026-03-02T08:00:00Z.</summary>
    public const long NowMilliseconds = 1_772_438_400_000;

    private readonly Sealer _sealer = new(new BoardCryptography(digests), key);
    private readonly byte[] _message = new byte[Envelope.MaxRequestBytes];
    private readonly byte[] _news = new byte[512];
    private int _newsEnd;

    /// <summary>What the last report said.</summary>
    public UnitState State { get; private set; } = new();

    /// <summary>Sends a job, with its notes in ASCII.</summary>
    public void Send(int id, long revision, int latitudeE6, int longitudeE6, string notes)
    {
        byte[] text = Sentence.Bytes(notes);
        int start = _newsEnd + Fields.HeaderBytes;
        int at = Fields.Begin(_news, start, Fields.JobIdentity, 20);
        Bytes.PutInt32(_news, at, id);
        Bytes.PutInt64(_news, at + 4, NowMilliseconds);
        Bytes.PutInt64(_news, at + 12, revision);
        at = Fields.Begin(_news, at + 20, Fields.JobPlace, 8);
        Bytes.PutInt32(_news, at, latitudeE6);
        Bytes.PutInt32(_news, at + 4, longitudeE6);
        at = Fields.Begin(_news, at + 8, Fields.JobNotes, text.Length);
        Array.Copy(text, 0, _news, at, text.Length);
        Fields.Begin(_news, _newsEnd, Fields.Job, at + text.Length - start);
        _newsEnd = at + text.Length;
    }

    /// <summary>Sends orders that close one road both ways.</summary>
    public void Close(int latitudeE6, int longitudeE6)
    {
        int at = Fields.Begin(_news, _newsEnd, Fields.Orders, Orders.TagBytes + Fields.HeaderBytes + Orders.ClosureBytes);
        Array.Clear(_news, at, _news.Length - at);
        Bytes.PutInt32(_news, at, latitudeE6);
        at = Fields.Begin(_news, at + Orders.TagBytes, Fields.Closure, Orders.ClosureBytes);
        Bytes.PutInt32(_news, at, latitudeE6);
        Bytes.PutInt32(_news, at + 4, longitudeE6);
        Bytes.PutInt16(_news, at + 8, -1);
        Bytes.PutInt64(_news, at + 19, long.MaxValue);
        _newsEnd = at + Orders.ClosureBytes;
    }

    public void StandDown(int id)
    {
        int at = Fields.Begin(_news, _newsEnd, Fields.StandDowns, 4);
        Bytes.PutInt32(_news, at, id);
        _newsEnd = at + 4;
    }

    /// <summary>Takes a report, and writes the start of its receipt over it.</summary>
    public void Take(byte[] request, int count)
    {
        Array.Copy(request, _message, count);
        int end = _sealer.Open(_message, count);
        State = new UnitState();
        int recordsAt = State.ReadFields(_message, Envelope.BodyAt, end);
        Check.That(recordsAt > 0, "the report opens");
        long lastNumber = end == recordsAt ? 0 : BitConverter.ToInt64(_message, end - AvlsRecord.Size);
        _message[Envelope.KindAt] = (byte)MessageKind.Receipt;
        Bytes.PutInt64(_message, Receipt.TimeAt, NowMilliseconds);
        Bytes.PutInt64(_message, Receipt.LastNumberAt, lastNumber);
        _message[Receipt.CountAt] = (byte)((end - recordsAt) / AvlsRecord.Size);
    }

    /// <summary>Returns the receipt's length, or 0 while it is held.</summary>
    public int Answer(byte[] reply)
    {
        if (_newsEnd == 0 && State.HoldMilliseconds > 0)
        {
            return 0;
        }

        Array.Copy(_message, reply, Receipt.FieldsAt);
        Array.Copy(_news, 0, reply, Receipt.FieldsAt, _newsEnd);
        int count = _sealer.Seal(reply, Receipt.FieldsAt + _newsEnd);
        _newsEnd = 0;
        return count;
    }
}
