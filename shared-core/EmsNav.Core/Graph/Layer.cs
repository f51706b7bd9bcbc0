namespace EmsNav.Core.Graph;

/// <summary>One set of rules and weights to route by, such as <c>sev</c>, <c>normal</c> or <c>patient</c>.</summary>
public sealed class Layer
{
    internal Layer(int index, string name, Access access, Metric weight, Metric duration)
    {
        Index = index;
        Name = name;
        Access = access;
        Weight = weight;
        Duration = duration;
    }

    public string Name { get; }

    internal int Index { get; }

    /// <summary>Blue lights or normal, never both.</summary>
    internal Access Access { get; }

    /// <summary>What the route minimises.</summary>
    internal Metric Weight { get; }

    /// <summary>What times it; the same object as <see cref="Weight"/> where the two agree.</summary>
    internal Metric Duration { get; }
}
