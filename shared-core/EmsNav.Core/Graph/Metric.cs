namespace EmsNav.Core.Graph;

/// <summary>One way of costing links and turns, in tenths of a second (or of a metre, for the shortest route).</summary>
internal sealed class Metric(int column, int[] turnCosts, int[] obstaclePercents)
{
    public const int Forbidden = -1;
    public const int PointObstacleKinds = (int)ObstacleKind.Parking;

    /// <summary>Which of a cell's columns of link costs is this metric's.</summary>
    public readonly int Column = column;

    /// <summary>By <see cref="TurnClass"/>; <see cref="Forbidden"/> for turns that the layer may not make.</summary>
    public readonly int[] TurnCosts = turnCosts;

    /// <summary>By kind of obstacle, up to <c>Other</c> at least: how much of its delay the link costs include.</summary>
    public readonly int[] ObstaclePercents = obstaclePercents;

    /// <summary>How much of one obstacle's delay is charged. A kind that is not listed counts as <c>Other</c>.</summary>
    public static int PercentOf(int[] percents, int kind, bool isStated)
    {
        int other = percents[(int)ObstacleKind.Other];
        return kind >= percents.Length || (isStated && percents[kind] < other) ? other : percents[kind];
    }

    /// <summary>
    /// The cost of a state's whole link. It is <see cref="CellPage.Column"/> inlined, to save a call for each link.
    /// </summary>
    public int LinkCost(byte[] page, int state)
    {
        int states = page[CellPage.StateCountAt];
        int at = (page[CellPage.CostsAt] | (page[CellPage.CostsAt + 1] << 8)) + (Column * 2 * states) + state;
        return page[at] | (page[at + states] << 8);
    }

    /// <summary>The cost of a state's link between two distances along it.</summary>
    public int Cost(byte[] page, int state, int from, int to) =>
        CostUpTo(page, state, to) - (from == 0 ? 0 : CostUpTo(page, state, from));

    /// <summary>The cost of a link's first decimetres: its share of the driving, and just the obstacles that lie there.</summary>
    public int CostUpTo(byte[] page, int state, int decimetres)
    {
        if (decimetres == 0)
        {
            return 0;
        }

        int whole = LinkCost(page, state);
        if (decimetres >= ushort.MaxValue)
        {
            return whole;
        }

        int link = page[CellPage.State(page, state)];
        int road = CellPage.Road(page, link >> 1);
        int length = Pages.UInt16(page, road + CellPage.RoadLength);
        if (decimetres >= length)
        {
            return whole;
        }

        bool backward = (link & 1) != 0;
        int direction = backward ? CellPage.ObstacleBackwardFlag : CellPage.ObstacleForwardFlag;
        int driving = whole;
        int passed = 0;
        int at = CellPage.FirstObstacle(page, road);
        for (int left = page[road + CellPage.RoadObstacleCount]; left > 0; left--, at += CellPage.ObstacleBytes)
        {
            int kind = page[at] & CellPage.ObstacleKindMask;
            if ((page[at] & direction) != 0 && kind < PointObstacleKinds)
            {
                int percent = PercentOf(ObstaclePercents, kind, (page[at] & CellPage.ObstacleStatedFlag) != 0);
                int delay = Pages.UInt16(page, at + 3) * percent / 100;
                int offset = Pages.UInt16(page, at + 1);
                driving -= delay;
                passed += (backward ? length - offset : offset) < decimetres ? delay : 0;
            }
        }

        int cost = passed + (driving > 0 ? ((driving * decimetres) + (length >> 1)) / length : 0);
        return cost < whole ? cost : whole;
    }
}
