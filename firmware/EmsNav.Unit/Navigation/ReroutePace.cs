namespace EmsNav.Unit.Navigation;

/// <summary>Keeps reroutes from running away, when route after route is left at once or is stale before it is shown.</summary>
internal sealed class ReroutePace
{
    /// <summary>A route that is already left, or too late to take, is dropped unseen, but only so many times running.</summary>
    private const int MaxDropped = 3;

    // When route after route is left this soon, as against a one-way street, each search waits longer.
    private const int ShortLivedMilliseconds = 12_000;
    private const int BackOffMilliseconds = 3000;
    private const int MaxBackOffs = 4;

    private int _dropped;
    private int _shortLived;
    private long _shownAt;

    /// <summary>Forgets the routes to an earlier target.</summary>
    public void Reset() => _dropped = _shortLived = 0;

    /// <summary>Counts one more route as dropped unseen, or returns false if this one has to be shown.</summary>
    public bool TryDrop() => _dropped++ < MaxDropped;

    public void Show(long now)
    {
        _shownAt = now;
        _dropped = 0;
    }

    /// <summary>Notes that the route on show was left, and returns the milliseconds that the next search should wait.</summary>
    public int Leave(long now)
    {
        _shortLived = now - _shownAt > ShortLivedMilliseconds ? 0 : _shortLived + 1;
        int backOffs = _shortLived - 2;
        return (backOffs < 0 ? 0 : backOffs < MaxBackOffs ? backOffs : MaxBackOffs) * BackOffMilliseconds;
    }
}
