using EmsNav.Core.Graph;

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

    /// <summary>After this much of the card's time, in steps, no more pages are read for the frame.</summary>
    private const int CardSteps = 12_000;

    private Effort? _effort;
    private long _cardUntil;

    public int Left;

    public bool HasCardTime => _effort!.Spent < _cardUntil;

    public void StartReading(RoadGraph graph)
    {
        _effort = graph.Reader.Effort;
        _cardUntil = _effort.Spent + CardSteps;
    }
}
