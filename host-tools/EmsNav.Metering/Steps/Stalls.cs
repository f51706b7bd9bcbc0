namespace EmsNav.Metering.Steps;

/// <summary>How long the board's own code stops every thread. Both are inferred from its source, not measured.</summary>
public static class Stalls
{
    /// <summary>Sending a frame to the screen: 153,600 bytes at 40 MHz.</summary>
    public const double FrameSeconds = 0.031;

    /// <summary>A garbage collection, which sweeps some 3 MiB of slow memory. It comes only when the heap is full.</summary>
    public const double CollectionSeconds = 0.4;

    /// <summary>The name under which a stand-in for the screen charges the <see cref="Meter"/> for each frame.</summary>
    public const string FrameMethod = "(native) send a frame";
}
