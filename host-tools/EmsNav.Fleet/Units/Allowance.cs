namespace EmsNav.Fleet.Units;

/// <summary>A token bucket that fills when it is looked at, since thousands of idle units should cost no timers.</summary>
internal sealed class Allowance(double burst, double perSecond)
{
    private readonly double _burst = burst;
    private double _tokens = burst;
    private long _timeMs;

    public bool TryTake(long nowMs)
    {
        _tokens = Math.Min(_burst, _tokens + (Math.Max(0, nowMs - _timeMs) * perSecond / 1000));
        _timeMs = nowMs;
        if (_tokens < 1)
        {
            return false;
        }

        _tokens--;
        return true;
    }
}
