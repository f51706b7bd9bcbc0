namespace EmsNav.Core.Graph;

/// <summary>A point on one link where a closure stops or slows traffic.</summary>
/// <param name="cell">The cell that holds the link itself, not its stub.</param>
/// <param name="link">The cell's road * 2, plus 1 if backward.</param>
/// <param name="decimetres">How far along the link; moved just inside it if at an end, so that a whole link meets it.</param>
/// <param name="linkDecimetres">The link's length.</param>
/// <param name="isClosed">Whether it stops traffic rather than slows it.</param>
internal sealed class Block(int cell, int link, int decimetres, int linkDecimetres, bool isClosed)
{
    // Fields, since a property costs four times as much to read.
    public readonly int Cell = cell;
    public readonly int Link = link;
    public readonly int Decimetres = decimetres < 1 || linkDecimetres < 2 ? 1 : decimetres < linkDecimetres
        ? decimetres
        : linkDecimetres - 1;
    public readonly bool IsClosed = isClosed;

    /// <summary>Whether it is one of the map's <see cref="DatedClosures"/>, and was not reported.</summary>
    public bool IsDated;

    /// <summary>The next in its list of <see cref="Blocks"/>.</summary>
    public Block? Next;

    public bool Lies(int inCell, int onLink, int from, int to) =>
        inCell == Cell && onLink == Link && from < Decimetres && (Decimetres < to || to >= linkDecimetres);
}
