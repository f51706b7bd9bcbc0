namespace EmsNav.Board;

/// <summary>Every GPIO number that the firmware uses. hardware/README.md shows the wiring.</summary>
internal static class Pins
{
    // Inside the M5Stack Core2. The screen and the card share one SPI bus.
    public const int PowerChipData = 21;
    public const int PowerChipClock = 22;
    public const int SpiMosi = 23;
    public const int SpiMiso = 38;
    public const int SpiClock = 18;
    public const int ScreenSelect = 5;
    public const int ScreenDataCommand = 15;
    public const int CardSelect = 4;
    public const int InnerSpeechClock = 12;

    // On its bus connector. Every input is low when active, and has its pull-up outside: 35 has none of its own.
    public const int GpsReceive = 13;
    public const int GpsTransmit = 14;
    public const int LeftButton = 32;
    public const int MiddleButton = 33;
    public const int RightButton = 27;
    public const int BlueLights = 35;
    public const int Sounder = 26;
    public const int Watchdog = 19;
    public const int SpeechClock = 25;

    // Both on the connector and wired to the Core2's own amplifier. They are read at reset, so nothing may pull on them.
    public const int SpeechWord = 0;
    public const int SpeechData = 2;
}
