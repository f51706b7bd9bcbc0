using EmsNav.Core.Graph;

namespace EmsNav.Unit;

/// <summary>
/// An estimate of what this tick has cost so far, by which a dear duty is put off to the next. It is in steps, with the card's
/// and the screen's time turned into steps too, and never looks at a clock.
/// </summary>
internal sealed class TickLoad
{
    // What the parts of a tick cost, apart from what the graph and the card count for themselves.
    public const int FixSteps = 15_000;
    public const int PressSteps = 20_000;
    public const int DrawSteps = 68_000;

    // The most that they may cost in all.
    public const int MaxPressSteps = 60_000;
    public const int MaxGuideSteps = 110_000;
    public const int MaxUplinkSteps = 115_000;
    public const int MaxOpenSteps = 135_000;
    public const int MaxDatesSteps = 60_000;
    public const int MaxDrawSteps = 88_000;

    /// <summary>Writing a block at the far end of the largest black box.</summary>
    public const int MaxTapeSteps = 29_000;

    /// <summary>A slice is worth starting only if there is room for the longest piece of work that cannot pause.</summary>
    public const int MinSliceSteps = Effort.LongPieceSteps + OverrunSteps + 10_000;

    /// <summary>0.29 s. A tick may take 0.35 s, and the difference is for estimates that fall short.</summary>
    private const int BudgetSteps = 145_000;

    /// <summary>How far the last piece of work in a slice may run over its end.</summary>
    private const int OverrunSteps = 45_000;

    /// <summary>After so many ticks running in which something was put off, all is done, however long it takes.</summary>
    private const int MaxPutOffs = 20;

    /// <summary>The count of the open graph, or of the last that was.</summary>
    private Effort _effort = new();
    private long _spentBefore;
    private int _putOffs;
    private int _left;

    /// <summary>What has been spent apart from the graph's own count. Each tick sets it to 0 first.</summary>
    public int Steps;

    /// <summary>Whether anything has been put off in this tick.</summary>
    public bool IsBehind;

    /// <summary>What a slice of background work may use, when one has just been admitted.</summary>
    public int SliceSteps => (_left > MinSliceSteps ? _left : MinSliceSteps) - OverrunSteps;

    /// <summary>Starts a tick's duties, with the count of the open graph if there is one.</summary>
    public void Begin(Effort? effort)
    {
        _putOffs = IsBehind ? _putOffs + 1 : 0;
        _effort = effort ?? _effort;
        _spentBefore = _effort.Spent;
        IsBehind = false;
    }

    /// <summary>Whether a duty of at most so many steps may be done now. If not, it is noted as put off.</summary>
    public bool Admits(int steps)
    {
        _left = BudgetSteps - Steps - (int)(_effort.Spent - _spentBefore);
        if (_left >= steps || _putOffs >= MaxPutOffs)
        {
            return true;
        }

        IsBehind = true;
        return false;
    }
}
