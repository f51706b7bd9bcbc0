namespace EmsNav.Core.Graph;

/// <summary>
/// The points on links where closures now stop or slow traffic. A drive meets a block if it starts before the point
/// and ends after it, so a target at a closure can be reached from either side.
/// </summary>
/// <param name="effort">Is charged for the lists that are walked, which are long where closures crowd together.</param>
internal sealed class Blocks(Effort effort)
{
    /// <summary>
    /// What passing a closed point weighs: more than any detour, yet finite, so a cut-off target still has a best route.
    /// </summary>
    public const int ClosedWeight = 1 << 22;
    public const int None = -1;

    private const int ListMask = 127;

    // Estimates for the count of effort: passing a block by, and weighing its link.
    private const int PassSteps = 30;
    private const int WeighSteps = 350;

    /// <summary>The blocks, listed by a few bits of their cell's address, so a long stretch does not slow the rest.</summary>
    private readonly Block?[] _lists = new Block?[ListMask + 1];
    private int _count;

    public bool IsEmpty => _count == 0;

    /// <summary>Changes whenever the blocks do.</summary>
    public int Revision { get; private set; }

    /// <summary>Removes those of the map's dated closures, or else those that were reported.</summary>
    public void Remove(bool dated)
    {
        Block?[] lists = _lists;
        _count = 0;
        Revision++;
        for (int list = 0; list <= ListMask; list++)
        {
            Block? rest = lists[list];
            lists[list] = null;
            while (rest != null)
            {
                Block block = rest;
                rest = block.Next;
                if (block.IsDated != dated)
                {
                    Add(block);
                }
            }
        }
    }

    public void Add(Block block)
    {
        int list = (block.Cell >> Pages.SizeBits) & ListMask;
        block.Next = _lists[list];
        _lists[list] = block;
        _count++;
        Revision++;
    }

    /// <summary>A number below 128 for a cell, which is enough to rule out most cells by <see cref="AnyOnList"/>.</summary>
    public static int ListOf(int cell) => (cell >> Pages.SizeBits) & ListMask;

    public bool AnyOnList(int list) => _lists[list] != null;

    public bool AnyIn(int cell)
    {
        Block? block = _lists[(cell >> Pages.SizeBits) & ListMask];
        while (block != null && block.Cell != cell)
        {
            block = block.Next;
        }

        return block != null;
    }

    /// <summary>What blocks add to the weight of part of a state's link.</summary>
    public int Weight(Layer layer, int cell, byte[] page, int state, int from, int to) =>
        Cost(layer.Weight, ClosedWeight, cell, page, state, from, to);

    /// <summary>What blocks add to the time of part of a state's link.</summary>
    public int Delay(Metric duration, int cell, byte[] page, int state, int from, int to) =>
        Cost(duration, 0, cell, page, state, from, to);

    /// <summary>How far along a link the first closed point of a part of it lies, or <see cref="None"/>.</summary>
    public int FirstClosed(int cell, int link, int from, int to)
    {
        int first = None, steps = 0;
        for (Block? block = _lists[(cell >> Pages.SizeBits) & ListMask]; block != null; block = block.Next, steps += PassSteps)
        {
            if (block.Link == link && block.IsClosed && block.Lies(cell, link, from, to)
                && (first == None || block.Decimetres < first))
            {
                first = block.Decimetres;
            }
        }

        effort.Spent += steps;
        return first;
    }

    /// <summary>Adds to each state of a cell what blocks add to the weight of its whole link.</summary>
    public void AddWeights(Layer layer, int cell, byte[] page, int[] weights)
    {
        for (Block? block = _lists[(cell >> Pages.SizeBits) & ListMask]; block != null; block = block.Next)
        {
            if (block.Cell != cell)
            {
                continue;
            }

            effort.Spent += WeighSteps;
            int road = CellPage.Road(page, block.Link >> 1);
            for (int i = 0; i < page[road + CellPage.RoadStateCount]; i++)
            {
                int state = page[road + CellPage.RoadFirstState] + i;
                if (page[CellPage.State(page, state)] == block.Link)
                {
                    weights[state] += block.IsClosed ? ClosedWeight : layer.Weight.LinkCost(page, state);
                }
            }
        }
    }

    /// <summary>An obstruction halves a road's capacity, which is taken to double the time on its link.</summary>
    private int Cost(Metric metric, int closedCost, int cell, byte[] page, int state, int from, int to)
    {
        int cost = 0, steps = 0, link = page[CellPage.State(page, state)];
        for (Block? block = _lists[(cell >> Pages.SizeBits) & ListMask]; block != null; block = block.Next, steps += PassSteps)
        {
            if (block.Link == link && block.Lies(cell, link, from, to))
            {
                cost += block.IsClosed ? closedCost : metric.LinkCost(page, state);
            }
        }

        effort.Spent += steps;
        return cost;
    }
}
