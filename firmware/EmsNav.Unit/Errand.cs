namespace EmsNav.Unit;

/// <summary>A kind of work that is done a slice at a time.</summary>
internal enum Errand
{
    None,

    /// <summary>Putting new closures on the network.</summary>
    Closures,

    /// <summary>The navigator's search.</summary>
    Route,

    /// <summary>Timing the hospitals or stations on the list.</summary>
    Destinations,

    /// <summary>Finding the route to a job that is on offer, so that it is ready when the crew accepts.</summary>
    Offer,

    /// <summary>Doing ahead of need the part of a detour that does not depend on where the route is closed.</summary>
    Preparation,
}
