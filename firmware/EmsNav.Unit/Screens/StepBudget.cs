namespace EmsNav.Unit.Screens;

/// <summary>
/// What is left of one redraw's interpreter steps. Work whose size depends on the map or on a text deducts an estimate of
/// its cost, and the map stops when nothing is left, so no street plan can slow the unit.
/// </summary>
internal sealed class StepBudget
{
    /// <summary>One line, through the board's canvas.</summary>
    public const int Line = 150;

    /// <summary>Finding a page in the cache. Reading and checking one costs as much again.</summary>
    public const int Page = 800;

    public int Left;
}
