using EmsNav.Core.Geometry;
using EmsNav.Core.Guidance;
using EmsNav.Core.Nmea;
using EmsNav.Core.Positioning;
using EmsNav.Core.Routing;
using EmsNav.Unit.Tracking;

namespace EmsNav.Unit.Navigation;

/// <summary>Where the vehicle is being led, and whether it is there.</summary>
internal sealed class Target
{
    /// <summary>A vehicle that stops this near its target has arrived, wherever its route would have ended.</summary>
    public const int ArrivalDecimetres = 300;

    /// <summary>
    /// One that then draws this much further away has overshot, or is looking for another way in, and is led again.
    /// </summary>
    private const int LeavingDecimetres = 1500;

    /// <summary>The same for one that arrived by standing beside the target, and may only have been held up there.</summary>
    private const int HeldUpLeavingDecimetres = 400;
    private const int StandingMilliseconds = 3000;

    private int _standingMilliseconds;

    /// <summary>What routes are found to: the same place, and its door and carriageway if they are known.</summary>
    public readonly Goal Goal = new();
    public bool IsSet;
    public bool HasArrived;
    public int LatitudeE6;
    public int LongitudeE6;

    /// <summary>Goes up whenever the navigator is given a target, or has it taken away.</summary>
    public int Revision;

    /// <summary>How far off a vehicle that has arrived must draw to be led again.</summary>
    public int LeavesAtDecimetres;

    /// <summary>The side of the road that it is on, for a vehicle that arrived on <see cref="_arrivalBearing"/>.</summary>
    private TurnDirection _side;
    private int _arrivalBearing;

    public void Set(int latitudeE6, int longitudeE6, bool hasArrived)
    {
        IsSet = true;
        HasArrived = hasArrived;
        LatitudeE6 = latitudeE6;
        LongitudeE6 = longitudeE6;
        Goal.Set(latitudeE6, longitudeE6);
        _side = TurnDirection.Straight;
        LeavesAtDecimetres = int.MaxValue;
        _standingMilliseconds = 0;
    }

    public int DecimetresFrom(Fix fix) => Geo.DistanceDecimetres(fix.LatitudeE6, fix.LongitudeE6, LatitudeE6, LongitudeE6);

    /// <summary>Notes that the vehicle has come as near as it can, which is this far off.</summary>
    public void Arrive(int decimetresLeft)
    {
        HasArrived = true;
        LeavesAtDecimetres = decimetresLeft + LeavingDecimetres;
    }

    /// <summary>
    /// Notes the side that the route's last instruction gave, if the vehicle arrived on that instruction's road.
    /// </summary>
    public void NoteSide(RouteFollower? follower)
    {
        _side = TurnDirection.Straight;
        if (follower != null && (follower.HasArrived || follower.IsOnRoute)
            && follower.Announcer.Next.Type == ManoeuvreType.Arrive)
        {
            _side = follower.Announcer.Next.Direction;
            _arrivalBearing = follower.Announcer.Next.BearingBefore;
        }
    }

    /// <summary>Left or right; straight if that is not known, or the vehicle has turned since it arrived.</summary>
    public TurnDirection SideFacing(int headingDegrees)
    {
        if (headingDegrees != Geo.NoHeading && Geo.TurnDegrees(_arrivalBearing, headingDegrees) is < -90 or > 90)
        {
            _side = TurnDirection.Straight;
        }

        return _side;
    }

    /// <summary>Takes the track after each fix, and says whether the vehicle has stood a while beside the target.</summary>
    public bool IsStoodBeside(Track track)
    {
        // A target that names its carriageway cannot be walked to from the other one.
        bool isBeside = track.Speed == 0 && Goal.HeadingDegrees == Geo.NoHeading
            && Geo.DistanceDecimetres(track.LatitudeE6, track.LongitudeE6, LatitudeE6, LongitudeE6) <= ArrivalDecimetres;
        _standingMilliseconds = isBeside ? _standingMilliseconds + track.StepMilliseconds : 0;
        return _standingMilliseconds >= StandingMilliseconds - Locator.JitterMilliseconds;
    }

    /// <summary>After an arrival short of the route's end, has guidance start again as soon as the vehicle drives on.</summary>
    public void ResumeSoon() => LeavesAtDecimetres += HeldUpLeavingDecimetres - LeavingDecimetres;

    /// <summary>Whether a vehicle that had arrived has drawn away again.</summary>
    public bool IsLeftAt(Fix fix) => HasArrived && DecimetresFrom(fix) > LeavesAtDecimetres;
}
