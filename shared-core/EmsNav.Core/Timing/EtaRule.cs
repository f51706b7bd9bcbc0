using EmsNav.Core.Graph;

namespace EmsNav.Core.Timing;

/// <summary>
/// How one layer turns a route's summed times into an ETA: the hour's factor, the start from rest and the likely range.
/// </summary>
internal sealed class EtaRule
{
    public const int ModelledFlag = 1;
    public const int FittedRangeFlag = 2;

    private const int MinuteTenths = 600;

    private readonly int _startTenths;
    private readonly int _offsetTenths;
    private readonly int _earlyPerMille;
    private readonly int _earlyShortPerMille;
    private readonly int _latePerMille;
    private readonly int _lateShortPerMille;

    /// <summary>None, or one for each hour of the day or of the week.</summary>
    private readonly int[] _hourPerMille;

    /// <summary>The rule of a graph of version 1, which changes no time and knows no range.</summary>
    public EtaRule() => _hourPerMille = new int[0];

    public EtaRule(FieldReader header)
    {
        int flags = header.Byte();
        IsModelled = (flags & ModelledFlag) != 0;
        IsRangeFitted = (flags & FittedRangeFlag) != 0;
        _startTenths = header.Int32();
        _offsetTenths = header.Int32();
        _earlyPerMille = header.Int32();
        _earlyShortPerMille = header.Int32();
        _latePerMille = header.Int32();
        _lateShortPerMille = header.Int32();
        _hourPerMille = header.Int32s(header.Byte());
        HasRange = true;
    }

    /// <summary>The layer's times are the time model's, rather than learned ones or a paper's.</summary>
    public bool IsModelled { get; }
    public bool HasRange { get; }

    /// <summary>The range is a service's own, rather than the default.</summary>
    public bool IsRangeFitted { get; }
    public bool VariesByHour => _hourPerMille.Length > 0;

    /// <summary>The time of a drive that starts in a slot of the <see cref="Week"/>.</summary>
    public int InSlot(int tenths, int slot) =>
        _hourPerMille.Length == 0 ? tenths : (int)((((long)tenths * _hourPerMille[slot % _hourPerMille.Length]) + 500) / 1000);

    /// <summary>
    /// The time of a drive for a vehicle that has yet to get moving. One too short to reach cruising speed takes a time that goes
    /// with the root of its length (Kolesar, Walker and Hausner, 1975), so the next door is not a minute away.
    /// </summary>
    public int FromRest(int tenths) => WithOffset(
        tenths >= _startTenths ? tenths + _startTenths : Root(4L * tenths * _startTenths), _offsetTenths);

    /// <summary>The 10th percentile of a drive with this ETA.</summary>
    public int Earliest(int tenths) =>
        tenths <= 0 ? 0 : (int)((long)tenths * tenths / (tenths + Reach(tenths, _earlyPerMille, _earlyShortPerMille)));

    /// <summary>The 90th percentile.</summary>
    public int Latest(int tenths) => tenths <= 0 ? 0 : tenths + Reach(tenths, _latePerMille, _lateShortPerMille);

    /// <summary>An offset never moves a time by more than half.</summary>
    public static int WithOffset(int tenths, int offset) =>
        tenths + (offset > tenths / 2 ? tenths / 2 : offset < -tenths / 2 ? -tenths / 2 : offset);

    /// <summary>A slow day slows the whole drive; the luck of each junction evens out, with the root of the time.</summary>
    private static int Reach(int tenths, int perMille, int shortPerMille) =>
        (int)((((long)tenths * perMille) + ((long)Root((long)tenths * MinuteTenths) * shortPerMille) + 500) / 1000);

    /// <summary>The square root, rounded down.</summary>
    private static int Root(long square)
    {
        if (square <= 0)
        {
            return 0;
        }

        // Each turn of either loop costs the unit steps at every fix. This start suits the range of an ETA of a minute or two.
        long root = 1024;
        while (root * root < square)
        {
            root <<= 1;
        }

        for (long next = (root + (square / root)) >> 1; next < root; next = (root + (square / root)) >> 1)
        {
            root = next;
        }

        return (int)root;
    }
}
