using System;

namespace EmsNav.Core.Graph;

/// <summary>A reusable buffer for the shape of one link, in the direction of travel.</summary>
internal sealed class Polyline
{
    public const int MaxPoints = 48;

    public readonly int[] LatitudesE6 = new int[MaxPoints];
    public readonly int[] LongitudesE6 = new int[MaxPoints];

    /// <summary>How far along the link each point lies.</summary>
    public readonly int[] Decimetres = new int[MaxPoints];

    /// <summary>At least two.</summary>
    public int Count;

    /// <summary>Reads a link (road * 2, plus 1 if backward) that is no stub.</summary>
    public void Read(byte[] page, int link)
    {
        int[] latitudes = LatitudesE6, longitudes = LongitudesE6, decimetres = Decimetres;
        int road = CellPage.Road(page, link >> 1);
        int at = page[road + CellPage.RoadShape] | (page[road + CellPage.RoadShape + 1] << 8);
        int pieces = page[road + CellPage.RoadPieceCount];
        int latitude = BitConverter.ToInt32(page, at);
        int longitude = BitConverter.ToInt32(page, at + 4);
        int index = 0, step = 1, start = 0;
        if ((link & 1) != 0)
        {
            index = pieces;
            step = -1;
            start = page[road + CellPage.RoadLength] | (page[road + CellPage.RoadLength + 1] << 8);
        }

        Count = pieces + 1;
        latitudes[index] = latitude;
        longitudes[index] = longitude;
        decimetres[index] = start;
        for (at += CellPage.ShapeStartBytes; pieces > 0; pieces--, at += CellPage.PieceBytes)
        {
            int steps = BitConverter.ToInt32(page, at);
            index += step;
            latitudes[index] = latitude += (steps << 16) >> 16;
            longitudes[index] = longitude += steps >> 16;
            decimetres[index] = start + (step * (page[at + 4] | (page[at + 5] << 8)));
        }
    }

    /// <summary>Keeps only the part between two distances along the link.</summary>
    public void Clip(int fromDecimetres, int toDecimetres)
    {
        int[] latitudes = LatitudesE6, longitudes = LongitudesE6, decimetres = Decimetres;
        int last = Count - 1;
        if (toDecimetres < decimetres[last])
        {
            while (last > 1 && decimetres[last - 1] >= toDecimetres)
            {
                last--;
            }

            Slide(last, last - 1, toDecimetres);
        }

        int first = 0;
        if (fromDecimetres > decimetres[0])
        {
            while (first < last - 1 && decimetres[first + 1] <= fromDecimetres)
            {
                first++;
            }

            Slide(first, first + 1, fromDecimetres);
        }

        for (int i = first; first > 0 && i <= last; i++)
        {
            latitudes[i - first] = latitudes[i];
            longitudes[i - first] = longitudes[i];
            decimetres[i - first] = decimetres[i];
        }

        Count = last - first + 1;
    }

    /// <summary>Moves a point towards its neighbour until it lies at the given distance.</summary>
    private void Slide(int point, int neighbour, int toDecimetres)
    {
        int span = Decimetres[neighbour] - Decimetres[point];
        if (span != 0)
        {
            int moved = toDecimetres - Decimetres[point];
            LatitudesE6[point] += (LatitudesE6[neighbour] - LatitudesE6[point]) * moved / span;
            LongitudesE6[point] += (LongitudesE6[neighbour] - LongitudesE6[point]) * moved / span;
        }

        Decimetres[point] = toDecimetres;
    }
}
