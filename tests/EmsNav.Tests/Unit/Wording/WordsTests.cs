using System.Text;
using EmsNav.Core.Graph;
using EmsNav.Core.Guidance;
using EmsNav.Core.Wire;
using EmsNav.Metering.Steps;
using EmsNav.Peripherals.Languages;
using EmsNav.Simulator.Driving;
using EmsNav.Simulator.Screens;
using EmsNav.Simulator.Trials;
using EmsNav.Tests.Support;
using EmsNav.Unit.Crew;
using EmsNav.Unit.Jobs;
using EmsNav.Unit.Navigation;
using EmsNav.Unit.Speech;
using EmsNav.Unit.Storage;
using EmsNav.Unit.Wording;
using Xunit.Abstractions;

namespace EmsNav.Tests.Unit.Wording;

public class WordsTests(ITestOutputHelper output)
{
    [Fact]
    public void Each_run_of_words_is_as_long_as_its_enum()
    {
        int[] firsts =
            [.. typeof(Word).GetFields().Select(field => field.GetValue(null)).OfType<int>().Append(Word.Count).Order()];
        int LengthOf(int first) => firsts[Array.IndexOf(firsts, first) + 1] - first;

        Assert.Equal(
            Enum.GetValues<CrewAction>().Except([CrewAction.None, CrewAction.RaiseEmergency]).Count(), LengthOf(Word.Buttons));
        Assert.Equal(Enum.GetValues<Availability>().Length, LengthOf(Word.Available));
        Assert.Equal(Enum.GetValues<JobChange>().Length - 1, LengthOf(Word.Changes));
        Assert.Equal(Enum.GetValues<EmergencyStage>().Length - 1, LengthOf(Word.Emergencies));
        Assert.Equal(Enum.GetValues<EmergencyStage>().Length - 1, LengthOf(Word.EmergencySigns));
        Assert.Equal(Enum.GetValues<Trouble>().Length - 1, LengthOf(Word.Troubles));
        Assert.Equal(Enum.GetValues<HazardKind>().Length - 1, LengthOf(Word.Hazards));
        Assert.Equal(Enum.GetValues<Exemption>().Length - 1, LengthOf(Word.Exemptions));
    }

    [Fact]
    public void Every_built_in_language_fits_the_screen_and_gives_each_clip_a_number_of_its_own() =>
        Assert.All(Language.BuiltIn.Select(Language.Open), language =>
        {
            Assert.Empty(WordFit.ProblemsOf(language));
            Assert.Distinct(language.Clips.Select(clip => clip.Number));
            Assert.Distinct(language.Clips.Select(clip => clip.Name));
            Assert.Equal(Enum.GetValues<PhrasePart>(), language.Order.Order());
        });

    [Fact]
    public void The_longest_translation_fits_the_units_buffer() => Assert.InRange(
        Language.English.Shown.Sum(line => sizeof(char) * (line.Key.Length + Words.MaxLength + 2)), 1, Words.MaxFileBytes - 200);

    [Fact]
    public void A_whole_language_is_read_in_under_a_second()
    {
        DeviceCost cost = MeteredContext.Firmware.Run(Language.Open("de").ToCardFile(), static file =>
        {
            var card = new MemoryCard();
            card.Put(CardFiles.Words, file);
            var words = new Words();
            return Meter.Measure(() => words.Load(new MeteredFiles(card)));
        });

        output.WriteLine($"{cost.Steps} steps, {cost.ModelSeconds:F2} s modelled");
        Assert.InRange(cost.ModelSeconds, 0.05, 1);
    }

    [Fact]
    public void A_new_unit_with_a_whole_language_boots_within_the_second_that_its_self_test_allows()
    {
        byte[] graph = new TestGraph(new AsciiMap("a--------b", 10).Way("ab")).Bytes;
        DeviceCost cost = MeteredContext.Firmware.Run((graph, words: Language.Open("de").ToCardFile()), static files =>
        {
            MemoryCard card = SimulatedUnit.CardWith(files.graph);
            card.Put(CardFiles.Words, files.words);
            var unit = new SimulatedUnit(files.graph, new MeteredFiles(card), new LogReceiver([], 0));
            return Meter.Measure(unit.Reboot);
        });

        output.WriteLine($"{cost.SecondsWithFrames:F2} s modelled");
        Assert.InRange(cost.SecondsWithFrames, 0.4, 1);
    }

    [Fact]
    public void A_card_that_failed_at_boot_gives_its_language_once_it_works()
    {
        var replay = new Replay(new AsciiMap("a--------b", 10).Way("ab"));
        replay.Card.Put(CardFiles.Words, Language.Open("de").ToCardFile());
        replay.Card.Fault = name => name == CardFiles.Words ? ReadFault.Throws : ReadFault.None;
        replay.Unit.Reboot();
        Assert.Equal("Station", replay.Stand('a').Screen.RightButton);

        replay.Card.Fault = null;

        Assert.Equal("Wache", replay.Stand('a', 4).Screen.RightButton);
        Assert.Contains(replay.Unit.Canvas.Shown, mark => mark is TextMark { Text: "Einsatzbereit" });
    }

    [Theory]
    [InlineData("version=2\ntitle.available=Frei")]
    [InlineData("title.available=1234567890123456789012345678901234567890123456789012345678901")]
    [InlineData("title.available\n=\n\0\ntitle.available=")]
    public void A_later_or_spoilt_file_on_the_card_leaves_English(string text)
    {
        var card = new MemoryCard();
        card.Put(CardFiles.Words, Encoding.UTF8.GetBytes(text));
        var words = new Words();

        Assert.True(words.Load(card));
        Assert.Equal("Available", words[Word.Available]);
    }
}
