using EmsNav.Core.Geometry;
using EmsNav.Core.Graph;
using EmsNav.Files.Geometry;
using EmsNav.Roads.Graphs;

namespace EmsNav.Compiler.Graphs;

/// <summary>A cell or an index page as its parent lists it, with the reach mask that <see cref="BoxPage"/> describes.</summary>
internal readonly record struct IndexChild(Box Box, int Address, int Reach)
{
    public static IndexChild Of(byte[] cellPage, Box box, int address)
    {
        int mask = 0;
        for (int state = 0; state < cellPage[CellPage.StateCountAt]; state++)
        {
            int flagsAt = CellPage.State(cellPage, state) + CellPage.StateFlags;
            mask |= Half(cellPage[flagsAt + (int)Access.BlueLights])
                | (Half(cellPage[flagsAt + (int)Access.Normal]) << BoxPage.ReachBits);
        }

        return new IndexChild(box, address, mask);

        static int Half(int reach) => ((reach & 15) == 0 ? 0 : 1) | (reach >> 4 == 0 ? 0 : 1 << (reach >> 4));
    }
}

/// <summary>Builds the tree of boxes by which the unit finds the cells near a position.</summary>
internal static class IndexWriter
{
    /// <summary>Fills three sectors.</summary>
    private const int Fanout = 120;

    /// <summary>Adds the tree's pages, children first, and returns the root's address.</summary>
    /// <param name="cells">Each cell that has roads of its own.</param>
    /// <param name="addPage">Stores a page and returns its address.</param>
    public static int Write(IndexChild[] cells, Func<byte[], int> addPage)
    {
        IndexChild[] level = cells;
        for (int height = 1; height == 1 || level.Length > 1; height++)
        {
            level = [.. Group(level).Select(children =>
            {
                PageBuilder page = BoxPages.Start(height, [.. children.Select(child => child.Box)]);
                Array.ForEach(children, child => page.AddInt32(child.Address));
                Array.ForEach(children, child => page.AddInt32(child.Reach));
                page.SetByte(BoxPage.HasReachAt, 1);
                int reach = children.Aggregate(0, (mask, child) => mask | child.Reach);
                return new IndexChild(Box.Around(children.Select(child => child.Box)), addPage(page.ToPage()), reach);
            })];
        }

        return level[0].Address;
    }

    /// <summary>Cuts across the longer side until each group fits a page.</summary>
    private static IEnumerable<IndexChild[]> Group(IndexChild[] items)
    {
        int groups = (items.Length + Fanout - 1) / Fanout;
        if (groups == 1)
        {
            return [items];
        }

        Box all = Box.Around(items.Select(item => item.Box));
        bool wide = ((long)(all.East - all.West) * Geo.CosineQ15(all.South)) >> 15 > all.North - all.South;
        IndexChild[] sorted = [.. items.OrderBy(item => wide ? item.Box.West + item.Box.East : item.Box.South + item.Box.North)];
        int middle = (int)((long)items.Length * (groups / 2) / groups);
        return Group(sorted[..middle]).Concat(Group(sorted[middle..]));
    }
}
