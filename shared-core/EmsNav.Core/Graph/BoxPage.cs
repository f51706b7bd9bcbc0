namespace EmsNav.Core.Graph;

/// <summary>
/// The start of an index page and of a cell page alike: one bounding box for each child page, or for each road.
/// A box is four bytes (south, north, west, east, all inclusive), in steps of 2^shift E6 from the page's origin.
/// </summary>
internal static class BoxPage
{
    public const int CountAt = 1;
    public const int ShiftAt = 2;

    /// <summary>0 in a cell page; in an index page, one more than its children's.</summary>
    public const int HeightAt = 3;
    public const int OriginLatitudeAt = 4;
    public const int OriginLongitudeAt = 8;

    /// <summary>
    /// In an index page, 1 if a reach mask for each child follows the addresses. Its low half is for blue lights and its high
    /// half for normal traffic. Bit 0 of a half says that some state below leads to a component, and bit n that component n
    /// leads to one.
    /// </summary>
    public const int HasReachAt = 12;
    public const int ReachBits = 16;

    /// <summary>In an index page the children's addresses follow the boxes.</summary>
    public const int BoxesAt = 32;
    public const int BoxBytes = 4;
    public const int MaxBoxes = 127;
    public const int MaxHeight = 4;
}
