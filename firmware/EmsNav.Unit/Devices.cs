using EmsNav.Unit.Hardware;
using EmsNav.Unit.Speech;
using EmsNav.Unit.Storage;
using EmsNav.Unit.Wording;

namespace EmsNav.Unit;

/// <summary>All the hardware that a unit uses: a board's, or a simulator's.</summary>
/// <remarks>
/// A device may do more by also implementing <see cref="IAesCipher"/>, <see cref="INetworkLimits"/>, <see cref="IPressTimes"/>
/// or <see cref="ISpeaker"/>.
/// </remarks>
public sealed class Devices
{
    internal readonly TickLoad Load = new();
    internal readonly Words Words = new();
    internal readonly IClock Clock;
    internal readonly IGpsPort Gps;
    internal readonly IControls Controls;
    internal readonly Sounder Buzzer;
    internal readonly ISpeaker? Speaker;
    internal readonly IWatchdog Watchdog;
    internal readonly ICard Card;
    internal readonly INetwork Network;
    internal readonly IDigests Digests;
    internal readonly ICanvas Canvas;

    public Devices(
        IClock clock, IGpsPort gps, IControls controls, IBuzzer buzzer, IWatchdog watchdog,
        ICard card, INetwork network, IDigests digests, ICanvas canvas)
    {
        var counted = new CountedCard(card, Load);
        Clock = clock;
        Gps = gps;
        Controls = controls;
        Buzzer = new Sounder(buzzer, clock, counted, digests);
        Speaker = buzzer as ISpeaker;
        Watchdog = watchdog;
        Card = new CheckedCard(counted);
        Network = network;
        Digests = digests;
        Canvas = canvas;
    }
}
