using System;
using EmsNav.Core.Graph;

namespace EmsNav.Conformance.Cases;

/// <summary>Reading the blob, sound and damaged.</summary>
internal static class GraphCases
{
    public static void The_header_is_read(Town town)
    {
        Check.That(town.Graph.DrivesOnLeft, "drives on the left");
        Check.Equal("sev", town.Graph.DefaultLayer.Name, "default layer");
        Check.Equal("patient", town.Graph.FindLayer("patient")?.Name, "a layer by name");
        Check.That(town.Graph.FindLayer("hover") == null, "an unknown layer is null");

        // Eleven stretches of two-way road, and the four quarters of the roundabout.
        Check.Equal((2 * 11) + 4, town.Graph.LinkCount, "links");
    }

    public static void A_truncated_graph_is_refused(Town town) =>
        CheckRefused(Copy(town, town.Bytes.Length - Pages.SectorBytes), "truncated");

    public static void Another_kind_of_file_is_refused(Town town) =>
        CheckRefused(new byte[town.Bytes.Length], "not an EmsNav graph");

    public static void A_later_version_is_refused(Town town)
    {
        byte[] bytes = Copy(town, town.Bytes.Length);
        bytes[Pages.VersionAt] = 200;
        CheckRefused(bytes, "version 200");
    }

    public static void A_damaged_road_is_never_routed_on(Town town)
    {
        int pageAt = (town.Route("sev", 50, 0, 900, 0).StartCell >> Pages.SizeBits) * Pages.SectorBytes;
        byte[] bytes = Copy(town, town.Bytes.Length);
        bytes[pageAt + 100] ^= 0x80;
        CheckRefused(bytes, "the page at byte " + pageAt.ToString());
    }

    private static byte[] Copy(Town town, int length)
    {
        byte[] bytes = new byte[length];
        Array.Copy(town.Bytes, bytes, length);
        return bytes;
    }

    private static void CheckRefused(byte[] bytes, string cause)
    {
        string message = "nothing";
        try
        {
            new Town(bytes).Route("sev", 50, 0, 900, 0);
        }
        catch (GraphException error)
        {
            message = error.Message;
        }

        Check.That(message.Contains(cause), "expected '" + cause + "' but it said " + message);
    }
}
