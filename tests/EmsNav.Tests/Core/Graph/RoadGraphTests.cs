using EmsNav.Compiler.Cells;
using EmsNav.Compiler.Graphs;
using EmsNav.Compiler.Network;
using EmsNav.Core.Graph;
using EmsNav.Core.Routing;
using EmsNav.Files.Geometry;
using EmsNav.Roads.Graphs;
using EmsNav.Roads.Routes;
using EmsNav.Tests.Support;
using Facility = EmsNav.Core.Graph.Facility;

namespace EmsNav.Tests.Core.Graph;

public class RoadGraphTests
{
    private static readonly RoadNetwork Network = RandomNetwork.Make(new Random(3), 6);
    private static readonly RouteRequest Across = new(Network.Junctions[1].Position, Network.Junctions[^2].Position);

    [Fact]
    public void A_graph_cut_short_anywhere_is_refused_as_truncated()
    {
        byte[] bytes = Compile(Network);
        foreach (int length in (int[])[0, 100, 512, bytes.Length / 2, bytes.Length - 512, bytes.Length - 1])
        {
            Assert.Contains(
                "truncated", Assert.Throws<GraphException>(() => new RoadGraph(new GraphFile(bytes[..length]))).Message);
        }
    }

    [Fact]
    public void Another_kind_of_file_and_a_newer_format_are_told_apart()
    {
        byte[] newer = Compile(Network);
        newer[Pages.VersionAt] = 9;

        Assert.Contains(
            "not an EmsNav graph", Assert.Throws<GraphException>(() => new RoadGraph(new GraphFile(new byte[4096]))).Message);
        Assert.Contains("version 9", Assert.Throws<GraphException>(() => new RoadGraph(new GraphFile(newer))).Message);
    }

    [Fact]
    public void Whichever_byte_is_damaged_the_unit_gives_the_sound_route_or_refuses()
    {
        byte[] bytes = Compile(Network);
        Point[] sound = RouteAcross(new TestGraph(bytes).Planner);
        int refused = 0;
        for (int at = 0; at < bytes.Length; at += at < 64 ? 1 : 37)
        {
            bytes[at] ^= 0x10;
            try
            {
                Assert.Equal(sound, RouteAcross(new TestGraph(bytes).Planner));
            }
            catch (GraphException)
            {
                refused++;
            }

            bytes[at] ^= 0x10;
        }

        Assert.InRange(refused, 100, bytes.Length);
    }

    [Fact]
    public void A_sound_page_of_another_graph_is_refused()
    {
        byte[] bytes = Compile(Network), other = Compile(Network with { DrivesOnLeft = !Network.DrivesOnLeft });
        new TestGraph(bytes).Graph.FindSection(Section.Shortlists, out int firstSector, out _);
        int read = firstSector * Pages.SectorBytes;
        other.AsSpan(read, Pages.SectorBytes).CopyTo(bytes.AsSpan(read));

        Assert.Contains("checksum", Assert.Throws<GraphException>(() => RouteAcross(new TestGraph(bytes).Planner)).Message);
    }

    [Fact]
    public void A_router_is_sound_again_after_any_one_read_has_failed()
    {
        byte[] bytes = Compile(Network);
        Point[] sound = RouteAcross(new TestGraph(bytes).Planner);
        int failures = 0;
        for (bool failed = true; failed; failures++)
        {
            var source = new FailingSource(new GraphFile(bytes));
            var planner = new RoutePlanner(source);
            planner.Find(planner.Graph.DefaultLayer, new RouteRequest(Across.To, Across.From));
            source.ReadsBeforeFailure = failures;
            failed = Record.Exception(() => RouteAcross(planner)) is IOException;

            source.ReadsBeforeFailure = -1;
            Assert.Equal(sound, RouteAcross(planner));
        }

        Assert.InRange(failures, 3, 100);
    }

    [Fact]
    public void The_nearest_facilities_of_a_kind_come_in_order_from_any_page()
    {
        MappedFacility[] facilities = [.. Enumerable.Range(0, 300).Select(i =>
            new MappedFacility((FacilityKind)(i % 3), $"Ysbyty Rhif {i}", new Point(i * 100, 0)))];
        RoadGraph graph = new TestGraph(Compile(Network with { Facilities = facilities })).Graph;
        var nearest = new Facility[3];

        Assert.Equal(3, Facility.FindNearest(graph, FacilityKind.EmergencyHospital, 24_100, 0, nearest));
        Assert.Equal(["Ysbyty Rhif 240", "Ysbyty Rhif 243", "Ysbyty Rhif 237"], nearest.Select(facility => facility.Name));
    }

    private static byte[] Compile(RoadNetwork network) =>
        GraphCompiler.Compile(network, new CompileOptions { Layers = ["sev"], Sizes = new PartitionSizes(30, 60) }).ToArray();

    private static Point[] RouteAcross(RoutePlanner planner)
    {
        Assert.Equal(RouteStatus.Ok, planner.Find(planner.Graph.DefaultLayer, Across));
        return planner.Detail().Geometry;
    }

    /// <summary>Fails one read, after scribbling on the buffer as a torn read would.</summary>
    private sealed class FailingSource(GraphFile file) : IGraphSource
    {
        public int ReadsBeforeFailure { get; set; } = -1;

        public long Length => file.Length;

        public void Read(long offset, byte[] buffer, int count)
        {
            if (ReadsBeforeFailure-- == 0)
            {
                Array.Fill(buffer, (byte)0xEE);
                throw new IOException("The card was pulled.");
            }

            file.Read(offset, buffer, count);
        }

        public int Crc32(byte[] buffer, int offset, int count) => file.Crc32(buffer, offset, count);
    }
}
