using System;
using EmsNav.Core.Graph;
using EmsNav.Core.Routing;

namespace EmsNav.Core.Detours;

/// <summary>
/// Ways round the cells of the open route, found ahead of need, so that the first way round a new closure needs no search.
/// </summary>
/// <remarks>
/// Gates are counted back from the route's end, so the ways go on serving as the vehicle drives, and after a reroute that joins
/// the same route. They change only in <see cref="Add"/>, so a replay that adds the same ones finds the same ones.
/// </remarks>
internal sealed class ReadyWays(Effort effort, OpenRoute open)
{
    // A way's record: its size, the first and the last gate into a cell that it goes round, its fork and its join, the join's
    // name, and what a Way says of its kept turns. Its crossings follow, and the first of them names the fork.
    private const int Size = 0;
    private const int FirstAvoided = 1;
    private const int LastAvoided = 2;
    private const int Fork = 3;
    private const int Join = 4;
    private const int JoinPage = 5;
    private const int JoinPlace = 6;
    private const int TurnsAt = 7;
    private const int TurnBytes = 8;
    private const int Weight = 9;
    private const int Tenths = 10;
    private const int HeadSize = 11;

    /// <summary>Enough for a route of some 100 km through a city.</summary>
    private const int Capacity = 6144;
    private const int TurnCapacity = 4096;

    /// <summary>The turns of a way of so many crossings are kept too, since reading them would take too long.</summary>
    private const int LongCrossings = 32;

    // Estimates for the count of effort.
    private const int NumberSteps = 5;
    private const int FindSteps = 800;

    private readonly int[] _records = new int[Capacity];
    private readonly byte[] _turns = new byte[TurnCapacity];
    private int _end;
    private int _turnsEnd;

    // What the ways are for.
    private Layer? _layer;
    private int _targetCell;

    /// <summary>The one that was last found.</summary>
    public readonly Way Way = new();

    /// <summary>Whether that was made for the very cell. Otherwise it is the latest that goes round it by the way.</summary>
    public bool IsOwn;

    /// <summary>Looks for a way round the cell that a gate leads into, which forks no sooner than another gate.</summary>
    public bool Find(int gate, int earliestFork)
    {
        int[] records = _records;
        int count = open.GateCount, back = count - gate, end = IsForRoute() ? _end : 0;
        Way way = Way;
        bool isFound = IsOwn = false;
        effort.Spent += FindSteps + (end * NumberSteps);
        for (int at = 0; at < end && !IsOwn; at += records[at + Size])
        {
            if (back > records[at + FirstAvoided] || back < records[at + LastAvoided])
            {
                continue;
            }

            int fork = count - records[at + Fork], join = records[at + Join];
            if (fork >= earliestFork && IsGate(fork, at + HeadSize) && (join < 0 || IsGate(count - join, at + JoinPage)))
            {
                way.Fork = fork;
                way.Join = join < 0 ? join : count - join;
                way.Crossings = records;
                way.First = at + HeadSize;
                way.End = at + records[at + Size];
                way.Turns = _turns;
                way.TurnsAt = records[at + TurnsAt];
                way.TurnBytes = records[at + TurnBytes];
                way.Weight = records[at + Weight];
                way.Tenths = records[at + Tenths];
                IsOwn = back == records[at + FirstAvoided];
                isFound = true;
            }
        }

        return isFound;
    }

    /// <summary>Forgets every way.</summary>
    public void Clear() => _end = 0;

    /// <summary>Keeps a way, with its turns, round the cells that a run of gates lead into. False if there is no room.</summary>
    public bool Add(Way way, Route written, int firstGate, int lastGate)
    {
        int[] records = _records;
        int at = IsForRoute() ? _end : 0, count = open.GateCount, numbers = way.End - way.First;
        if (at + HeadSize + numbers > Capacity)
        {
            return false;
        }

        int turnsAt = at == 0 ? 0 : _turnsEnd;
        int bytes = numbers >= LongCrossings * Way.CrossingSize && turnsAt + written.TurnBytes <= TurnCapacity
            ? written.TurnBytes
            : 0;
        Array.Copy(written.Turns, 0, _turns, turnsAt, bytes);
        _turnsEnd = turnsAt + bytes;
        records[at + TurnsAt] = turnsAt;
        records[at + TurnBytes] = bytes;
        records[at + Weight] = written.WeightTenths;
        records[at + Tenths] = written.DurationTenths;
        _layer = open.Layer;
        _targetCell = open.Target.Cell.Address;
        _end = at + HeadSize + numbers;
        records[at + Size] = HeadSize + numbers;
        records[at + FirstAvoided] = count - firstGate;
        records[at + LastAvoided] = count - lastGate;
        records[at + Fork] = count - way.Fork;
        records[at + Join] = way.Join < 0 ? way.Join : count - way.Join;
        records[at + JoinPage] = open.Name(way.Join < 0 ? 0 : way.Join, inward: false, out int place);
        records[at + JoinPlace] = place;
        Array.Copy(way.Crossings, way.First, records, at + HeadSize, numbers);
        return true;
    }

    private bool IsForRoute() => _layer == open.Layer && _targetCell == open.Target.Cell.Address;

    private bool IsGate(int gate, int nameAt) =>
        open.Name(gate, inward: false, out int place) == _records[nameAt] && place == (_records[nameAt + 1] & Way.PlaceMask);
}
