using System;
using EmsNav.Core.Geometry;

namespace EmsNav.Core.Graph;

/// <summary>A hospital or an ambulance station, from the graph's own list.</summary>
internal sealed class Facility
{
    /// <summary>Facility pages are all this size: a count, then for each its position, kind and name.</summary>
    public const int PageSectors = 4;
    public const int CountAt = 1;
    public const int FirstAt = 2;
    public const int FixedBytes = 10;

    private Facility(byte[] page, int at, int distanceDecimetres)
    {
        var fields = new FieldReader(page, at);
        LatitudeE6 = fields.Int32();
        LongitudeE6 = fields.Int32();
        Kind = (FacilityKind)fields.Byte();
        Name = fields.Text();
        DistanceDecimetres = distanceDecimetres;
    }

    public int LatitudeE6 { get; }
    public int LongitudeE6 { get; }
    public FacilityKind Kind { get; }
    public string Name { get; }

    /// <summary>What a crew's list calls a hospital that is not receiving; otherwise null.</summary>
    public string? NotReceivingName { get; set; }

    /// <summary>In a straight line, from where the search was made.</summary>
    public int DistanceDecimetres { get; }

    /// <summary>
    /// Fills the array with the facilities of a kind nearest in a straight line, in order, and returns how many.
    /// </summary>
    public static int FindNearest(RoadGraph graph, FacilityKind kind, int latitudeE6, int longitudeE6, Facility[] nearest)
    {
        int found = 0;
        graph.FindSection(Section.Facilities, out int sector, out int end);
        for (; sector < end; sector += PageSectors)
        {
            byte[] page = graph.Cache.Get((sector << Pages.SizeBits) | PageSectors);
            found = AddNearest(page, CountAt, kind, latitudeE6, longitudeE6, nearest, found);
        }

        return found;
    }

    /// <summary>Merges the facilities that follow a count into the nearest so far, and returns how many there now are.</summary>
    public static int AddNearest(
        byte[] page, int countAt, FacilityKind kind, int latitudeE6, int longitudeE6, Facility[] nearest, int found)
    {
        for (int left = page[countAt], at = countAt + 1; left > 0; left--, at += FixedBytes + page[at + FixedBytes - 1])
        {
            if (page[at + 8] != (int)kind)
            {
                continue;
            }

            int distance = Geo.DistanceDecimetres(
                latitudeE6, longitudeE6, BitConverter.ToInt32(page, at), BitConverter.ToInt32(page, at + 4));
            int place = found;
            while (place > 0 && nearest[place - 1].DistanceDecimetres > distance)
            {
                place--;
            }

            if (place < nearest.Length)
            {
                found = found < nearest.Length ? found + 1 : found;
                for (int i = found - 1; i > place; i--)
                {
                    nearest[i] = nearest[i - 1];
                }

                nearest[place] = new Facility(page, at, distance);
            }
        }

        return found;
    }
}
