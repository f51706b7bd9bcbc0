using EmsNav.Core.Guidance;
using EmsNav.Core.Routing;
using EmsNav.Core.Wire;
using EmsNav.Unit.Navigation;

namespace EmsNav.Unit;

/// <summary>Is told what a unit does, as it does it. The objects are reused, so they are valid only during the call.</summary>
internal interface IUnitObserver
{
    /// <summary>A search that the crew may be waiting for has its first result. A simulator may let time pass here.</summary>
    void Searched();

    /// <summary>The vehicle is found to have left its route.</summary>
    void Deviated();

    /// <summary>Guidance has begun on a route, which may be only what was left of the one before.</summary>
    void Routed(Route route, Approach approach, SearchReason reason, bool isSameWay);

    void Announced(Instruction instruction, Instruction? following, int decimetresAhead);

    /// <summary>A fast vehicle has had early warning of an instruction, which will be announced as well.</summary>
    void Forewarned(Instruction instruction, Instruction? following, int decimetresAhead);

    void Reported(AvlsRecord record);

    /// <summary>The route has ended here, this far in a straight line from the target.</summary>
    void Arrived(int latitudeE6, int longitudeE6, int decimetresLeft);

    /// <summary>There is no route to follow, for another reason than before.</summary>
    void Lost(Trouble trouble);
}
