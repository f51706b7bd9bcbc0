namespace EmsNav.Unit.Navigation;

/// <summary>Why there is no route to follow.</summary>
internal enum Trouble
{
    None,
    NoFix,

    /// <summary>The card is absent or failing.</summary>
    NoCard,

    /// <summary>The card holds no graph.</summary>
    NoGraph,
    BadGraph,
    StartOffMap,
    TargetOffMap,
    NoRoute,
}
