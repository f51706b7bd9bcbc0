using EmsNav.Compiler.Cells;
using EmsNav.Compiler.Graphs;
using EmsNav.Simulator.BlackBox;
using EmsNav.Simulator.Driving;
using EmsNav.Tests.Privacy;
using EmsNav.Tests.Support;
using EmsNav.Unit.Storage;
using Xunit.Abstractions;

namespace EmsNav.Tests.Unit.BlackBox;

public class ReplayedShiftTests(ITestOutputHelper output)
{
    /// <summary>Its cells are small, so that a detour takes many slices.</summary>
    private static readonly byte[] Grid = GraphCompiler.Compile(
        RandomNetwork.Make(new Random(5), 20), new CompileOptions { Sizes = new PartitionSizes(20, 150) }).ToArray();

    [Fact]
    public void A_shift_with_a_job_closures_and_reboots_replays_exactly_and_holds_none_of_the_jobs_words()
    {
        var shift = new RecordedShift(Grid, seed: 1, megabytes: 2);
        Assert.True(new TraceSearch(RecordedShift.Notes).IsIn(shift.Card.Sectors));
        (Playback playback, List<DriveEvent> events, List<PlaybackNote> notes) =
            shift.Wait(20).Reboot().Drive(400).Reboot().Drive(400).Replay();

        Assert.Equal(RecordedShift.AsJson(shift.Events), RecordedShift.AsJson(events));
        Assert.Null(playback.FirstDifference);
        Assert.Superset(
            new HashSet<string> { null, "closure", "deviation", "layer" },
            events.OfType<RouteEvent>().Select(route => route.Reason).ToHashSet());
        Assert.Equal(["press accept", "boot ", "boot "], notes.Select(note => $"{note.Event} {note.Action}"));
        Assert.False(new TraceSearch(RecordedShift.Notes).IsIn(shift.Card.Get(CardFiles.BlackBox)));
    }

    /// <summary>Noting closures takes steps from the slice that places them, which can put off a detour by a tick.</summary>
    [Fact]
    public void With_nothing_closed_keeping_a_black_box_changes_nothing_that_the_unit_does() => Assert.Equal(
        RecordedShift.AsJson(new RecordedShift(Grid, seed: 2, megabytes: 0).Drive(150, hasClosures: false).Events),
        RecordedShift.AsJson(new RecordedShift(Grid, seed: 2, megabytes: 1).Drive(150, hasClosures: false).Events));

    [Fact]
    public void A_ring_that_has_gone_round_keeps_its_size_and_replays_its_last_part_exactly()
    {
        RecordedShift shift = new RecordedShift(Grid, seed: 3, megabytes: 1).Drive(1300).Reboot().Drive(60);
        (Playback playback, List<DriveEvent> events, List<PlaybackNote> notes) = shift.Replay();

        Assert.Equal(1 << 20, shift.Card.Get(CardFiles.BlackBox).Length);
        Assert.Equal(["resumed", "boot"], notes.Select(note => note.Event));
        Assert.True(shift.Events[^1].Time - notes[0].Time > TimeSpan.FromMinutes(8));
        Assert.Equal(RecordedShift.AsJson(shift.Events.TakeLast(events.Count)), RecordedShift.AsJson(events));
        Assert.All(shift.Events.SkipLast(events.Count), skipped => Assert.False(skipped.Time >= notes[0].Time));
        Assert.Null(playback.FirstDifference);
    }

    [Fact]
    public void After_the_card_has_been_out_the_replay_takes_up_again()
    {
        RecordedShift shift = new RecordedShift(Grid, seed: 4, megabytes: 2).Drive(40);
        shift.Card.IsPulled = true;
        shift.Wait(20).Card.IsPulled = false;
        (Playback playback, List<DriveEvent> events, List<PlaybackNote> notes) = shift.Drive(300).Replay();

        DateTime resumed = notes.Single(note => note.Event == "resumed").Time;
        Assert.Contains(events, happening => happening is InstructionEvent && happening.Time > resumed);
        Assert.Null(playback.FirstDifference);
    }

    [Fact]
    public void On_another_graph_the_replay_still_guides_and_finds_the_difference()
    {
        byte[] other = GraphCompiler.Compile(RandomNetwork.Make(new Random(6), 20), new CompileOptions()).ToArray();
        (Playback playback, List<DriveEvent> events, _) = new RecordedShift(Grid, seed: 2, megabytes: 1).Drive(100).Replay(other);

        Assert.NotEmpty(events.OfType<RouteEvent>());
        Assert.True(playback is { FirstDifference: not null, Missed: > 0, Added: > 0 });
    }

    /// <summary>A measurement, which runs only if EMSNAV_BLACK_BOX_SHIFTS gives the number of shifts on each map.</summary>
    [SkippableTheory]
    [InlineData("newport.osm.pbf")]
    [InlineData("london-city.osm.pbf")]
    public void Shifts_on_real_maps_replay_exactly_from_a_boot(string map)
    {
        Skip.IfNot(int.TryParse(Environment.GetEnvironmentVariable("EMSNAV_BLACK_BOX_SHIFTS"), out int shifts), "Not asked for.");
        byte[] graph = TestGraph.OfRealMap(map).Bytes;
        List<int> inexact = [];
        foreach (int seed in Enumerable.Range(1, shifts))
        {
            RecordedShift shift = new RecordedShift(graph, seed, megabytes: 20).Drive(900);
            string[] made = RecordedShift.AsJson(shift.Events);
            (Playback whole, List<DriveEvent> events, _) = shift.Replay();
            inexact.AddRange(RecordedShift.AsJson(events).SequenceEqual(made) ? [] : [seed]);

            // As if the ring had gone over its first blocks.
            byte[] box = shift.Card.Get(CardFiles.BlackBox);
            shift.Card.Put(CardFiles.BlackBox, box[(box.Length / 4096 / 3 * 4096)..]);
            (Playback part, List<DriveEvent> last, List<PlaybackNote> notes) = shift.Replay();
            output.WriteLine($"{map} {seed}: {box.Length} bytes, {made.Length} events, {whole.Missed} missed; wrapped: "
                + $"{last.Count} events from {notes[0].Elapsed:F0} s, "
                + $"{RecordedShift.AsJson(last).Except(made).Count()} differ, {part.Missed} missed");
        }

        Assert.Empty(inexact);
    }
}
