using System;
using EmsNav.Core.Geometry;

namespace EmsNav.Core.Graph;

/// <summary>
/// Finds the shortlist of a position: the cells nearest to the middle of a small square round it. The map is a grid, whose
/// squares are quartered where cells meet. Each page is one sector, and an offset counts bytes from the first of them.
/// </summary>
internal sealed class ShortlistGrid(FieldReader header, int firstSector, PageCache cache)
{
    /// <summary>The first pages hold the offset of each square's record, row by row from the south-west.</summary>
    public const int SquaresPerPage = 126;
    public const int OffsetBytes = 4;

    /// <summary>Starts a record of the offsets of the south-west, south-east, north-west and north-east quarters.</summary>
    public const int Quartered = 255;

    /// <summary>
    /// Any other record is a shortlist. After a shift come its cells, nearest first. Each is the distance from the middle to its
    /// nearest road, in steps of 2^shift E6, and its number in the page. One numbered <see cref="NoCell"/> ends the list, and no
    /// cell that is not listed is nearer than that one.
    /// </summary>
    public const int EntryBytes = 2;
    public const int NoCell = 255;

    /// <summary>The address of a page's cell 0. Those of the others come before it.</summary>
    public const int FirstCellAt = Pages.SectorBytes - Pages.CheckBytes - sizeof(int);

    private readonly int _southE6 = header.Int32();
    private readonly int _westE6 = header.Int32();
    private readonly int _heightE6 = header.Int32();
    private readonly int _widthE6 = header.Int32();
    private readonly int _rows = header.Int32();
    private readonly int _columns = header.Int32();

    /// <summary>The position of the shortlist last found.</summary>
    public int ListAt;

    /// <summary>How far the position is from the middle of that square, in E6 of latitude.</summary>
    public int OffCentre;

    /// <summary>False for a position beyond the grid. It gets the nearest square's list, which is then only a guess.</summary>
    public bool IsInside;

    /// <summary>Finds a position's shortlist, and returns its page.</summary>
    public byte[] Find(int latitudeE6, int longitudeE6, int cosineQ15)
    {
        int height = _heightE6, width = _widthE6;
        int north = latitudeE6 - _southE6, east = longitudeE6 - _westE6;
        int y = Clamp(north, _rows * height), x = Clamp(east, _columns * width);
        north -= y;
        east -= x;
        IsInside = (north | east) == 0;
        int square = (y / height * _columns) + (x / width);
        byte[] page = cache.Get(((firstSector + (square / SquaresPerPage)) << Pages.SizeBits) | 1);
        int at = 1 + (square % SquaresPerPage * OffsetBytes);
        while (true)
        {
            y %= height;
            x %= width;
            int offset = BitConverter.ToInt32(page, at);
            page = cache.Get(((firstSector + (offset / Pages.SectorBytes)) << Pages.SizeBits) | 1);
            at = offset % Pages.SectorBytes;

            // If damage makes the records a ring, a side shrinks to nothing and a division throws.
            height >>= 1;
            width >>= 1;
            if (page[at] != Quartered)
            {
                ListAt = at;
                OffCentre = Geo.Hypotenuse((int)(((long)(east + x - width) * cosineQ15) >> 15), north + y - height);
                return page;
            }

            at += 1 + (((y / height * 2) + (x / width)) * OffsetBytes);
        }
    }

    private static int Clamp(int value, int end) => value < 0 ? 0 : value < end ? value : end - 1;
}
