using EmsNav.Core.Routing;
using EmsNav.Core.Wire;

namespace EmsNav.Unit.Uplink;

/// <summary>Those of the server's closures that hold at this moment. They start and end on time even with no uplink.</summary>
internal sealed class ClosuresInForce
{
    private TimedClosure[] _all = new TimedClosure[0];

    // The list is right for any time from the first up to the second.
    private long _rightFrom;
    private long _rightUntil = long.MaxValue;

    public Closure[] Items { get; } = new Closure[Orders.MaxClosures];
    public int Count { get; private set; }

    /// <summary>Changes when, and only when, the list does.</summary>
    public int Revision;

    public void Replace(TimedClosure[] all, long utcMilliseconds)
    {
        _all = all;
        _rightUntil = 0;
        Update(utcMilliseconds);
    }

    /// <summary>With no clock (0) all are taken to hold: a needless detour is better than a closed road.</summary>
    public void Update(long utcMilliseconds)
    {
        if (utcMilliseconds >= _rightFrom && utcMilliseconds < _rightUntil)
        {
            return;
        }

        _rightFrom = utcMilliseconds == 0 ? 0 : 1;
        _rightUntil = utcMilliseconds == 0 ? 1 : long.MaxValue;
        int count = 0;
        bool changed = false;
        foreach (TimedClosure timed in _all)
        {
            if (utcMilliseconds == 0
                || (HasPassed(timed.FromMilliseconds, utcMilliseconds) && !HasPassed(timed.UntilMilliseconds, utcMilliseconds)))
            {
                changed |= count >= Count || !Items[count].IsSameAs(timed.Closure);
                Items[count++] = timed.Closure;
            }
        }

        if (changed || count != Count)
        {
            Count = count;
            Revision++;
        }
    }

    /// <summary>Also narrows the span for which the list is right to the side of the moment that it now is.</summary>
    private bool HasPassed(long moment, long now)
    {
        if (moment <= now)
        {
            _rightFrom = moment > _rightFrom ? moment : _rightFrom;
            return true;
        }

        _rightUntil = moment < _rightUntil ? moment : _rightUntil;
        return false;
    }
}
