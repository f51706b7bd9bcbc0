namespace EmsNav.Unit.Hardware;

/// <summary>The board's steady clock. The date and time of day come from the GPS receiver.</summary>
public interface IClock
{
    /// <summary>Milliseconds since boot. Never goes back.</summary>
    long UptimeMilliseconds { get; }
}
