using EmsNav.Core.Graph;
using EmsNav.Files.Geometry;

namespace EmsNav.Roads.Addresses;

/// <summary>Where one carriageway of a fast road is left at a numbered junction. It is for the dispatcher's search.</summary>
/// <param name="Number">The junction's.</param>
/// <param name="Name">The junction's, or empty.</param>
/// <param name="Road">The road's numbers, with semicolons between, or empty.</param>
/// <param name="RoadName">The road's name, or empty.</param>
/// <param name="HeadingDegrees">Of the traffic there, from 0 to 359.</param>
/// <param name="Position">Where the slip road parts from it.</param>
public sealed record MotorwayExit(string Number, string Name, string Road, string RoadName, int HeadingDegrees, Point Position)
{
    public static byte[][] Write(MotorwayExit[] exits) => PackedColumns.Write(exits.Length, writer =>
    {
        PackedColumns.WritePoints(writer, Array.ConvertAll(exits, exit => exit.Position));
        foreach (MotorwayExit exit in exits)
        {
            Array.ForEach([exit.Number, exit.Name, exit.Road, exit.RoadName], writer.Write);
            writer.Write7BitEncodedInt(exit.HeadingDegrees);
        }
    });

    /// <summary>None in a graph of version 1.</summary>
    public static MotorwayExit[] Read(RoadGraph graph) => PackedColumns.Read(graph, Section.Exits, (reader, count) =>
        Array.ConvertAll(PackedColumns.ReadPoints(reader, count), position => new MotorwayExit(
            reader.ReadString(), reader.ReadString(), reader.ReadString(), reader.ReadString(), reader.Read7BitEncodedInt(),
            position)));
}
