using System.CommandLine;
using EmsNav.Cli.Wording;
using EmsNav.Files.Output;
using EmsNav.Peripherals.Languages;
using EmsNav.Peripherals.Voices;
using EmsNav.Simulator.Driving;
using EmsNav.Simulator.Sound;
using EmsNav.Unit.Hardware;
using EmsNav.Unit.Storage;
using static System.FormattableString;

namespace EmsNav.Cli.Driving;

/// <summary>The part of <c>emsnav drive</c> that gives the unit a language and a voice, and records what it says.</summary>
internal sealed class DriveSound
{
    public static readonly Option<string> SoundOption = CommonOptions.File(
        "--sound", "Write all that the crew hears as one WAV file: speech if there is an engine, and otherwise tones.");

    public static readonly Option<string> VoiceOption = WordingOptions.VoiceOption("'none' leaves only the tones.");
    public static readonly Option<string> LanguageOption = WordingOptions.LanguageOption("Default: en.");

    private readonly Terminal _terminal;
    private readonly string? _path;
    private readonly Language _language;
    private readonly Voice? _voice;
    private int _printed;

    public DriveSound(ParseResult parsed, Terminal terminal)
    {
        _terminal = terminal;
        _path = parsed.GetValue(SoundOption);
        _language = WordingOptions.OpenLanguage(terminal, parsed.GetValue(LanguageOption));
        string? source = WordingOptions.SourceOf(parsed, VoiceOption) ?? (_path == null ? null : Voice.InstalledEngine);
        _voice = source is null or WordingOptions.NoVoice ? null : WordingOptions.MakeVoice(terminal, source, _language);
        if (source == null && _path != null)
        {
            terminal.Errors.WriteLine("warning: no speech engine is installed, so the sound has only tones. See --voice.");
        }
    }

    public void PutOn(ICard card)
    {
        (string Name, byte[] Bytes)[] files = [(CardFiles.Words, _language.ToCardFile()), (CardFiles.Voice, _voice?.Bytes ?? [])];
        foreach ((string name, byte[] bytes) in files.Where(file => file.Bytes.Length > 0))
        {
            card.Write(name, 0, bytes, bytes.Length);
        }
    }

    public void Listen(SimulatedUnit unit) => unit.Speaker.Listen(keepsSound: _path != null);

    /// <summary>Prints the phrases that have begun to be heard since the last call.</summary>
    public void PrintNew(SimulatedUnit unit)
    {
        List<Utterance> heard = unit.Speaker.Heard;
        for (; _printed < heard.Count && (heard[_printed].StartsAt ?? heard[_printed].StoppedAt) != null; _printed++)
        {
            if (heard[_printed] is { Clips: [_, ..], StartsAt: long at } phrase)
            {
                string text = string.Join(' ', phrase.Clips.Select(number =>
                    _language.Clips.FirstOrDefault(clip => clip.Number == number)?.Text));
                long utc = unit.Unit.UtcMilliseconds, ago = unit.Hardware.ElapsedMilliseconds - at;
                var happening = new SpeechEvent(
                    utc == 0 ? default : DateTime.UnixEpoch.AddMilliseconds(utc - ago), at / 1000.0,
                    unit.Unit.Screen.LatitudeE6 / 1e6, unit.Unit.Screen.LongitudeE6 / 1e6, phrase.Milliseconds / 1000.0, text);
                _terminal.Write(happening, Invariant($"{at / 60_000,3}:{at / 1000 % 60:00}      Says \"{text}\""));
            }
        }
    }

    /// <summary>Lets the unit finish what it is saying, and writes the file if one was asked for.</summary>
    public void Finish(SimulatedUnit unit)
    {
        if (_voice != null)
        {
            unit.FinishSpeaking();
            PrintNew(unit);
        }

        if (_path != null)
        {
            AtomicFile.Write(_path, file => SoundTrack.Write(file, unit.Speaker.Heard, unit.Hardware.ElapsedMilliseconds));
        }
    }

    /// <summary>A phrase as it begins to be heard, at the vehicle's place. <c>Duration</c> is that of the whole of it.</summary>
    private sealed record SpeechEvent(DateTime Time, double Elapsed, double Lat, double Lon, double Duration, string Text)
        : DriveEvent("speech", Time, Elapsed, Lat, Lon);
}
