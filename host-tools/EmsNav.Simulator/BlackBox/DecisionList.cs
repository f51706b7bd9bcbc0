using EmsNav.Unit;
using EmsNav.Unit.BlackBox;

namespace EmsNav.Simulator.BlackBox;

/// <summary>A decision as a black box keeps it.</summary>
internal readonly record struct Decision(Entry Kind, int LatitudeE6, int LongitudeE6, int Amount)
{
    public static Decision Of(TapeEntry entry) => new(entry.Kind, entry[0], entry[1], entry[2]);
}

/// <summary>Keeps a replay's decisions, to be checked against those that were recorded.</summary>
internal sealed class DecisionList(IUnitObserver next) : DecisionTap(next)
{
    public List<Decision> Made { get; } = [];

    protected override void Decide(Entry kind, int latitudeE6, int longitudeE6, int amount) =>
        Made.Add(new Decision(kind, latitudeE6, longitudeE6, amount));
}
