namespace EmsNav.Unit.BlackBox;

/// <summary>The first byte of each entry in a black box. docs/black-box.md gives the fields that follow.</summary>
internal enum Entry
{
    /// <summary>The unit has started, and knows nothing.</summary>
    Boot = 1,

    /// <summary>A place from which a replay can begin, if what came before is lost.</summary>
    Checkpoint,

    /// <summary>The card failed, and what came just before is lost.</summary>
    Gap,
    Tick,
    Nmea,
    ServerTime,
    Press,
    Target,
    Closures,
    Map,

    /// <summary>The navigator had its turn.</summary>
    Guide,

    /// <summary>The map's dated closures had theirs.</summary>
    Dates,

    /// <summary>An errand was due or not, was worked on or not, and had a result or not.</summary>
    Errand,
    Offer,

    // Decisions, which a replay checks its own against.
    Routed,
    Announced,
    Forewarned,
    Deviated,
    Lost,
    Arrived,
    Reported,
}
