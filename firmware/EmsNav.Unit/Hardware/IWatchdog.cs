namespace EmsNav.Unit.Hardware;

/// <summary>Resets the board when the main loop stops. It should allow 30 seconds, far longer than any search.</summary>
public interface IWatchdog
{
    void Feed();
}
