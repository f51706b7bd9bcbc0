using EmsNav.Core.Graph;

namespace EmsNav.Core.Snapping;

/// <summary>A position put on the network: the states of one cell by which a route may start there, or end there.</summary>
internal sealed class Place
{
    /// <summary>As a distance along a link: all of it, whatever its length.</summary>
    public const int WholeLink = 0xFFFF;

    public int Cell { get; set; }

    /// <summary>The cell's junction that the place is at, or <see cref="CellPage.None"/> part-way along a road.</summary>
    public int Junction { get; set; }
    public int LatitudeE6 { get; set; }
    public int LongitudeE6 { get; set; }

    /// <summary>How far the position asked for is from here.</summary>
    public int GapDecimetres { get; set; }

    /// <summary>For a start, the best connected part of the network that can be reached from it; 0 for none.</summary>
    public int Component { get; set; }

    public int Count { get; set; }
    public byte[] States { get; } = new byte[CellPage.MaxStates];

    /// <summary>How far along each state's link the place lies.</summary>
    public int[] Decimetres { get; } = new int[CellPage.MaxStates];

    /// <summary>Which of the place's states this is, or -1.</summary>
    public int IndexOf(int state)
    {
        int index = Count - 1;
        while (index >= 0 && States[index] != state)
        {
            index--;
        }

        return index;
    }
}
