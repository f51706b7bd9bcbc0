using System.Buffers.Binary;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;
using EmsNav.Core.Graph;
using EmsNav.Files.Input;
using EmsNav.Peripherals.Languages;
using EmsNav.Unit.Speech;
using EmsNav.Unit.Storage;

namespace EmsNav.Peripherals.Voices;

/// <summary>The card's voice file, made from a language's lines by a speech engine or from recordings.</summary>
/// <param name="Bytes">The file.</param>
/// <param name="Missing">The clips that a folder had no recording of. The unit leaves them out, or plays a tone.</param>
public sealed record Voice(byte[] Bytes, ClipText[] Missing)
{
    private const int MaxBytes = ushort.MaxValue * Pages.SectorBytes;

    /// <summary>The language that it speaks.</summary>
    public string Tag => Encoding.ASCII.GetString(Bytes.AsSpan(VoiceFile.LanguageAt..VoiceFile.StartsAt)).TrimEnd('\0');

    /// <summary>The first known speech engine that is installed, or null.</summary>
    public static string? InstalledEngine => SpeechEngine.FindInstalled();

    /// <param name="source">An engine's name, a command, a folder of recordings, or a voice file that is already made.</param>
    /// <param name="language">What to say.</param>
    /// <exception cref="InputException">The source cannot give the clips.</exception>
    public static Voice Make(string source, Language language)
    {
        bool isEngine = source is SpeechEngine.Espeak or SpeechEngine.Flite;
        if (!isEngine && Directory.Exists(source))
        {
            return OfRecordings(source, language);
        }

        if (source.EndsWith(".dat", StringComparison.OrdinalIgnoreCase) && (File.Exists(source) || !source.Contains(' ')))
        {
            return Open(source);
        }

        var engine = new SpeechEngine(source, language.Tag);
        return Of(language, clip => ClipSound.Of($"What {engine.Name} made of \"{clip.Text}\"", engine.Speak(clip.Text)));
    }

    /// <exception cref="InputException">It is no voice file of this version, or is damaged.</exception>
    public static Voice Open(string path)
    {
        byte[] bytes = InputFile.ReadBytes(path, MaxBytes);
        if (bytes.Length < VoiceFile.IndexBytes || BinaryPrimitives.ReadInt32LittleEndian(bytes) != VoiceFile.Magic)
        {
            throw new InputException($"{path} is not a voice file.");
        }

        int version = BinaryPrimitives.ReadInt32LittleEndian(bytes.AsSpan(VoiceFile.VersionAt));
        if (version != VoiceFile.FormatVersion)
        {
            throw new InputException($"{path} is version {version}, and this release reads version {VoiceFile.FormatVersion}.");
        }

        bool isWhole = BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan(VoiceFile.CrcAt)) == CrcOf(bytes)
            && Pages.UInt16(bytes, VoiceFile.CrcAt - sizeof(ushort)) * Pages.SectorBytes == bytes.Length;
        return isWhole ? new Voice(bytes, []) : throw new InputException($"{path} is damaged. Make it again with --voice.");
    }

    /// <summary>Lays out the file. A clip with no sound is left out.</summary>
    internal static Voice Of(Language language, Func<ClipText, short[]?> soundOf)
    {
        ClipText[] clips = [.. language.Clips];
        var sounds = clips.AsParallel().Select(clip => (clip.Number, Sound: soundOf(clip)))
            .ToDictionary(made => made.Number, made => made.Sound);
        using var file = new MemoryStream();
        byte[] index = new byte[VoiceFile.IndexBytes];
        file.Write(index);
        for (int at = VoiceFile.StartsAt, number = 0; at < VoiceFile.CrcAt; at += sizeof(ushort), number++)
        {
            BinaryPrimitives.WriteUInt16LittleEndian(index.AsSpan(at), (ushort)(file.Length / Pages.SectorBytes));
            file.Write(MemoryMarshal.AsBytes(sounds.GetValueOrDefault(number).AsSpan()));
            file.Write(new byte[-file.Length & (Pages.SectorBytes - 1)]);
        }

        if (file.Length > MaxBytes)
        {
            throw new InputException($"The clips take {file.Length >> 20} MB, and {CardFiles.Voice} holds under 32 MB.");
        }

        BinaryPrimitives.WriteInt32LittleEndian(index, VoiceFile.Magic);
        BinaryPrimitives.WriteInt32LittleEndian(index.AsSpan(VoiceFile.VersionAt), VoiceFile.FormatVersion);
        language.Order.Select(part => (byte)part).ToArray().CopyTo(index, VoiceFile.OrderAt);
        Encoding.ASCII.GetBytes(language.Tag).CopyTo(index, VoiceFile.LanguageAt);
        BinaryPrimitives.WriteUInt32LittleEndian(index.AsSpan(VoiceFile.CrcAt), CrcOf(index));
        file.Position = 0;
        file.Write(index);
        return new Voice(file.ToArray(), [.. clips.Where(clip => sounds[clip.Number] == null)]);
    }

    private static uint CrcOf(byte[] index) => Crc32.HashToUInt32(index.AsSpan(0, VoiceFile.CrcAt));

    private static Voice OfRecordings(string folder, Language language)
    {
        ILookup<string, string> paths =
            Directory.EnumerateFiles(folder).ToLookup(path => Path.GetFileName(path), StringComparer.OrdinalIgnoreCase);
        Voice voice = Of(language, clip => paths[$"{clip.Name}.wav"].FirstOrDefault() is string path
            ? ClipSound.Of(path, InputFile.ReadBytes(path, SpeechEngine.MaxWaveBytes))
            : null);
        return voice.Missing.Length < language.Clips.Count() ? voice : throw new InputException(
            $"{folder} has none of the recordings, such as turn_left.wav. 'emsnav words --clips' lists them.");
    }
}
