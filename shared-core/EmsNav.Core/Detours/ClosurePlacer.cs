using EmsNav.Core.Graph;
using EmsNav.Core.Routing;
using EmsNav.Core.Snapping;

namespace EmsNav.Core.Detours;

/// <summary>Puts closures on the network, as the graph's blocks. One that it has placed before costs no card reads.</summary>
internal sealed class ClosurePlacer(RoadGraph graph, Snapper snapper)
{
    /// <summary>A closure with no road this near is not on this map.</summary>
    public const int MaxDecimetres = 1000;

    private readonly Place _place = new();
    private Closure[] _closures = [];
    private Block[][] _blocks = [];

    /// <summary>Replaces all blocks, unless a read throws. Returns how many of the closures lie near no road.</summary>
    public int Place(Closure[] closures, int count)
    {
        var placed = new Closure[count];
        var blocks = new Block[count][];
        int strays = 0;
        bool changed = count != _closures.Length;
        for (int i = 0; i < count; i++)
        {
            int known = IndexOf(closures[i]);
            placed[i] = closures[i];
            blocks[i] = known >= 0 ? _blocks[known] : Snap(closures[i]);
            strays += blocks[i].Length == 0 ? 1 : 0;
            changed |= known != i;
        }

        _closures = placed;
        _blocks = blocks;
        if (changed)
        {
            graph.Blocks.Clear();
            for (int i = 0; i < count; i++)
            {
                // A report made twice is one closure.
                for (int j = 0; j < blocks[i].Length && IndexOf(placed[i]) == i; j++)
                {
                    graph.Blocks.Add(blocks[i][j]);
                }
            }
        }

        return strays;
    }

    private int IndexOf(Closure closure)
    {
        for (int i = 0; i < _closures.Length; i++)
        {
            Closure other = _closures[i];
            if (other.LatitudeE6 == closure.LatitudeE6 && other.LongitudeE6 == closure.LongitudeE6
                && other.HeadingDegrees == closure.HeadingDegrees && other.IsObstruction == closure.IsObstruction)
            {
                return i;
            }
        }

        return -1;
    }

    /// <summary>
    /// Blocks the links that a vehicle standing at the closure could set off on: at a junction, all its ways out.
    /// </summary>
    private Block[] Snap(Closure closure)
    {
        Place place = _place;
        if (!snapper.SnapClosure(closure.LatitudeE6, closure.LongitudeE6, closure.HeadingDegrees, place)
            || place.GapDecimetres > MaxDecimetres)
        {
            return [];
        }

        var blocks = new Block[place.Count];
        for (int i = 0; i < blocks.Length; i++)
        {
            int cell = place.Cell;
            byte[] page = graph.Cache.Get(cell);
            int link = page[CellPage.State(page, place.States[i])];
            if (link >> 1 >= page[BoxPage.CountAt])
            {
                int gate = CellPage.Gate(page, place.States[i]);
                int state = page[gate + 1];
                cell = CellPage.GateCell(page, gate);
                page = graph.Cache.Get(cell);
                link = page[CellPage.State(page, state)];
            }

            int road = CellPage.Road(page, link >> 1);
            int lanes = (page[road + CellPage.RoadLanes] >> ((link & 1) * 4)) & 15;
            blocks[i] = new Block(
                cell, link, place.Decimetres[i], Pages.UInt16(page, road + CellPage.RoadLength),
                !closure.IsObstruction || lanes < 2);
        }

        return blocks;
    }
}
