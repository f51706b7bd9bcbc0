using System.Diagnostics;
using EmsNav.Unit.Hardware;

namespace EmsNav.Live.Running;

/// <summary>Real time since the unit started. Setting the computer's clock does not move it.</summary>
internal sealed class SteadyClock : IClock
{
    private readonly Stopwatch _watch = Stopwatch.StartNew();

    public long UptimeMilliseconds => _watch.ElapsedMilliseconds;
}
