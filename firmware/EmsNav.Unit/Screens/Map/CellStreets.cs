using System;
using EmsNav.Core.Graph;
using EmsNav.Unit.Hardware;

namespace EmsNav.Unit.Screens.Map;

/// <summary>One cell's roads, simplified and packed for drawing, which is then half the cost of drawing from its page.</summary>
/// <remarks>
/// A road is the position of the next of its rank (0 for none), its box, the position after its last point, then its points.
/// Points are east and north of the page's origin, in steps small enough to be exact in a town and to fit 16 bits anywhere.
/// </remarks>
internal sealed class CellStreets
{
    private const int Capacity = 1792;
    private const int SouthAt = 1;
    private const int NorthAt = 2;
    private const int WestAt = 3;
    private const int EastAt = 4;
    private const int EndAt = 5;
    private const int PointsAt = 6;

    /// <summary>A point's step is at least this many bits finer than a box's.</summary>
    private const int FinerBits = 6;

    /// <summary>About how far a simplified road may stray: 1.5 m.</summary>
    private const int ToleranceE6 = 14;

    private const int LoadRoadSteps = 400;
    private const int LoadPieceSteps = 135;
    private const int BoxSteps = 46;
    private const int RoadSteps = 40;
    private const int PointSteps = 78;

    public int Address;
    public bool IsLoaded;

    /// <summary>As of the last <see cref="Aim"/>. A cell that has not been read at all might be.</summary>
    public bool IsInView;

    /// <summary>Starts with the position of each rank's first road.</summary>
    private readonly short[] _roads = new short[Capacity];
    private int _size;
    private int _nextRoad;
    private int _originLatitudeE6;
    private int _originLongitudeE6;
    private int _boxShift;
    private int _pointShift;

    // In the steps of the page's boxes: how far the roads loaded reach, and the view.
    private int _northmost;
    private int _eastmost;
    private int _south;
    private int _north;
    private int _west;
    private int _east;

    /// <summary>Empties the buffer for another cell.</summary>
    public void Assign(int address)
    {
        Address = address;
        IsLoaded = false;
        _size = (int)StreetRank.Service + 1;
        _nextRoad = 0;
        _northmost = 0;
        _eastmost = 0;
        Array.Clear(_roads, 0, _size);
    }

    /// <summary>Loads roads until the budget falls to a floor. If reading the page throws, the cell counts as loaded.</summary>
    public void Load(RoadGraph graph, StepBudget budget, int floor)
    {
        IsLoaded = true;
        budget.Left -= StepBudget.Page;
        byte[] page = graph.Cache.Get(Address);
        _originLatitudeE6 = BitConverter.ToInt32(page, BoxPage.OriginLatitudeAt);
        _originLongitudeE6 = BitConverter.ToInt32(page, BoxPage.OriginLongitudeAt);
        _boxShift = page[BoxPage.ShiftAt];
        _pointShift = _boxShift > FinerBits ? _boxShift - FinerBits : 0;
        int road = _nextRoad, count = page[BoxPage.CountAt], first = CellPage.Road(page, 0), left = budget.Left;
        while (road < count && (left > floor || road == _nextRoad))
        {
            left -= Add(page, first + (road * CellPage.RoadBytes), BoxPage.BoxesAt + (road * BoxPage.BoxBytes));
            road++;
        }

        budget.Left = left;
        _nextRoad = road;
        IsLoaded = road == count;
    }

    /// <summary>Works out which part of the cell the view covers.</summary>
    public void Aim(Viewport view, StepBudget budget)
    {
        int shift = _boxShift;
        _south = (view.SouthE6 - _originLatitudeE6) >> shift;
        _north = (view.NorthE6 - _originLatitudeE6) >> shift;
        _west = (view.WestE6 - _originLongitudeE6) >> shift;
        _east = (view.EastE6 - _originLongitudeE6) >> shift;
        IsInView = _nextRoad == 0 || (_north >= 0 && _east >= 0 && _south <= _northmost && _west <= _eastmost);
        budget.Left -= 200;
    }

    /// <summary>Draws the roads of a rank until the budget runs out.</summary>
    public void Draw(ICanvas canvas, Viewport view, StreetRank rank, StepBudget budget)
    {
        short[] roads = _roads;
        int road = roads[(int)rank];
        if (road == 0)
        {
            return;
        }

        int south = _south, north = _north, west = _west, east = _east, shift = _pointShift, pen = 3 - (int)rank;
        int originNorth = _originLatitudeE6 - view.LatitudeE6, originEast = _originLongitudeE6 - view.LongitudeE6;
        int xPerEast = view.XPerEast, xPerNorth = view.XPerNorth, yPerEast = view.YPerEast, yPerNorth = view.YPerNorth;

        // These may overflow in a large cell, but the sums for a point near the view wrap back to the right value.
        int originX = (Viewport.VehicleX << 16) + (originEast * xPerEast) + (originNorth * xPerNorth);
        int originY = (Viewport.VehicleY << 16) + (originEast * yPerEast) + (originNorth * yPerNorth);
        xPerEast <<= shift;
        xPerNorth <<= shift;
        yPerEast <<= shift;
        yPerNorth <<= shift;
        int left = budget.Left - 190;
        for (; road != 0 && left > 0; road = roads[road], left -= BoxSteps)
        {
            if (roads[road + SouthAt] > north || roads[road + NorthAt] < south || roads[road + WestAt] > east || roads[road + EastAt] < west)
            {
                continue;
            }

            // A bit for each edge of the map that a point is beyond. A line beyond one edge at both ends is not drawn.
            int lastX = 0, lastY = 0, lastEdges = -1;
            left -= RoadSteps;
            for (int at = road + PointsAt, end = roads[road + EndAt]; at < end && left > 0; at += 2, left -= PointSteps)
            {
                int u = roads[at], v = roads[at + 1];
                int x = (originX + (u * xPerEast) + (v * xPerNorth)) >> 16;
                int y = (originY + (u * yPerEast) + (v * yPerNorth)) >> 16;
                int edges = (x < Viewport.Left ? 1 : x > Viewport.Right ? 2 : 0) | (y < Viewport.Top ? 4 : y > Viewport.Bottom ? 8 : 0);
                if (lastEdges >= 0 && (edges & lastEdges) == 0)
                {
                    canvas.DrawLine(lastX, lastY, x, y, pen, Colour.Street);
                    left -= StepBudget.Line;
                }

                lastX = x;
                lastY = y;
                lastEdges = edges;
            }
        }

        budget.Left = left;
    }

    /// <summary>Packs one road, if there is room, and returns the steps that took.</summary>
    private int Add(byte[] page, int road, int box)
    {
        short[] roads = _roads;
        int start = _size, pieces = page[road + CellPage.RoadPieceCount];
        if (start + PointsAt + (2 * pieces) + 2 > Capacity)
        {
            return 60;
        }

        int type = page[road + CellPage.RoadFlags] & CellPage.RoadTypeMask;
        int rank = (int)(type <= (int)RoadType.BRoad ? StreetRank.Main : type <= (int)RoadType.LocalStreet ? StreetRank.Public : StreetRank.Service);
        int northmost = page[box + 1], eastmost = page[box + 3];
        roads[start] = roads[rank];
        roads[rank] = (short)start;
        roads[start + SouthAt] = page[box];
        roads[start + NorthAt] = (short)northmost;
        roads[start + WestAt] = page[box + 2];
        roads[start + EastAt] = (short)eastmost;
        _northmost = northmost > _northmost ? northmost : _northmost;
        _eastmost = eastmost > _eastmost ? eastmost : _eastmost;

        int shape = page[road + CellPage.RoadShape] | (page[road + CellPage.RoadShape + 1] << 8), shift = _pointShift;
        int north = BitConverter.ToInt32(page, shape) - _originLatitudeE6, east = BitConverter.ToInt32(page, shape + 4) - _originLongitudeE6;
        int at = start + PointsAt, anchorNorth = north, anchorEast = east, area = 0;
        roads[at++] = (short)(east >> shift);
        roads[at++] = (short)(north >> shift);
        for (int piece = shape + CellPage.ShapeStartBytes, stop = piece + (pieces * CellPage.PieceBytes); piece < stop; piece += CellPage.PieceBytes)
        {
            int steps = BitConverter.ToInt32(page, piece);
            int stepNorth = (steps << 16) >> 16, stepEast = steps >> 16;

            // A point is kept once the area between the road and a straight line says that they part by the tolerance.
            int dx = (east - anchorEast) >> 2, dy = (north - anchorNorth) >> 2;
            int cross = (dx * stepNorth) - (dy * stepEast);
            area += cross < 0 ? -cross : cross;
            dx += stepEast >> 2;
            dy += stepNorth >> 2;
            if (area > ToleranceE6 * ((dx < 0 ? -dx : dx) + (dy < 0 ? -dy : dy)))
            {
                roads[at++] = (short)((anchorEast = east) >> shift);
                roads[at++] = (short)((anchorNorth = north) >> shift);
                area = 0;
            }

            north += stepNorth;
            east += stepEast;
        }

        roads[at++] = (short)(east >> shift);
        roads[at++] = (short)(north >> shift);
        roads[start + EndAt] = (short)at;
        _size = at;
        return LoadRoadSteps + (pieces * LoadPieceSteps);
    }
}
