using EmsNav.Core.Geometry;
using EmsNav.Core.Graph;
using EmsNav.Core.Nmea;
using EmsNav.Core.Routing;

namespace EmsNav.Core.Guidance;

/// <summary>
/// Keeps the vehicle's place on a route: by each fix, and by reckoning between fixes and in tunnels. Allocates nothing.
/// Times are milliseconds on any steady clock. After a read of the graph has thrown, it must be started again.
/// </summary>
internal sealed class RouteFollower(RoadGraph graph)
{
    /// <summary>
    /// A turn is announced this long ahead, at the present speed or the speed that a slow vehicle may soon reach.
    /// </summary>
    private const int AnnounceSeconds = 10;
    private const int MinAnnounceSpeed = 90;

    /// <summary>How fast, in decimetres a second, reckoning may fall behind the vehicle.</summary>
    private const int DoubtSpeed = 90;

    private const int MaxReckonMilliseconds = 30_000;
    private const int MaxTunnelMilliseconds = 600_000;
    private const int CruiseMilliseconds = 45_000;

    // Where a fix is looked for, in decimetres: so far behind the last match, and so far beyond where it is expected.
    private const int Behind = 300;
    private const int Beyond = 400;
    private const int MaxBeyond = 15_000;

    // The vehicle has arrived this near the route's end, or has stopped a little further from it.
    private const int ArrivalDecimetres = 150;
    private const int StoppedArrivalDecimetres = 350;

    private const int MaxSteadyDecimetres = 250;

    private const int StraightDegrees = 20;
    private const int AcrossDegrees = 45;

    /// <summary>How far an error of position can put the match before or beyond a corner.</summary>
    private const int CornerDecimetres = 300;

    private readonly Track _track = new();
    private readonly Deviation _deviation = new();
    private readonly RouteLine _line = new(graph);

    // As of the last fix. Speeds are decimetres a second.
    private long _fixAt;
    private int _interval;
    private int _matched;
    private int _matchedX;
    private int _matchedY;
    private int _speed;
    private int _cruise;

    /// <summary>Whether the vehicle, when it last moved, was keeping its distance from the route or closing in.</summary>
    private bool _isAlongside;

    /// <summary>How far along the route the vehicle is reckoned to be. Negative while it is still short of the start.</summary>
    public int Decimetres;
    public bool HasArrived;

    /// <summary>Whether the last fix headed a way that the route does not run anywhere near the vehicle.</summary>
    public bool IsTurningOff;

    /// <summary>The time of the last <see cref="Advance"/>.</summary>
    public long AdvancedAt;

    public Announcer Announcer { get; } = new(graph);

    /// <summary>Holds the route's point at <see cref="Decimetres"/> after each <see cref="Advance"/>.</summary>
    public RouteLine Line => _line;

    /// <summary>Whether the route's point stands for the vehicle better than the fix does.</summary>
    public bool IsOnRoute => _deviation.HasJoined && !_deviation.IsSuspected;

    /// <summary>Whether one more fix like the last would make <see cref="HasLeftRoute"/> true.</summary>
    public bool IsAboutToLeave => _deviation.IsImminent;
    public bool HasLeftRoute => _deviation.IsCertain;

    /// <summary>
    /// Starts on a route that has been found, from the fix that was the latest when the search began. Fixes come so far apart.
    /// </summary>
    public void Start(Route route, Approach approach, Fix fix, long fixAt, int intervalMilliseconds)
    {
        RouteLine line = _line;
        line.Start(route, approach);
        Announcer.Start(route);
        int x = line.XOf(fix.LongitudeE6), y = line.YOf(fix.LatitudeE6);
        int gap = Geo.Hypotenuse(x, y);
        _speed = SpeedOf(fix);
        _cruise = _cruise > 0 ? _cruise : MinAnnounceSpeed;
        _track.Move(x, y, _speed, _speed > 0 ? fix.HeadingDegrees : Geo.NoHeading, Track.MaxStepMilliseconds + 1);
        _deviation.Start(gap);
        _fixAt = fixAt;
        _interval = intervalMilliseconds;
        Decimetres = _matched = line.StartDecimetres - (_deviation.HasJoined ? 0 : gap);
        _matchedX = _matchedY = 0;
        _isAlongside = true;
        HasArrived = IsTurningOff = false;
    }

    /// <summary>Puts a fix on the route, and weighs whether the vehicle has left it or reached its end.</summary>
    public void Follow(Fix fix, long fixAt)
    {
        RouteLine line = _line;
        Track track = _track;
        int milliseconds = Elapsed(fixAt);
        bool isSparse = milliseconds > Track.MaxStepMilliseconds;
        int speed = SpeedOf(fix);
        int heading = speed > 0 ? fix.HeadingDegrees : Geo.NoHeading;
        int x = line.XOf(fix.LongitudeE6), y = line.YOf(fix.LatitudeE6);
        track.Move(x, y, speed, heading, milliseconds);

        int expected = isSparse ? Decimetres : _matched + ((_speed + speed) * milliseconds / 2000);
        int moved = Geo.Hypotenuse(track.X - _matchedX, track.Y - _matchedY);
        int beyond = Beyond + moved + (isSparse ? milliseconds / 8 : 0);
        int from = _matched - Behind, to = expected + (beyond < MaxBeyond ? beyond : MaxBeyond);
        int halvings = isSparse ? 4 : 2;
        int gap = line.Match(track.X, track.Y, heading, from, to, expected, halvings);
        int matched = line.Decimetres;
        int turn = heading < 0 ? 0 : Geo.TurnDegrees(line.Bearing, heading);
        _matchedX = line.X;
        _matchedY = line.Y;

        long outward = ((long)(track.X - line.X) * track.East) + ((long)(track.Y - line.Y) * track.North);
        bool isLeaving = outward * 3 > (long)gap * speed;
        _isAlongside = speed == 0 ? _isAlongside : outward * 8 <= (long)gap * speed;
        bool isFar = _deviation.IsFar(gap);
        turn = turn < 0 ? -turn : turn;

        // Near a corner the match may still be on the wrong side of it, so a heading must misfit the whole stretch around.
        IsTurningOff = turn > AcrossDegrees
            && !line.RunsAlong(heading, AcrossDegrees, matched - CornerDecimetres, matched + CornerDecimetres);
        bool isPastCorner = !isSparse && turn < StraightDegrees && outward * 10 > 9L * gap * speed;
        int overshoot = isPastCorner ? _deviation.Overshoot(gap, speed) : 0;
        int fixGap = !isSparse && _deviation.IsFar(gap + overshoot) ? line.Match(x, y, Geo.NoHeading, from, to, expected, 30)
            : gap;
        _deviation.Observe(gap + overshoot, fixGap + overshoot, speed, turn, isLeaving, IsTurningOff, milliseconds);
        if (!isSparse && _isAlongside && _deviation.HasJoined)
        {
            // Takes out half of any steady offset, which is the receiver's error or the map's.
            track.Pull(_matchedX, _matchedY, milliseconds);
        }

        HasArrived = line.EndDecimetres - matched <= (speed > 0 ? ArrivalDecimetres : StoppedArrivalDecimetres)
            && (!isFar || gap <= StoppedArrivalDecimetres);
        Decimetres = _matched = matched == line.StartDecimetres && !_deviation.HasJoined ? matched - gap : matched;
        if (speed > 0)
        {
            _cruise += (speed - _cruise) * milliseconds / (CruiseMilliseconds + milliseconds) + (speed > _cruise ? 1 : 0);
        }

        _speed = speed;
        _interval = milliseconds < MaxReckonMilliseconds ? milliseconds : MaxReckonMilliseconds;
        _fixAt = fixAt;
    }

    /// <summary>Moves a fix to the smoothed position, if it is the last that was followed and the two roughly agree.</summary>
    public void Steady(Fix fix, long fixAt)
    {
        RouteLine line = _line;
        if (fixAt == _fixAt && _interval > 0
            && Geo.Hypotenuse(line.XOf(fix.LongitudeE6) - _track.X, line.YOf(fix.LatitudeE6) - _track.Y) < MaxSteadyDecimetres)
        {
            fix.LatitudeE6 = line.LatitudeOf(_track.Y);
            fix.LongitudeE6 = line.LongitudeOf(_track.X);
        }
    }

    /// <summary>Reckons where the vehicle is now. Returns true when the next instruction has become due.</summary>
    public bool Advance(long now)
    {
        RouteLine line = _line;
        int age = Elapsed(now);
        AdvancedAt = now;
        bool isUnderground = line.IsInTunnel && age > _interval + Track.MaxStepMilliseconds;
        if ((_speed > 0 && age <= MaxReckonMilliseconds) || isUnderground)
        {
            // The speed of one moment says less and less, so the usual speed takes half its place.
            int later = age > Track.MaxStepMilliseconds ? age - Track.MaxStepMilliseconds : 0;
            Decimetres = _matched + (int)((((long)_speed * age) + ((long)(_cruise - _speed) * later / 2)) / 1000);
        }

        line.Locate(Decimetres);
        Decimetres = Decimetres < line.EndDecimetres ? Decimetres : line.EndDecimetres;
        HasArrived |= isUnderground && line.IsInTunnel && Decimetres == line.EndDecimetres;
        int reach = AnnounceSeconds * (_speed > MinAnnounceSpeed ? _speed : MinAnnounceSpeed);
        int doubt = (age < MaxReckonMilliseconds ? age : MaxReckonMilliseconds) * DoubtSpeed / 1000;
        return Announcer.Update(
            Decimetres, _deviation.IsSuspected ? int.MinValue : reach + doubt, reach + (_interval * DoubtSpeed / 1000));
    }

    private static int SpeedOf(Fix fix) =>
        fix.SpeedCentimetresPerSecond < Fix.MovingCentimetresPerSecond ? 0 : (fix.SpeedCentimetresPerSecond + 5) / 10;

    private int Elapsed(long time)
    {
        long elapsed = time - _fixAt;
        return elapsed < 0 ? 0 : elapsed > MaxTunnelMilliseconds ? MaxTunnelMilliseconds : (int)elapsed;
    }
}
