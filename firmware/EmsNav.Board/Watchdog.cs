using System.Device.Gpio;
using EmsNav.Unit.Hardware;

namespace EmsNav.Board;

/// <summary>The external TPL5010, which resets the board unless its DONE pin pulses in every interval.</summary>
internal sealed class Watchdog(GpioController gpio) : IWatchdog
{
    private readonly GpioPin _done = gpio.OpenPin(Pins.Watchdog, PinMode.Output);

    public void Feed()
    {
        // Toggle is one native call, where Write is many managed ones. There is a feed for each read of the graph.
        _done.Toggle();
        _done.Toggle();
    }
}
