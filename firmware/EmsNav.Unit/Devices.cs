using EmsNav.Unit.Hardware;

namespace EmsNav.Unit;

/// <summary>All the hardware that a unit uses: a board's, or a simulator's.</summary>
public sealed class Devices(
    IClock clock, IGpsPort gps, IControls controls, IBuzzer buzzer, IWatchdog watchdog,
    ICard card, INetwork network, IDigests digests, ICanvas canvas)
{
    internal readonly IClock Clock = clock;
    internal readonly IGpsPort Gps = gps;
    internal readonly IControls Controls = controls;
    internal readonly IBuzzer Buzzer = buzzer;
    internal readonly IWatchdog Watchdog = watchdog;
    internal readonly ICard Card = card;
    internal readonly INetwork Network = network;
    internal readonly IDigests Digests = digests;
    internal readonly ICanvas Canvas = canvas;
}
