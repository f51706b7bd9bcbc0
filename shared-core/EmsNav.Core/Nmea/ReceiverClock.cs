namespace EmsNav.Core.Nmea;

/// <summary>Relates the receiver's times to the unit's uptime, and so knows when each fix was made and UTC now.</summary>
internal sealed class ReceiverClock
{
    /// <summary>A fix that seems older than this, apart from its wait in the port, shows that the clock has jumped.</summary>
    private const int MaxDelayMilliseconds = 10_000;

    /// <summary>A fix that may have waited longer than this in the port says nothing of how the two clocks drift.</summary>
    private const int PromptMilliseconds = 1000;

    /// <summary>The server's time is taken again after this long, by when the board's clock may be some tenths out.</summary>
    private const int ServerMilliseconds = 3_600_000;

    /// <summary>The receiver's time less uptime, by the fix that came most promptly.</summary>
    private long _offset;
    private bool _hasOffset;

    /// <summary>UTC less uptime; 0 until the date is known.</summary>
    private long _utcOffset;
    private bool _isFromServer;
    private long _learnAt;

    public long UtcAt(long uptime) => _utcOffset == 0 ? 0 : uptime + _utcOffset;

    /// <summary>Returns the uptime at which a fix was made, given that it waited in the port for no longer than this.</summary>
    public long Place(Fix fix, long now, long waitedMilliseconds)
    {
        long delay = now + _offset - fix.UtcMilliseconds;
        if (!_hasOffset || delay < 0 || delay > MaxDelayMilliseconds + waitedMilliseconds)
        {
            _offset -= delay;
            _hasOffset = true;
        }
        else if (waitedMilliseconds <= PromptMilliseconds)
        {
            // Creeping towards each delay follows the drift between the two clocks.
            _offset -= (delay + 63) >> 6;
        }

        if (fix.HasDate)
        {
            _utcOffset = _offset;
            _isFromServer = false;
            _learnAt = now + ServerMilliseconds;
        }

        return fix.UtcMilliseconds - _offset;
    }

    /// <summary>Takes the server's time, or 0 if that is not known, unless the receiver has given the date lately.</summary>
    public void Learn(long now, long utcMilliseconds)
    {
        // A reply that was slow gave too early a time, which a later one corrects.
        bool isCorrection = _isFromServer && utcMilliseconds - now > _utcOffset + PromptMilliseconds;
        if (utcMilliseconds > 0 && (now >= _learnAt || isCorrection))
        {
            _isFromServer = true;
            _utcOffset = utcMilliseconds - now;
            _learnAt = now + ServerMilliseconds;
        }
    }
}
