using System.Device.Gpio;
using EmsNav.Unit.Hardware;

namespace EmsNav.Board;

/// <summary>The external TPL5010, which resets the board unless its DONE pin pulses in every interval.</summary>
internal sealed class Watchdog(GpioController gpio) : IWatchdog
{
    private readonly GpioPin _done = gpio.OpenPin(Pins.Watchdog, PinMode.Output);

    public void Feed()
    {
        _done.Write(PinValue.High);
        _done.Write(PinValue.Low);
    }
}
