using System;
using EmsNav.Core.Wire;

namespace EmsNav.Unit.Uplink;

/// <summary>Every record not yet acknowledged: on the card, or held in memory while the card is absent or full.</summary>
internal sealed class Outbox(CardQueue queue, long firstNumber)
{
    /// <summary>Over four hours at 15 s. Beyond that the oldest give way.</summary>
    public const int HeldRecords = 1024;

    private const int CardRetryMilliseconds = 10_000;

    private readonly byte[] _held = new byte[HeldRecords * AvlsRecord.Size];
    private int _heldStart;
    private int _heldCount;
    private int _peekedHeld;
    private bool _peekedCard;
    private long _nextNumber = firstNumber;
    private int _newestAt;
    private long _cardRetryAt;

    /// <summary>Whether the card took the last record, or could be read if there has been none since.</summary>
    public bool HasCard { get; private set; }

    public int Count => _heldCount + (queue.IsOpen ? queue.Count : 0);

    /// <summary>Numbers a record and queues it. If the card is working, the record is on it when this returns.</summary>
    public void Add(AvlsRecord record, long now)
    {
        if (_heldCount == HeldRecords)
        {
            Release(1);
        }

        record.Number = _nextNumber++;
        _newestAt = (_heldStart + _heldCount) % HeldRecords * AvlsRecord.Size;
        record.Write(_held, _newestAt);
        _heldCount++;
        Tick(now);
    }

    /// <summary>Moves held records to the card, a group a call, and now and then looks for a card that was missing.</summary>
    public void Tick(long now)
    {
        if ((_heldCount == 0 && HasCard) || now < _cardRetryAt)
        {
            return;
        }

        // A full card reads well, so once it has refused a record only taking one clears the warning.
        bool works = !queue.IsOpen && queue.Open();
        if (queue.IsOpen && _heldCount > 0)
        {
            int stored = queue.Append(_held, _heldStart * AvlsRecord.Size, HeldInOneRun());
            Release(stored);
            works = stored > 0;
        }
        else if (queue.IsOpen && !works)
        {
            // The refused records have all gone from memory, and a parked unit makes no more. So the last is tried again.
            works = queue.Append(_held, _newestAt, 1) > 0;
        }

        HasCard = works;
        _cardRetryAt = works ? 0 : now + CardRetryMilliseconds;
    }

    /// <summary>Copies out the oldest records, to be sent, and returns how many.</summary>
    public int Peek(byte[] buffer, int at, int maxCount)
    {
        _peekedHeld = 0;
        _peekedCard = queue.IsOpen && queue.Count > 0;
        if (_peekedCard)
        {
            int count = queue.Peek(buffer, at, maxCount);
            HasCard &= queue.IsOpen;
            return count;
        }

        _peekedHeld = HeldInOneRun() < maxCount ? HeldInOneRun() : maxCount;
        Array.Copy(_held, _heldStart * AvlsRecord.Size, buffer, at, _peekedHeld * AvlsRecord.Size);
        return _peekedHeld;
    }

    /// <summary>Forgets the records last peeked. Any that have since moved from memory to the card will go again.</summary>
    public void RemovePeeked()
    {
        if (_peekedCard)
        {
            queue.RemovePeeked();
            HasCard &= queue.IsOpen;
        }

        Release(_peekedHeld);
    }

    private int HeldInOneRun() => _heldCount < HeldRecords - _heldStart ? _heldCount : HeldRecords - _heldStart;

    private void Release(int count)
    {
        _heldCount -= count;
        _heldStart = _heldCount == 0 ? 0 : (_heldStart + count) % HeldRecords;
        _peekedHeld = _peekedHeld > count ? _peekedHeld - count : 0;
    }
}
