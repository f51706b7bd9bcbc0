using EmsNav.Core.Graph;

namespace EmsNav.Unit;

/// <summary>
/// An estimate of what this tick has cost so far, by which a dear duty is put off to the next. It is in steps, with the card's
/// and the screen's time turned into steps too, and never looks at a clock.
/// </summary>
internal sealed class TickLoad
{
    // What the parts of a tick cost, apart from what they count on the graph for themselves.
    public const int FixSteps = 15_000;
    public const int PressSteps = 25_000;
    public const int DrawSteps = 66_000;

    // The most that they may cost in all.
    public const int MaxUplinkSteps = 115_000;
    public const int MaxDrawSteps = 90_000;
    public const int MaxOpenSteps = 140_000;

    /// <summary>A slice is worth starting only if there is room for the longest piece of work that cannot pause.</summary>
    public const int MinSliceSteps = Effort.LongPieceSteps + OverrunSteps + 10_000;

    /// <summary>0.35 s, less what is kept back for speech and for the black box.</summary>
    private const int BudgetSteps = 175_000 - 30_000;

    /// <summary>How far the last piece of work in a slice may run over its end.</summary>
    private const int OverrunSteps = 45_000;

    /// <summary>After so many ticks running in which something was put off, all is done, however long it takes.</summary>
    private const int MaxPutOffs = 20;

    private Effort? _effort;
    private long _spentBefore;
    private int _steps;
    private int _putOffs;

    /// <summary>Whether anything has been put off in this tick.</summary>
    public bool IsBehind;

    /// <summary>What a slice of background work may use.</summary>
    public int SliceSteps => Left() > MinSliceSteps ? Left() - OverrunSteps : MinSliceSteps - OverrunSteps;

    /// <summary>Starts a tick, with the count of the open graph if there is one.</summary>
    public void Begin(Effort? effort)
    {
        _putOffs = IsBehind ? _putOffs + 1 : 0;
        _effort = effort;
        _spentBefore = effort == null ? 0 : effort.Spent;
        _steps = 0;
        IsBehind = false;
    }

    public void Add(int steps) => _steps += steps;

    /// <summary>Whether a duty of at most so many steps may be done now. If not, it is noted as put off.</summary>
    public bool Admits(int steps)
    {
        bool isAdmitted = Left() >= steps || _putOffs >= MaxPutOffs;
        IsBehind |= !isAdmitted;
        return isAdmitted;
    }

    private int Left() => BudgetSteps - _steps - (_effort == null ? 0 : (int)(_effort.Spent - _spentBefore));
}
