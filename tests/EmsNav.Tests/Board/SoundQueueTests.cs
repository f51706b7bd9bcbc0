using EmsNav.Board.Sound;

namespace EmsNav.Tests.Board;

public class SoundQueueTests
{
    private const int BufferBytes = SoundQueue.BufferBytes;
    private const int BufferMs = 16;

    [Fact]
    public void Whatever_the_stalls_no_write_waits_and_the_sound_is_played_whole_and_in_order()
    {
        for (int seed = 0; seed < 50; seed++)
        {
            var random = new Random(seed);
            var driver = new Driver(random.Next(10));
            var queue = new SoundQueue(driver.ClockMs);
            List<byte> said = [];
            for (int turn = 0; turn < 300; turn++)
            {
                if (random.Next(12) == 0)
                {
                    byte[] sound = Numbered(said.Count, Math.Min(random.Next(1, 33), queue.RoomBytes / BufferBytes));
                    said.AddRange(sound.Chunk(BufferBytes).Select(buffer => buffer[0]));
                    queue.Add(sound, sound.Length);
                }

                queue.Feed(driver.ClockMs, driver.Write);
                driver.Run(random.Next(20) == 0 ? random.Next(500) : random.Next(40));
            }

            Drain(queue, driver, 20);
            Assert.Equal(said, driver.Played.Where(buffer => buffer != 0));
        }
    }

    [Fact]
    public void A_phrase_has_no_gap_while_other_work_holds_the_feeder_up_for_a_tenth_of_a_second()
    {
        var driver = new Driver(7);
        var queue = new SoundQueue(driver.ClockMs);
        driver.Run(1003);
        queue.Add(Numbered(0, 48), 48 * BufferBytes);
        Drain(queue, driver, 100);

        Assert.Equal(48, driver.Played.SkipWhile(buffer => buffer == 0).TakeWhile(buffer => buffer != 0).Count());
    }

    [Fact]
    public void After_a_stop_at_most_a_sixth_of_a_second_plays_out()
    {
        var driver = new Driver(0);
        var queue = new SoundQueue(driver.ClockMs);
        driver.Run(1000);
        queue.Add(Numbered(0, 32), 32 * BufferBytes);
        queue.Feed(driver.ClockMs, driver.Write);
        queue.Clear();
        Drain(queue, driver, 20);

        Assert.InRange(driver.Played.Count(buffer => buffer != 0) * BufferMs, 1, 166);
        Assert.InRange(queue.RoomBytes, 16_384, int.MaxValue);
    }

    /// <summary>Buffers that are each filled with their own number, which is never 0.</summary>
    private static byte[] Numbered(int first, int buffers) =>
        [.. Enumerable.Range(first, buffers).SelectMany(i => Enumerable.Repeat((byte)(1 + (i % 255)), BufferBytes))];

    private static void Drain(SoundQueue queue, Driver driver, int stepMs)
    {
        for (int i = 0; i < 100; i++)
        {
            queue.Feed(driver.ClockMs, driver.Write);
            driver.Run(stepMs);
        }
    }

    /// <summary>
    /// A model of ESP-IDF's I2S driver. It plays a ring of buffers without end. Each is zeroed and queued as free once it has
    /// been played, and the oldest leaves the queue as its turn comes round. A write waits while none is free.
    /// </summary>
    private sealed class Driver(int startedAtMs)
    {
        private readonly byte[] _ring = new byte[SoundQueue.DriverBuffers];
        private readonly Queue<int> _free = [];
        private int _runMs;

        /// <summary>The board's clock moves in steps of 10 ms.</summary>
        public long ClockMs => (startedAtMs + _runMs) / 10 * 10;
        public List<byte> Played { get; } = [];

        public void Run(int milliseconds)
        {
            for (_runMs += milliseconds; Played.Count < _runMs / BufferMs;)
            {
                int finished = Played.Count % _ring.Length;
                Played.Add(_ring[finished]);
                _ring[finished] = 0;
                if (_free.Count == _ring.Length - 1)
                {
                    _free.Dequeue();
                }

                _free.Enqueue(finished);
            }
        }

        public void Write(byte[] sound, int offset, int count)
        {
            Assert.Equal(0, count % BufferBytes);
            for (int at = offset; at < offset + count; at += BufferBytes)
            {
                Assert.True(_free.TryDequeue(out int buffer), "The write would have stopped every thread.");
                _ring[buffer] = sound[at];
            }
        }
    }
}
