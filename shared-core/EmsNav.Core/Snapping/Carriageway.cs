using System;
using EmsNav.Core.Graph;

namespace EmsNav.Core.Snapping;

/// <summary>A one-way road that may be half of a dual carriageway, and the test for its other half.</summary>
internal sealed class Carriageway
{
    // The widest central reservations.
    private const int MotorwayMetres = 100;
    private const int StreetMetres = 50;

    /// <summary>The road's name and then its number, each as a length and its bytes. Decoding them would cost far more.</summary>
    private readonly byte[] _texts;
    private readonly int _kind;

    public Carriageway(byte[] page, int road)
    {
        int name = NameOf(page, road), number = name + 1 + page[name];
        _texts = new byte[number + 1 + page[number] - name];
        Array.Copy(page, name, _texts, 0, _texts.Length);
        _kind = KindOf(page, road);
    }

    /// <summary>How far away the other half may be.</summary>
    public int ReachMetres => _kind == (int)RoadType.Motorway ? MotorwayMetres : StreetMetres;

    /// <summary>Whether normal traffic has a cell's road in one direction only, and it is no slip road or roundabout.</summary>
    public static bool IsOne(byte[] page, int road)
    {
        int record = CellPage.Road(page, road);
        int directions = 0;
        int at = CellPage.State(page, page[record + CellPage.RoadFirstState]);
        for (int left = page[record + CellPage.RoadStateCount]; left > 0; left--, at += CellPage.StateBytes)
        {
            directions |= (page[at + CellPage.StateFlags] & (int)Access.Normal) != 0 ? 1 << (page[at] & 1) : 0;
        }

        bool isSlipOrRing = (page[record + CellPage.RoadFlags] & (CellPage.SlipRoadFlag | CellPage.RoundaboutFlag)) != 0;
        return directions is 1 or 2 && !isSlipOrRing;
    }

    /// <summary>Whether a cell's road is one-way too, and shares this one's name or number, or else its lack of both.</summary>
    public bool PairsWith(byte[] page, int road)
    {
        if (!IsOne(page, road))
        {
            return false;
        }

        int name = NameOf(page, road), number = name + 1 + page[name];
        if (_texts.Length == 2 && page[name] + page[number] == 0)
        {
            // The aisles of a car park are not a dual carriageway.
            return _kind <= (int)RoadType.LocalStreet && KindOf(page, road) == _kind;
        }

        return Shares(0, page, name) || Shares(1 + _texts[0], page, number);
    }

    private static int NameOf(byte[] page, int road) => Pages.UInt16(page, CellPage.Road(page, road) + CellPage.RoadName);

    private static int KindOf(byte[] page, int road) =>
        page[CellPage.Road(page, road) + CellPage.RoadFlags] & CellPage.RoadTypeMask;

    /// <summary>Whether one of its own texts is the same as one on a page, and is not empty.</summary>
    private bool Shares(int own, byte[] page, int at)
    {
        byte[] texts = _texts;
        int left = texts[own] == page[at] ? page[at] : -1;
        while (left > 0 && texts[own + left] == page[at + left])
        {
            left--;
        }

        return left == 0 && page[at] > 0;
    }
}
