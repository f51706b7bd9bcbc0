using EmsNav.Unit.Hardware;

namespace EmsNav.Live.Running;

/// <summary>One picture of the unit's screen.</summary>
/// <param name="DrawnAt">In milliseconds of uptime.</param>
/// <param name="Png">All of it, the labels too.</param>
/// <param name="Words">What is written above the labels, for a screen reader.</param>
/// <param name="Labels">Left, middle and right; null for a button with none.</param>
internal sealed record Picture(long DrawnAt, byte[] Png, string Words, string?[] Labels);

/// <summary>A tune, as the buzzer's notes; a piece of speech; or with neither, the order to stop speaking.</summary>
internal sealed record Noise(short[]? Notes = null, byte[]? Speech = null);

/// <summary>What has happened since a page last asked.</summary>
/// <param name="Edition">What to ask after next time.</param>
/// <param name="Now">The uptime at which this was sent.</param>
/// <param name="HeldMilliseconds">How long the request was kept waiting. The rest of its time went on the network.</param>
/// <param name="Picture">The latest, unless the page has it.</param>
/// <param name="Noises">In order.</param>
internal sealed record Bulletin(long Edition, long Now, long HeldMilliseconds, Picture? Picture, Noise[] Noises);

/// <summary>Passes the unit's pictures and sounds to any number of pages. The unit never waits for one.</summary>
internal sealed class Broadcast(IClock clock)
{
    /// <summary>A page that asks later than this misses a sound, since a late "turn left" is worse than none.</summary>
    private const int NoiseMilliseconds = 1000;

    private static readonly TimeSpan MaxHold = TimeSpan.FromSeconds(2);

    private readonly Lock _gate = new();
    private readonly Queue<(long Edition, long At, Noise Noise)> _noises = [];
    private TaskCompletionSource _changed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private (long Edition, Picture? Picture) _latest;

    /// <summary>It starts from the date, so that a page which outlives a restart never takes new for seen.</summary>
    private long _edition = DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();

    public void Show(Picture picture)
    {
        lock (_gate)
        {
            _latest = (Announce(), picture);
        }
    }

    public void Sound(Noise noise)
    {
        lock (_gate)
        {
            ForgetOldNoises();
            _noises.Enqueue((Announce(), clock.UptimeMilliseconds, noise));
        }
    }

    /// <summary>Waits a while for anything later than an edition. A page that has had none gets the picture at once.</summary>
    public async Task<Bulletin> AfterAsync(long? edition, CancellationToken abandoned)
    {
        long askedAt = clock.UptimeMilliseconds, after;
        Task changed;
        lock (_gate)
        {
            after = edition <= _edition ? edition.Value : 0;
            changed = after == _edition ? _changed.Task : Task.CompletedTask;
        }

        await changed.WaitAsync(MaxHold, abandoned).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        lock (_gate)
        {
            ForgetOldNoises();
            long now = clock.UptimeMilliseconds;
            return new Bulletin(
                _edition, now, now - askedAt, _latest.Edition > after ? _latest.Picture : null,
                [.. _noises.Where(each => after > 0 && each.Edition > after).Select(each => each.Noise)]);
        }
    }

    private long Announce()
    {
        _changed.SetResult();
        _changed = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        return ++_edition;
    }

    private void ForgetOldNoises()
    {
        while (_noises.Count > 0 && clock.UptimeMilliseconds - _noises.Peek().At > NoiseMilliseconds)
        {
            _noises.Dequeue();
        }
    }
}
