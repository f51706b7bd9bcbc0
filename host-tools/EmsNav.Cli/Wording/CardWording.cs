using EmsNav.Files.Input;
using EmsNav.Peripherals.Languages;
using EmsNav.Peripherals.Voices;
using EmsNav.Unit.Storage;

namespace EmsNav.Cli.Wording;

/// <summary>The two files that give a card its language. Null keeps the card's own, and an empty one removes it.</summary>
internal sealed record CardWording(byte[]? Words, byte[]? Voice)
{
    /// <summary>Makes what was asked for, and warns if the card would then show one language and speak another.</summary>
    public static CardWording Of(Terminal terminal, string folder, string? tagOrPath, string? source)
    {
        bool makesVoice = source is not (null or WordingOptions.NoVoice);
        if (makesVoice && tagOrPath == null && File.Exists(Path.Combine(folder, CardFiles.Words)))
        {
            throw new InputException("The card has words of its own, so give --language with --voice.");
        }

        Language language = WordingOptions.OpenLanguage(terminal, tagOrPath);
        Voice? voice = makesVoice ? WordingOptions.MakeVoice(terminal, source!, language) : null;
        Voice? spoken = source == null && tagOrPath != null ? VoiceOn(terminal, folder) : voice;
        if (spoken != null && !spoken.Tag.Equals(language.Tag, StringComparison.OrdinalIgnoreCase))
        {
            terminal.Errors.WriteLine(
                $"warning: the unit will show {language.Tag} but speak {Excerpt.Of(spoken.Tag)}. Give --voice too.");
        }

        return new CardWording(tagOrPath == null ? null : language.ToCardFile(), source == null ? null : voice?.Bytes ?? []);
    }

    private static Voice? VoiceOn(Terminal terminal, string folder)
    {
        string path = Path.Combine(folder, CardFiles.Voice);
        try
        {
            return File.Exists(path) ? Peripherals.Voices.Voice.Open(path) : null;
        }
        catch (InputException error)
        {
            terminal.Errors.WriteLine($"warning: {error.Message}");
            return null;
        }
    }
}
