using EmsNav.Core.Graph;

namespace EmsNav.Unit.Checks;

/// <summary>Measures what the device model has to guess. A figure that could not be measured is 0.</summary>
/// <remarks>The board's clock moves in steps of 10 ms, so each measure is of some tenths of a second of work.</remarks>
internal sealed class BoardTimer(Devices devices, IGraphSource graph)
{
    // The places of the figures, which are in the order of their columns.
    public const int StepsPerSecond = 0;
    public const int SectorMicroseconds = 1;
    public const int SeekMicroseconds = 2;
    public const int SeekMicrosecondsPerMegabyte = 3;
    public const int FrameMicroseconds = 4;
    public const int CollectionMilliseconds = 5;
    public const int FigureCount = 6;

    /// <summary>What <see cref="Churn"/> costs. A test counts it.</summary>
    public const int ChurnSteps = 490_000;

    private const int ChurnRounds = 8000;
    private const int ReadBytes = 8 * Pages.SectorBytes;
    private const int MinGraphBytes = 256 * 1024;
    private const int Megabyte = 1_000_000;

    /// <summary>Across less than this, a seek is too quick to time.</summary>
    private const int MinSeekMegabytes = 32;

    private int _seed;

    public readonly int[] Figures = new int[FigureCount];

    /// <summary>Measures one figure. Those before it must have been measured. Throws as the card does.</summary>
    public void Measure(int figure)
    {
        long began = devices.Clock.UptimeMilliseconds;
        int megabytes = (int)(graph.Length / Megabyte), sector = Figures[SectorMicroseconds], value = 0;
        switch (figure)
        {
            case StepsPerSecond:
                Churn();
                int milliseconds = Since(began);
                value = milliseconds == 0 ? 0 : ChurnSteps * 1000 / milliseconds;
                break;
            case SectorMicroseconds when graph.Length >= MinGraphBytes:
                value = TimeReads(64, ReadBytes, MinGraphBytes, ReadBytes) * Pages.SectorBytes / ReadBytes;
                break;
            case SeekMicroseconds when sector > 0:
                value = TimeReads(128, MinGraphBytes / 128, MinGraphBytes, Pages.SectorBytes) - sector;
                break;
            case SeekMicrosecondsPerMegabyte when megabytes >= MinSeekMegabytes:
                // From the start to near the end and back. Only the way there is long.
                long far = (long)(megabytes - 1) * Megabyte / ReadBytes * ReadBytes;
                int each = TimeReads(32, far, far * 2, Pages.SectorBytes);
                value = (each - sector - Figures[SeekMicroseconds]) * 2 / (megabytes - 1);
                break;
            case FrameMicroseconds:
                const int Frames = 10;
                for (int i = 0; i < Frames; i++)
                {
                    devices.Canvas.Show();
                }

                value = Since(began) * 1000 / Frames;
                break;
            case CollectionMilliseconds:
                value = LongestPause();
                break;
        }

        Figures[figure] = value < 0 ? 0 : value;
    }

    /// <summary>Calls, fields and elements at random in a table that is twice the size of the processor's cache.</summary>
    public void Churn()
    {
        int[] table = new int[16_384];
        for (int i = 0; i < ChurnRounds; i++)
        {
            table[Next()] += table[i] + i;
        }
    }

    private int Next() => _seed = ((_seed * 77) + 1) & 16_383;

    private int Since(long began) => (int)(devices.Clock.UptimeMilliseconds - began);

    /// <summary>The microseconds that a read takes, each a stride after the last, within a span at the file's start.</summary>
    private int TimeReads(int reads, long stride, long span, int count)
    {
        byte[] buffer = new byte[count];
        long began = devices.Clock.UptimeMilliseconds;
        for (int i = 0; i < reads; i++)
        {
            graph.Read(i * stride % span, buffer, count);
        }

        return Since(began) * 1000 / reads;
    }

    /// <summary>A collection comes only when the heap is full, so this makes over 4 MiB of garbage in small pieces.</summary>
    private int LongestPause()
    {
        int longest = 0;
        object[] recent = new object[16];
        long began = devices.Clock.UptimeMilliseconds;
        for (int batch = 0; batch < 2048; batch++)
        {
            for (int i = 0; i < recent.Length; i++)
            {
                recent[i] = new byte[128];
            }

            int pause = Since(began);
            began += pause;
            longest = pause > longest ? pause : longest;
        }

        return longest;
    }
}
