using System;
using EmsNav.Core.Graph;

namespace EmsNav.Core.Snapping;

/// <summary>A position put on the network: the states of one cell by which a route may start there, or end there.</summary>
internal sealed class Place
{
    /// <summary>As a distance along a link: all of it, whatever its length.</summary>
    public const int WholeLink = 0xFFFF;

    public int Cell;

    /// <summary>The cell's junction that the place is at, or <see cref="CellPage.None"/> part-way along a road.</summary>
    public int Junction;
    public int LatitudeE6;
    public int LongitudeE6;

    /// <summary>How far the position asked for is from here.</summary>
    public int GapDecimetres;

    /// <summary>For a start, the best connected part of the network that can be reached from it; 0 for none.</summary>
    public int Component;

    public int Count;
    public readonly byte[] States = new byte[CellPage.MaxStates];

    /// <summary>How far along each state's link the place lies.</summary>
    public readonly int[] Decimetres = new int[CellPage.MaxStates];

    /// <summary>Adds a state of the place's cell, so far along its link, for a vehicle with this <see cref="Access"/>.</summary>
    public void Add(byte[] page, int access, int state, int decimetres)
    {
        int component = access == (int)Access.All ? 0 : page[CellPage.State(page, state) + CellPage.StateFlags + access] & 15;
        if (component != 0 && (Component == 0 || component < Component))
        {
            Component = component;
        }

        States[Count] = (byte)state;
        Decimetres[Count++] = decimetres;
    }

    public void CopyFrom(Place other)
    {
        Cell = other.Cell;
        Junction = other.Junction;
        LatitudeE6 = other.LatitudeE6;
        LongitudeE6 = other.LongitudeE6;
        GapDecimetres = other.GapDecimetres;
        Component = other.Component;
        Count = other.Count;
        Array.Copy(other.States, States, Count);
        Array.Copy(other.Decimetres, Decimetres, Count);
    }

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
