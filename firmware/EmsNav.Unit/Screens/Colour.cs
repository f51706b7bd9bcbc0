namespace EmsNav.Unit.Screens;

/// <summary>What each place in a palette is for, and the two palettes.</summary>
internal static class Colour
{
    public const int None = -1;
    public const int Bar = 0;
    public const int Panel = 1;
    public const int Button = 2;

    /// <summary>Text and arrows on the bars, the panel and every coloured band but a caution.</summary>
    public const int Light = 3;
    public const int Muted = 4;
    public const int OtherRoad = 5;
    public const int Paper = 6;
    public const int Ink = 7;
    public const int FaintInk = 8;
    public const int Street = 9;
    public const int Route = 10;
    public const int RouteEdge = 11;
    public const int Alarm = 12;
    public const int Caution = 13;
    public const int OnCaution = 14;
    public const int Good = 15;
    public const int Notice = 16;
    public const int Beacon = 17;

    public static readonly int[] Day =
    [
        0x0C1828, 0x143458, 0x2C3C54, 0xFFFFFF, 0xB0C0D4, 0x486890, 0xF4F4F0, 0x101820, 0x606870,
        0xB0B8C0, 0x1878F8, 0x083C90, 0xD02020, 0xFFC020, 0x181000, 0x087840, 0x1860D0, 0x58B0FF,
    ];

    /// <summary>Nothing is white, so that the screen does not dazzle.</summary>
    public static readonly int[] Night =
    [
        0x000000, 0x081420, 0x182028, 0xC8CCD0, 0x808C98, 0x283C50, 0x101418, 0xC8CCD0, 0x788088,
        0x44505C, 0x3884E8, 0x102C58, 0xA82020, 0xD09818, 0x100800, 0x106838, 0x184488, 0x3884E8,
    ];

    /// <summary>The colour of text on a band.</summary>
    public static int On(int band) => band == Caution ? OnCaution : Light;

    /// <summary>
    /// The colour of a category by its place in order of urgency, as on the console: red, amber, green, then blue.
    /// </summary>
    public static int OfPriority(int priority) => priority switch
    {
        1 => Alarm,
        2 => Caution,
        3 => Good,
        _ => Notice,
    };
}
