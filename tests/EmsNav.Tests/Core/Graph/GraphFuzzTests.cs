using System.IO.Hashing;
using System.Text;
using EmsNav.Compiler.Cells;
using EmsNav.Compiler.Graphs;
using EmsNav.Compiler.Network;
using EmsNav.Core.Graph;
using EmsNav.Core.Routing;
using EmsNav.Core.Wire;
using EmsNav.Files.Geometry;
using EmsNav.Files.Input;
using EmsNav.Peripherals.Uplink;
using EmsNav.Roads.Geometry;
using EmsNav.Roads.Graphs;
using EmsNav.Roads.Routes;
using EmsNav.Simulator.Driving;
using EmsNav.Simulator.Screens;
using EmsNav.Tests.Support;
using EmsNav.Tests.Unit;
using EmsNav.Unit;
using EmsNav.Unit.Hardware;

namespace EmsNav.Tests.Core.Graph;

/// <summary>Graphs that are damaged under right page checks, so that the reader and the router meet bad data.</summary>
public class GraphFuzzTests
{
    private static readonly RoadNetwork Network = RandomNetwork.Make(new Random(3), 6);
    private static readonly RouteRequest Across = new(Network.Junctions[1].Position, Network.Junctions[^2].Position);
    private static readonly byte[] Sound =
        GraphCompiler.Compile(Network, new CompileOptions { Layers = ["sev"], Sizes = new PartitionSizes(30, 60) }).ToArray();

    private static readonly Point[] Line = LineAcross(new TestGraph(Sound).Planner);

    [Fact]
    public void The_commands_refuse_them_by_the_checksum_of_the_whole()
    {
        using var folder = new TempFolder();
        Seeded.Check(100, random =>
        {
            byte[] graph = Damaged(random);
            File.WriteAllBytes(folder.PathOf("graph"), graph);

            Assert.Equal(
                graph.SequenceEqual(Sound) ? null : typeof(InputException),
                Record.Exception(() => GraphFile.Open(folder.PathOf("graph")))?.GetType());
        });
    }

    [Fact]
    public void Every_search_ends_with_an_answer_or_an_exception()
    {
        int threw = 0, differed = 0;
        Damage.Check(3600, random => threw += Record.Exception(() =>
        {
            var planner = new RoutePlanner(new GraphFile(Damaged(random)));
            differed += LineAcross(planner).SequenceEqual(Line) ? 0 : 1;
            Point closed = Line[random.Next(Line.Length)];
            planner.SetClosures([new Closure(closed.LatitudeE6, closed.LongitudeE6, Router.NoHeading, random.Next(3) == 0)]);
            LineAcross(planner);
        }) is null ? 0 : 1);

        Assert.True(threw > 100 && differed > 100, $"Only {threw} threw and {differed} differed: the damage is not being met.");
    }

    [Fact]
    public void No_size_or_count_of_zero_at_the_head_of_a_page_makes_a_search_go_round_for_ever()
    {
        int threw = 0;
        Damage.MustEnd(() => threw = Addresses().Sum(address => Enumerable.Range(0, BoxPage.BoxesAt).Count(at =>
            Record.Exception(() => LineAcross(new TestGraph(Changed(address, page => page[at] = 0)).Planner)) is not null)));

        Assert.NotEqual(0, threw);
    }

    [Fact]
    public void An_index_that_leads_back_to_itself_throws()
    {
        int root = new TestGraph(Sound).Graph.IndexRoot;
        byte[] graph = Changed(root, page =>
        {
            page[BoxPage.CountAt] = 1;
            ((byte[])[0, 255, 0, 255, .. BitConverter.GetBytes(root)]).CopyTo(page[BoxPage.BoxesAt..]);
        });

        RoutePlanner planner = new TestGraph(graph).Planner;
        planner.Graph.Shortlists = null;

        Assert.Throws<IndexOutOfRangeException>(() => LineAcross(planner));
    }

    [Fact]
    public void The_unit_goes_on_ticking_and_never_blames_the_card()
    {
        HashSet<string> messages = [];
        Damage.Check(250, random =>
        {
            var hardware = new DeskHardware(new Receiver());
            var unit = new NavigationUnit(new Devices(
                hardware, hardware, hardware, hardware, hardware, SimulatedUnit.CardWith(Damaged(random)),
                new HttpNetwork(waits: true), new DesktopDigests(), Canvas));
            unit.Workflow.Go(Across.To.LatitudeE6, Across.To.LongitudeE6, null, CrewStatus.Mobile);
            for (int second = 0; second < 14; second++)
            {
                hardware.Wait(1000);
                hardware.Press(second > 10 ? Button.Middle : Button.None);
                unit.Tick();
                unit.Tick();
                messages.Add(unit.Screen.Message);
                Assert.False(unit.Screen.NoCard);
                Assert.Null(unit.Fault);
            }
        });

        Assert.Contains("The map is damaged", messages);
    }

    private static PixelCanvas Canvas { get; } = new();

    private static Point[] LineAcross(RoutePlanner planner) =>
        planner.Find(planner.Graph.DefaultLayer, Across) == RouteStatus.Ok ? planner.Detail().Geometry : [];

    private static List<int> Addresses()
    {
        List<int> addresses = [Sound[Pages.HeaderSectorsAt]];
        for (int sector = addresses[0]; sector < Sound.Length / Pages.SectorBytes; sector += Sound[sector * Pages.SectorBytes])
        {
            addresses.Add((sector << Pages.SizeBits) | Sound[sector * Pages.SectorBytes]);
        }

        return addresses;
    }

    private static byte[] Damaged(Random random) => Changed(
        Addresses()[random.Next(Addresses().Count)],
        page => Damage.Apply(random, page[..(page.LastIndexOfAnyExcept((byte)0) + 1)], 12));

    /// <summary>Changes what one page holds, and puts its check right.</summary>
    private static byte[] Changed(int address, Action<Span<byte>> change)
    {
        byte[] graph = [.. Sound];
        Span<byte> page = graph.AsSpan((address >> Pages.SizeBits) * Pages.SectorBytes, Pages.Bytes(address));
        change(page[..^Pages.CheckBytes]);
        int check = (int)Crc32.HashToUInt32(page[..^Pages.CheckBytes]) ^ address ^ BitConverter.ToInt32(graph, Pages.GraphIdAt);
        BitConverter.TryWriteBytes(page[^Pages.CheckBytes..], check);
        return graph;
    }

    /// <summary>A fix a second, from point to point of the sound route.</summary>
    private sealed class Receiver : IReceiver
    {
        public ReadOnlySpan<byte> Advance(long milliseconds)
        {
            int at = Math.Min((int)(milliseconds / 2000), Line.Length - 2);
            return milliseconds % 1000 != 0 ? [] : Encoding.ASCII.GetBytes(Replay.Rmc(
                Replay.Start.AddMilliseconds(milliseconds), Sphere.Between(Line[at], Line[at + 1], milliseconds % 2000 / 2000.0),
                25, (Sphere.Bearing(Line[at], Line[at + 1]) + 360) % 360));
        }
    }
}
