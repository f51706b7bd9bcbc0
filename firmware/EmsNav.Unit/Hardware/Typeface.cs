namespace EmsNav.Unit.Hardware;

/// <summary>The fonts in firmware/Fonts, each in the file of its name. The board and the simulator load the same files.</summary>
public enum Typeface
{
    /// <summary>ASCII, for the map's credit and scale.</summary>
    Tiny,

    /// <summary>Latin, Greek and Cyrillic, as is the next.</summary>
    Small,
    Medium,

    /// <summary>Digits.</summary>
    Large,

    /// <summary>Arrows and signs.</summary>
    Symbols,
}
