namespace EmsNav.Metering.Steps;

/// <summary>What one method cost, without the methods that it called.</summary>
public record struct MethodCost(long Steps, long Calls, long Allocations)
{
    public static MethodCost operator +(MethodCost a, MethodCost b) =>
        new(a.Steps + b.Steps, a.Calls + b.Calls, a.Allocations + b.Allocations);

    public static MethodCost operator -(MethodCost a, MethodCost b) =>
        new(a.Steps - b.Steps, a.Calls - b.Calls, a.Allocations - b.Allocations);
}

/// <summary>What the card was asked for. A seek is a read that does not continue the one before.</summary>
public readonly record struct CardCost(long Reads, long Sectors, long Seeks, long SeekBytes)
{
    public double ModelSeconds => BoardSpeeds.Current.SecondsOf(this);

    public static CardCost operator +(CardCost a, CardCost b) =>
        new(a.Reads + b.Reads, a.Sectors + b.Sectors, a.Seeks + b.Seeks, a.SeekBytes + b.SeekBytes);

    public static CardCost operator -(CardCost a, CardCost b) =>
        new(a.Reads - b.Reads, a.Sectors - b.Sectors, a.Seeks - b.Seeks, a.SeekBytes - b.SeekBytes);
}

/// <summary>What a piece of work costs on the unit. The counts are exact; the time is modelled from them.</summary>
public sealed record DeviceCost(IReadOnlyDictionary<string, MethodCost> Methods, CardCost Card)
{
    public long Steps { get; } = Methods.Values.Sum(method => method.Steps);
    public long Allocations { get; } = Methods.Values.Sum(method => method.Allocations);
    public long Reads => Card.Reads;
    public double ModelSeconds => (Steps / BoardSpeeds.Current.StepsPerSecond) + Card.ModelSeconds;

    /// <summary>How many frames were sent to the screen.</summary>
    public long Frames => Methods.GetValueOrDefault(Stalls.FrameMethod).Calls;

    /// <summary>The modelled time with that of sending those frames: what a crew waits, unless a collection falls due.</summary>
    public double SecondsWithFrames => ModelSeconds + (Frames * BoardSpeeds.Current.FrameSeconds);

    public static DeviceCost Sum(IEnumerable<DeviceCost> costs)
    {
        var methods = new Dictionary<string, MethodCost>();
        CardCost card = default;
        foreach (DeviceCost cost in costs)
        {
            card += cost.Card;
            foreach ((string name, MethodCost method) in cost.Methods)
            {
                methods[name] = methods.GetValueOrDefault(name) + method;
            }
        }

        return new DeviceCost(methods, card);
    }

    /// <summary>The methods, dearest first.</summary>
    public IEnumerable<KeyValuePair<string, MethodCost>> Breakdown() =>
        Methods.OrderByDescending(method => method.Value.Steps).ThenBy(method => method.Key, StringComparer.Ordinal);
}
