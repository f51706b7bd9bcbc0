using System;
using EmsNav.Core.Geometry;
using EmsNav.Core.Graph;

namespace EmsNav.Core.Snapping;

/// <summary>
/// Offers each road that may come within a radius of a point, near ones first. It walks a page at a time, through the cells
/// of the point's shortlist or down the graph's index.
/// </summary>
internal abstract class RoadFinder(RoadGraph graph)
{
    private const int Levels = BoxPage.MaxHeight + 1;

    // What the work costs, for the graph's Effort.
    private const int PageSteps = 600;
    private const int BoxSteps = 25;
    private const int NearBoxSteps = 140;
    private const int PendingSteps = 18;

    // Fields, since a property would cost a call at each use.
    protected readonly RoadGraph Graph = graph;
    protected readonly Effort Effort = graph.Reader.Effort;
    protected int LatitudeE6;
    protected int LongitudeE6;
    protected int CosineQ15;

    /// <summary>In E6 of latitude. <see cref="Offer"/> may shrink it to end the walk early.</summary>
    protected int Radius;

    /// <summary>A bit of an index's reach masks, without which the walk passes a child by; 0 to take them all.</summary>
    protected int WantedReach;

    // The children still to visit and the square of how near each could be. Each level of the walk has a run of them.
    private readonly int[] _children = new int[Levels * BoxPage.MaxBoxes];
    private readonly long[] _squares = new long[Levels * BoxPage.MaxBoxes];
    private readonly int[] _runStarts = new int[Levels];
    private int _level;
    private int _end;

    protected void CentreOn(int latitudeE6, int longitudeE6)
    {
        LatitudeE6 = latitudeE6;
        LongitudeE6 = longitudeE6;

        // Held off zero, so that a position at a pole divides by something.
        int cosine = Geo.CosineQ15(latitudeE6);
        CosineQ15 = cosine < 64 ? 64 : cosine;
    }

    /// <summary>Walks the whole index without a pause.</summary>
    protected void Walk()
    {
        ClearWalk();
        AddToWalk(Graph.IndexRoot);
        while (VisitNext())
        {
        }
    }

    protected void ClearWalk() => _level = _end = 0;

    /// <summary>Adds an index page or a cell to those that a walk starts from. It has no road within the gap.</summary>
    protected void AddToWalk(int address, int gap = 0)
    {
        _squares[_end] = (long)gap * gap;
        _children[_end++] = address;
    }

    /// <summary>Visits one page; false if the walk is over.</summary>
    protected bool VisitNext()
    {
        for (; _level >= 0; _level--)
        {
            int address = TakeNearest(_runStarts[_level]);
            if (address >= 0)
            {
                Visit(address);
                return true;
            }

            _end = _runStarts[_level];
        }

        return false;
    }

    /// <summary>
    /// Adds the cells of the point's shortlist to the walk. Returns the radius within which there is no other cell, and gives
    /// one within which there is some road.
    /// </summary>
    protected int AddShortlist(ShortlistGrid grid, out int likelyRadius)
    {
        byte[] page = grid.Find(LatitudeE6, LongitudeE6, CosineQ15);
        Effort.Spent += 3 * PageSteps;
        int at = grid.ListAt, offCentre = grid.OffCentre, step = 1 << page[at++];
        likelyRadius = ((page[at] + 1) * step) + offCentre;
        for (; ; at += ShortlistGrid.EntryBytes)
        {
            int gap = (page[at] * step) - offCentre, cell = page[at + 1];
            gap = gap < 0 ? 0 : gap;
            if (cell == ShortlistGrid.NoCell)
            {
                return grid.IsInside ? gap : 0;
            }

            AddToWalk(BitConverter.ToInt32(page, ShortlistGrid.FirstCellAt - (cell * sizeof(int))), gap);
        }
    }

    /// <summary>Takes one road of a cell. It must not read other pages.</summary>
    protected abstract void Offer(int cell, byte[] page, int road);

    private void Visit(int address)
    {
        byte[] page = Graph.Cache.Get(address);
        int first = _end;
        Gather(page);
        if (page[BoxPage.HeightAt] != 0)
        {
            // A damaged index that leads back to itself runs out of levels here.
            _runStarts[++_level] = first;
            return;
        }

        // The nearest box shrinks the radius so far that sorting the rest would cost more than it saves.
        int nearest = TakeNearest(first);
        if (nearest >= 0)
        {
            Offer(address, page, nearest);
        }

        for (int i = first, end = _end; i < end; i++)
        {
            long radius = Radius;
            if (_squares[i] < radius * radius)
            {
                Offer(address, page, _children[i]);
            }
        }

        _end = first;
    }

    /// <summary>Removes the nearest child of the last run, which starts where given; -1 if none is in the radius.</summary>
    private int TakeNearest(int first)
    {
        long[] squares = _squares;
        long least = (long)Radius * Radius;
        int nearest = -1, end = _end;
        for (int i = first; i < end; i++)
        {
            if (squares[i] < least)
            {
                nearest = i;
                least = squares[i];
            }
        }

        Effort.Spent += (end - first) * PendingSteps;
        if (nearest < 0)
        {
            return -1;
        }

        int child = _children[nearest];
        _end = --end;
        _children[nearest] = _children[end];
        squares[nearest] = squares[end];
        return child;
    }

    /// <summary>Lists the page's boxes that come within the radius.</summary>
    private void Gather(byte[] page)
    {
        int shift = page[BoxPage.ShiftAt], step = 1 << shift;
        int radius = Radius;
        long cosine = CosineQ15, limit = (long)radius * radius;
        int width = (int)(((long)radius << 15) / cosine) + 1;
        int y = LatitudeE6 - BitConverter.ToInt32(page, BoxPage.OriginLatitudeAt);
        int x = LongitudeE6 - BitConverter.ToInt32(page, BoxPage.OriginLongitudeAt);
        int south = (y - radius) >> shift, north = (y + radius) >> shift;
        int west = (x - width) >> shift, east = (x + width) >> shift;
        int count = page[BoxPage.CountAt], size = count * BoxPage.BoxBytes;
        bool isCell = page[BoxPage.HeightAt] == 0;
        int wanted = isCell || page[BoxPage.HasReachAt] == 0 ? 0 : WantedReach;
        int end = _end, steps = PageSteps + (count * BoxSteps);
        for (int at = BoxPage.BoxesAt, stop = at + size; at < stop; at += BoxPage.BoxBytes)
        {
            if (page[at] > north || page[at + 1] < south || page[at + 2] > east || page[at + 3] < west)
            {
                continue;
            }

            steps += NearBoxSteps;
            if (wanted != 0 && (BitConverter.ToInt32(page, at + size + size) & wanted) == 0)
            {
                continue;
            }

            int gapY = (page[at] * step) - y, gapX = (page[at + 2] * step) - x;
            gapY = gapY > 0 ? gapY : y - step - (page[at + 1] * step);
            gapX = gapX > 0 ? gapX : x - step - (page[at + 3] * step);
            long across = gapX > 0 ? (gapX * cosine) >> 15 : 0;
            long square = (across * across) + (gapY > 0 ? (long)gapY * gapY : 0);
            if (square < limit)
            {
                _squares[end] = square;
                _children[end++] = isCell ? (at - BoxPage.BoxesAt) / BoxPage.BoxBytes : BitConverter.ToInt32(page, at + size);
            }
        }

        _end = end;
        Effort.Spent += steps;
    }
}
