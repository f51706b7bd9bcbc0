using System;

namespace EmsNav.Core.Detours;

/// <summary>
/// The gates that a detour search has met, found by name, and queued by key. It grows as needed, up to a limit.
/// </summary>
/// <remarks>
/// A gate is the position of its record in <see cref="Fields"/>: one array costs the interpreter less than many.
/// </remarks>
/// <param name="maxGates">A power of two, at 40 bytes a gate.</param>
internal sealed class GateTable(int maxGates)
{
    public const int None = 0;

    // A gate's record: its name, the least weight to it, the gate before and which of that cell's gates this one is.
    // One that was reached along the open route has no gate before, and the complement of its number there.
    public const int Page = 0;
    public const int Place = 1;
    public const int Weight = 2;
    public const int Parent = 3;
    public const int Via = 4;

    /// <summary>Its number on the open route plus one, if the rest of that route is clear; otherwise not positive.</summary>
    public const int Rejoins = 5;

    private const int HeapIndex = 6;
    private const int NextInBucket = 7;
    private const int Size = 8;
    private const int Buckets = 1024;

    private readonly int[] _buckets = new int[Buckets];

    /// <summary>A binary heap from position 2: a key, then its gate.</summary>
    private int[] _heap = new int[256 * 2];
    private int _end;
    private int _last;

    /// <summary>Replaced when the table grows. A field, since the search reads it at every gate.</summary>
    public int[] Fields = new int[256 * Size];

    public void Clear()
    {
        Array.Clear(_buckets, 0, Buckets);
        _end = Size;
        _last = 0;
    }

    /// <summary>Finds a gate, or adds it as unreached; <see cref="None"/> if the table is full.</summary>
    public int Find(int page, int place)
    {
        int[] fields = Fields;
        int bucket = ((page >> 3) + (place * 5) + (place >> 3)) & (Buckets - 1);
        int gate = _buckets[bucket];
        while (gate != None && (fields[gate + Place] != place || fields[gate + Page] != page))
        {
            gate = fields[gate + NextInBucket];
        }

        if (gate != None || (_end == fields.Length && !Grow()))
        {
            return gate;
        }

        fields = Fields;
        gate = _end;
        _end = gate + Size;
        fields[gate + Page] = page;
        fields[gate + Place] = place;
        fields[gate + Weight] = int.MaxValue;
        fields[gate + Rejoins] = 0;
        fields[gate + HeapIndex] = 0;
        fields[gate + NextInBucket] = _buckets[bucket];
        _buckets[bucket] = gate;
        return gate;
    }

    /// <summary>Queues a gate, or lowers its key.</summary>
    public void Queue(int gate, int key)
    {
        int[] fields = Fields, heap = _heap;
        int index = fields[gate + HeapIndex] != 0 ? fields[gate + HeapIndex] : _last += 2;
        while (index > 2)
        {
            int above = (index >> 1) & ~1, aboveKey = heap[above];
            if (aboveKey <= key)
            {
                break;
            }

            int moved = heap[above + 1];
            heap[index] = aboveKey;
            heap[index + 1] = moved;
            fields[moved + HeapIndex] = index;
            index = above;
        }

        heap[index] = key;
        heap[index + 1] = gate;
        fields[gate + HeapIndex] = index;
    }

    /// <summary>The least key in the queue, or more than any if it is empty.</summary>
    public int LeastKey() => _last == 0 ? int.MaxValue : _heap[2];

    /// <summary>Takes the gate of least key off the queue, which must not be empty.</summary>
    public int Take()
    {
        int[] fields = Fields, heap = _heap;
        int end = _last, least = heap[3], key = heap[end], last = heap[end + 1], index = 2;
        _last = end - 2;
        for (int child = 4; child < end; index = child, child <<= 1)
        {
            int childKey = heap[child];
            if (heap[child + 2] < childKey)
            {
                // This may be the entry just taken from the end, whose own key then ends the loop.
                childKey = heap[child += 2];
            }

            if (childKey >= key)
            {
                break;
            }

            int moved = heap[child + 1];
            heap[index] = childKey;
            heap[index + 1] = moved;
            fields[moved + HeapIndex] = index;
        }

        heap[index] = key;
        heap[index + 1] = last;
        fields[last + HeapIndex] = index;
        fields[least + HeapIndex] = 0;
        return least;
    }

    private bool Grow()
    {
        if (_heap.Length / 2 >= maxGates)
        {
            return false;
        }

        int[] fields = new int[Fields.Length * 2], heap = new int[_heap.Length * 2];
        Array.Copy(Fields, fields, Fields.Length);
        Array.Copy(_heap, heap, _heap.Length);
        Fields = fields;
        _heap = heap;
        return true;
    }
}
