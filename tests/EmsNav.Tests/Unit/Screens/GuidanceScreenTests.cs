using EmsNav.Core.Graph;
using EmsNav.Core.Guidance;
using EmsNav.Metering.Steps;
using EmsNav.Roads.Graphs;
using EmsNav.Simulator.Screens;
using EmsNav.Tests.Support;
using EmsNav.Unit.Hardware;
using EmsNav.Unit.Screens;
using EmsNav.Unit.Screens.Map;

namespace EmsNav.Tests.Unit.Screens;

/// <summary>Hazards, lanes, exit numbers and "then" on the screen.</summary>
public class GuidanceScreenTests
{
    private const string Drawing = """
                                             x

        a--------------------------b-----------c
        """;

    private readonly PixelCanvas _canvas = new();

    private TextMark[] Marks => [.. _canvas.Shown.OfType<TextMark>()];

    [Fact]
    public void An_exit_shows_its_number_its_signpost_its_lanes_and_the_hazard_beyond_it()
    {
        var display = new Display(_canvas);
        foreach (ScreenModel model in Approach(new TestGraph(Exit("slight_left|through|through")).Graph, Exit(""), 30))
        {
            display.Draw(model);
        }

        Assert.Superset(new HashSet<string> { "Exit", "27", "A48: Cardiff", "Low bridge", " 2.3 m" },
            Marks.Select(mark => mark.Text).ToHashSet());
        Assert.Equal(
            [(TurnDirection.SlightLeft, true), (TurnDirection.Straight, false), (TurnDirection.Straight, false)],
            Marks.Where(mark =>
                mark.Typeface == Typeface.Signs && mark.Text[0] is >= (char)Symbol.Lane and <= (char)Symbol.LaneUTurnLeft)
                .Select(mark => ((TurnDirection)(mark.Text[0] - Symbol.Lane), mark.Rgb == Colour.Day[Colour.Light])));
    }

    [Fact]
    public void From_its_early_warning_on_the_junction_is_in_view_below_the_bands()
    {
        const int BandsBottom = Viewport.Top + 24 + 30, DotRadius = 8;
        AsciiMap map = Exit("slight_left|through|through");
        var display = new Display(_canvas);
        int frames = 0;
        foreach (ScreenModel model in Approach(new TestGraph(map).Graph, map, 30).Where(model => model.NextDecimetres < 9000))
        {
            model.Next.IsAwaited = true;
            display.Draw(model);
            frames++;

            Assert.True(display.MapView.Locate(map['b'].LatitudeE6, map['b'].LongitudeE6, out _, out int y));
            Assert.InRange(y, BandsBottom + DotRadius, Viewport.VehicleY);
        }

        Assert.InRange(frames, 29, 31);
    }

    [Fact]
    public void The_roundabout_after_a_turn_is_shown_with_its_exit_in_large_figures()
    {
        new Display(_canvas).Draw(new ScreenModel
        {
            Kind = ScreenKind.Guidance,
            Next = new Instruction { Type = ManoeuvreType.Turn, Direction = TurnDirection.Left },
            Then = new Instruction { Type = ManoeuvreType.Roundabout, Direction = TurnDirection.Right, Exit = 3 },
        });

        Assert.Contains(Marks, mark => mark is { Text: "3", Typeface: Typeface.Medium });
    }

    [Theory]
    [InlineData(8, 16, "8-16 min")]
    [InlineData(20, 38, "20-38", "min")]
    [InlineData(100, 148, "100-148", "min")]
    public void The_range_of_minutes_keeps_clear_of_the_vehicle(int earliest, int latest, params string[] lines)
    {
        const int VehicleRight = Viewport.VehicleX + 11;
        new Display(_canvas).Draw(new ScreenModel
        {
            Kind = ScreenKind.Guidance,
            Next = new Instruction { Type = ManoeuvreType.Turn },
            RemainingSeconds = 60 * earliest,
            EarliestSeconds = 60 * earliest,
            LatestSeconds = 60 * latest,
        });

        Assert.Equal(
            lines, Marks.Where(mark => mark.X > Layout.PanelWidth && mark.Y < Layout.FaultsTop).Select(mark => mark.Text));
        Assert.InRange(
            _canvas.Shown.OfType<RectangleMark>().Single(mark => mark.X > Layout.PanelWidth).X, VehicleRight, Layout.Width);
    }

    [Fact]
    public void Every_hazard_has_words_that_fit_the_band()
    {
        var display = new Display(_canvas);
        var model = new ScreenModel { Kind = ScreenKind.Guidance, Next = new Instruction { Type = ManoeuvreType.Turn } };
        HashSet<string> words = [];
        foreach (HazardKind kind in Enum.GetValues<HazardKind>()[1..])
        {
            (model.Next.Note.Met, model.Next.Note.MetTenths) = (kind, kind <= HazardKind.LengthLimit ? 125 : 0);
            display.Draw(model);
            TextMark[] band =
                [.. Marks.Where(mark => mark.Typeface == Typeface.Small && mark.Rgb == Colour.Day[Colour.OnCaution])];

            Assert.True(words.Add(band[0].Text));
            Assert.InRange(band[^1].X + _canvas.MeasureText(Typeface.Small, [.. band[^1].Text], 0, band[^1].Text.Length), 0,
                Layout.Width);
            Assert.NotNull(EmsNav.Roads.Routes.Advice.HazardOf(model.Next));
        }
    }

    [Fact]
    public void The_fullest_guidance_screen_is_drawn_within_the_limit_over_dense_streets()
    {
        // Eight lanes of three arrows, over streets 20 m apart.
        const int Size = 16;
        static char Node(int row, int column) => (char)(0x4E00 + (row * Size) + column);
        var grid = new AsciiMap(string.Join('\n', Enumerable.Range(0, Size).Select(row =>
            string.Concat(Enumerable.Range(0, Size).Select(column => Node(row, column))))), 20);
        string lanes = string.Join('|', Enumerable.Repeat("left;through;right", 7).Append("through;slight_left;slight_right"));
        for (int line = 0; line < Size; line++)
        {
            string[] tags =
                ["highway=primary", $"turn:lanes:forward={lanes}", $"turn:lanes:backward={lanes}", $"name=Road {line}"];
            grid.Way(string.Concat(Enumerable.Range(0, Size).Select(i => Node(line, i))), tags)
                .Way(string.Concat(Enumerable.Range(0, Size).Select(i => Node(i, line))), tags);
        }

        int[] ends = [grid[Node(5, 1)].LatitudeE6, grid[Node(5, 1)].LongitudeE6, grid[Node(14, 12)].LatitudeE6,
            grid[Node(14, 12)].LongitudeE6];
        long most = MeteredContext.Firmware.Run((new TestGraph(grid).Bytes, ends), static input =>
        {
            var display = new Display(new PixelCanvas());
            var graph = new RoadGraph(new GraphFile(input.Bytes));
            var model = new ScreenModel { Graph = graph, ClockSeconds = 0, BlueLights = true };
            (model.TargetLatitudeE6, model.TargetLongitudeE6) = (input.ends[2], input.ends[3]);
            (model.NoGps, model.NoUplink, model.NoCard, model.HasPatient) = (true, true, true, true);
            (model.LeftButton, model.MiddleButton, model.RightButton) = ("Clear", "Hospital", "At scene");
            return ScreenDrive.Along(model, input.ends[0], input.ends[1], 25).Max(frame =>
            {
                (frame.Next.IsAwaited, frame.Next.Note.Avoided, frame.Next.Note.AvoidedTenths) =
                    (true, HazardKind.WeightLimit, 175);
                frame.Then = new Instruction { Type = ManoeuvreType.Roundabout, Exit = 12 };
                return Meter.Measure(() => display.Draw(frame)).Steps;
            });
        });

        Assert.InRange(most, 30_000, 50_000);
    }

    private static AsciiMap Exit(string lanes) => new AsciiMap(Drawing, 50).Way("ab", "highway=motorway", $"turn:lanes={lanes}")
        .Way("bc", "highway=motorway", "maxheight=2.3").Node('b', "highway=motorway_junction", "ref=27")
        .Way("bx", "highway=motorway_link", "ref=M4", "destination=Cardiff", "destination:ref=A48");

    private static IEnumerable<ScreenModel> Approach(RoadGraph graph, AsciiMap map, int metresPerSecond) => ScreenDrive
        .Along(
            new ScreenModel { Graph = graph, TargetLatitudeE6 = map['x'].LatitudeE6, TargetLongitudeE6 = map['x'].LongitudeE6 },
            map['a'].LatitudeE6, map['a'].LongitudeE6, metresPerSecond)
        .TakeWhile(model => model.NextDecimetres > 100 && model.Next.Type != ManoeuvreType.Arrive);
}
