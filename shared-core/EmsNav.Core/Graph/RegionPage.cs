namespace EmsNav.Core.Graph;

/// <summary>
/// The layout of a region page: for one layer and direction, every step of the hierarchy that a best route can need
/// between the gates of a few neighbouring cells and the hubs above them. Hubs sit in slots, least important first,
/// and an edge always leads to a later slot, so one pass with no queue finds all distances.
/// </summary>
internal static class RegionPage
{
    /// <summary>
    /// An edge is one 32-bit word: its slot in this many low bits, its weight above. With <see cref="WideEdges"/>
    /// here instead, it is two words, for weights too large to share one.
    /// </summary>
    public const int SlotBitsAt = 1;
    public const int WideEdges = 0;
    public const int SlotCountAt = 2;

    // The 16-bit positions of the tables: a hub number a slot, where each slot's edges start, where their paths start.
    public const int HubsAt = 4;
    public const int EdgesAt = 6;
    public const int PathsAt = 8;

    /// <summary>The 16-bit slot of each gate of each cell.</summary>
    public const int GateSlotsAt = 10;

    /// <summary>Hub 0 is the most important.</summary>
    public const int HubBytes = 3;
    public const int HubMask = 0xFFFFFF;
}
