using EmsNav.Core.Geometry;
using EmsNav.Core.Guidance;
using EmsNav.Core.Routing;
using EmsNav.Unit.Speech;
using EmsNav.Unit.Tracking;

namespace EmsNav.Unit.Navigation;

/// <summary>
/// Tells the driver what the route asks: each turn when it is due, and early too at speed; and to turn round if the route sets
/// off behind.
/// </summary>
internal sealed class Prompter(Sounder sounder, Locator locator, IUnitObserver? observer)
{
    private const int TurnRoundDegrees = 135;

    /// <summary>A route that starts further off is on another road, so its direction says nothing of turning round.</summary>
    private const int SameRoadDecimetres = 300;

    /// <summary>A phrase ends this far before its turn, since the vehicle may be further on than it is reckoned to be.</summary>
    private const int MarginDecimetres = 100;

    /// <summary>The margin grows by this many decimetres for each second since the last fix.</summary>
    private const int DoubtSpeed = 50;

    /// <summary>An early phrase ends before the turn's own is due, which is at least this far and this long before it.</summary>
    private const int AnnouncedDecimetres = 1000;
    private const int AnnouncedSeconds = 10;

    private readonly EarlyWarning _early = new();
    private int _departureBearing;

    // A turn that has yet to be sounded, how urgently, and the tone for it if it has one.
    private Instruction? _unsaid;
    private Urgency _urgency;
    private short[]? _tone;

    /// <summary>
    /// Whether the route sets off behind the vehicle, as it must from a closure, and the vehicle has yet to turn.
    /// </summary>
    public bool MustTurnRound;

    /// <summary>Begins a route that the map's follower is on. It may be only what was left of the one before.</summary>
    public void Begin(RoadMap map, Route route, SearchReason reason, bool isSameWay, long now)
    {
        Announcer announcer = map.Follower.Announcer;
        _departureBearing = announcer.Departure.BearingAfter;
        bool isAtStart = route.JoinedDecimetres < SameRoadDecimetres && !map.Approach.LeadsTo(route);
        MustTurnRound = isAtStart && route.StartGapDecimetres < SameRoadDecimetres && FacesAway(now);
        if (!isSameWay)
        {
            // With a voice, the driver hears how the new route starts, however far off its first turn is.
            sounder.Withdraw();
            Owe(announcer.Next, Urgency.Early, null);
        }

        if (MustTurnRound)
        {
            sounder.Say(Clip.TurnRound, Tones.TurnBack);
        }
        else if (reason is SearchReason.Layer or SearchReason.Closure or SearchReason.Recovery && !isSameWay)
        {
            sounder.Say(Clip.Rerouting, Tones.Reroute);
        }

        observer?.Routed(route, map.Approach, reason, isSameWay);
        if (!isSameWay)
        {
            _early.Reset();
            observer?.Announced(announcer.Departure, announcer.Next, 0);
        }
    }

    /// <summary>Moves the follower on to the present. Returns true if that made an instruction due.</summary>
    public bool Prompt(RouteFollower follower, long now)
    {
        MustTurnRound = MustTurnRound && FacesAway(now);
        int speed = locator.Fix.SpeedCentimetresPerSecond / 10;
        bool isDue = follower.Advance(now);
        if (isDue)
        {
            Announce(follower);
        }

        isDue = isDue || (speed >= EarlyWarning.MinSpeed && Forewarn(follower, speed));
        if (_unsaid != null && !MustTurnRound)
        {
            Sound(follower, speed, now);
        }

        return isDue;
    }

    /// <summary>A driver who must turn round first is told of the turn after doing so.</summary>
    private void Announce(RouteFollower follower)
    {
        Instruction next = follower.Announcer.Next;
        if (MustTurnRound)
        {
            sounder.Say(Clip.TurnRound, Tones.TurnBack);
        }

        Owe(next, Urgency.Turn, MustTurnRound ? null : Tones.For(next));
        observer?.Announced(next, follower.Announcer.Then, next.RouteDecimetres - follower.Decimetres);
    }

    private void Owe(Instruction next, Urgency urgency, short[]? tone)
    {
        _unsaid = next;
        _urgency = urgency;
        _tone = tone;
    }

    private void Sound(RouteFollower follower, int speed, long now)
    {
        Instruction next = follower.Announcer.Next;
        int ahead = next.RouteDecimetres - follower.Decimetres;
        int margin = _urgency == Urgency.Early
            ? AnnouncedDecimetres + (speed * AnnouncedSeconds)
            : MarginDecimetres + (int)((now - locator.FixAt) * DoubtSpeed / 1000);
        if (next != _unsaid || sounder.Announce(next, follower.Announcer.Then, ahead, ahead - margin, speed, _urgency, _tone))
        {
            _unsaid = null;
        }
    }

    private bool Forewarn(RouteFollower follower, int speed)
    {
        Announcer announcer = follower.Announcer;
        Instruction next = announcer.Next;
        int ahead = next.RouteDecimetres - follower.Decimetres;
        if (next.IsAwaited || !EarlyWarning.IsDue(next, ahead, speed) || MustTurnRound || !follower.IsOnRoute)
        {
            return false;
        }

        next.IsAwaited = true;
        if (_early.IsNews(next))
        {
            Owe(next, Urgency.Early, Tones.Early);
            observer?.Forewarned(next, announcer.Then, ahead);
        }

        return true;
    }

    private bool FacesAway(long now)
    {
        int heading = locator.HeadingAt(now);
        return heading >= 0 && Geo.TurnDegrees(heading, _departureBearing) is > TurnRoundDegrees or < -TurnRoundDegrees;
    }
}
