namespace EmsNav.Core.Detours;

/// <summary>Where a pass of a <see cref="DetourSearch"/> has got to.</summary>
internal enum DetourPhase
{
    Starting,
    Searching,

    /// <summary>The greedy pass is slow to find a way, and waits while a <see cref="BypassSearch"/> tries.</summary>
    Bypassing,

    /// <summary>The best way is known as a chain of gates, and is being written out as turns.</summary>
    Composing,
    Done,

    /// <summary>The gate table ran out of room.</summary>
    Full,
}
