using System.CommandLine;
using EmsNav.Files.Input;
using EmsNav.Peripherals.Languages;
using EmsNav.Peripherals.Voices;
using EmsNav.Simulator.Screens;

namespace EmsNav.Cli.Wording;

/// <summary><c>--language</c> and <c>--voice</c>, for the commands that prepare a unit.</summary>
internal static class WordingOptions
{
    public const string NoVoice = "none";

    public static Option<string> LanguageOption(string more) => new("--language")
    {
        Description = $"The unit's words: en, de, or a file made from 'emsnav words'. {more}",
        HelpName = "TAG|FILE",
    };

    public static Option<string> VoiceOption(string more) => new("--voice")
    {
        Description = "Make the unit speak, by espeak-ng, flite, a command with {text} and {wav} in it, a folder of recordings "
            + $"or another card's voice.dat. Alone, it takes the engine that is installed. {more}",
        HelpName = "SOURCE",
        Arity = ArgumentArity.ZeroOrOne,
    };

    /// <summary>What <c>--voice</c> names; null if it was not given.</summary>
    public static string? SourceOf(ParseResult parsed, Option<string> voice) => parsed.GetResult(voice) == null
        ? null
        : parsed.GetValue(voice) ?? Voice.InstalledEngine ?? throw new InputException(
            "--voice found no speech engine. Install espeak-ng or flite, or give it a command or a folder of recordings.");

    /// <summary>Opens a language, and warns of all that a crew would find wrong with it.</summary>
    public static Language OpenLanguage(Terminal terminal, string? tagOrPath)
    {
        Language language = tagOrPath == null ? Language.English : Language.Open(tagOrPath);
        if (language.Note != null)
        {
            terminal.Errors.WriteLine($"note: {language.Note}");
        }

        foreach (string warning in language.Warnings.Concat(WordFit.ProblemsOf(language)))
        {
            terminal.Errors.WriteLine($"warning: {warning}");
        }

        return language;
    }

    /// <summary>Makes a voice, and warns of what it lacks.</summary>
    public static Voice MakeVoice(Terminal terminal, string source, Language language)
    {
        var voice = Voice.Make(source, language);
        if (voice.Missing.Length > 0)
        {
            terminal.Errors.WriteLine($"warning: {source} lacks {voice.Missing.Length} of the recordings, which go unsaid: "
                + Excerpt.Of(string.Join(", ", voice.Missing.Select(clip => $"{clip.Name}.wav")), 300));
        }

        return voice;
    }
}
