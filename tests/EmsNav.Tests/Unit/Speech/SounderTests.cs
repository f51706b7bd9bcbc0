using EmsNav.Core.Graph;
using EmsNav.Core.Guidance;
using EmsNav.Metering.Steps;
using EmsNav.Peripherals.Uplink;
using EmsNav.Simulator.Driving;
using EmsNav.Simulator.Sound;
using EmsNav.Simulator.Trials;
using EmsNav.Tests.Support;
using EmsNav.Unit.Hardware;
using EmsNav.Unit.Navigation;
using EmsNav.Unit.Speech;
using Xunit.Abstractions;

namespace EmsNav.Tests.Unit.Speech;

public class SounderTests(ITestOutputHelper output)
{
    private const string WholePhrase = "In 400 metres, at exit 1 2 7 at the roundabout, take the third exit "
        + "use the right two lanes Caution: a ford then turn left";

    [Theory]
    [InlineData(5000, WholePhrase)]
    [InlineData(900, "In 400 metres, take the third exit Caution: a ford then turn left")]
    [InlineData(450, "take the third exit then turn left")]
    [InlineData(220, "take the third exit")]
    [InlineData(50, "tone")]
    public void A_phrase_loses_its_least_useful_parts_to_end_in_time(int roomDecimetres, string expected)
    {
        var cab = new Listener();
        cab.Announce(Urgency.Turn, roomDecimetres);

        Assert.Equal([expected], cab.Wait(15_000));
    }

    [Fact]
    public void An_early_phrase_is_never_said_without_its_distance()
    {
        var cab = new Listener();
        cab.Announce(Urgency.Early, 220);

        Assert.Equal(["tone"], cab.Wait(5000));
    }

    [Theory]
    [InlineData(3, 0b001, "use the left lane")]
    [InlineData(4, 0b1110, "use the right three lanes")]
    [InlineData(6, 0b11111, "use the left lanes")]
    [InlineData(3, 0b010, "use the middle lane")]
    [InlineData(4, 0b0110, "use the middle lanes")]
    [InlineData(4, 0b0010, "use the second lane from the left")]
    [InlineData(4, 0b0100, "use the second lane from the right")]
    [InlineData(3, 0b101, "")]
    [InlineData(5, 0b00110, "")]
    [InlineData(2, 0b11, "")]
    public void Lanes_are_named_only_where_the_name_is_exact(int count, int toUse, string expected) => Assert.Equal(
        expected, MadeUpVoice.WordsOf([(short)(ClipChoice.OfLanes(new TurnNote { LaneCount = count, LanesToUse = toUse }) + 1)]));

    [Fact]
    public void A_turn_interrupts_news_which_interrupts_an_early_phrase()
    {
        var cab = new Listener();
        cab.Announce(Urgency.Early, 5000);
        cab.Wait(500);
        Assert.True(cab.Sounder.CanAlert);
        cab.Sounder.Say(Clip.StoodDown, Tones.Warning);
        cab.Wait(1200);
        cab.Announce(Urgency.Turn, 220);

        Assert.Equal(
            ["In 400 metres, (stopped)", "tone", "Stand down. The job is cancelled (stopped)", "take the third exit"],
            cab.Wait(5000));
        Assert.InRange(cab.Speaker.Heard[2].StartsAt.Value - cab.Speaker.Heard[1].EndsAt, 0, 100);
    }

    [Fact]
    public void All_else_waits_for_a_turns_phrase()
    {
        var cab = new Listener();
        cab.Announce(Urgency.Turn, 220);
        cab.Wait(300);
        cab.Sounder.Say(Clip.NotAtScene, Tones.Warning);

        Assert.False(cab.Sounder.CanAlert);
        Assert.False(cab.Announce(Urgency.Early, 5000));
        Assert.Equal(["take the third exit", "Not at scene yet? Press undo"], cab.Wait(5000));
    }

    [Theory]
    [InlineData(450, false)]
    [InlineData(600, true)]
    public void The_sound_outlasts_the_longest_tick_and_its_sleep(int tickMilliseconds, bool runsDry)
    {
        var cab = new Listener();
        cab.Announce(Urgency.Turn, 5000);

        Assert.Equal([WholePhrase], cab.Wait(20_000, tickMilliseconds));
        Assert.Equal(runsDry, cab.Speaker.Heard[0].Gaps > 0);
    }

    [Theory]
    [InlineData(VoiceFile.VersionAt)]
    [InlineData(VoiceFile.StartsAt + 80)]
    public void A_damaged_or_later_voice_file_leaves_the_tones(int at)
    {
        byte[] voice = [.. MadeUpVoice.English];
        voice[at]++;
        var cab = new Listener(voice);
        cab.Announce(Urgency.Turn, 5000);

        Assert.Equal(["tone"], cab.Wait(1000));
    }

    [Fact]
    public void A_speaker_that_never_has_room_leaves_the_tones()
    {
        var speaker = new StuckSpeaker();
        MemoryCard card = SimulatedUnit.CardWith([], voice: MadeUpVoice.English);
        var sounder = new Sounder(speaker, new Listener(), card, new DesktopDigests());
        sounder.Say(Clip.Arrived, Tones.Arrival);
        sounder.Feed(900);
        Assert.Empty(speaker.Tunes);
        sounder.Feed(1000);

        Assert.Equal([Tones.Arrival], speaker.Tunes);
    }

    [Fact]
    public void The_longest_phrase_adds_little_to_a_tick_and_allocates_nothing()
    {
        (DeviceCost composing, DeviceCost[] feeding) = MeteredContext.Firmware.Run(0, static _ =>
        {
            var cab = new Listener(isMetered: true);
            DeviceCost composed = Meter.Measure(() => cab.Announce(Urgency.Turn, 5000));
            return (composed, Enumerable.Range(0, 30).Select(_ => Meter.Measure(() => cab.Wait(450, 450))).ToArray());
        });
        double feed = feeding.Max(cost => cost.ModelSeconds);

        output.WriteLine($"composing {composing.ModelSeconds:F4} s, {composing.Steps} steps; feeding at most {feed:F4} s");
        Assert.InRange(composing.ModelSeconds + feed, 0.03, 0.07);
        Assert.Equal(0, composing.Allocations + feeding.Sum(cost => cost.Allocations));
    }

    private sealed class StuckSpeaker : IBuzzer, ISpeaker
    {
        public List<short[]> Tunes { get; } = [];
        public int RoomBytes => 0;

        public void Play(short[] notes) => Tunes.Add(notes);

        public void Write(byte[] sound, int count) => Assert.Fail("There was no room.");

        public void Stop()
        {
        }
    }

    /// <summary>A sounder with a speaker, a clock, and a turn that has every part.</summary>
    private sealed class Listener : IClock
    {
        private readonly Instruction _turn = new() { Type = ManoeuvreType.Roundabout, Exit = 3 };
        private readonly Instruction _then = new() { Type = ManoeuvreType.Turn, Direction = TurnDirection.Left };

        public Listener(byte[] voice = null, bool isMetered = false)
        {
            (_turn.Note.LaneCount, _turn.Note.LanesToUse, _turn.Note.Met) = (3, 0b110, HazardKind.Ford);
            _turn.Note.Exit.ReadAt([3, .. "127"u8, 0, 0], 0);
            ICard card = SimulatedUnit.CardWith([], voice: voice ?? MadeUpVoice.English);
            Speaker = new DeskSpeaker(new StuckSpeaker(), () => UptimeMilliseconds);
            Speaker.Listen(keepsSound: true);
            Sounder = new Sounder(Speaker, this, isMetered ? new MeteredFiles(card) : card, new DesktopDigests());
            Sounder.Listener = isMetered ? null : Speaker.Expect;
        }

        public long UptimeMilliseconds { get; private set; }
        public DeskSpeaker Speaker { get; }
        public Sounder Sounder { get; }

        public bool Announce(Urgency urgency, int roomDecimetres) =>
            Sounder.Announce(_turn, _then, 4000, roomDecimetres, 100, urgency, Tones.Right);

        /// <summary>Ticks for a time, and returns all that has been heard.</summary>
        public string[] Wait(int milliseconds, int tickMilliseconds = 100)
        {
            for (long end = UptimeMilliseconds + milliseconds; UptimeMilliseconds < end;)
            {
                Sounder.Feed(UptimeMilliseconds += tickMilliseconds);
            }

            return
            [
                .. Speaker.Heard.Select(sound => sound.Tune != null ? "tone"
                    : MadeUpVoice.WordsOf(sound.Pieces.SelectMany(piece => piece.Samples))
                        + (sound.StoppedAt == null ? "" : " (stopped)")),
            ];
        }
    }
}
