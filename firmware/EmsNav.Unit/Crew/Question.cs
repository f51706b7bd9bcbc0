namespace EmsNav.Unit.Crew;

/// <summary>What the crew is being asked before a step that one stray press must not take, or from a list.</summary>
internal enum Question
{
    None,
    Decline,
    Clear,
    AtScene,
    Undo,

    // These two are lists.
    Availability,
    Answer,
}
