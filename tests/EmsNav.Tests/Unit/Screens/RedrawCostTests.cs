using EmsNav.Core.Graph;
using EmsNav.Metering.Steps;
using EmsNav.Roads.Graphs;
using EmsNav.Simulator.Screens;
using EmsNav.Tests.Support;
using EmsNav.Tests.Unit.Screens.Map;
using EmsNav.Unit.Screens;
using EmsNav.Unit.Wording;
using Xunit.Abstractions;

namespace EmsNav.Tests.Unit.Screens;

/// <summary>
/// A redraw's steps, counted on the device build with the board's canvas included, and what the budget costs the map.
/// </summary>
public class RedrawCostTests(ITestOutputHelper output)
{
    private const int MaxSteps = 50_000;

    /// <summary>Each map with the south-west corner and the size of the box that its trips are drawn from.</summary>
    public static TheoryData<string, int[]> Maps => new()
    {
        { "london-city.osm.pbf", [51_510_000, -110_000, 11_000, 32_000] },
        { "newport.osm.pbf", [51_565_000, -3_020_000, 40_000, 90_000] },
    };

    [SkippableTheory]
    [MemberData(nameof(Maps))]
    public void Real_streets_are_drawn_within_the_limit(string map, int[] box) =>
        AssertWithinLimit(map, TestGraph.OfRealMap(map), box, 10);

    [Fact]
    public void A_maze_of_winding_streets_with_the_longest_names_is_drawn_within_the_limit()
    {
        // Forty rows and columns of streets 8 m apart, each zigzagging between its junctions.
        const int Size = 80;
        static char Node(int row, int column) => (char)(0x4E00 + (row * Size) + column);
        static string Street(Func<int, int, char> node, int line) =>
            string.Concat(Enumerable.Range(0, Size - 1).Select(i => node(line + (i % 4 == 1 ? 1 : 0), i)));
        var maze = new AsciiMap(string.Join('\n', Enumerable.Range(0, Size).Select(row =>
            string.Concat(Enumerable.Range(0, Size).Select(column => Node(row, column))))), 4);
        for (int line = 0; line < Size - 1; line += 2)
        {
            string[] tags = [$"name={line} {new string('i', 76)}", $"ref={new string('W', 80)}"];
            maze.Way(Street(Node, line), tags).Way(Street((row, column) => Node(column, row), line), tags);
        }

        AssertWithinLimit("maze", new TestGraph(maze), [51_497_200, -3_000_000, 2_800, 4_500], 4);
    }

    [Fact]
    public void Every_screen_with_all_its_text_new_and_too_long_is_drawn_within_the_limit()
    {
        (long[] steps, long allocations) = MeteredContext.Firmware.Run(0, static _ =>
        {
            var display = new Display(new PixelCanvas());
            var model = new ScreenModel { RowCount = 12, HasPosition = true, HasTarget = true, TargetLatitudeE6 = 9000 };
            var costs = new List<DeviceCost>();
            long settled = 0;
            foreach (string word in new[] { "i ", "W", "iiiiiiiiiiiiiiiiiiiiiiiiiiiiii WWWWWWWWWWWW ", "Ysbyty Brenhinol " })
            {
                foreach (ScreenKind kind in Enum.GetValues<ScreenKind>())
                {
                    string text = string.Concat(Enumerable.Repeat(word, 300))[..300];
                    model.Title = model.Text = model.CallSign = model.LeftButton = model.MiddleButton = model.RightButton = text;
                    Array.ForEach(model.Rows, row => (row.Text, row.Value, row.Sign) = (text, text, RowSign.Failed));
                    (model.Kind, model.Message, model.NoGps, model.NoUplink, model.NoCard) = (kind, text, true, true, true);
                    costs.AddRange(Enumerable.Range(0, 6).Select(_ => Meter.Measure(() => display.Draw(model))));
                    settled += costs[^1].Allocations;
                }
            }

            return (costs.Select(cost => cost.Steps).ToArray(), settled);
        });

        Assert.All(steps, count => Assert.InRange(count, 1_000, MaxSteps));
        Assert.Equal(0, allocations);
    }

    [Fact]
    public void The_buffers_take_under_100_KB()
    {
        var canvas = new PixelCanvas();
        var words = new Words();
        long before = GC.GetAllocatedBytesForCurrentThread();
        GC.KeepAlive(new Display(canvas, words));
        long bytes = GC.GetAllocatedBytesForCurrentThread() - before;

        output.WriteLine($"{bytes} bytes");
        Assert.InRange(bytes, 1, 100_000);
    }

    [SkippableTheory]
    [MemberData(nameof(Maps))]
    public void The_budget_leaves_out_few_of_the_public_roads_in_view(string map, int[] box)
    {
        RoadGraph graph = TestGraph.OfRealMap(map).Graph;
        var canvas = new PixelCanvas();
        var display = new Display(canvas);
        var reference = new StreetsInView(graph);
        var counts = new List<(int InView, int Drawn)>();
        foreach ((int frame, ScreenModel model) in Trips(graph, box, 10).Index())
        {
            display.Draw(model);

            // A trip starts far from where the last one ended, so its first frames are spent on loading.
            if (model.RouteDecimetres > 1200 && frame % 3 == 0)
            {
                counts.Add(reference.Compare(display.MapView, canvas));
            }
        }

        double share = (double)counts.Sum(count => count.Drawn) / counts.Sum(count => count.InView);
        output.WriteLine($"{map}: {share:P1} of the length in view was drawn");
        Assert.InRange(share, 0.96, 1);
    }

    /// <summary>Seeded trips at 15 m a frame. Every other one has all the signs up, and some a message too.</summary>
    private static IEnumerable<ScreenModel> Trips(RoadGraph graph, int[] box, int count)
    {
        var random = new Random(1);
        var model = new ScreenModel
        {
            Graph = graph,
            ClockSeconds = 51_000,
            BlueLights = true,
            LeftButton = "Clear",
            MiddleButton = "Hospital",
            RightButton = "At scene",
        };
        return Enumerable.Range(0, count).SelectMany(trip =>
        {
            model.NoGps = model.NoUplink = model.NoCard = model.HasPatient = trip % 2 == 1;
            model.Message = trip % 4 == 1 ? "A closure cuts off the target" : null;
            (model.TargetLatitudeE6, model.TargetLongitudeE6) = (box[0] + random.Next(box[2]), box[1] + random.Next(box[3]));
            return ScreenDrive.Along(model, box[0] + random.Next(box[2]), box[1] + random.Next(box[3]), 15);
        });
    }

    private void AssertWithinLimit(string name, TestGraph graph, int[] box, int trips)
    {
        (long[] steps, long allocations) = MeteredContext.Firmware.Run((graph.Bytes, box, trips), static input =>
        {
            var display = new Display(new PixelCanvas());
            string message = null;
            var costs = Trips(new RoadGraph(new MeteredCard(new GraphFile(input.Bytes))), input.box, input.trips)
                .Select((model, frame) =>
                    (IsNew: message != (message = model.Message) || frame == 0, Cost: Meter.Measure(() => display.Draw(model))))
                .ToArray();

            // A new string is copied once.
            return (costs.Select(frame => frame.Cost.Steps).Order().ToArray(),
                costs.Where(frame => !frame.IsNew).Sum(frame => frame.Cost.Allocations));
        });

        output.WriteLine($"{name}: {steps.Length} frames, median {steps[steps.Length / 2]} steps, most {steps[^1]}");
        Assert.InRange(steps[^1], 20_000, MaxSteps);
        Assert.Equal(0, allocations);
    }
}
