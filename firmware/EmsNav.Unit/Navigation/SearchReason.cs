namespace EmsNav.Unit.Navigation;

/// <summary>Why a route is searched for.</summary>
internal enum SearchReason
{
    None,

    /// <summary>The first route to a target.</summary>
    Target,

    /// <summary>The vehicle left its route.</summary>
    Deviation,

    /// <summary>It seems about to. The route is kept back, and is used only if the next fix agrees.</summary>
    Spare,

    /// <summary>The blue lights were switched.</summary>
    Layer,
    Closure,

    /// <summary>The route on show is only the first way round a closure, and the best is wanted.</summary>
    Refinement,

    /// <summary>There had been a route, then none.</summary>
    Recovery,
}
