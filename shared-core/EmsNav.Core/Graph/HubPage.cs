using System;

namespace EmsNav.Core.Graph;

/// <summary>
/// The layout of a hub page: for one cell, layer and direction, just the hubs and edges that a best route from somewhere in the
/// cell can need, when nothing in it is closed. The cell's gates take the first slots, and the hubs the rest.
/// </summary>
internal static class HubPage
{
    public const int SlotCountAt = 2;

    /// <summary>
    /// The position of a byte for each of the cell's turns out, or for an inward page its turns in. Bit n says that the turn is
    /// on a best way to a gate whose number leaves n when divided by 8.
    /// </summary>
    public const int TurnFlagsAt = 4;
    public const int AllGates = 255;

    /// <summary>
    /// A byte for each span between two cells: how many hubs at the head of the list no cell so far away has. The span is the
    /// greater difference of their origins' coordinates, in steps of 2^<see cref="SpanShift"/> E6.
    /// </summary>
    public const int SkipsAt = 6;
    public const int SpanShift = 14;
    public const int Spans = 21;

    /// <summary>
    /// A hub is its least weight from any gate (2), the position of its edges (2) and its rank (3). Ranks rise with the span of
    /// the cells that share a hub, and along the list, which ends with a rank of <see cref="LastHub"/>.
    /// </summary>
    public const int HubsAt = SkipsAt + Spans;
    public const int HubBytes = 7;
    public const int LastHub = 0x7FFFFF;

    /// <summary>
    /// A hub's edges are a count, then for each the slot that it comes from with its weight above, as in a
    /// <see cref="RegionPage"/>, then a <see cref="PathRecord"/> for each.
    /// </summary>
    public const int EdgeBytes = 4;

    /// <summary>The span between two cells, from their pages.</summary>
    public static int Span(byte[] cell, byte[] other)
    {
        int north = BitConverter.ToInt32(cell, BoxPage.OriginLatitudeAt) - BitConverter.ToInt32(other, BoxPage.OriginLatitudeAt);
        int east = BitConverter.ToInt32(cell, BoxPage.OriginLongitudeAt) - BitConverter.ToInt32(other, BoxPage.OriginLongitudeAt);
        north = north < 0 ? -north : north;
        east = east < 0 ? -east : east;
        int span = (north > east ? north : east) >> SpanShift;
        return span < Spans ? span : Spans - 1;
    }
}
