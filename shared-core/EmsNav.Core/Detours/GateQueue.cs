namespace EmsNav.Core.Detours;

/// <summary>
/// The gates that a search has reached and has yet to go on from, least key first. One that is reached by a better way is queued
/// again, and its old entry stays.
/// </summary>
internal sealed class GateQueue(int capacity)
{
    private const int None = 0;

    /// <summary>An entry is two numbers, which are the caller's.</summary>
    private const int Size = 2;

    private readonly long[] _entries = new long[(capacity + 1) * Size];

    /// <summary>A binary heap from position 1. Each number is a key, with its entry in the low half.</summary>
    private readonly long[] _heap = new long[capacity + 1];
    private int _count;
    private int _end;

    /// <summary>The first of the entries that have been taken, each of which gives the next in place of its name.</summary>
    private int _free;

    /// <summary>
    /// An entry of the least key, kept out of the heap. Most gates are reached with the key of the one before, and go next.
    /// </summary>
    private int _front;

    /// <summary>More than any key if the queue is empty.</summary>
    public int LeastKey;

    public bool IsFull => _free == None && _end == _entries.Length;

    public void Clear()
    {
        _count = _free = _front = None;
        _end = Size;
        LeastKey = int.MaxValue;
    }

    /// <summary>Returns false if the queue is full.</summary>
    public bool Add(int key, long name, long gates)
    {
        long[] entries = _entries;
        int entry = _free;
        if (entry != None)
        {
            _free = (int)entries[entry];
        }
        else if (_end < entries.Length)
        {
            entry = _end;
            _end = entry + Size;
        }
        else
        {
            return false;
        }

        entries[entry] = name;
        entries[entry + 1] = gates;
        int heaped = entry, least = LeastKey;
        if (key <= least)
        {
            heaped = _front;
            _front = entry;
            LeastKey = key;
            key = least;
        }

        if (heaped != None)
        {
            long[] heap = _heap;
            long item = ((long)key << 32) + heaped;
            int at = ++_count;
            for (; heap[at >> 1] > item; at >>= 1)
            {
                heap[at] = heap[at >> 1];
            }

            heap[at] = item;
        }

        return true;
    }

    /// <summary>Takes the entry of least key, of which there must be one, and returns its second number.</summary>
    public long Take(out long name)
    {
        long[] heap = _heap, entries = _entries;
        int entry = _front, count = _count;
        _front = None;
        if (entry == None)
        {
            long last = heap[count];
            int at = 1;
            entry = (int)heap[1];
            _count = --count;
            for (int child = 2; child <= count; at = child, child += child)
            {
                // The right child may be the item just taken from the end, which then ends the loop.
                long item = heap[child];
                if (heap[child + 1] < item)
                {
                    item = heap[++child];
                }

                if (item >= last)
                {
                    break;
                }

                heap[at] = item;
            }

            heap[at] = last;
        }

        LeastKey = count == 0 ? int.MaxValue : (int)(heap[1] >> 32);
        name = entries[entry];
        entries[entry] = _free;
        _free = entry;
        return entries[entry + 1];
    }
}
