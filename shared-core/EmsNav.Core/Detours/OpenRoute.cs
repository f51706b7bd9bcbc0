using System;
using EmsNav.Core.Graph;
using EmsNav.Core.Routing;

namespace EmsNav.Core.Detours;

/// <summary>
/// The route that would be best with nothing closed, listed gate by gate to see which closures it meets. The next route to the
/// same target soon joins this one, so only its first few gates have to be looked up.
/// </summary>
internal sealed class OpenRoute(RoadGraph graph, RouteEnd start, RouteEnd target, CellCrossings crossings)
{
    // For each gate: its name as an entry and as an exit, the cell that it leads into, the turns after it, and the running
    // duration and weight. Those two may start from any number. Last is what closures add to the way across that cell.
    private const int EntryName = 0;
    private const int ExitName = 2;
    private const int Cell = 4;
    private const int TurnsLeft = 5;
    private const int Tenths = 6;
    private const int RunningWeight = 7;
    private const int BlockWeight = 8;
    private const int Size = 9;

    /// <summary>A list that has to grow takes room for so many more.</summary>
    private const int SpareGates = 64;

    /// <summary>In a path record's first byte: its length takes more bytes, or it has a duration of its own.</summary>
    private const int LongOrTimed = 0x80 | 1;

    /// <summary>Turns are compared so many at a time, and are followed by as many zeros.</summary>
    private const int WordBytes = 8;

    // Estimates for the count of effort.
    private const int GateSteps = 1400;
    private const int TurnSteps = 20;
    private const int CheckSteps = 100;

    private readonly Effort _effort = graph.Reader.Effort;

    /// <summary>The finished list, and after it the start of the one that is being made.</summary>
    private int[] _gates = new int[256 * Size];

    // A byte a turn, for the finished list and for the next.
    private byte[] _turns = new byte[1024];
    private byte[] _nextTurns = new byte[1024];
    private int _turnCount;
    private int _nextTurnCount;

    // Positions in the list: of the newest gate, and of the first on the finished list that has no more turns left than it.
    private int _newest;
    private int _abreast;
    private int _checked;

    /// <summary>What the route weighs up to its first gate, less that gate's running weight.</summary>
    private int _weightOffset;

    public readonly RouteEnd Start = start;
    public readonly RouteEnd Target = target;

    /// <summary>A view that all the parts of a detour share, since none holds it over a pause.</summary>
    public readonly CellCrossings Crossings = crossings;
    public Layer Layer = graph.DefaultLayer;
    public int GateCount;

    /// <summary>Of the whole route, with the closures in its end cells but no others.</summary>
    public int Weight;

    /// <summary>Whether any closure that it meets stops traffic.</summary>
    public bool IsClosed;

    // The gates of the end cells by which the route leaves and arrives.
    public int StartGate;
    public int TargetGate;

    /// <summary>The gates before this one have no closure behind them.</summary>
    public int ClearUntil;

    /// <summary>The gates from this one on have no closure ahead. It is 0 if the route meets none.</summary>
    public int ClearFrom;

    /// <summary>Starts on the turns that lead from a gate of the start's cell to one of the target's.</summary>
    public void Begin(Layer layer, int startGate, int targetGate, Route middle)
    {
        GateCount = layer == Layer ? GateCount : 0;
        Layer = layer;
        StartGate = startGate;
        TargetGate = targetGate;
        ClearFrom = _abreast = _checked = 0;
        IsClosed = false;
        Unpack(middle);
        _newest = (GateCount - 1) * Size;
        Crossings.Open(layer, Start.Cell);
        Leave(StartGate, _nextTurnCount, 0, 0);
        ShareStart();
    }

    /// <summary>Takes another's finished list, so that a route which has much in common with it is soon listed.</summary>
    public void CopyFrom(OpenRoute other)
    {
        _gates = _gates.Length < other._gates.Length ? new int[other._gates.Length] : _gates;
        _turns = _turns.Length < other._turns.Length ? new byte[other._turns.Length] : _turns;
        Array.Copy(other._gates, _gates, other.GateCount * Size);
        Array.Copy(other._turns, _turns, other._turns.Length);
        GateCount = other.GateCount;
        _turnCount = other._turnCount;
        Layer = other.Layer;
    }

    /// <summary>Lists the rest of the gates, and finds the closures between them. It can pause.</summary>
    public void Follow()
    {
        CellCrossings crossings = Crossings;
        while (_newest >= 0)
        {
            if (_effort.MustPause())
            {
                return;
            }

            _effort.Spent += GateSteps;
            int[] gates = _gates;
            int at = _newest, place = gates[at + EntryName + 1], left = gates[at + TurnsLeft];
            crossings.Open(gates[at + EntryName], place);
            gates[at + Cell] = crossings.Cell;
            if (left == 0)
            {
                Finish(0);
            }
            else if (!TryJoin(at, left))
            {
                int entry = place & CellCrossings.GateMask, turn = _nextTurnCount - left;
                int exit = Match(crossings.PathsFrom(entry), ref turn, out int path);
                int weight = crossings.Weight(entry, exit);
                int tenths = (crossings.Page[path] & 1) == 0 ? weight : PathRecord.Read(crossings.Page, path, 0, out _, out _);
                Leave(exit, _nextTurnCount - turn, gates[at + Tenths] + tenths, gates[at + RunningWeight] + weight);
            }
        }

        FindClosures();
    }

    /// <summary>A gate's name as a search in one direction or the other knows it.</summary>
    public int Name(int gate, bool inward, out int place)
    {
        int at = (gate * Size) + (inward ? ExitName : EntryName);
        place = _gates[at + 1];
        return _gates[at];
    }

    /// <summary>The weight from the start to one of the gates.</summary>
    public int WeightTo(int gate) => _gates[(gate * Size) + RunningWeight] + _weightOffset;

    /// <summary>The weight from one of the gates to the target.</summary>
    public int WeightFrom(int gate) => Weight - WeightTo(gate);

    public int TenthsFromFirst(int gate) => _gates[(gate * Size) + Tenths] - _gates[Tenths];

    /// <summary>How many turns lie between the first gate and another.</summary>
    public int TurnsBefore(int gate) => _turnCount - _gates[(gate * Size) + TurnsLeft];

    /// <summary>The cell that a gate leads into.</summary>
    public int CellAfter(int gate) => _gates[(gate * Size) + Cell];

    /// <summary>The exit by which the route leaves that cell.</summary>
    public int ExitAfter(int gate) => _gates[((gate + 1) * Size) + ExitName + 1] & CellCrossings.GateMask;

    /// <summary>The first gate, from one on, after which the route meets a closure before the next; or -1.</summary>
    public int NextBlocked(int gate)
    {
        gate = gate < ClearUntil ? ClearUntil - 1 : gate;
        while (gate < ClearFrom && _gates[(gate * Size) + BlockWeight] == 0)
        {
            gate++;
        }

        return gate < ClearFrom ? gate : -1;
    }

    /// <summary>Adds the turns and the duration between two of the gates.</summary>
    public void AddPart(int from, int to, Route route)
    {
        int first = TurnsBefore(from), end = TurnsBefore(to);
        route.AddUnpacked(_turns, first, end);
        route.DurationTenths += TenthsFromFirst(to) - TenthsFromFirst(from);
        _effort.Spent += 2 * TurnSteps * (end - first);
    }

    private void Unpack(Route route)
    {
        byte[] packed = route.Turns;
        int bytes = route.TurnBytes, count = bytes;
        for (int i = 0; i < bytes; i++)
        {
            count += packed[i] >> 4;
        }

        byte[] turns = _nextTurns = count + WordBytes > _nextTurns.Length ? new byte[count + WordBytes] : _nextTurns;
        Array.Clear(turns, 0, count + WordBytes);
        for (int i = 0, at = 0; i < bytes; i++)
        {
            at += packed[i] >> 4;
            turns[at++] = (byte)(packed[i] & 15);
        }

        _nextTurnCount = count;
        _effort.Spent += TurnSteps * count;
    }

    /// <summary>Makes room for a newest gate, and for the finished list's end, which joining copies to after it.</summary>
    private void MakeRoom(int at)
    {
        if (at + ((GateCount + 1) * Size) > _gates.Length)
        {
            int[] larger = new int[at + ((GateCount + SpareGates) * Size)];
            Array.Copy(_gates, larger, _gates.Length);
            _gates = larger;
        }
    }

    /// <summary>Records an exit of the open cell as the newest gate.</summary>
    private void Leave(int exit, int turnsLeft, int tenths, int weight)
    {
        int at = _newest += Size;
        MakeRoom(at);
        int[] gates = _gates;
        CellCrossings crossings = Crossings;
        gates[at + EntryName] = crossings.Beyond(exit, out int place);
        gates[at + EntryName + 1] = place;
        gates[at + ExitName] = crossings.Address;
        gates[at + ExitName + 1] = (crossings.Place & ~CellCrossings.GateMask) | exit;
        gates[at + TurnsLeft] = turnsLeft;
        gates[at + Tenths] = tenths;
        gates[at + RunningWeight] = weight;
    }

    /// <summary>Takes gates from the finished list up to where the new route leaves it, if it ever does.</summary>
    private void ShareStart()
    {
        int first = _newest, end = GateCount * Size, extraTurns = _nextTurnCount - _turnCount;
        int[] gates = _gates;
        if (end == 0 || gates[EntryName] != gates[first + EntryName] || gates[EntryName + 1] != gates[first + EntryName + 1])
        {
            return;
        }

        int same = 0, most = extraTurns < 0 ? _nextTurnCount : _turnCount;
        while (same + WordBytes <= most && BitConverter.ToInt64(_turns, same) == BitConverter.ToInt64(_nextTurns, same))
        {
            same += WordBytes;
        }

        _effort.Spent += same * CheckSteps / WordBytes;
        if (extraTurns == 0 && same + WordBytes > most)
        {
            return;
        }

        int last = 0;
        while (last + Size < end && _turnCount - gates[last + Size + TurnsLeft] <= same)
        {
            last += Size;
        }

        MakeRoom(_newest = first + last);
        gates = _gates;
        Array.Copy(gates, 0, gates, first, last + Size);
        for (int at = first; at <= _newest; at += Size)
        {
            gates[at + TurnsLeft] += extraTurns;
        }

        _effort.Spent += last * CheckSteps / Size;
    }

    /// <summary>Takes the rest from the finished list, if that has the newest gate and the same turns after it.</summary>
    private bool TryJoin(int newest, int left)
    {
        int[] gates = _gates;
        int old = _abreast, end = GateCount * Size;
        while (old < end && gates[old + TurnsLeft] > left)
        {
            old += Size;
        }

        _abreast = old;
        if (old == end || gates[old + TurnsLeft] != left || gates[old + EntryName] != gates[newest + EntryName]
            || gates[old + EntryName + 1] != gates[newest + EntryName + 1])
        {
            return false;
        }

        byte[] turns = _turns, next = _nextTurns;
        for (int at = _turnCount - left, nextAt = _nextTurnCount - left; left > 0; left -= WordBytes)
        {
            _effort.Spent += CheckSteps;
            if (BitConverter.ToInt64(turns, at) != BitConverter.ToInt64(next, nextAt))
            {
                return false;
            }

            at += WordBytes;
            nextAt += WordBytes;
        }

        int tenths = gates[old + Tenths] - gates[newest + Tenths];
        int weight = gates[old + RunningWeight] - gates[newest + RunningWeight];
        for (int at = end; at <= newest; at += Size)
        {
            gates[at + Tenths] += tenths;
            gates[at + RunningWeight] += weight;
        }

        Array.Copy(gates, old + Size, gates, newest + Size, end - old - Size);
        Finish(end - old - Size);
        return true;
    }

    /// <summary>Makes the new list, with so many numbers that follow its newest gate, the finished one.</summary>
    private void Finish(int numbersAfter)
    {
        int first = GateCount * Size, length = _newest + Size + numbersAfter - first;
        Array.Copy(_gates, first, _gates, 0, length);
        GateCount = length / Size;
        byte[] spare = _turns;
        _turns = _nextTurns;
        _nextTurns = spare;
        _turnCount = _nextTurnCount;
        _newest = -1;
        _weightOffset = Start.Cell.GateLabel(StartGate) + Labels.Bias - _gates[RunningWeight];
        Weight = WeightTo(GateCount - 1) + Target.Cell.GateLabel(TargetGate) + Labels.Bias;
    }

    /// <summary>
    /// Finds the exit whose crossing the route's next turns are, and moves past them. The hierarchy is made of crossings.
    /// </summary>
    private int Match(int at, ref int turn, out int path)
    {
        byte[] page = Crossings.Page, turns = _nextTurns;
        int turnCount = _nextTurnCount;
        for (int exit = 0, first = turn; ; exit++)
        {
            // The usual record, short and with no duration, is read in place: that saves 200 steps a crossing tried.
            int record = at, packed = at + 1, end = packed + (page[at] >> 1);
            at = end;
            if ((page[record] & LongOrTimed) != 0)
            {
                PathRecord.Read(page, record, 0, out int turnsAt, out int turnBytes);
                packed = turnsAt;
                end = turnsAt + turnBytes;
                at = PathRecord.Skip(page, record, 1);
            }

            int next = first;
            for (; packed < end; packed++, next++)
            {
                int last = next + (page[packed] >> 4);
                if (last >= turnCount || turns[last] != (page[packed] & 15))
                {
                    break;
                }

                while (next < last && turns[next] == 0)
                {
                    next++;
                }

                if (next < last)
                {
                    break;
                }
            }

            if (packed == end && next > first)
            {
                turn = next;
                path = record;
                return exit;
            }
        }
    }

    private void FindClosures()
    {
        Blocks blocks = graph.Blocks;
        int[] gates = _gates;
        int last = blocks.IsEmpty ? 0 : GateCount - 1;
        _effort.Spent += CheckSteps * last;
        for (int gate = _checked; gate < last; gate++)
        {
            int at = gate * Size;
            gates[at + BlockWeight] = 0;
            if (!blocks.AnyIn(gates[at + Cell]))
            {
                continue;
            }

            _checked = gate;
            if (_effort.MustPause())
            {
                return;
            }

            Crossings.Open(Name(gate, inward: false, out int place), place);
            int weight = gates[at + BlockWeight] = Crossings.BlockWeight(Layer, place & CellCrossings.GateMask, ExitAfter(gate));
            if (weight > 0)
            {
                ClearUntil = ClearFrom == 0 ? gate + 1 : ClearUntil;
                ClearFrom = gate + 1;
                IsClosed |= weight >= Blocks.ClosedWeight;
            }
        }
    }
}
