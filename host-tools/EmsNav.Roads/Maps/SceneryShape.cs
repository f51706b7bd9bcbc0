using EmsNav.Core.Graph;
using EmsNav.Files.Geometry;
using EmsNav.Roads.Addresses;

namespace EmsNav.Roads.Maps;

/// <summary>Water is an area, and the rest are lines. A minor railway is a tramway or a siding.</summary>
public enum SceneryKind { Water, River, Stream, Railway, MinorRailway }

/// <summary>Something that the console draws under the roads.</summary>
/// <param name="Kind">What it is.</param>
/// <param name="Lines">Its line; or for an area its rings, with whatever lies within an odd number of them inside.</param>
public sealed record SceneryShape(SceneryKind Kind, Point[][] Lines)
{
    public static byte[][] Write(SceneryShape[] shapes) => PackedColumns.Write(shapes.Length, writer =>
    {
        foreach (SceneryShape shape in shapes)
        {
            writer.Write((byte)shape.Kind);
            writer.Write7BitEncodedInt(shape.Lines.Length);
            Array.ForEach(shape.Lines, line => writer.Write7BitEncodedInt(line.Length));
        }

        PackedColumns.WritePoints(writer, [.. shapes.SelectMany(shape => shape.Lines).SelectMany(line => line)]);
    });

    /// <summary>None in a graph of version 1. Those of kinds that this release does not know are left out.</summary>
    public static SceneryShape[] Read(RoadGraph graph) => PackedColumns.Read(graph, Section.Scenery, (reader, count) =>
    {
        SceneryShape[] shapes = [.. Enumerable.Range(0, count).Select(_ => new SceneryShape(
            (SceneryKind)reader.ReadByte(),
            [.. Enumerable.Range(0, reader.Read7BitEncodedInt()).Select(_ => new Point[reader.Read7BitEncodedInt()])]))];
        Point[][] lines = [.. shapes.SelectMany(shape => shape.Lines)];
        Point[] points = PackedColumns.ReadPoints(reader, lines.Sum(line => line.Length));
        for (int line = 0, at = 0; line < lines.Length; at += lines[line++].Length)
        {
            Array.Copy(points, at, lines[line], 0, lines[line].Length);
        }

        return Array.FindAll(shapes, shape => Enum.IsDefined(shape.Kind));
    });
}
