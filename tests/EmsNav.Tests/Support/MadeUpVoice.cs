using EmsNav.Peripherals.Languages;
using EmsNav.Peripherals.Voices;

namespace EmsNav.Tests.Support;

/// <summary>A voice with no engine. A clip lasts about as long as its words, and its samples are its number plus 1.</summary>
internal static class MadeUpVoice
{
    private const int SamplesPerCharacter = 900;

    public static byte[] English { get; } = Of(Language.English);

    public static byte[] Of(Language language, params string[] without) => Voice.Of(language, clip => without.Contains(clip.Name)
        ? null
        : [.. Enumerable.Repeat((short)(clip.Number + 1), (clip.Text.Length + 3) * SamplesPerCharacter)]).Bytes;

    /// <summary>The words that some of its sound stands for.</summary>
    public static string WordsOf(IEnumerable<short> samples, Language language = null)
    {
        short last = 0;
        var texts = (language ?? Language.English).Clips.ToDictionary(clip => clip.Number + 1, clip => clip.Text);
        return string.Join(' ', samples.Where(sample => sample != last && (last = sample) != 0).Select(sample => texts[sample]));
    }
}
