using System;

namespace EmsNav.Board.Sound;

/// <summary>Hands sound to the I2S driver. The count is a whole number of the driver's buffers.</summary>
internal delegate void SoundSink(byte[] sound, int offset, int count);

/// <summary>Speech that waits to be played, let out no faster than the I2S driver can take it without waiting.</summary>
/// <remarks>
/// A write to the driver stops every thread until its data fits the driver's ring of buffers, and nothing tells how full that
/// is. So it is worked out from the clock. The ring cannot be emptied either, so it is kept short and the rest waits here.
/// </remarks>
internal sealed class SoundQueue(long startedAt)
{
    public const int SamplesPerSecond = 16_000;

    /// <summary>The driver's buffers hold 256 samples each. A part of one would be played out of turn.</summary>
    public const int BufferBytes = 512;
    public const int DriverBuffers = 12;

    private const int BufferMilliseconds = BufferBytes / 2 * 1000 / SamplesPerSecond;
    private const int ClockStepMilliseconds = 10;

    /// <summary>The longest that a sound written into silence waits for its turn, by a clock that lags.</summary>
    private const int StartMilliseconds = BufferMilliseconds + ClockStepMilliseconds;

    /// <summary>One buffer is always being played.</summary>
    private const int AheadMilliseconds = (DriverBuffers - 1) * BufferMilliseconds;

    private readonly byte[] _ring = new byte[48 * BufferBytes];
    private int _first;
    private int _count;

    /// <summary>By when the driver will have played all that it has. A new one starts with a ring full of silence.</summary>
    private long _playedAt = startedAt + StartMilliseconds + AheadMilliseconds;

    public int RoomBytes => _ring.Length - _count;
    public bool IsEmpty => _count == 0;

    /// <summary>Queues as many whole buffers as there is room for.</summary>
    public void Add(byte[] sound, int count)
    {
        count = Least(count, RoomBytes) / BufferBytes * BufferBytes;
        int end = (_first + _count) % _ring.Length;
        int beforeWrap = Least(count, _ring.Length - end);
        Array.Copy(sound, 0, _ring, end, beforeWrap);
        if (count > beforeWrap)
        {
            Array.Copy(sound, beforeWrap, _ring, 0, count - beforeWrap);
        }

        _count += count;
    }

    public void Clear() => _count = 0;

    /// <summary>Gives the driver all that it has room for now.</summary>
    public void Feed(long now, SoundSink sink)
    {
        while (_count > 0)
        {
            long startsAt = _playedAt > now + StartMilliseconds ? _playedAt : now + StartMilliseconds;
            int freeBuffers = (int)(now + AheadMilliseconds - startsAt) / BufferMilliseconds;
            if (freeBuffers <= 0)
            {
                return;
            }

            int count = Least(freeBuffers * BufferBytes, Least(_count, _ring.Length - _first));
            sink(_ring, _first, count);
            _playedAt = startsAt + (count / BufferBytes * BufferMilliseconds);
            _first = (_first + count) % _ring.Length;
            _count -= count;
        }
    }

    private static int Least(int a, int b) => a < b ? a : b;
}
