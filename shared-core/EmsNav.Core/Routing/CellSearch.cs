using System;
using EmsNav.Core.Graph;
using EmsNav.Core.Snapping;

namespace EmsNav.Core.Routing;

/// <summary>Least weights within one cell: outward from a start, or inward to a target with every turn reversed.</summary>
/// <remarks>
/// A state's label is the weight up to the near end of its link, minus <see cref="Labels.Bias"/>. A first-in first-out
/// queue revisits a few states, but in so small a graph that costs the interpreter far less than a heap.
/// </remarks>
internal sealed class CellSearch(bool inward, int pageBytes)
{
    private readonly int[] _labels = new int[CellPage.MaxStates];
    private readonly byte[] _parents = new byte[CellPage.MaxStates];
    private readonly byte[] _queue = new byte[256];
    private readonly byte[] _queued = new byte[CellPage.MaxStates];
    private int _seeds;

    /// <summary>The search's own copy of its cell, so that a reroute need not read the target's again.</summary>
    public byte[] Page { get; } = new byte[pageBytes];

    public int GateCount => Page[inward ? CellPage.EntryCountAt : CellPage.ExitCountAt];

    /// <summary>Forgets the last search and takes a cell.</summary>
    public void Begin(byte[] page)
    {
        Array.Copy(page, Page, page[0] * Pages.SectorBytes);
        Array.Clear(_labels, 0, CellPage.MaxStates);
        _seeds = 0;
    }

    /// <summary>Starts from a state, of whose link the given weight is not driven.</summary>
    public void Seed(int state, int undriven)
    {
        _labels[state] = -undriven - Labels.Bias;
        _parents[state] = CellPage.None;
        _queued[state] = 1;
        _queue[_seeds++] = (byte)state;
    }

    /// <summary>The cost of the part of a place's link that a route from it, or to it, does not drive.</summary>
    public int Undriven(Metric metric, Place place, int index)
    {
        int upTo = metric.CostUpTo(Page, place.States[index], place.Decimetres[index]);
        return inward ? metric.LinkCost(Page, place.States[index]) - upTo : upTo;
    }

    /// <summary>Labels every state that the seeds lead to.</summary>
    public void Spread(Metric metric)
    {
        // The hot loop of the cell: fields are copied to locals, and LinkCost and FirstTurn are inlined, saving 70 steps a state.
        byte[] page = Page, parents = _parents, queue = _queue, queued = _queued;
        int[] labels = _labels, turnCosts = metric.TurnCosts;
        int states = page[CellPage.StateCountAt];
        int low = Pages.UInt16(page, CellPage.CostsAt) + (metric.Column * 2 * states), high = low + states;
        int table = Pages.UInt16(page, inward ? CellPage.TurnsInAt : CellPage.TurnsOutAt);
        for (int head = 0, tail = _seeds; head != tail; head = (head + 1) & 255)
        {
            int state = queue[head];
            queued[state] = 0;
            int label = labels[state] + (page[low + state] | (page[high + state] << 8));
            int range = BitConverter.ToInt32(page, table + state + state);
            for (int at = range & 0xFFFF, end = range >>> 16; at < end; at += CellPage.TurnBytes)
            {
                int cost = turnCosts[page[at + 1]];
                int next = page[at];
                if (label + cost < labels[next] && cost >= 0)
                {
                    labels[next] = label + cost;
                    parents[next] = (byte)state;
                    if (queued[next] == 0)
                    {
                        queued[next] = 1;
                        queue[tail] = (byte)next;
                        tail = (tail + 1) & 255;
                    }
                }
            }
        }
    }

    /// <summary>The state of one of the cell's exits, or for an inward search its entries.</summary>
    public int GateState(int gate) =>
        Page[Pages.UInt16(Page, CellPage.GatesAt) + ((inward ? gate + Page[CellPage.ExitCountAt] : gate) * CellPage.GateBytes)];

    /// <summary>The label at the far end of a state's link, or <see cref="Labels.Unreached"/>.</summary>
    public int LabelThrough(Metric metric, int state) =>
        _labels[state] == Labels.Unreached ? Labels.Unreached : _labels[state] + metric.LinkCost(Page, state);

    /// <summary>
    /// Adds to the route, in driving order, the turns between a reached state and its seed, and the duration of
    /// those turns and of all their whole links. Returns the seed.
    /// </summary>
    public int AddPath(int state, Metric duration, Route route)
    {
        byte[] path = _queue;
        int count = 0;
        for (; state != CellPage.None; state = _parents[state])
        {
            path[count++] = (byte)state;
            route.DurationTenths += duration.LinkCost(Page, state);
        }

        for (int i = 1; i < count; i++)
        {
            AddTurn(inward ? path[i - 1] : path[count - i], inward ? path[i] : path[count - i - 1], duration, route);
        }

        return path[count - 1];
    }

    /// <summary>Adds the turn between two states, and its duration.</summary>
    public void AddTurn(int from, int to, Metric duration, Route route)
    {
        byte[] page = Page;
        int first = CellPage.FirstTurn(page, CellPage.TurnsOutAt, from);
        int at = first;
        while (page[at] != to)
        {
            at += CellPage.TurnBytes;
        }

        route.AddTurn((at - first) / CellPage.TurnBytes);
        route.DurationTenths += duration.TurnCosts[page[at + 1]];
    }
}
