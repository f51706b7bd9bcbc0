using System.Runtime.InteropServices;
using EmsNav.Peripherals.Voices;

namespace EmsNav.Simulator.Sound;

/// <summary>Writes all that a crew heard as one WAV file, in which a second is a second of the drive.</summary>
public static class SoundTrack
{
    private const int SamplesPerMillisecond = WaveFile.Rate / 1000;
    private const int ToneLevel = 8000;
    private const double FadeSamples = 3 * SamplesPerMillisecond;

    /// <summary>The file lasts so long, or until the last sound ends.</summary>
    public static void Write(Stream file, IReadOnlyList<Utterance> heard, long milliseconds)
    {
        var waiting = new Queue<(long Start, short[] Samples)>(heard.SelectMany(PiecesOf).OrderBy(piece => piece.Start));
        long length = heard.Select(sound => sound.EndsAt).Append(milliseconds).Max() * SamplesPerMillisecond;
        List<(long Start, short[] Samples)> playing = [];
        WaveFile.WriteHead(file, length);
        for (long start = 0; start < length; start += WaveFile.Rate)
        {
            short[] second = new short[Math.Min(WaveFile.Rate, length - start)];
            long end = start + second.Length;
            while (waiting.TryPeek(out (long Start, short[] Samples) next) && next.Start < end)
            {
                playing.Add(waiting.Dequeue());
            }

            foreach ((long from, short[] samples) in playing)
            {
                for (long at = Math.Max(from, start); at < Math.Min(from + samples.Length, end); at++)
                {
                    second[at - start] = short.CreateSaturating(second[at - start] + samples[at - from]);
                }
            }

            playing.RemoveAll(piece => piece.Start + piece.Samples.Length <= end);
            file.Write(MemoryMarshal.AsBytes(second.AsSpan()));
        }
    }

    /// <summary>Each piece by its first sample, without what was still queued when it was stopped.</summary>
    private static IEnumerable<(long Start, short[] Samples)> PiecesOf(Utterance sound) =>
        (sound.Tune == null ? sound.Pieces : [(At: sound.AskedAt, Samples: WaveOf(sound.Tune))]).Select(piece => (
            piece.At * SamplesPerMillisecond,
            piece.Samples[..(int)Math.Clamp((sound.EndsAt - piece.At) * SamplesPerMillisecond, 0, piece.Samples.Length)]));

    private static short[] WaveOf(short[] tune) => [.. tune.Chunk(2).SelectMany(note =>
    {
        int count = note[1] * SamplesPerMillisecond;
        return Enumerable.Range(0, count).Select(at => (short)(
            ToneLevel * Math.Min(1, Math.Min(at, count - at) / FadeSamples) * double.SinPi(2.0 * note[0] * at / WaveFile.Rate)));
    })];
}
