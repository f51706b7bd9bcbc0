namespace EmsNav.Planning.Travel;

/// <summary>What a stretch of driving costs. Whole numbers, so that the order of adding never changes a sum.</summary>
/// <param name="Weight">What the layer's routes minimise, in its own tenths.</param>
/// <param name="Milliseconds">What the layer says that it takes, before the ETA's offset.</param>
/// <param name="SpreadMilliseconds">The sum of its links' learned standard deviations; 0 where none were learned.</param>
internal readonly record struct Cost(int Weight, int Milliseconds, int SpreadMilliseconds)
{
    public static Cost Unreached => new(int.MaxValue, int.MaxValue, 0);

    public bool IsReached => Weight != int.MaxValue;

    /// <summary>Lower for the route that a unit would take; of two that weigh the same, for the quicker.</summary>
    public long Rank => ((long)Weight << 32) | (uint)Milliseconds;

    public static Cost operator +(Cost a, Cost b) =>
        new(a.Weight + b.Weight, a.Milliseconds + b.Milliseconds, a.SpreadMilliseconds + b.SpreadMilliseconds);

    public static Cost Of(long rank, int spreadMilliseconds) => new((int)(rank >> 32), (int)rank, spreadMilliseconds);

    public static Cost Least(Cost a, Cost b) => b.Rank < a.Rank ? b : a;
}
