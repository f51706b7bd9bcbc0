using System;
using EmsNav.Core.Graph;

namespace EmsNav.Core.Detours;

/// <summary>
/// Two numbers for every gate of the regions that have been swept: its potential, which is kept from one search to the next, and
/// the label that the pass in hand has given it. A region's gates lie side by side, so one look-up serves a whole cell.
/// </summary>
internal sealed class GateTable(Effort effort, int capacity)
{
    public const int None = 0;

    // What lies in Bounds before a region's first gate: its page, the revision of the end that its potentials are for, its
    // gates and how many there is room for, the last pass that used it, and the next region in its bucket.
    private const int Address = -6;
    private const int Revision = -5;
    private const int Count = -4;
    private const int Room = -3;
    private const int Pass = -2;
    private const int Next = -1;
    private const int HeadSize = 6;
    private const int BucketMask = 255;
    private const int BucketShift = 8;

    private readonly int[] _buckets = new int[BucketMask + 1];
    private int _end;
    private int _pass;

    public int[] Bounds = new int[capacity];
    public int[] Labels = new int[capacity];

    /// <summary>How much of the table this pass has used. It does not depend on what was kept from before.</summary>
    public int Used;

    /// <summary>Makes every gate unreached.</summary>
    public void BeginPass()
    {
        _pass++;
        Used = 0;
    }

    /// <summary>The position of a region's first gate, or <see cref="None"/>.</summary>
    public int Find(int address, int revision)
    {
        int[] bounds = Bounds;
        int first = _buckets[(address >> BucketShift) & BucketMask];
        while (first != None && (bounds[first + Address] != address || bounds[first + Revision] != revision))
        {
            first = bounds[first + Next];
        }

        if (first != None && bounds[first + Pass] != _pass)
        {
            bounds[first + Pass] = _pass;
            Array.Clear(Labels, first, bounds[first + Count]);
            Used += HeadSize + bounds[first + Count];
        }

        return first;
    }

    /// <summary>Adds a region, and returns where its potentials are to go; <see cref="None"/> if there is no room.</summary>
    public int Add(int address, int revision, int gates)
    {
        int[] bounds = Bounds;
        int first = _end + HeadSize;
        if (first + gates <= bounds.Length)
        {
            _end = first + gates;
            bounds[first + Room] = gates;
        }
        else if ((first = Evict(gates)) == None)
        {
            return None;
        }

        int bucket = (address >> BucketShift) & BucketMask;
        bounds[first + Address] = address;
        bounds[first + Revision] = revision;
        bounds[first + Count] = gates;
        bounds[first + Pass] = 0;
        bounds[first + Next] = _buckets[bucket];
        _buckets[bucket] = first;
        return Find(address, revision);
    }

    /// <summary>Forgets every region. Returns false if that gains nothing, because this pass fills the table by itself.</summary>
    public bool Clear()
    {
        bool gainsRoom = Used < _end;
        Array.Clear(_buckets, 0, BucketMask + 1);
        _end = 0;
        return gainsRoom;
    }

    /// <summary>Forgets every region, and takes another size.</summary>
    public void Resize(int size)
    {
        Bounds = new int[size];
        Labels = new int[size];
        Clear();
    }

    /// <summary>
    /// Frees the place of a region that is large enough. It takes the one unused for longest, and of those the nearest to the far
    /// end, since a search needs little that lies beyond its closures.
    /// </summary>
    private int Evict(int gates)
    {
        int[] bounds = Bounds;
        int victim = None, oldest = _pass - 1, least = int.MaxValue;
        for (int first = HeadSize, end = _end; first <= end; first += HeadSize + bounds[first + Room])
        {
            int pass = bounds[first + Pass];
            if ((pass < oldest || (pass == oldest && bounds[first] < least)) && bounds[first + Room] >= gates)
            {
                victim = first;
                oldest = pass;
                least = bounds[first];
            }
        }

        effort.Spent += _end;
        if (victim == None)
        {
            return None;
        }

        int bucket = (bounds[victim + Address] >> BucketShift) & BucketMask, before = _buckets[bucket];
        _buckets[bucket] = before == victim ? bounds[victim + Next] : before;
        for (; before != None; before = bounds[before + Next])
        {
            bounds[before + Next] = bounds[bounds[before + Next] == victim ? victim + Next : before + Next];
        }

        return victim;
    }
}
