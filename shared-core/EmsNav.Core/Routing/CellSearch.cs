using System;
using EmsNav.Core.Graph;
using EmsNav.Core.Snapping;

namespace EmsNav.Core.Routing;

/// <summary>
/// Least weights within one cell, closures included: outward from a start, or inward to a target with every turn reversed.
/// </summary>
/// <remarks>
/// A state's label is the weight up to the near end of its link, minus <see cref="Labels.Bias"/>. A first-in first-out
/// queue revisits a few states, but in so small a graph that costs the interpreter far less than a heap.
/// </remarks>
internal sealed class CellSearch(int pageBytes, Blocks blocks)
{
    /// <summary>The queue is a ring with room for every state of a cell, and a state is never in it twice.</summary>
    private const int QueueMask = 255;

    /// <summary>The search's own copy of its cell, so that a reroute need not read the target's again.</summary>
    public readonly byte[] Page = new byte[pageBytes];

    private readonly int[] _labels = new int[CellPage.MaxStates];
    private readonly int[] _blockWeights = new int[CellPage.MaxStates];
    private readonly byte[] _parents = new byte[CellPage.MaxStates];
    private readonly byte[] _queue = new byte[QueueMask + 1];

    /// <summary>For a state in the queue, the <see cref="HubPage"/>'s flags of the gates that the way to it may serve.</summary>
    private readonly byte[] _queued = new byte[CellPage.MaxStates];
    private Layer? _layer;
    private bool _inward;
    private bool _isBlocked;
    private int _seeds;

    /// <summary>The positions of the low and the high bytes of the layer's link weights.</summary>
    private int _low;
    private int _high;

    /// <summary>The position of the first gate that the search can end at.</summary>
    private int _gatesAt;

    public int Address { get; private set; }

    /// <summary>How many gates the search can end at: exits, or for an inward search entries.</summary>
    public int GateCount => Page[_inward ? CellPage.EntryCountAt : CellPage.ExitCountAt];

    private Layer Layer => _layer ?? throw new InvalidOperationException();

    /// <summary>Forgets the last search and takes a cell.</summary>
    public void Begin(Layer layer, bool inward, int address, byte[] page)
    {
        Array.Copy(page, Page, page[0] * Pages.SectorBytes);
        Array.Clear(_labels, 0, CellPage.MaxStates);
        Array.Clear(_blockWeights, 0, CellPage.MaxStates);
        blocks.AddWeights(layer, address, page, _blockWeights);
        Address = address;
        _layer = layer;
        _inward = inward;
        _isBlocked = blocks.AnyIn(address);
        _seeds = 0;
        _low = Pages.UInt16(page, CellPage.CostsAt) + (layer.Weight.Column * 2 * page[CellPage.StateCountAt]);
        _high = _low + page[CellPage.StateCountAt];
        _gatesAt = Pages.UInt16(page, CellPage.GatesAt) + (inward ? page[CellPage.ExitCountAt] * CellPage.GateBytes : 0);
    }

    /// <summary>Starts from a state, with the weight of the part of its link that is driven.</summary>
    public void Seed(int state, int weight)
    {
        _labels[state] = weight - WholeWeight(state) - Labels.Bias;
        _parents[state] = CellPage.None;
        _queued[state] = HubPage.AllGates;
        _queue[_seeds++] = (byte)state;
    }

    /// <summary>Starts from an entry, or for an inward search from an exit.</summary>
    public void SeedGate(int gate)
    {
        int state = CellPage.GateState(Page, !_inward, gate);
        Seed(state, WholeWeight(state));
    }

    /// <summary>Labels every state that the seeds lead to; or with a hub page, just the best ways to the gates.</summary>
    public void Spread(byte[]? hubPage = null)
    {
        // The hot loop of the cell: fields are copied to locals, and WholeWeight and FirstTurn are
        // inlined, saving 90 steps a state.
        byte[] page = Page, parents = _parents, queue = _queue, queued = _queued;
        int[] labels = _labels, blockWeights = _blockWeights, turnCosts = Layer.Weight.TurnCosts;
        int low = _low, high = _high;
        int table = Pages.UInt16(page, _inward ? CellPage.TurnsInAt : CellPage.TurnsOutAt);
        int flags = hubPage == null ? 0 : Pages.UInt16(hubPage, HubPage.TurnFlagsAt) - (Pages.UInt16(page, table) >> 1);
        for (int head = 0, tail = _seeds; head != tail; head = (head + 1) & QueueMask)
        {
            int state = queue[head], gates = queued[state];
            queued[state] = 0;
            int label = labels[state] + (page[low + state] | (page[high + state] << 8)) + blockWeights[state];
            int range = BitConverter.ToInt32(page, table + state + state);
            for (int at = range & 0xFFFF, end = range >>> 16; at < end; at += CellPage.TurnBytes)
            {
                int onward = hubPage == null ? gates : gates & hubPage[flags + (at >> 1)];
                if (onward == 0)
                {
                    continue;
                }

                int cost = turnCosts[page[at + 1]];
                int next = page[at];
                if (label + cost < labels[next] && cost >= 0)
                {
                    labels[next] = label + cost;
                    parents[next] = (byte)state;
                    if (queued[next] == 0)
                    {
                        queue[tail] = (byte)next;
                        tail = (tail + 1) & QueueMask;
                    }

                    // Every turn of every best way is flagged, so a way that only ties with this one has no more flags to give.
                    queued[next] = (byte)onward;
                }
            }
        }
    }

    /// <summary>The state of a gate that the search can end at.</summary>
    public int GateState(int gate) => Page[_gatesAt + (gate * CellPage.GateBytes)];

    public int GateLabel(int gate) => LabelThrough(Page[_gatesAt + (gate * CellPage.GateBytes)]);

    /// <summary>The label at the far end of a state's link, or <see cref="Labels.Unreached"/>.</summary>
    public int LabelThrough(int state) =>
        _labels[state] == Labels.Unreached ? Labels.Unreached : _labels[state] + WholeWeight(state);

    /// <summary>The weight of a state's link between two distances along it.</summary>
    public int Weight(int state, int from, int to) =>
        Layer.Weight.Cost(Page, state, from, to) + (_isBlocked ? blocks.Weight(Layer, Address, Page, state, from, to) : 0);

    /// <summary>The time on a state's link between two distances along it.</summary>
    public int Time(int state, int from, int to) =>
        Layer.Duration.Cost(
            Page, state, from, to) + (_isBlocked ? blocks.Delay(Layer.Duration, Address, Page, state, from, to) : 0);

    /// <summary>
    /// Adds to the route, in driving order, the turns between a reached state and its seed, and the duration of
    /// those turns and of all their whole links. Returns the seed.
    /// </summary>
    public int AddPath(int state, Route route)
    {
        // LinkCost, FirstTurn and AddTurn are inlined, which saves two thirds of the steps.
        byte[] page = Page, parents = _parents, turns = _queue;
        Metric duration = Layer.Duration;
        int[] turnCosts = duration.TurnCosts;
        bool inward = _inward, isBlocked = _isBlocked;
        int table = Pages.UInt16(page, CellPage.TurnsOutAt), states = page[CellPage.StateCountAt];
        int low = Pages.UInt16(page, CellPage.CostsAt) + (duration.Column * 2 * states), high = low + states;
        int count = 0, tenths = 0;
        while (true)
        {
            tenths += isBlocked ? Time(state, 0, Place.WholeLink) : page[low + state] | (page[high + state] << 8);
            int parent = parents[state];
            if (parent == CellPage.None)
            {
                break;
            }

            int first = table + ((inward ? state : parent) * 2), to = inward ? parent : state;
            int at = first = page[first] | (page[first + 1] << 8);
            while (page[at] != to)
            {
                at += CellPage.TurnBytes;
            }

            // An outward search's parents lead against the traffic, so its turns are listed from the end.
            turns[inward ? count : QueueMask - count] = (byte)((at - first) / CellPage.TurnBytes);
            count++;
            tenths += turnCosts[page[at + 1]];
            state = parent;
        }

        int from = inward ? 0 : QueueMask + 1 - count;
        route.AddUnpacked(turns, from, from + count);
        route.DurationTenths += tenths;
        return state;
    }

    /// <summary>Adds the turn between two states, and its duration.</summary>
    public void AddTurn(int from, int to, Route route)
    {
        byte[] page = Page;
        int first = CellPage.FirstTurn(page, CellPage.TurnsOutAt, from);
        int at = first;
        while (page[at] != to)
        {
            at += CellPage.TurnBytes;
        }

        route.AddTurn((at - first) / CellPage.TurnBytes);
        route.DurationTenths += Layer.Duration.TurnCosts[page[at + 1]];
    }

    private int WholeWeight(int state)
    {
        byte[] page = Page;
        return (page[_low + state] | (page[_high + state] << 8)) + _blockWeights[state];
    }
}
