using EmsNav.Peripherals.Languages;
using EmsNav.Simulator.Driving;
using EmsNav.Tests.Support;
using EmsNav.Unit.Navigation;
using EmsNav.Unit.Storage;

namespace EmsNav.Tests.Unit.Speech;

/// <summary>What a whole unit says, read back from the sound that reached its speaker.</summary>
public class SpokenDriveTests
{
    private const string Drawing = """
                                             x

        a--------------------------b-----------c
        """;

    private const string Dogleg = """
                                      e

                                      d------------------x

        a-----------------------------b------------------c
        """;

    [Theory]
    [InlineData("miles", "In 300 yards, turn left", "In 100 yards, turn left then turn right")]
    [InlineData("km", "In 300 metres, turn left", "In 80 metres, turn left then turn right")]
    public void A_drive_is_spoken_from_its_start_to_its_end(string units, string first, string second)
    {
        Replay replay = Speaking(DoglegMap(), $"units = {units}").Go('x').Stand('a').Drive("abdx").Stand('x');
        string[] said = Said(replay);

        Assert.Equal([first, second], said[..2]);
        Assert.EndsWith("you arrive", said[^2]);
        Assert.Equal("You have arrived", said[^1]);
    }

    [Fact]
    public void A_route_that_ends_far_from_its_target_is_not_called_an_arrival()
    {
        Replay replay = Speaking(new AsciiMap(Drawing, 100).Way("abc")).Go('x').Drive("abc", 25).Stand('c');

        Assert.Equal("The route ends short of the target", Said(replay)[^1]);
    }

    [Fact]
    public void A_fast_roads_exit_is_named_with_its_lane_early_and_again_at_the_turn()
    {
        AsciiMap map = new AsciiMap(Drawing, 100)
            .Way("ab", "highway=motorway", "lanes=3", "turn:lanes=slight_left|through|through").Way("bc", "highway=motorway")
            .Way("bx", "highway=motorway_link").Node('b', "highway=motorway_junction", "ref=25A");

        string[] said = Said(Speaking(map).Go('x').Drive("ab", 27));

        Assert.Equal("In three quarters of a mile, at exit 25 A. take the slip road on the left use the left lane", said[^2]);
        Assert.StartsWith("In 250 yards,", said[^1]);
        Assert.EndsWith("take the slip road on the left use the left lane", said[^1]);
    }

    [Fact]
    public void A_hazard_is_spoken_in_the_translators_order()
    {
        using var folder = new TempFolder();
        var language = Language.Open(folder.Write("xx.txt", """
            version = 1
            language = xx
            say.order = {hazard} {turn} {distance} {exit} {place} {lanes} {then}
            say.avoiding = {hazard} is avoided:
            """));
        AsciiMap map = new AsciiMap(Drawing, 10).Way("ab").Way("bx").Way("bc", "maxheight=2.3");

        Replay replay = Speaking(map, voice: MadeUpVoice.Of(language)).Go('x').Drive("ab");

        Assert.StartsWith("a low bridge is avoided: keep left In 80 yards,", Said(replay, language)[^1]);
    }

    [Fact]
    public void A_turn_with_no_clip_has_its_tone_and_a_bare_second_turn_is_never_said()
    {
        Replay noTurn = Speaking(DoglegMap(), voice: MadeUpVoice.Of(Language.English, "turn_left")).Go('x').Drive("ab");
        Replay noThen = Speaking(DoglegMap(), voice: MadeUpVoice.Of(Language.English, "then")).Go('x').Drive("ab");

        Assert.Empty(Said(noTurn));
        Assert.Equal([Tones.Left], noTurn.Tunes);
        Assert.Equal("In 80 yards, turn left", Said(noThen)[^1]);
    }

    [Fact]
    public void A_card_that_fails_in_a_phrase_gives_the_tone_and_speech_comes_back_with_it()
    {
        Replay replay = Speaking(DoglegMap()).Go('x');
        replay.Card.Fault = name => name == CardFiles.Voice && replay.Turns.Length == 1 && replay.Tunes.Count == 0
            && replay.Unit.Speaker.Heard[^1].Pieces.Count > 2 ? ReadFault.Throws : ReadFault.None;

        replay.Drive("abdx").Stand('x');

        Assert.Equal(Tones.Left, replay.Tunes[0]);
        Assert.Equal("You have arrived", Said(replay)[^1]);
    }

    [Fact]
    public void A_voice_changes_nothing_that_the_unit_decides()
    {
        static string[] Events(Replay replay) =>
            [.. replay.Go('x').Drive("abcbdx").Stand('x').Events.Select(happening => EmsNav.Cli.Terminal.ToJson(happening))];
        Replay speaking = Speaking(DoglegMap());

        Assert.Equal(Events(new Replay(DoglegMap())), Events(speaking));
        Assert.Contains("Rerouting", Said(speaking));
    }

    private static AsciiMap DoglegMap() => new AsciiMap(Dogleg, 10).Way("abc", "name=High Street").Way("bde", "name=Link Road")
        .Way("dx", "name=Back Lane");

    private static Replay Speaking(AsciiMap map, string settings = "", byte[] voice = null)
    {
        var replay = new Replay(map, settings);
        replay.Card.Put(CardFiles.Voice, voice ?? MadeUpVoice.English);
        replay.Unit.Speaker.Listen(keepsSound: true);
        return replay;
    }

    private static string[] Said(Replay replay, Language language = null) =>
    [
        .. replay.Unit.Speaker.Heard.Where(sound => sound.Pieces.Count > 0)
            .Select(phrase => MadeUpVoice.WordsOf(phrase.Pieces.SelectMany(piece => piece.Samples), language)),
    ];
}
