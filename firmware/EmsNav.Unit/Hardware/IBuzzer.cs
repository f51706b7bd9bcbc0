namespace EmsNav.Unit.Hardware;

/// <summary>The sounder.</summary>
public interface IBuzzer
{
    /// <summary>Starts a tune, ending any other, and returns at once. Never throws.</summary>
    /// <param name="notes">Pairs of hertz (0 for a rest) and milliseconds. The array never changes, so it may be kept.</param>
    void Play(short[] notes);
}
