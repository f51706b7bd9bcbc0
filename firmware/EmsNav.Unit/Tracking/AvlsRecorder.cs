using EmsNav.Core.Geometry;
using EmsNav.Core.Nmea;
using EmsNav.Core.Wire;

namespace EmsNav.Unit.Tracking;

/// <summary>Decides which fixes become AVLS records: one on starting to move, then one every 15 s while moving.</summary>
/// <remarks>
/// A record is only ever made from a fix as it arrives, so none carries an old position under a new time. None is made while
/// the date is unknown.
/// </remarks>
internal sealed class AvlsRecorder
{
    private const int IntervalMilliseconds = 15_000;

    /// <summary>5 mph, in hundredths of a centimetre a second.</summary>
    private const int SpeedStep = 22_352;
    private const int HeadingStep = 15;

    // Since the last record, and whether that one was made at rest.
    public bool HasMoved;
    public bool IsRestRecorded;

    public AvlsRecord Record { get; } = new();

    /// <summary>
    /// Fills in the record's time, position and motion if this fix is due. One last record says where the vehicle stopped, and
    /// one where it was switched on unless it is about to set off: without them dispatch could not rank it.
    /// </summary>
    public bool Take(Fix fix, bool isEnRoute)
    {
        AvlsRecord record = Record;
        bool isMoving = fix.SpeedCentimetresPerSecond >= Fix.MovingCentimetresPerSecond;
        long elapsed = fix.UtcMilliseconds - record.UtcMilliseconds;
        HasMoved |= isMoving;
        bool isTooSoon = elapsed is >= 0 and < IntervalMilliseconds - Locator.JitterMilliseconds;
        if (isTooSoon || !fix.HasDate || (!HasMoved && (isEnRoute || IsRestRecorded)))
        {
            return false;
        }

        int steps = isMoving ? ((fix.SpeedCentimetresPerSecond * 100) + (SpeedStep / 2)) / SpeedStep : 0;
        HasMoved = isMoving;
        IsRestRecorded = !isMoving;
        record.UtcMilliseconds = fix.UtcMilliseconds;
        record.LatitudeE6 = fix.LatitudeE6;
        record.LongitudeE6 = fix.LongitudeE6;
        record.SpeedCentimetresPerSecond = ((steps * SpeedStep) + 50) / 100;
        record.HeadingDegrees = isMoving && fix.HeadingDegrees >= 0
            ? (fix.HeadingDegrees + (HeadingStep / 2)) / HeadingStep * HeadingStep % 360
            : Geo.NoHeading;
        return true;
    }
}
