using System;
using EmsNav.Core.Graph;
using EmsNav.Core.Snapping;

namespace EmsNav.Core.Routing;

/// <summary>
/// A found route, packed: where it starts and which turn to take at each junction, a few dozen bytes for a city.
/// Cursors unpack it link by link as the vehicle drives. Reusable, so that a reroute allocates nothing.
/// </summary>
public sealed class Route
{
    /// <summary>
    /// A byte of turns means: take the first turn (the natural way on) as many times as its high half says,
    /// then the turn that its low half numbers.
    /// </summary>
    internal const int MaxTurnsAtJunction = 16;

    private const int MaxRun = 15;

    /// <summary>What the layer minimised, in tenths: of a second, or of a metre for the shortest route.</summary>
    public int WeightTenths { get; internal set; }

    /// <summary>How long it takes a vehicle that is already moving, at an ordinary hour.</summary>
    public int DurationTenths { get; internal set; }

    /// <summary>The same for a vehicle that has yet to get moving.</summary>
    public int FromRestTenths => Layer == null ? 0 : Layer.Eta.FromRest(DurationTenths);

    /// <summary>How far the route's start is from the position asked for.</summary>
    public int StartGapDecimetres { get; internal set; }

    /// <summary>How far is left, in a straight line, from the route's end to the target.</summary>
    public int EndGapDecimetres { get; internal set; }

    /// <summary>Closures leave no way to the target. The route ends as near to it as it can.</summary>
    public bool IsCutOff { get; internal set; }

    /// <summary>False only for a detour too wide for the router's memory, which may then not be the best one.</summary>
    public bool IsExact { get; internal set; }

    /// <summary>It is only the first way round that passes no closure, and its search has yet to find the best.</summary>
    internal bool IsRough { get; set; }

    internal Layer? Layer { get; private set; }

    /// <summary>Whether its ETA is for a vehicle at rest. The caller sets this, and a search leaves it alone.</summary>
    internal bool IsFromRest { get; set; }

    /// <summary>For a moving vehicle, what was left of the start from rest on the route that this one replaces.</summary>
    internal int CarriedTenths { get; set; }

    /// <summary>How far along it and its approach the vehicle was, if it took the place of one that began the same way.</summary>
    internal int JoinedDecimetres { get; set; }

    /// <summary>The route sets off against the heading given, since a closure lies ahead.</summary>
    internal bool TurnsRound { get; set; }
    internal int EndLatitudeE6 { get; set; }
    internal int EndLongitudeE6 { get; set; }

    /// <summary>The target itself, which may lie off the road.</summary>
    internal int TargetLatitudeE6 { get; set; }
    internal int TargetLongitudeE6 { get; set; }

    /// <summary>False for a target on a named carriageway, which is on neither side of it.</summary>
    internal bool EndsAtKerb { get; set; }

    /// <summary>It reaches an address's door, so what is left is the way from the street to the house.</summary>
    internal bool EndsAtDoor { get; set; }
    internal int StartCell { get; set; }
    internal int StartState { get; set; }

    /// <summary>How far along its first link the route starts, and along its last it ends.</summary>
    internal int StartDecimetres { get; set; }
    internal int EndDecimetres { get; set; }

    /// <summary>Grows only for a route of over 500 turnings; the format bounds it at two region pages.</summary>
    internal byte[] Turns = new byte[512];
    internal int TurnBytes;

    internal void Reset(Layer layer)
    {
        Layer = layer;
        TurnBytes = 0;
        WeightTenths = 0;
        DurationTenths = 0;
        IsCutOff = false;
        IsExact = true;
        IsRough = false;
        TurnsRound = false;
    }

    /// <summary>Becomes the route of no length at a start.</summary>
    internal void StandAt(Layer layer, Place start, int endGapDecimetres)
    {
        Reset(layer);
        StartCell = start.Cell;
        StartState = start.States[0];
        StartDecimetres = EndDecimetres = start.Decimetres[0];
        StartGapDecimetres = start.GapDecimetres;
        EndGapDecimetres = endGapDecimetres;
        EndLatitudeE6 = start.LatitudeE6;
        EndLongitudeE6 = start.LongitudeE6;
    }

    internal void CopyFrom(Route other)
    {
        Layer = other.Layer;
        TurnBytes = 0;
        AddTurns(other.Turns, 0, other.TurnBytes);
        WeightTenths = other.WeightTenths;
        DurationTenths = other.DurationTenths;
        StartGapDecimetres = other.StartGapDecimetres;
        EndGapDecimetres = other.EndGapDecimetres;
        IsCutOff = other.IsCutOff;
        IsExact = other.IsExact;
        IsRough = other.IsRough;
        TurnsRound = other.TurnsRound;
        EndLatitudeE6 = other.EndLatitudeE6;
        EndLongitudeE6 = other.EndLongitudeE6;
        TargetLatitudeE6 = other.TargetLatitudeE6;
        TargetLongitudeE6 = other.TargetLongitudeE6;
        EndsAtKerb = other.EndsAtKerb;
        EndsAtDoor = other.EndsAtDoor;
        StartCell = other.StartCell;
        StartState = other.StartState;
        StartDecimetres = other.StartDecimetres;
        EndDecimetres = other.EndDecimetres;
    }

    internal void AddTurn(int turn)
    {
        int count = TurnBytes;
        int last = count == 0 ? 1 : Turns[count - 1];
        if ((last & 15) == 0 && last >> 4 < MaxRun)
        {
            Turns[count - 1] = (byte)(last + 16 + turn);
            return;
        }

        MakeRoom(1);
        Turns[count] = (byte)turn;
        TurnBytes = count + 1;
    }

    /// <summary>Adds up to 16 first turns, as one byte.</summary>
    internal void AddNaturalTurns(int count)
    {
        if (count > 0)
        {
            MakeRoom(1);
            Turns[TurnBytes++] = (byte)((count - 1) << 4);
        }
    }

    internal void AddTurns(byte[] packed, int offset, int count)
    {
        int at = TurnBytes;
        if (at + count > Turns.Length)
        {
            MakeRoom(count);
        }

        Array.Copy(packed, offset, Turns, at, count);
        TurnBytes = at + count;
    }

    /// <summary>Adds a <see cref="PathRecord"/> of a given weight: its turns and its duration.</summary>
    internal void AddPath(byte[] page, int at, int weight)
    {
        DurationTenths += PathRecord.Read(page, at, weight, out int turnsAt, out int turnBytes);
        AddTurns(page, turnsAt, turnBytes);
    }

    /// <summary>Adds turns that are given a byte each.</summary>
    internal void AddUnpacked(byte[] turns, int from, int to)
    {
        while (from < to)
        {
            int last = from;
            for (int stop = to - from > MaxRun ? from + MaxRun : to - 1; last < stop && turns[last] == 0;)
            {
                last++;
            }

            MakeRoom(1);
            Turns[TurnBytes++] = (byte)(((last - from) << 4) | turns[last]);
            from = last + 1;
        }
    }

    /// <summary>Drops all but the first turns.</summary>
    internal void KeepTurns(int count)
    {
        int bytes = 0;
        for (; count > 0; bytes++)
        {
            int turns = (Turns[bytes] >> 4) + 1;
            Turns[bytes] = turns > count ? (byte)((count - 1) << 4) : Turns[bytes];
            count -= turns;
        }

        TurnBytes = bytes;
    }

    private void MakeRoom(int count)
    {
        if (TurnBytes + count > Turns.Length)
        {
            byte[] larger = new byte[(TurnBytes + count) * 2];
            Array.Copy(Turns, larger, TurnBytes);
            Turns = larger;
        }
    }
}
