using System;
using EmsNav.Core.Wire;
using EmsNav.Unit.Hardware;
using EmsNav.Unit.Storage;

namespace EmsNav.Unit.Uplink;

/// <summary>
/// The records on the card that await acknowledgement: a ring of groups in one file, the oldest giving way when it is full.
/// </summary>
/// <remarks>
/// Each group is one <see cref="RecordFile"/> value, so adding a record cannot tear its neighbours. Positions count records
/// since the file began. The newest group holds the queue's head and tail, and is found again by binary search.
/// </remarks>
internal sealed class CardQueue(ICard card, IDigests digests, int ringGroups)
{
    public const int GroupRecords = 15;
    public const int GroupBytes = 1024;

    /// <summary>8 MB: 21 days of records at 15 s.</summary>
    public const int DefaultGroups = 8192;

    /// <summary>Over 60 years of a record a second.</summary>
    private const int MaxPosition = 2_000_000_000;

    private const int HeadAt = 0;
    private const int TailAt = 4;
    private const int RecordsAt = 8;

    /// <summary>How many unreadable groups in a row the search looks past before it takes them for the end.</summary>
    private const int DamagedGroupsTolerated = 3;

    /// <summary>A group that fails to read this often, on a card that opens again each time, lies on a dead sector.</summary>
    private const int MaxReadFailures = 5;

    /// <summary>Keeps a long run of bad groups from holding up guidance.</summary>
    private const int MaxReadsPerPeek = 10;

    private readonly RecordFile _file = new(card, digests, CardFiles.Queue, RecordsAt + (GroupRecords * AvlsRecord.Size));
    private int _head;
    private int _tail;
    private int _peekedEnd;
    private int _failingGroup;
    private int _readFailures;

    // The newest record's number, which tells this card from any other.
    private long _lastNumber;

    /// <summary>False until <see cref="Open"/> succeeds, and again once the card fails to read.</summary>
    public bool IsOpen { get; private set; }
    public int Count => _tail - _head;

    /// <summary>Later firmware wrote the queue. It will not open, so that its unsent records are not written over.</summary>
    public bool IsNewer => _file.HasMetNewer;

    /// <summary>Finds the queue on whatever card is now in.</summary>
    public bool Open()
    {
        IsOpen = true;
        _file.HasMetNewer = false;
        int newest = FirstSoundGroup(0);
        int lapStart = newest / ringGroups * ringGroups;
        for (int low = newest - lapStart + 1, high = ringGroups - 1; newest >= 0 && low <= high && IsOpen;)
        {
            int middle = (low + high) >> 1;
            int group = FirstSoundGroup(middle);
            if (group > newest)
            {
                newest = group;
                low = (group % ringGroups) + 1;
            }
            else
            {
                high = middle - 1;
            }
        }

        int tail = newest < 0 ? 0 : Load(newest);
        IsOpen &= !IsNewer;
        if (!IsOpen)
        {
            return false;
        }

        int head = tail == 0 ? 0 : BitConverter.ToInt32(_file.Content, HeadAt);
        long lastNumber = LoadedLastNumber(tail);

        // On the same card, what was acknowledged stays so, even if the card would not take the note of it.
        if (tail != _tail || lastNumber != _lastNumber)
        {
            _head = head;
            _tail = tail;
            _lastNumber = lastNumber;
            _peekedEnd = 0;
        }

        return true;
    }

    /// <summary>
    /// Adds as many of the records as fit the newest group, in one write. Returns how many: 0 if the card failed.
    /// </summary>
    public int Append(byte[] records, int at, int count)
    {
        if (!LoadNewest())
        {
            return 0;
        }

        int used = _tail % GroupRecords;
        int taken = count < GroupRecords - used ? count : GroupRecords - used;
        int group = _tail / GroupRecords;
        int oldestKept = (group - ringGroups + 1) * GroupRecords;
        int head = _head > oldestKept ? _head : oldestKept;
        Array.Copy(records, at, _file.Content, RecordsAt + (used * AvlsRecord.Size), taken * AvlsRecord.Size);
        if (!Save(head, _tail + taken, used == 0))
        {
            return 0;
        }

        _head = head;
        _tail += taken;
        _lastNumber = LoadedLastNumber(_tail);
        return taken;
    }

    /// <summary>Copies out the oldest records and returns how many. Any in a group that has gone bad are passed over.</summary>
    public int Peek(byte[] buffer, int at, int maxCount)
    {
        int count = 0;
        int position = _head;
        int failures = _readFailures;
        _readFailures = 0;

        for (int reads = 0; position < _tail && count < maxCount && reads < MaxReadsPerPeek; reads++)
        {
            int group = position / GroupRecords;
            int end = Load(group);
            if (!IsOpen && !GivesUpOn(group, failures))
            {
                break;
            }

            int taken = end - position < maxCount - count ? end - position : maxCount - count;
            if (taken > 0 && (end - 1) / GroupRecords == group)
            {
                int from = RecordsAt + (position % GroupRecords * AvlsRecord.Size);
                Array.Copy(_file.Content, from, buffer, at + (count * AvlsRecord.Size), taken * AvlsRecord.Size);
                count += taken;
                position += taken;
            }
            else
            {
                position = (group + 1) * GroupRecords;
            }
        }

        _peekedEnd = position < _tail ? position : _tail;
        return count;
    }

    /// <summary>Forgets the records last peeked. If the card misses this, they are merely sent again after a reboot.</summary>
    public void RemovePeeked()
    {
        if (_peekedEnd > _head)
        {
            _head = _peekedEnd;
            if (LoadNewest() && _tail > 0)
            {
                Save(_head, _tail, false);
            }
        }
    }

    /// <summary>
    /// Counts a group's failure to read. True once it has to be taken as damaged, or it would hold up all behind it.
    /// </summary>
    private bool GivesUpOn(int group, int earlierFailures)
    {
        _readFailures = group == _failingGroup ? earlierFailures + 1 : 1;
        _failingGroup = group;
        return IsOpen = _readFailures >= MaxReadFailures;
    }

    /// <summary>Loads the newest group, first finding the queue afresh if the card was swapped between two uses.</summary>
    private bool LoadNewest()
    {
        int tail = Load(_tail == 0 ? 0 : (_tail - 1) / GroupRecords);
        return IsOpen && ((tail == _tail && LoadedLastNumber(tail) == _lastNumber) || Open());
    }

    /// <summary>Follows <see cref="LoadNewest"/>.</summary>
    private bool Save(int head, int tail, bool isNewGroup)
    {
        int group = (tail - 1) / GroupRecords;
        int bytes = RecordsAt + ((tail - (group * GroupRecords)) * AvlsRecord.Size);
        Bytes.PutInt32(_file.Content, HeadAt, head);
        Bytes.PutInt32(_file.Content, TailAt, tail);
        _file.Index = group % ringGroups;
        return isNewGroup ? _file.Overwrite(bytes) : _file.SaveLoaded(bytes);
    }

    /// <summary>The number of the first sound group at or just after a place in the ring, or -1.</summary>
    private int FirstSoundGroup(int place)
    {
        for (int i = place; i <= place + DamagedGroupsTolerated && i < ringGroups && IsOpen; i++)
        {
            int tail = Load(i);
            if (tail > 0)
            {
                return (tail - 1) / GroupRecords;
            }

            if (i > place && !_file.HasBytes)
            {
                // The file ends before here, as a young queue does for most of the search.
                break;
            }
        }

        return -1;
    }

    /// <summary>Loads what lies at a group's place in the ring, and returns the position after its last record, or 0.</summary>
    private int Load(int group)
    {
        _file.Index = group % ringGroups;
        int length = _file.Load();
        if (length == RecordFile.Failed)
        {
            IsOpen = false;
        }

        // A group whose positions make no sense is a damaged one, whatever its checksum says.
        int head = BitConverter.ToInt32(_file.Content, HeadAt), tail = BitConverter.ToInt32(_file.Content, TailAt);
        if (length <= 0 || head < 0 || tail < head || tail >= MaxPosition)
        {
            return 0;
        }

        bool fitsRing = tail - head <= ringGroups * GroupRecords;
        bool isInItsPlace = (tail - 1) / GroupRecords % ringGroups == _file.Index;
        return fitsRing && isInItsPlace ? tail : 0;
    }

    private long LoadedLastNumber(int tail) =>
        tail == 0 ? 0 : BitConverter.ToInt64(_file.Content, RecordsAt + ((tail - 1) % GroupRecords * AvlsRecord.Size));
}
