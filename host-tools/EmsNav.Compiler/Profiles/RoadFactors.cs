using System.ComponentModel.DataAnnotations;

namespace EmsNav.Compiler.Profiles;

/// <summary>What the time model's driving time is multiplied by on each type of road. The defaults change nothing.</summary>
public sealed record RoadFactors : ByRoadType
{
    public RoadFactors()
        : this([1, 1, 1, 1, 1, 1, 1, 1, 1])
    {
    }

    private RoadFactors(double[] factors)
        : base(factors)
    {
    }

    internal override RangeAttribute Range => new(TimeModel.MinFactor, TimeModel.MaxFactor);

    /// <summary>From factors in the order of <see cref="Core.Graph.RoadType"/>.</summary>
    public static RoadFactors From(double[] factors) => new(factors);
}
