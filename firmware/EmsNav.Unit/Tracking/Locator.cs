using EmsNav.Core.Geometry;
using EmsNav.Core.Nmea;
using EmsNav.Core.Positioning;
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

    /// <summary>A vehicle that has stood for longer may have been reversed or turned since.</summary>
    private const int HeadingMilliseconds = 120_000;

    /// <summary>Bounds the work of one tick, should the port never run dry.</summary>
    private const int MaxReads = 16;
    private const int Emptied = MaxReads + 1;

    /// <summary>The longest that guidance waits for the next fix, when that will be a better one to go by.</summary>
    private const int NextFixMilliseconds = 1300;

    /// <summary>A port that is not read for this long may fill, and it then keeps its oldest bytes.</summary>
    private const int PortFullMilliseconds = 3000;

    /// <summary>A receiver that gives one fix a second has nothing worth reading for this long after each.</summary>
    private const int QuietMilliseconds = 850;

    private readonly NmeaParser _parser = new(earliestDay);
    private readonly byte[] _bytes = new byte[NmeaParser.MaxAddBytes];
    private readonly ReceiverClock _clock = new();
    private readonly MotionEstimator _motion = new();
    private Fix _spare = new();
    private bool _hasBytes;

    /// <summary>How many reads this tick has made, or <see cref="Emptied"/>.</summary>
    private int _reads;

    /// <summary>When the port was last found empty. Nothing read since can have waited in it from before then.</summary>
    private long _emptiedAt = -1;

    /// <summary>The receiver's own time for the latest fix.</summary>
    private long _stamp;
    private int _speed;
    private long _speedAt = -MaxIntervalMilliseconds;
    private long _headingUntil;
    private int _heading = Geo.NoHeading;

    /// <summary>It has a date whenever the unit knows one, even if the receiver gave none.</summary>
    public Fix Fix = new();
    public bool HasFix;

    /// <summary>Whether the receiver itself gave the latest fix its date.</summary>
    public bool IsReceiverDated;
    public readonly Track Track = new();

    /// <summary>When the fix was made, which is before it was read if the unit was busy.</summary>
    public long FixAt;
    public long FreshUntil = -1;

    /// <summary>While the latest fix is one that grew old in the port, a fresh one is expected by this time.</summary>
    public long FreshFixDueBy;

    /// <summary>While there is one bare position to go by, the next is expected by this time, and will show the motion.</summary>
    public long MotionDueBy;

    /// <summary>The port need not be read before this. Taking its other sentences at once saves 2,000 steps a fix.</summary>
    public long QuietUntil;

    /// <summary>How long after the fix the next may be expected.</summary>
    public int IntervalMilliseconds;

    /// <summary>Centimetres a second gained in each second, or lost; 0 when the fixes are too far apart to tell.</summary>
    public int Acceleration;

    /// <summary>Milliseconds since 1970; 0 until the receiver or the server has given the date.</summary>
    public long UtcAt(long now) => _clock.UtcAt(now);

    /// <summary>Takes the server's time, or 0 if that is not known, for a receiver that gives no date.</summary>
    public void LearnTime(long now, long utcMilliseconds) => _clock.Learn(now, utcMilliseconds);

    /// <summary>The way that the vehicle last moved, unless that was long ago. A standing receiver's course is noise.</summary>
    public int HeadingAt(long now) => now <= _headingUntil ? _heading : Geo.NoHeading;

    /// <summary>Makes the next waiting fix the latest; false when there is none.</summary>
    public bool Next(long now)
    {
        while (true)
        {
            while (_hasBytes && _parser.Next(_spare))
            {
                if (Offer(_spare, now))
                {
                    return true;
                }
            }

            int reads = _reads;
            int count = reads < MaxReads ? port.Read(_bytes) : 0;
            if (count <= 0)
            {
                if (reads != MaxReads)
                {
                    _emptiedAt = now;
                }

                if (reads != 0)
                {
                    _reads = 0;
                    _hasBytes = false;
                }

                return false;
            }

            // A read that does not fill the buffer has emptied the port.
            _reads = count < NmeaParser.MaxAddBytes ? Emptied : reads + 1;
            _hasBytes = true;
            _parser.Add(_bytes, 0, count);
        }
    }

    /// <summary>Takes a fix, unless it is too soon after the last for the polling interval, or its age cannot be told.</summary>
    private bool Offer(Fix fix, long now)
    {
        long waited = _emptiedAt < 0 ? 0 : now - _emptiedAt;
        if (!fix.HasDate && HasFix)
        {
            fix.UtcMilliseconds = GpsCalendar.Nearest((int)fix.UtcMilliseconds, _stamp + now - FixAt);
        }

        long interval = fix.UtcMilliseconds - _stamp;
        bool isTooSoon = HasFix && interval >= 0 && interval < (pollSeconds * 1000) - JitterMilliseconds;
        if (isTooSoon || (!HasFix && waited > PortFullMilliseconds))
        {
            return false;
        }

        long fixAt = _clock.Place(fix, now, waited);
        int step = HasFix ? Bounded(fixAt - FixAt) : MaxIntervalMilliseconds;
        IntervalMilliseconds = Bounded(HasFix && interval > 0 ? step : pollSeconds * 1000);
        FreshUntil = fixAt + GraceMilliseconds + IntervalMilliseconds;
        QuietUntil = pollSeconds == 0 && IntervalMilliseconds >= 1000 - JitterMilliseconds ? fixAt + QuietMilliseconds : 0;
        FixAt = fixAt;
        _stamp = fix.UtcMilliseconds;
        _spare = Fix;
        Fix = fix;
        HasFix = true;
        IsReceiverDated = fix.HasDate;
        bool isMotionKnown = TakeMotion(fix, step, now);
        long nextBy = pollSeconds <= 1 ? now + NextFixMilliseconds : 0;
        FreshFixDueBy = now - fixAt > PortFullMilliseconds ? nextBy : 0;
        MotionDueBy = isMotionKnown ? 0 : nextBy;
        if (!fix.HasDate && _clock.UtcAt(fixAt) > 0)
        {
            fix.UtcMilliseconds = _clock.UtcAt(fixAt);
            fix.HasDate = true;
        }

        return true;
    }

    /// <summary>Moves the track, by the receiver's motion or a derived one. False if it is too soon to derive one.</summary>
    private bool TakeMotion(Fix fix, int step, long now)
    {
        int speed = fix.SpeedCentimetresPerSecond;
        bool isMeasured = speed >= 0 && (fix.HeadingDegrees >= 0 || speed < Fix.MovingCentimetresPerSecond);
        if (!isMeasured)
        {
            _motion.Complete(fix);
            speed = fix.SpeedCentimetresPerSecond;
        }

        Track.Move(fix, step, isMeasured ? Track.DopplerPullMilliseconds : _motion.PullMilliseconds);
        if (!isMeasured && !_motion.IsKnown)
        {
            Acceleration = 0;
            return false;
        }

        // Over about a second, however fast the receiver, or its noise would swamp the change.
        long span = FixAt - _speedAt;
        if (span >= 1000 - JitterMilliseconds)
        {
            Acceleration = span > Track.MaxStepMilliseconds ? 0 : (speed - _speed) * 1000 / (int)span;
            _speed = speed;
            _speedAt = FixAt;
        }

        if (speed >= Fix.MovingCentimetresPerSecond)
        {
            _heading = fix.HeadingDegrees;
            _headingUntil = now + HeadingMilliseconds;
        }

        return true;
    }

    private static int Bounded(long milliseconds)
    {
        milliseconds = milliseconds < 0 ? 0 : milliseconds;
        return milliseconds < MaxIntervalMilliseconds ? (int)milliseconds : MaxIntervalMilliseconds;
    }
}
