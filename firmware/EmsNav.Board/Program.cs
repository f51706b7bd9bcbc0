using System.Device.Gpio;
using System.Threading;
using EmsNav.Board.Cards;
using EmsNav.Board.Networking;
using EmsNav.Board.Sound;
using EmsNav.Unit;
using EmsNav.Unit.Settings;
using nanoFramework.Hardware.Esp32;

namespace EmsNav.Board;

/// <summary>Joins the unit to the M5Stack Core2. An exception ends the loop, and the watchdog then restarts the board.</summary>
internal static class Program
{
    private const int MountTries = 3;
    private const int MountPauseMilliseconds = 100;

    public static void Main()
    {
        var gpio = new GpioController();
        var watchdog = new Watchdog(gpio);
        watchdog.Feed();
        PowerChip.SwitchOn();
        var clock = new Clock();
        var card = new SparedCard(StartCard(gpio, clock, watchdog));
        var canvas = new Canvas();
        var digests = new Digests();
        var gps = new GpsPort();
        var network = new Network(clock, digests);
        var unit = new NavigationUnit(
            new Devices(clock, gps, new Controls(gpio), new Speaker(), watchdog, card, network, digests, canvas));
        UnitSettings? applied = null;
        while (true)
        {
            // The settings are another object once a card that was missing at boot has been read.
            if (unit.Settings != applied)
            {
                applied = unit.Settings;
                gps.Open(applied.GpsBaud);
                network.Start(applied.WifiName, applied.WifiPassword, card);
                Clock.AdvanceDate(unit.LastKnownUtcMilliseconds);
            }

            unit.Tick();
            clock.SetDate(unit.UtcMilliseconds);
            Thread.Sleep(unit.RestMilliseconds);
        }
    }

    /// <summary>
    /// Starts the bus and mounts the card, which must come before the screen: until it is mounted, a card may take what is sent
    /// to the screen for commands. With no card the unit starts all the same, and looks for one later.
    /// </summary>
    private static Card StartCard(GpioController gpio, Clock clock, Watchdog watchdog)
    {
        Configuration.SetPinFunction(Pins.SpiMosi, DeviceFunction.SPI1_MOSI);
        Configuration.SetPinFunction(Pins.SpiMiso, DeviceFunction.SPI1_MISO);
        Configuration.SetPinFunction(Pins.SpiClock, DeviceFunction.SPI1_CLOCK);

        // The screen is kept from listening meanwhile. Its driver then needs the pin to be free.
        gpio.OpenPin(Pins.ScreenSelect, PinMode.Output).Write(PinValue.High);
        var card = new Card(new SdVolume(), clock);
        for (int tries = 1; !card.TryMount() && tries < MountTries; tries++)
        {
            watchdog.Feed();
            Thread.Sleep(MountPauseMilliseconds);
        }

        gpio.ClosePin(Pins.ScreenSelect);
        return card;
    }
}
