namespace EmsNav.Unit.Hardware;

/// <summary>
/// Resets the board when the main loop stops. It is fed each tick and at each read of the map, and should allow 30 seconds.
/// </summary>
public interface IWatchdog
{
    void Feed();
}
