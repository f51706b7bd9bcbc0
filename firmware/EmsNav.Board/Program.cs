using System.Device.Gpio;
using System.Threading;
using EmsNav.Unit;
using nanoFramework.Hardware.Esp32;

namespace EmsNav.Board;

/// <summary>Joins the unit to the M5Stack Core2. An exception ends the loop, and the watchdog then restarts the board.</summary>
internal static class Program
{
    public static void Main()
    {
        var gpio = new GpioController();
        var watchdog = new Watchdog(gpio);
        watchdog.Feed();
        PowerChip.SwitchOn();

        // The screen starts the bus, and must do so before the card is mounted on it.
        Configuration.SetPinFunction(Pins.SpiMosi, DeviceFunction.SPI1_MOSI);
        Configuration.SetPinFunction(Pins.SpiMiso, DeviceFunction.SPI1_MISO);
        Configuration.SetPinFunction(Pins.SpiClock, DeviceFunction.SPI1_CLOCK);
        var canvas = new Canvas();
        var card = new Card();
        var clock = new Clock();
        var gps = new GpsPort();
        var network = new Network();
        var unit = new NavigationUnit(
            new Devices(clock, gps, new Controls(gpio), new Buzzer(), watchdog, card, network, new Digests(), canvas));
        gps.Open(unit.Settings.GpsBaud);
        network.Start(unit.Settings.WifiName, unit.Settings.WifiPassword, card);
        while (true)
        {
            unit.Tick();
            clock.SetDate(unit.UtcMilliseconds);
            Thread.Sleep(NavigationUnit.TickMilliseconds);
        }
    }
}
