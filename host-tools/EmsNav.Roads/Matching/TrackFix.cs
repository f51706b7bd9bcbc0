using EmsNav.Files.Geometry;
using EmsNav.Roads.Geometry;

namespace EmsNav.Roads.Matching;

/// <summary>One AVLS record. A speed or heading that was not reported is negative.</summary>
public readonly record struct TrackFix(long TimeMs, Point Position, float SpeedMph = -1, short Heading = -1,
    bool BlueLights = true)
{
    /// <summary>About 135 mph.</summary>
    public const double MaxMetresASecond = 60;

    /// <summary>How far apart two fixes of a vehicle that has not moved may lie.</summary>
    private const double ScatterMetres = 60;

    /// <summary>The furthest that a vehicle can seem to go in the time.</summary>
    public static double ReachMetres(double seconds) => (seconds * MaxMetresASecond) + ScatterMetres;

    public double SecondsSince(TrackFix earlier) => (TimeMs - earlier.TimeMs) / 1000.0;

    public double MetresFrom(TrackFix other) => Sphere.Metres(Position, other.Position);
}
