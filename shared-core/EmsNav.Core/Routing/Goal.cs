using EmsNav.Core.Geometry;

namespace EmsNav.Core.Routing;

/// <summary>A route's target, and what is known of how to reach it.</summary>
internal sealed class Goal
{
    /// <summary>The door may have been found on another version of the map.</summary>
    private const int AtDoorDecimetres = 50;

    /// <summary>The target itself, such as a house.</summary>
    public int LatitudeE6;
    public int LongitudeE6;

    /// <summary>The point of a road from which it is reached; where that is not known, the target itself.</summary>
    public int DoorLatitudeE6;
    public int DoorLongitudeE6;

    /// <summary>The direction of traffic on its carriageway, or <see cref="Geo.NoHeading"/>.</summary>
    public int HeadingDegrees = Geo.NoHeading;

    /// <summary>Becomes a bare position.</summary>
    public void Set(int latitudeE6, int longitudeE6)
    {
        LatitudeE6 = DoorLatitudeE6 = latitudeE6;
        LongitudeE6 = DoorLongitudeE6 = longitudeE6;
        HeadingDegrees = Geo.NoHeading;
    }

    public void SetWayIn(int doorLatitudeE6, int doorLongitudeE6, int headingDegrees)
    {
        DoorLatitudeE6 = doorLatitudeE6;
        DoorLongitudeE6 = doorLongitudeE6;
        HeadingDegrees = headingDegrees;
    }

    public bool IsSameAs(Goal other) =>
        other.LatitudeE6 == LatitudeE6 && other.LongitudeE6 == LongitudeE6 && other.HeadingDegrees == HeadingDegrees
        && other.DoorLatitudeE6 == DoorLatitudeE6 && other.DoorLongitudeE6 == DoorLongitudeE6;

    /// <summary>Tells a route that was found to the door where the target is, and how far from the route's end.</summary>
    public void Complete(Route route)
    {
        route.TargetLatitudeE6 = LatitudeE6;
        route.TargetLongitudeE6 = LongitudeE6;
        route.EndsAtKerb = HeadingDegrees < 0;
        bool hasDoor = DoorLatitudeE6 != LatitudeE6 || DoorLongitudeE6 != LongitudeE6;
        route.EndsAtDoor = hasDoor && route.EndGapDecimetres <= AtDoorDecimetres;
        if (hasDoor)
        {
            route.EndGapDecimetres = Geo.DistanceDecimetres(route.EndLatitudeE6, route.EndLongitudeE6, LatitudeE6, LongitudeE6);
        }
    }
}
