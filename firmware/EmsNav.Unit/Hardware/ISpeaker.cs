namespace EmsNav.Unit.Hardware;

/// <summary>Optional, on the same object as <see cref="IBuzzer"/>: a loudspeaker with a queue, for the unit's voice.</summary>
/// <remarks>
/// Sound is mono, at 16,000 samples a second, each a signed 16-bit number with its low byte first. No member waits or throws,
/// and the speaker is silent when its queue is empty. The unit feeds it once a tick, so the queue should hold 16,384 bytes or
/// more, which outlasts the longest tick.
/// </remarks>
public interface ISpeaker
{
    /// <summary>How many bytes <see cref="Write"/> can take now.</summary>
    int RoomBytes { get; }

    /// <summary>Copies the start of the buffer to the end of the queue. The count is a multiple of 512, up to 16,384.</summary>
    void Write(byte[] sound, int count);

    /// <summary>Drops what is queued, so that something more urgent can be heard.</summary>
#pragma warning disable CA1716 // Only Visual Basic reserves the name, and nanoFramework has none.
    void Stop();
#pragma warning restore CA1716
}
