using EmsNav.Core.Geometry;
using EmsNav.Core.Graph;
using EmsNav.Core.Nmea;
using EmsNav.Core.Positioning;
using EmsNav.Core.Routing;

namespace EmsNav.Core.Guidance;

/// <summary>
/// Keeps the vehicle's place on a route: by each fix, and by reckoning between fixes and in tunnels. Allocates nothing.
/// Times are milliseconds on any steady clock. After a read of the graph has thrown, it must be started again.
/// </summary>
internal sealed class RouteFollower(RoadGraph graph, RoadMatcher matcher)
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

    // Half of any steady offset from the route is put down to the receiver or the map, and is taken out over this time.
    private const int BiasMilliseconds = 8000;
    private const int MaxBiasDecimetres = 1000;

    /// <summary>
    /// Another road counts only this near the track, and while it keeps up with it. A track that the receiver's velocity has
    /// drawn is surer of its shape, so then it is enough to be nearer than the route.
    /// </summary>
    private const int MaxOtherRoadOffset = 25 * RoadMatcher.E6PerMetre;

    private const int StraightDegrees = 20;

    // An error of position can hold the match at a corner that the vehicle has gone round. So its place may run this far ahead
    // of the match, falling back so much in each second, as long as the heading fits the next few metres of the route there.
    private const int MaxAheadDecimetres = 250;
    private const int FallBackSpeed = 15;
    private const int AheadDegrees = 35;
    private const int AheadSpanDecimetres = 30;

    /// <summary>How far an error of position can put the match before or beyond a corner.</summary>
    private const int CornerDecimetres = 300;

    private readonly RouteFit _fit = new();
    private readonly Deviation _deviation = new();
    private readonly RouteLine _line = new(graph);

    private Access _access;

    /// <summary>Whether no fix has been followed on this route yet.</summary>
    private bool _isNew;

    /// <summary>Whether the router would not start the route on the road that the vehicle was found to be on.</summary>
    private bool _startsAside;

    // As of the last fix. Speeds are decimetres a second.
    private long _fixAt;
    private int _interval;
    private int _matched;
    private int _matchedX;
    private int _matchedY;
    private int _speed;
    private int _cruise;

    // The steady offset, in sixteenths of a decimetre.
    private int _biasXQ4;
    private int _biasYQ4;

    /// <summary>Whether the vehicle, when it last moved, was keeping its distance from the route or closing in.</summary>
    private bool _isAlongside;

    /// <summary>How far along the route the vehicle is reckoned to be. Negative while it is still short of the start.</summary>
    public int Decimetres;
    public bool HasArrived;

    /// <summary>Whether the last fix headed a way that the route does not run anywhere near the vehicle.</summary>
    public bool IsTurningOff;

    /// <summary>The time of the last <see cref="Advance"/>.</summary>
    public long AdvancedAt;

    public readonly Announcer Announcer = new(graph);

    /// <summary>Holds the route's point at <see cref="Decimetres"/> after each <see cref="Advance"/>.</summary>
    public RouteLine Line => _line;

    /// <summary>Whether the route's point stands for the vehicle better than the fix does.</summary>
    public bool IsOnRoute => _deviation.HasJoined && !_deviation.IsSuspected;

    /// <summary>Whether one more fix like the last would make <see cref="HasLeftRoute"/> true.</summary>
    public bool IsAboutToLeave => _deviation.IsImminent;
    public bool HasLeftRoute => _deviation.IsCertain;

    /// <summary>How much better another road fitted the last fix than the route did; 0 if none did.</summary>
    public int Lead => _fit.Lead;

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
        _deviation.Start(gap);
        _access = route.Layer!.Access;
        _startsAside = approach.End != null
            && (route.StartCell != approach.End.Cell || approach.End.IndexOf(route.StartState) < 0);
        _fixAt = fixAt;
        _interval = intervalMilliseconds;
        Decimetres = _matched = line.StartDecimetres - (_deviation.HasJoined ? 0 : gap);
        _fit.Lead = _fit.Gap = _matchedX = _matchedY = _biasXQ4 = _biasYQ4 = 0;
        _isAlongside = _isNew = true;
        HasArrived = IsTurningOff = false;
    }

    /// <summary>
    /// Puts the track on the route, and weighs whether the vehicle has left it or reached its end. The track and the matcher
    /// must have taken this fix.
    /// </summary>
    public void Follow(Fix fix, long fixAt, Track track)
    {
        RouteLine line = _line;
        int milliseconds = Elapsed(fixAt);
        bool isSparse = milliseconds > Track.MaxStepMilliseconds;
        int speed = track.Speed;
        int kept = isSparse ? 0 : BiasMilliseconds - milliseconds;
        _biasXQ4 = _biasXQ4 * kept / BiasMilliseconds;
        _biasYQ4 = _biasYQ4 * kept / BiasMilliseconds;
        int x = line.XOf(track.LongitudeE6) - (_biasXQ4 >> 4), y = line.YOf(track.LatitudeE6) - (_biasYQ4 >> 4);

        int expected = isSparse ? Decimetres : _matched + ((_speed + speed) * milliseconds / 2000);
        int beyond = Beyond + Geo.Hypotenuse(x - _matchedX, y - _matchedY) + (isSparse ? milliseconds / 8 : 0);
        int from = _matched - Behind, to = expected + (beyond < MaxBeyond ? beyond : MaxBeyond);
        int gap = line.Match(x, y, track.HeadingDegrees, from, to, expected, isSparse ? 4 : 2);
        int matched = line.Decimetres;
        _matchedX = line.X;
        _matchedY = line.Y;
        x -= _matchedX;
        y -= _matchedY;

        // The speed away from the route, times the gap.
        long outward = ((long)x * track.East) + ((long)y * track.North);
        _isAlongside = speed == 0 ? _isAlongside : outward * 8 <= (long)gap * speed;
        bool isFar = gap > Deviation.SafeGap && _deviation.IsFar(gap);
        RouteFit fit = Fit(track, gap, outward, isSparse);
        int safeGap = fit.IsHeadingAway && fit.IsHeadingMeasured ? Deviation.SafeGap / 2 : Deviation.SafeGap;
        bool isInDoubt = gap > safeGap || fit.IsTurningOff || fit.TurnDegrees > Deviation.WrongWayDegrees || _isNew;
        fit.Lead = isInDoubt ? LeadOfOtherRoad(track, from, to) : 0;
        _isNew = false;
        int overshotGap = gap + fit.Overshoot;
        fit.FixGap = overshotGap > Deviation.SafeGap && !isSparse && _deviation.IsFar(overshotGap)
            ? line.Match(line.XOf(fix.LongitudeE6), line.YOf(fix.LatitudeE6), Geo.NoHeading, from, to, expected, 30)
            : gap;
        _deviation.Observe(fit, milliseconds);
        bool hasJoined = _deviation.HasJoined;
        if (!isSparse && _isAlongside && hasJoined && gap < MaxBiasDecimetres)
        {
            _biasXQ4 += (x << 4) * milliseconds / BiasMilliseconds;
            _biasYQ4 += (y << 4) * milliseconds / BiasMilliseconds;
        }

        HasArrived = line.EndDecimetres - matched <= (speed > 0 ? ArrivalDecimetres : StoppedArrivalDecimetres)
            && (!isFar || gap <= StoppedArrivalDecimetres);
        int driven = expected - (FallBackSpeed * milliseconds / 1000);
        if (driven > matched && speed > 0 && !isSparse && IsOnRoute)
        {
            driven = driven < matched + MaxAheadDecimetres ? driven : matched + MaxAheadDecimetres;
            matched = line.RunsAlong(track.HeadingDegrees, AheadDegrees, driven, driven + AheadSpanDecimetres) ? driven : matched;
        }

        Decimetres = _matched = matched == line.StartDecimetres && !hasJoined ? matched - gap : matched;
        if (speed > 0)
        {
            _cruise += (speed - _cruise) * milliseconds / (CruiseMilliseconds + milliseconds) + (speed > _cruise ? 1 : 0);
        }

        _speed = speed;
        _interval = milliseconds < MaxReckonMilliseconds ? milliseconds : MaxReckonMilliseconds;
        _fixAt = fixAt;
    }

    /// <summary>Whether a route starts on this one, between the vehicle and the next manoeuvre.</summary>
    public bool IsJoinedBy(Route route)
    {
        byte[] page = graph.Cache.Get(route.StartCell);
        int link = page[CellPage.State(page, route.StartState)];
        int next = Announcer.Next.RouteDecimetres - 1, farthest = _matched + MaxBeyond;
        return _line.Holds(route.StartCell, link, _matched - Behind, next < farthest ? next : farthest);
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

        // A track that is out to one side may as well be out along the road.
        doubt += _fit.Gap < CornerDecimetres ? _fit.Gap : CornerDecimetres;
        return Announcer.Update(
            Decimetres, _deviation.IsSuspected ? int.MinValue : reach + doubt, reach + (_interval * DoubtSpeed / 1000));
    }

    private static int SpeedOf(Fix fix) =>
        fix.SpeedCentimetresPerSecond < Fix.MovingCentimetresPerSecond ? 0 : (fix.SpeedCentimetresPerSecond + 5) / 10;

    /// <summary>Compares the track's motion with the route at the point that has just been matched.</summary>
    private RouteFit Fit(Track track, int gap, long outward, bool isSparse)
    {
        RouteLine line = _line;
        RouteFit fit = _fit;
        int speed = track.Speed, heading = track.HeadingDegrees;
        int turn = heading < 0 ? 0 : Geo.TurnDegrees(line.Bearing, heading);
        turn = turn < 0 ? -turn : turn;
        long straightOut = (long)gap * speed;
        fit.Gap = gap;
        fit.Speed = speed;
        fit.IsHeadingMeasured = track.IsMotionMeasured;
        fit.TurnDegrees = turn;
        fit.IsLeaving = outward * 3 > straightOut;
        fit.IsHeadingAway = outward * 4 > straightOut * 3;

        // Near a corner the match may still be on the wrong side of it, so a heading must misfit the whole stretch around.
        fit.IsTurningOff = IsTurningOff = turn > Deviation.AcrossDegrees && !line.RunsAlong(
            heading, Deviation.AcrossDegrees, line.Decimetres - CornerDecimetres, line.Decimetres + CornerDecimetres);
        bool isPastCorner = !isSparse && turn < StraightDegrees && outward * 10 > straightOut * 9;
        fit.Overshoot = isPastCorner ? _deviation.Overshoot(gap, speed) : 0;
        return fit;
    }

    /// <summary>How much better the matcher's best road fits than any on the route between two distances.</summary>
    private int LeadOfOtherRoad(Track track, int from, int to)
    {
        matcher.CatchUp(track);
        CandidateList candidates = matcher.Candidates;
        RoadCandidate best = candidates.Best;
        from -= CornerDecimetres;
        bool isNear = matcher.Offset <= MaxOtherRoadOffset;
        bool isConvincing = track.IsMotionMeasured ? isNear || matcher.Offset < _fit.Gap : isNear && matcher.IsKeepingUp;
        if (candidates.Count == 0 || !isConvincing || _line.Holds(best.Cell, best.Link, from, to))
        {
            return 0;
        }

        // A route from a road that leads nowhere starts on a neighbouring one, and so would the next.
        if (_startsAside && !_deviation.HasJoined && !matcher.IsBestConnected(_access))
        {
            return 0;
        }

        int lead = matcher.Driven + RoadMatcher.E6PerMetre;
        for (int i = 0; i < candidates.Count; i++)
        {
            RoadCandidate candidate = candidates.Items[i];
            if (candidate.Cost - best.Cost < lead && _line.Holds(candidate.Cell, candidate.Link, from, to))
            {
                lead = candidate.Cost - best.Cost;
            }
        }

        return Geo.E6ToDecimetres(lead);
    }

    private int Elapsed(long time)
    {
        long elapsed = time - _fixAt;
        return elapsed < 0 ? 0 : elapsed > MaxTunnelMilliseconds ? MaxTunnelMilliseconds : (int)elapsed;
    }
}
