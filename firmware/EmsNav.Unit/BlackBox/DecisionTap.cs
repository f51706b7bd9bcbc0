using EmsNav.Core.Guidance;
using EmsNav.Core.Routing;
using EmsNav.Core.Wire;
using EmsNav.Unit.Navigation;

namespace EmsNav.Unit.BlackBox;

/// <summary>Reduces each of a unit's decisions to three numbers, on its way to any other observer.</summary>
internal abstract class DecisionTap(IUnitObserver? next) : IUnitObserver
{
    public void Searched() => next?.Searched();

    public void Deviated()
    {
        Decide(Entry.Deviated, 0, 0, 0);
        next?.Deviated();
    }

    public void Routed(Route route, Approach approach, SearchReason reason, bool isSameWay)
    {
        Decide(Entry.Routed, route.EndLatitudeE6, route.EndLongitudeE6, route.WeightTenths);
        next?.Routed(route, approach, reason, isSameWay);
    }

    public void Announced(Instruction instruction, Instruction? following, int decimetresAhead)
    {
        Decide(Entry.Announced, instruction.LatitudeE6, instruction.LongitudeE6, decimetresAhead);
        next?.Announced(instruction, following, decimetresAhead);
    }

    public void Forewarned(Instruction instruction, Instruction? following, int decimetresAhead)
    {
        Decide(Entry.Forewarned, instruction.LatitudeE6, instruction.LongitudeE6, decimetresAhead);
        next?.Forewarned(instruction, following, decimetresAhead);
    }

    public void Reported(AvlsRecord record)
    {
        Decide(Entry.Reported, record.LatitudeE6, record.LongitudeE6, record.SpeedCentimetresPerSecond);
        next?.Reported(record);
    }

    public void Arrived(int latitudeE6, int longitudeE6, int decimetresLeft)
    {
        Decide(Entry.Arrived, latitudeE6, longitudeE6, decimetresLeft);
        next?.Arrived(latitudeE6, longitudeE6, decimetresLeft);
    }

    public void Lost(Trouble trouble)
    {
        Decide(Entry.Lost, 0, 0, (int)trouble);
        next?.Lost(trouble);
    }

    protected abstract void Decide(Entry kind, int latitudeE6, int longitudeE6, int amount);
}
