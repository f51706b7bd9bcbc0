using System;
using EmsNav.Core.Graph;

namespace EmsNav.Core.Guidance;

/// <summary>A road's name, number and signpost, kept as the graph's bytes so that guidance allocates nothing.</summary>
internal sealed class RoadName
{
    public const int NamePart = 0;
    public const int RefPart = 1;
    public const int DestinationPart = 2;

    private readonly byte[] _bytes = new byte[3 * (CellPage.MaxNameBytes + 1)];

    /// <summary>Takes the name of a cell's road.</summary>
    public void Read(byte[] page, int road)
    {
        int at = Pages.UInt16(page, CellPage.Road(page, road) + CellPage.RoadName);
        Array.Copy(page, at, _bytes, 0, Skip(page, at, 3) - at);
    }

    public void CopyFrom(RoadName other) => Array.Copy(other._bytes, _bytes, _bytes.Length);

    /// <summary>Whether the two have the same name and number.</summary>
    public bool IsSameAs(RoadName other)
    {
        byte[] bytes = _bytes, others = other._bytes;
        int at = Skip(bytes, 0, DestinationPart) - 1;
        while (at >= 0 && bytes[at] == others[at])
        {
            at--;
        }

        return at < 0;
    }

    /// <summary>One part as a new string; empty if the road has none.</summary>
    public string Text(int part)
    {
        int at = Skip(_bytes, 0, part);
        return Utf8.Decode(_bytes, at + 1, _bytes[at]);
    }

    /// <summary>
    /// Writes one part (at most <see cref="CellPage.MaxNameBytes"/> characters) and returns the position after it.
    /// </summary>
    public int Write(int part, char[] characters, int position)
    {
        int at = Skip(_bytes, 0, part);
        return Utf8.Decode(_bytes, at + 1, _bytes[at], characters, position);
    }

    private static int Skip(byte[] bytes, int at, int parts)
    {
        for (; parts > 0; parts--)
        {
            at += bytes[at] + 1;
        }

        return at;
    }
}
