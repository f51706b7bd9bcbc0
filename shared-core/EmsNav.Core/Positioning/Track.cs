using EmsNav.Core.Geometry;
using EmsNav.Core.Nmea;

namespace EmsNav.Core.Positioning;

/// <summary>
/// A steadier position than the fixes give. A receiver's speed and course come from Doppler shift and are far better than
/// its position, so the track moves by them, and is only drawn slowly towards each fix.
/// </summary>
internal sealed class Track
{
    /// <summary>Across a longer gap the velocities say too little, and the fix is taken as it is.</summary>
    public const int MaxStepMilliseconds = 3000;

    /// <summary>How slowly the track is drawn to the fixes when the receiver measures its own velocity.</summary>
    public const int DopplerPullMilliseconds = 8000;

    /// <summary>A fix this far from the track (40 m) is a jump, and is ignored unless it lasts.</summary>
    private const int JumpE6 = 360;
    private const int JumpMilliseconds = 2500;

    /// <summary>The cosine is worked out again after so much change of latitude, which is about 2 km.</summary>
    private const int SameCosineE6 = 20_000;
    private const int MinCosineQ15 = 64;

    /// <summary>256ths of an E6 of latitude in a decimetre.</summary>
    private const int Q8PerDecimetre = 230;

    // The position in 256ths of an E6, which ten small steps a second need.
    private long _latitudeQ8;
    private long _longitudeQ8;
    private int _jumpMilliseconds;

    public int LatitudeE6;
    public int LongitudeE6;

    /// <summary>Of the latitude. It turns E6 of longitude into E6 of latitude.</summary>
    public int CosineQ15;

    /// <summary>Where the cosine was last worked out.</summary>
    public int CosineLatitudeE6 = int.MinValue / 2;

    // Decimetres a second, and all 0 when the vehicle is standing. It then has no heading either.
    public int Speed;
    public int East;
    public int North;
    public int HeadingDegrees = Geo.NoHeading;

    /// <summary>Whether the speed and heading are the receiver's own, and not derived from its positions.</summary>
    public bool IsMotionMeasured;

    /// <summary>The time between the last two fixes.</summary>
    public int StepMilliseconds;

    /// <summary>Takes the next fix, made so long after the last. The track closes the gap to it over the pull's time.</summary>
    public void Move(Fix fix, int milliseconds, int pullMilliseconds)
    {
        IsMotionMeasured = pullMilliseconds == DopplerPullMilliseconds;
        int latitude = fix.LatitudeE6, longitude = fix.LongitudeE6;
        if (latitude - CosineLatitudeE6 is > SameCosineE6 or < -SameCosineE6)
        {
            int exact = Geo.CosineQ15(latitude);
            CosineQ15 = exact < MinCosineQ15 ? MinCosineQ15 : exact;
            CosineLatitudeE6 = latitude;
        }

        int speed = fix.SpeedCentimetresPerSecond < Fix.MovingCentimetresPerSecond ? 0 : (fix.SpeedCentimetresPerSecond + 5) / 10;
        int heading = speed > 0 ? fix.HeadingDegrees : Geo.NoHeading;
        int east = heading < 0 ? 0 : (speed * Geo.EastQ15(heading)) / 32768;
        int north = heading < 0 ? 0 : (speed * Geo.NorthQ15(heading)) / 32768;

        // By the mean of this velocity and the last.
        int cosine = CosineQ15;
        long latitudeQ8 = _latitudeQ8 + ((long)(North + north) * milliseconds * Q8PerDecimetre / 2000);
        long longitudeQ8 = _longitudeQ8 + ((((long)(East + east) * milliseconds * Q8PerDecimetre / 2000) << 15) / cosine);
        long gapNorthQ8 = ((long)latitude << 8) - latitudeQ8, gapEastQ8 = ((long)longitude << 8) - longitudeQ8;
        long y = gapNorthQ8 >> 8, x = (gapEastQ8 * cosine) >> 23;
        bool isJump = (x * x) + (y * y) > JumpE6 * JumpE6;
        int jumpMilliseconds = isJump ? _jumpMilliseconds + milliseconds : 0;
        if (milliseconds > MaxStepMilliseconds || jumpMilliseconds > JumpMilliseconds)
        {
            pullMilliseconds = milliseconds;
            jumpMilliseconds = 0;
            isJump = false;
        }

        if (!isJump)
        {
            bool isWhole = milliseconds >= pullMilliseconds;
            latitudeQ8 += isWhole ? gapNorthQ8 : gapNorthQ8 * milliseconds / pullMilliseconds;
            longitudeQ8 += isWhole ? gapEastQ8 : gapEastQ8 * milliseconds / pullMilliseconds;
        }

        _jumpMilliseconds = jumpMilliseconds;
        _latitudeQ8 = latitudeQ8;
        _longitudeQ8 = longitudeQ8;
        LatitudeE6 = (int)(latitudeQ8 >> 8);
        LongitudeE6 = (int)(longitudeQ8 >> 8);
        Speed = speed;
        East = east;
        North = north;
        HeadingDegrees = heading;
        StepMilliseconds = milliseconds;
    }
}
