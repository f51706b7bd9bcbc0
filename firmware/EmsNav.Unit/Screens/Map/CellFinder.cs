using System;
using EmsNav.Core.Graph;

namespace EmsNav.Unit.Screens.Map;

/// <summary>Finds the cells that touch a box, nearest its centre first. It works in slices, so it can span frames.</summary>
internal sealed class CellFinder(int maxCells)
{
    private const int BoxSteps = 38;
    private const int HitSteps = 330;
    private const int MoveSteps = 60;

    public readonly int[] Cells = new int[maxCells];

    private readonly int[] _gaps = new int[maxCells];
    private readonly int[] _pending = new int[32];
    private int _pendingCount;

    /// <summary>How many boxes of the last pending page have been looked at.</summary>
    private int _boxesDone;
    private int _latitudeE6;
    private int _longitudeE6;
    private int _halfHeightE6;
    private int _halfWidthE6;

    public int Count { get; private set; }

    public bool IsSearching => _pendingCount > 0;

    public void Start(RoadGraph graph, int latitudeE6, int longitudeE6, int halfHeightE6, int halfWidthE6)
    {
        _latitudeE6 = latitudeE6;
        _longitudeE6 = longitudeE6;
        _halfHeightE6 = halfHeightE6;
        _halfWidthE6 = halfWidthE6;
        _pending[0] = graph.IndexRoot;
        _pendingCount = 1;
        _boxesDone = 0;
        Count = 0;
    }

    /// <summary>
    /// Looks through an index page until the budget falls to a floor. If reading it throws, the search goes on without it.
    /// </summary>
    public void Step(RoadGraph graph, StepBudget budget, int floor)
    {
        int address = _pending[--_pendingCount], done = _boxesDone;
        _boxesDone = 0;
        int left = budget.Left -= StepBudget.Page + 500;
        byte[] page = graph.Cache.Get(address);
        int height = page[BoxPage.HeightAt], shift = page[BoxPage.ShiftAt];
        if (height == 0)
        {
            Add(address, 0);
            return;
        }

        int y = _latitudeE6 - BitConverter.ToInt32(page, BoxPage.OriginLatitudeAt);
        int x = _longitudeE6 - BitConverter.ToInt32(page, BoxPage.OriginLongitudeAt);
        int south = (y - _halfHeightE6) >> shift, north = (y + _halfHeightE6) >> shift;
        int west = (x - _halfWidthE6) >> shift, east = (x + _halfWidthE6) >> shift;
        int size = page[BoxPage.CountAt] * BoxPage.BoxBytes, stop = BoxPage.BoxesAt + size;
        for (int at = BoxPage.BoxesAt + (done * BoxPage.BoxBytes); at < stop; at += BoxPage.BoxBytes)
        {
            left -= BoxSteps;
            if (page[at] > north || page[at + 1] < south || page[at + 2] > east || page[at + 3] < west)
            {
                continue;
            }

            int child = BitConverter.ToInt32(page, at + size);
            left -= HitSteps;
            if (height > 1)
            {
                if (_pendingCount < _pending.Length)
                {
                    _pending[_pendingCount++] = child;
                }

                continue;
            }

            int gapY = Gap(y, page[at] << shift, (page[at + 1] + 1) << shift) * 1024 / _halfHeightE6;
            int gapX = Gap(x, page[at + 2] << shift, (page[at + 3] + 1) << shift) * 1024 / _halfWidthE6;
            left -= Add(child, gapX + gapY) * MoveSteps;
            if (left < floor)
            {
                // A page of cells adds nothing to the stack, so its address is still there.
                _pendingCount++;
                _boxesDone = ((at - BoxPage.BoxesAt) / BoxPage.BoxBytes) + 1;
                break;
            }
        }

        budget.Left = left;
    }

    private static int Gap(int value, int low, int high) => value < low ? low - value : value > high ? value - high : 0;

    /// <summary>Inserts a cell in its place, dropping the farthest if need be, and returns how many it moved.</summary>
    private int Add(int cell, int gap)
    {
        int[] cells = Cells, gaps = _gaps;
        int count = Count, at = count;
        for (; at > 0 && gaps[at - 1] > gap; at--)
        {
            if (at < cells.Length)
            {
                cells[at] = cells[at - 1];
                gaps[at] = gaps[at - 1];
            }
        }

        if (at < cells.Length)
        {
            cells[at] = cell;
            gaps[at] = gap;
            Count = count < cells.Length ? count + 1 : count;
        }

        return count - at;
    }
}
