using System.Text;
using EmsNav.Files.Input;
using EmsNav.Peripherals.Voices;
using EmsNav.Tests.Support;

namespace EmsNav.Tests.Cli.Wording;

public class RecordingTests
{
    private const int Hertz = 440;

    [Theory]
    [InlineData(1, 8, 1, 8000, false)]
    [InlineData(1, 16, 2, 44_100, false)]
    [InlineData(1, 24, 2, 48_000, true)]
    [InlineData(1, 32, 1, 16_000, false)]
    [InlineData(3, 32, 1, 22_050, true)]
    [InlineData(3, 64, 1, 96_000, false)]
    public void Any_usual_form_gives_the_same_clip(int encoding, int bits, int channels, int rate, bool isExtensible)
    {
        short[] clip = ClipSound.Of("take.wav", Wave(encoding, bits, channels, rate, isExtensible));
        short[] middle = clip[1600..6400];

        Assert.InRange(clip.Length / (double)WaveFile.Rate, 0.55, 0.62);
        Assert.InRange(middle.Max(), 8000, 9200);
        Assert.InRange(middle.Zip(middle[1..]).Count(pair => pair.First < 0 && pair.Second >= 0), 131, 133);
    }

    [Theory]
    [InlineData(6, 0xD5, 0xAA, 8, 32_256)]
    [InlineData(7, 0xFF, 0x00, 0, -32_124)]
    public void The_telephone_encodings_reach_their_extremes(int encoding, byte a, byte b, int small, int large) =>
        Assert.Equal([small / 32_768f, large / 32_768f], WaveFile.Read("", Wrap(encoding, 8, 1, 8000, false, [a, b])).Samples);

    [Fact]
    public void What_is_no_clip_is_refused_with_its_cause()
    {
        static string Refusal(byte[] bytes) => Assert.Throws<InputException>(() => ClipSound.Of("take.wav", bytes)).Message;

        Assert.Contains("take.wav is not a WAV file", Refusal("ID3 and so on"u8.ToArray()));
        Assert.Contains("compressed", Refusal(Wrap(2, 4, 1, 8000, false, [1, 2])));
        Assert.Contains("silent", Refusal(Wrap(1, 16, 1, 8000, false, new byte[800])));
        Assert.Contains("0 channels", Refusal(Wrap(1, 16, 0, 8000, false, new byte[800])));
        Assert.Contains("no sound", Refusal(Wave(1, 16, 1, 8000)[..30]));
    }

    [SkippableFact]
    public void A_command_gets_the_text_as_text()
    {
        Skip.If(OperatingSystem.IsWindows(), "The stand-in engines are Unix commands.");
        using var folder = new TempFolder();
        string text = $"-n \"it's\" $(touch {folder.PathOf("ran")}); {{wav}} ü";
        string Through(string command) => Encoding.UTF8.GetString(new SpeechEngine(command, "de").Speak(text));

        Assert.Equal($"de: {text}", Through("printf '%s:%s' {language} {text}"));
        Assert.Equal($"{text}\n", Through("tee {wav}"));
        Assert.Empty(Directory.GetFiles(folder.Root));
        Assert.Contains("false failed with code 1", Assert.Throws<InputException>(() => Through("false")).Message);
    }

    /// <summary>Half a second of one quiet note, with a quarter of a second of silence at each end.</summary>
    internal static byte[] Wave(int encoding, int bits, int channels, int rate, bool isExtensible = false)
    {
        byte[] BytesOf(double sample) => (encoding, bits) switch
        {
            (3, 32) => BitConverter.GetBytes((float)sample),
            (3, _) => BitConverter.GetBytes(sample),
            (_, 8) => [(byte)Math.Round(128 + (sample * 127))],
            _ => BitConverter.GetBytes((int)(sample * int.MaxValue))[^(bits / 8)..],
        };
        return Wrap(encoding, bits, channels, rate, isExtensible,
        [
            .. Enumerable.Range(0, rate * channels).Select(i => (double)(i / channels) / rate)
                .SelectMany(time => BytesOf(time is > 0.25 and < 0.75 ? 0.4 * double.SinPi(2 * Hertz * time) : 0)),
        ]);
    }

    /// <summary>With a chunk of odd length first, and the lengths left open as a pipe leaves them.</summary>
    private static byte[] Wrap(int encoding, int bits, int channels, int rate, bool isExtensible, byte[] data)
    {
        static byte[] Short(int value) => BitConverter.GetBytes((ushort)value);
        byte[] format =
        [
            .. Short(isExtensible ? 0xFFFE : encoding), .. Short(channels), .. BitConverter.GetBytes(rate), .. new byte[6],
            .. Short(bits), .. new byte[8], .. Short(encoding), .. new byte[14],
        ];
        byte[] open = BitConverter.GetBytes(-1);
        return
        [
            .. "RIFF"u8, .. open, .. "WAVELIST"u8, 1, 0, 0, 0, 7, 0,
            .. "fmt "u8, .. BitConverter.GetBytes(format.Length), .. format, .. "data"u8, .. open, .. data,
        ];
    }
}
