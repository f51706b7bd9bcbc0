using EmsNav.Core.Geometry;

namespace EmsNav.Core.Nmea;

/// <summary>One position from the receiver. Mutable, so that the unit fills in one object again and again.</summary>
internal sealed class Fix
{
    public const int NoSpeed = -1;

    /// <summary>
    /// Below this (about 3 mph) a vehicle counts as standing: receivers at rest report up to 1 m/s, on any heading.
    /// </summary>
    public const int MovingCentimetresPerSecond = 150;

    /// <summary>Milliseconds since 1970, as the receiver stamped it.</summary>
    public long UtcMilliseconds;
    public int LatitudeE6;
    public int LongitudeE6;
    public int SpeedCentimetresPerSecond = NoSpeed;
    public int HeadingDegrees = Geo.NoHeading;
}
