using EmsNav.Files.Input;

namespace EmsNav.Peripherals.Voices;

/// <summary>Makes any recording into a clip: at the speaker's rate, as loud as the others, with no silence round it.</summary>
internal static class ClipSound
{
    private const double MaxSeconds = 6;
    private const int MaxRecordingSeconds = 60;

    /// <summary>Sound this far below the loudest part, 34 dB, counts as silence.</summary>
    private const double SilentShare = 0.02;
    private const double SilentLevel = 1e-4;

    private const double TargetLevel = 0.18;
    private const double MaxPeak = 0.95;

    private const int WindowSamples = WaveFile.Rate / 100;

    /// <summary>Kept at each end, and faded, so that a soft consonant is not lost and no clip starts with a click.</summary>
    private const int EdgeSamples = 2 * WindowSamples;
    private const int PauseSamples = 4 * WindowSamples;

    /// <summary>The resampling filter reaches this many of its zero crossings to each side.</summary>
    private const int Lobes = 8;

    /// <exception cref="InputException">It is no WAV file, is silent, or is too long.</exception>
    public static short[] Of(string name, byte[] wave)
    {
        (float[] recorded, int rate) = WaveFile.Read(name, wave);
        if (recorded.Length > MaxRecordingSeconds * rate)
        {
            throw TooLong(name, (double)recorded.Length / rate);
        }

        double offset = recorded.DefaultIfEmpty().Average();
        double[] sound = Resample([.. recorded.Select(sample => sample - offset)], rate);
        double[] levels = [.. sound.Chunk(WindowSamples).Select(LevelOf)];
        double loudest = levels.DefaultIfEmpty().Max();
        if (loudest < SilentLevel)
        {
            throw new InputException($"{name} is silent.");
        }

        int first = Array.FindIndex(levels, level => level >= loudest * SilentShare) * WindowSamples;
        int end = (Array.FindLastIndex(levels, level => level >= loudest * SilentShare) + 1) * WindowSamples;
        sound = sound[Math.Max(0, first - EdgeSamples)..Math.Min(sound.Length, end + EdgeSamples)];
        if (sound.Length > MaxSeconds * WaveFile.Rate)
        {
            throw TooLong(name, (double)sound.Length / WaveFile.Rate);
        }

        double gain = short.MaxValue * Math.Min(TargetLevel / LevelOf(sound), MaxPeak / sound.Max(Math.Abs));
        double Fade(int at) => Math.Min(1, Math.Min(at, sound.Length - 1 - at) / (WindowSamples / 2.0));
        return [.. sound.Select((sample, at) => (short)Math.Round(sample * gain * Fade(at))), .. new short[PauseSamples]];
    }

    private static InputException TooLong(string name, double seconds) =>
        new($"{name} lasts {seconds:F1} s, and a clip may last {MaxSeconds} s.");

    private static double LevelOf(double[] sound) => Math.Sqrt(sound.Average(sample => sample * sample));

    /// <summary>A Lanczos filter, which also removes what is too high for the lower of the two rates.</summary>
    private static double[] Resample(double[] sound, int rate)
    {
        if (rate == WaveFile.Rate)
        {
            return sound;
        }

        const int Fineness = 256;
        double[] kernel = [.. Enumerable.Range(0, (Lobes * Fineness) + 2).Select(i => (double)i / Fineness)
            .Select(x => x == 0 ? 1 : Lobes * double.SinPi(x) * double.SinPi(x / Lobes) / (Math.PI * Math.PI * x * x))];
        double step = (double)rate / WaveFile.Rate, width = Math.Max(1, step);
        double[] resampled = new double[(int)(sound.Length / step)];
        for (int i = 0; i < resampled.Length; i++)
        {
            double centre = i * step, reach = Lobes * width;
            for (int at = Math.Max(0, (int)Math.Ceiling(centre - reach)); at <= centre + reach && at < sound.Length; at++)
            {
                resampled[i] += sound[at] * kernel[(int)((Math.Abs(at - centre) / width * Fineness) + 0.5)] / width;
            }
        }

        return resampled;
    }
}
