using EmsNav.Compiler.Network;
using EmsNav.Core.Graph;

namespace EmsNav.Compiler.Graphs;

/// <summary>A bounding box in millionths of a degree, edges included.</summary>
internal readonly record struct Box(int South, int North, int West, int East)
{
    public Point Middle => new((South + North) / 2, (West + East) / 2);

    /// <summary>What a graph covers, a little enlarged, from the root of its index.</summary>
    public static Box Of(RoadGraph graph)
    {
        byte[] root = new byte[Pages.Bytes(graph.IndexRoot)];
        graph.Reader.Read(graph.IndexRoot, root);
        int south = BitConverter.ToInt32(root, BoxPage.OriginLatitudeAt);
        int west = BitConverter.ToInt32(root, BoxPage.OriginLongitudeAt);
        int side = (byte.MaxValue + 1) << root[BoxPage.ShiftAt];
        return new Box(south, south + side, west, west + side);
    }

    public static Box Around(IEnumerable<Point> points) =>
        Around(points.Select(point => new Box(point.LatitudeE6, point.LatitudeE6, point.LongitudeE6, point.LongitudeE6)));

    public static Box Around(IEnumerable<Box> boxes) => boxes.Aggregate((a, b) =>
        new Box(Math.Min(a.South, b.South), Math.Max(a.North, b.North), Math.Min(a.West, b.West), Math.Max(a.East, b.East)));

    /// <summary>Starts a page with the header and boxes of <see cref="BoxPage"/>.</summary>
    public static PageBuilder StartPage(int height, IReadOnlyList<Box> boxes)
    {
        Box all = boxes.Count == 0 ? default : Around(boxes);
        int shift = 0;
        while (Math.Max(all.North - all.South, all.East - all.West) >> shift > byte.MaxValue)
        {
            shift++;
        }

        var page = new PageBuilder(BoxPage.BoxesAt);
        page.SetByte(BoxPage.CountAt, boxes.Count);
        page.SetByte(BoxPage.ShiftAt, shift);
        page.SetByte(BoxPage.HeightAt, height);
        page.SetInt32(BoxPage.OriginLatitudeAt, all.South);
        page.SetInt32(BoxPage.OriginLongitudeAt, all.West);
        foreach (Box box in boxes)
        {
            page.AddByte((box.South - all.South) >> shift);
            page.AddByte((box.North - all.South) >> shift);
            page.AddByte((box.West - all.West) >> shift);
            page.AddByte((box.East - all.West) >> shift);
        }

        return page;
    }
}
