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
public sealed class Devices(
    IClock clock, IGpsPort gps, IControls controls, IBuzzer buzzer, IWatchdog watchdog,
    ICard card, INetwork network, IDigests digests, ICanvas canvas)
{
    internal readonly IClock Clock = clock;
    internal readonly IGpsPort Gps = gps;
    internal readonly IControls Controls = controls;
    internal readonly Sounder Buzzer = new(buzzer, clock, card, digests);
    internal readonly ISpeaker? Speaker = buzzer as ISpeaker;
    internal readonly Words Words = new();
    internal readonly IWatchdog Watchdog = watchdog;
    internal readonly ICard Card = new CheckedCard(card);
    internal readonly INetwork Network = network;
    internal readonly IDigests Digests = digests;
    internal readonly ICanvas Canvas = canvas;
}
