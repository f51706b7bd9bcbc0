using System;
using EmsNav.Core.Geometry;

namespace EmsNav.Core.Graph;

/// <summary>
/// Finds the shortlist of a position: the roads nearest to the middle of a small square round it. The map is a grid, whose
/// squares are quartered where roads are dense. Each page is one sector, and an offset counts bytes from the first of them.
/// </summary>
internal sealed class ShortlistGrid(FieldReader header, int firstSector, PageCache cache)
{
    /// <summary>The first pages hold the offset of each square's record, row by row from the south-west.</summary>
    public const int SquaresPerPage = 126;
    public const int OffsetBytes = 4;

    /// <summary>Starts a record of the offsets of the south-west, south-east, north-west and north-east quarters.</summary>
    public const int Quartered = 255;

    /// <summary>
    /// Any other record is a shortlist. After a shift come its roads, nearest first. Each is its distance from the middle, in
    /// steps of 2^shift E6, its number in its cell, and that cell's number in the page. A road of <see cref="CellPage.None"/>
    /// ends it, and no road that is not listed is nearer than that one.
    /// </summary>
    public const int EntryBytes = 3;

    /// <summary>The address of a page's cell 0. Those of the others come before it.</summary>
    public const int FirstCellAt = Pages.SectorBytes - Pages.CheckBytes - sizeof(int);

    private readonly int _southE6 = header.Int32();
    private readonly int _westE6 = header.Int32();
    private readonly int _heightE6 = header.Int32();
    private readonly int _widthE6 = header.Int32();
    private readonly int _rows = header.Int32();
    private readonly int _columns = header.Int32();

    /// <summary>The page and the position of the shortlist last found.</summary>
    public int Address;
    public int ListAt;

    /// <summary>How far the position is from the middle of that square, in E6 of latitude.</summary>
    public int OffCentre;

    /// <summary>For a position beyond the grid it finds the nearest square's list, and returns false.</summary>
    public bool Find(int latitudeE6, int longitudeE6, int cosineQ15)
    {
        int height = _heightE6, width = _widthE6;
        int north = latitudeE6 - _southE6, east = longitudeE6 - _westE6;
        int y = Clamp(north, _rows * height), x = Clamp(east, _columns * width);
        bool isInside = y == north && x == east;
        int square = (y / height * _columns) + (x / width);
        int address = ((firstSector + (square / SquaresPerPage)) << Pages.SizeBits) | 1;
        int at = 1 + (square % SquaresPerPage * OffsetBytes);
        byte[] page = cache.Get(address);
        y %= height;
        x %= width;
        while (true)
        {
            int offset = BitConverter.ToInt32(page, at);
            address = ((firstSector + (offset / Pages.SectorBytes)) << Pages.SizeBits) | 1;
            page = cache.Get(address);
            at = offset % Pages.SectorBytes;
            if (page[at] != Quartered)
            {
                break;
            }

            // If damage makes the records a ring, a side shrinks to nothing and the division throws.
            height >>= 1;
            width >>= 1;
            at += 1 + (((y / height * 2) + (x / width)) * OffsetBytes);
            y %= height;
            x %= width;
        }

        Address = address;
        ListAt = at;
        OffCentre = Geo.Hypotenuse((int)(((long)(x - (width >> 1)) * cosineQ15) >> 15), y - (height >> 1));
        return isInside;
    }

    private static int Clamp(int value, int end) => value < 0 ? 0 : value < end ? value : end - 1;
}
