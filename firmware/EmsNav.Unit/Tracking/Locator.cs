using EmsNav.Core.Geometry;
using EmsNav.Core.Guidance;
using EmsNav.Core.Nmea;
using EmsNav.Unit.Hardware;

namespace EmsNav.Unit.Tracking;

/// <summary>
/// Reads the receiver, and knows the latest fix, its age and the time of day. Times are uptimes unless named UTC.
/// </summary>
internal sealed class Locator(IGpsPort port, int pollSeconds, int earliestDay)
{
    /// <summary>Epochs are not always exactly a second apart.</summary>
    public const int JitterMilliseconds = 50;

    /// <summary>A fix is fresh until the next is this much overdue, and never for more than 25 s.</summary>
    private const int GraceMilliseconds = 5000;
    private const int MaxIntervalMilliseconds = 20_000;

    /// <summary>The port cannot hold more than this. A fix that seems older means that the receiver's clock has jumped.</summary>
    private const int MaxDelayMilliseconds = 10_000;

    /// <summary>A vehicle that has stood for longer may have been reversed or turned since.</summary>
    private const int HeadingMilliseconds = 120_000;

    /// <summary>Bounds the work of one tick, should the port never run dry.</summary>
    private const int MaxReads = 16;

    // For a receiver that gives no speed or no course, they are taken over this distance, or are zero after this time.
    private const int BaselineDecimetres = 250;
    private const int BaselineMilliseconds = 10_000;

    private readonly NmeaParser _parser = new(earliestDay);
    private readonly byte[] _bytes = new byte[NmeaParser.MaxAddBytes];
    private readonly Fix _baseline = new();
    private Fix _spare = new();
    private bool _hasBytes;
    private int _reads;
    private int _speed;
    private long _speedAt = -MaxIntervalMilliseconds;
    private long _headingUntil;
    private int _heading = Geo.NoHeading;

    /// <summary>UTC less uptime, by the fix that came most promptly.</summary>
    private long _offsetMilliseconds;

    public Fix Fix = new();
    public bool HasFix;

    /// <summary>When the fix was made, which is before it was read if a search kept the unit busy.</summary>
    public long FixAt;
    public long FreshUntil = -1;

    /// <summary>How long after the fix the next may be expected.</summary>
    public int IntervalMilliseconds;

    /// <summary>Centimetres a second gained in each second, or lost; 0 when the fixes are too far apart to tell.</summary>
    public int Acceleration;

    /// <summary>Milliseconds since 1970; 0 before the first fix.</summary>
    public long UtcAt(long now) => HasFix ? now + _offsetMilliseconds : 0;

    /// <summary>The way that the vehicle last moved, unless that was long ago. A standing receiver's course is noise.</summary>
    public int HeadingAt(long now) => now <= _headingUntil ? _heading : Geo.NoHeading;

    /// <summary>Makes the next waiting fix the latest; false when there is none.</summary>
    public bool Next(long now)
    {
        while (true)
        {
            while (_hasBytes && _parser.Next(_spare))
            {
                long interval = _spare.UtcMilliseconds - Fix.UtcMilliseconds;
                if (interval < 0 || interval >= (pollSeconds * 1000) - JitterMilliseconds)
                {
                    Take(now, HasFix && interval > 0 ? interval : pollSeconds * 1000);
                    return true;
                }
            }

            int count = _reads < MaxReads ? port.Read(_bytes) : 0;
            _hasBytes = count > 0;
            if (count <= 0)
            {
                _reads = 0;
                return false;
            }

            // A read that does not fill the buffer has emptied the port.
            _reads = count < NmeaParser.MaxAddBytes ? MaxReads : _reads + 1;
            _parser.Add(_bytes, 0, count);
        }
    }

    private void Take(long now, long interval)
    {
        Fix fix = _spare;
        _spare = Fix;
        Fix = fix;

        // Creeping towards each delay follows the drift between the two clocks.
        long delay = now + _offsetMilliseconds - fix.UtcMilliseconds;
        _offsetMilliseconds -= !HasFix || delay < 0 || delay > MaxDelayMilliseconds ? delay : (delay + 63) >> 6;
        FixAt = fix.UtcMilliseconds - _offsetMilliseconds;
        IntervalMilliseconds = interval < MaxIntervalMilliseconds ? (int)interval : MaxIntervalMilliseconds;
        FreshUntil = FixAt + GraceMilliseconds + IntervalMilliseconds;
        HasFix = true;
        if (fix.SpeedCentimetresPerSecond < 0 || fix.HeadingDegrees < 0)
        {
            DeriveMotion(fix);
        }

        // Over about a second, however fast the receiver, or its noise would swamp the change.
        long span = FixAt - _speedAt;
        if (span >= 1000 - JitterMilliseconds)
        {
            Acceleration = span > Track.MaxStepMilliseconds ? 0 : (fix.SpeedCentimetresPerSecond - _speed) * 1000 / (int)span;
            _speed = fix.SpeedCentimetresPerSecond;
            _speedAt = FixAt;
        }

        if (fix.SpeedCentimetresPerSecond >= Fix.MovingCentimetresPerSecond)
        {
            _heading = fix.HeadingDegrees;
            _headingUntil = now + HeadingMilliseconds;
        }
    }

    private void DeriveMotion(Fix fix)
    {
        Fix from = _baseline;
        long milliseconds = fix.UtcMilliseconds - from.UtcMilliseconds;
        int distance = Geo.DistanceDecimetres(from.LatitudeE6, from.LongitudeE6, fix.LatitudeE6, fix.LongitudeE6);
        if (distance >= BaselineDecimetres || milliseconds is <= 0 or >= BaselineMilliseconds)
        {
            // Faster than 70 m/s is a jump.
            bool hasMoved = distance >= BaselineDecimetres && milliseconds <= 3 * MaxIntervalMilliseconds
                && distance < milliseconds * 7 / 10;
            from.SpeedCentimetresPerSecond = hasMoved ? (int)((long)distance * 10_000 / milliseconds) : 0;
            from.HeadingDegrees = hasMoved
                ? Geo.Bearing(from.LatitudeE6, from.LongitudeE6, fix.LatitudeE6, fix.LongitudeE6)
                : Geo.NoHeading;
            from.UtcMilliseconds = fix.UtcMilliseconds;
            from.LatitudeE6 = fix.LatitudeE6;
            from.LongitudeE6 = fix.LongitudeE6;
        }

        fix.SpeedCentimetresPerSecond = fix.SpeedCentimetresPerSecond < 0
            ? from.SpeedCentimetresPerSecond
            : fix.SpeedCentimetresPerSecond;
        fix.HeadingDegrees = fix.HeadingDegrees < 0 ? from.HeadingDegrees : fix.HeadingDegrees;
    }
}
