using System.Text.Json;
using EmsNav.Peripherals.Languages;
using EmsNav.Peripherals.Voices;
using EmsNav.Tests.Compatibility;
using EmsNav.Tests.Support;
using EmsNav.Unit.Storage;

namespace EmsNav.Tests.Cli.Wording;

public sealed class WordingCommandTests : IDisposable
{
    private static readonly string Graph = Sample.PathOf("town.blrn");

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_file_to_translate_reads_back_as_it_was_written()
    {
        CommandRun.Of("words", "--language", "de", "-o", _folder.PathOf("mine.txt"));

        var again = CommandRun.Of("words", "--language", _folder.PathOf("mine.txt"));

        Assert.Equal(File.ReadAllText(_folder.PathOf("mine.txt")), again.Output);
        Assert.Contains("# Accept\nbutton.accept = Annehmen\n", again.Output);
        Assert.Contains("model-translated", again.Errors);
        Assert.DoesNotContain("warning", again.Errors);
    }

    [Fact]
    public void Each_line_that_a_crew_would_find_wrong_is_warned_of()
    {
        CommandRun run = Card("--language", _folder.Write("cy.txt", """
            version = 1
            language = cy
            button.accept = Derbyn y gwaith hwn
            button.no = いいえ
            offer.new_job = Gwaith newydd
            button.acept = Derbyn
            button.go = Mynd
            """));

        Assert.Equal(0, run.ExitCode);
        Assert.Contains("button.accept is too long", run.Errors);
        Assert.Contains("button.no has characters that the unit's fonts lack", run.Errors);
        Assert.Contains("line 5: offer.new_job stays English, since it must have {job}", run.Errors);
        Assert.Contains("line 6: button.acept is no line", run.Errors);
        Assert.Contains("of its lines in English: title.available", run.Errors);
        Assert.Contains("button.go=Mynd", File.ReadAllText(OnCard(CardFiles.Words)));
    }

    [Theory]
    [InlineData("version = 2\nlanguage = de", "is version 2, and this release reads version 1")]
    [InlineData("language = de", "is not a language file")]
    [InlineData("version = 1\nlanguage = -w /tmp/x", "must name its language")]
    [InlineData("version = 1\nlanguage = de\nAnnehmen", "line 3: expected key = text")]
    public void A_bad_language_file_is_refused_and_no_card_is_made(string text, string expected)
    {
        CommandRun run = Card("--language", _folder.Write("bad.txt", text));

        Assert.Equal(1, run.ExitCode);
        Assert.Contains(expected, run.Errors);
        Assert.False(Directory.Exists(_folder.PathOf("card")));
    }

    [Fact]
    public void A_cards_words_and_voice_are_kept_until_they_are_replaced_or_removed()
    {
        Assert.Contains("will show de but speak en", Card("--language", "de", "--voice", VoicePath()).Errors);
        Assert.Equal(0, Card().ExitCode);
        Assert.Contains("give --language", Card("--voice", VoicePath()).Errors);
        Assert.Contains("an installed program", Card("--language", "de", "--voice", _folder.PathOf("missing")).Errors);
        Assert.True(MadeUpVoice.English.AsSpan().SequenceEqual(File.ReadAllBytes(OnCard(CardFiles.Voice))));
        Assert.Contains("Annehmen", File.ReadAllText(OnCard(CardFiles.Words)));

        Card("--language", "en", "--voice", "none");

        Assert.False(File.Exists(OnCard(CardFiles.Words)) || File.Exists(OnCard(CardFiles.Voice)));
    }

    [Fact]
    public void A_drives_sound_has_each_phrase_where_its_event_says()
    {
        string path = _folder.PathOf("drive.wav");
        var run = CommandRun.Of(["drive", Graph, .. Sample.Across, "--voice", VoicePath(), "--sound", path, "--json"]);
        (float[] samples, int rate) = WaveFile.Read(path, File.ReadAllBytes(path));
        JsonElement[] phrases = [.. run.JsonLines.Where(line => line.GetProperty("event").ValueEquals("speech"))];

        Assert.Equal("You have arrived", phrases[^1].GetProperty("text").GetString());
        Assert.True(phrases.Length > 2);
        Assert.All(phrases, phrase => Assert.Equal(phrase.GetProperty("text").GetString(), MadeUpVoice.WordsOf(samples
            .Skip((int)Math.Round(phrase.GetProperty("elapsed").GetDouble() * rate))
            .Take((int)Math.Round(phrase.GetProperty("duration").GetDouble() * rate))
            .Select(sample => (short)(sample * 32_768)))));
    }

    [SkippableFact]
    public void A_trial_with_espeaks_voice_ends_its_phrases_in_time()
    {
        Skip.If(Voice.InstalledEngine != "espeak-ng", "espeak-ng is not installed.");
        Assert.Equal("", Card("--voice").Errors);

        JsonElement speech = CommandRun.Of("trial", Graph, "--drives", "10", "--voice", OnCard(CardFiles.Voice), "--json")
            .JsonLines[0].GetProperty("speech");

        Assert.InRange(speech.GetProperty("turnPhrases").GetInt32(), 20, 200);
        Assert.Equal(speech.GetProperty("phrases").GetInt32(), speech.GetProperty("good").GetInt32());
    }

    [Fact]
    public void A_folder_of_recordings_may_lack_some()
    {
        Directory.CreateDirectory(_folder.PathOf("takes"));
        Assert.Contains("has none of the recordings", Card("--voice", _folder.PathOf("takes")).Errors);
        File.WriteAllBytes(_folder.PathOf("takes/Turn_Left.WAV"), RecordingTests.Wave(1, 16, 1, 44_100));

        CommandRun run = Card("--voice", _folder.PathOf("takes"));

        Assert.Contains($"lacks {Language.English.Clips.Count() - 1} of the recordings", run.Errors);
        Assert.InRange(Voice.Open(OnCard(CardFiles.Voice)).Bytes.Length, 17_000, 22_000);
    }

    private CommandRun Card(params string[] options) => CommandRun.Of(["card", Graph, _folder.PathOf("card"), .. options]);

    private string OnCard(string name) => _folder.PathOf($"card/{name}");

    private string VoicePath()
    {
        File.WriteAllBytes(_folder.PathOf("made-up.dat"), MadeUpVoice.English);
        return _folder.PathOf("made-up.dat");
    }
}
