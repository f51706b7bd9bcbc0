namespace EmsNav.Unit.Hardware;

/// <summary>The fonts in firmware/Fonts, each in the file of its name. The board and the simulator load the same files.</summary>
public enum Typeface
{
    /// <summary>ASCII, for the map's credit.</summary>
    Tiny,

    /// <summary>Latin, Greek and Cyrillic.</summary>
    Small,

    /// <summary>The same characters, half as large again.</summary>
    Medium,

    /// <summary>The distance to a manoeuvre.</summary>
    Large,

    /// <summary>Small arrows, and signs.</summary>
    Signs,

    /// <summary>Large arrows.</summary>
    Arrows,
}
