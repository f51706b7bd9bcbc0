namespace EmsNav.Unit.Navigation;

/// <summary>What the crew has to go by during a search, which decides where its route starts.</summary>
internal enum SearchKind
{
    /// <summary>Nothing yet: this is the first route to the target.</summary>
    First,

    /// <summary>The same for a job that the crew has yet to accept.</summary>
    Foreseen,

    /// <summary>The vehicle has left its route, or is about to.</summary>
    Astray,

    /// <summary>It is on a route that has to be replaced.</summary>
    Following,

    /// <summary>It is on a route that will do, so the search may take its time.</summary>
    Optional,
}
