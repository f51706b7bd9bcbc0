using EmsNav.Core.Guidance;
using EmsNav.Files.Geometry;
using EmsNav.Roads.Geometry;
using EmsNav.Roads.Routes;
using EmsNav.Simulator.Driving;

namespace EmsNav.Simulator.Trials;

/// <summary>Scores one drive against where the vehicle truly was, and has the driver miss one turn on the way.</summary>
internal sealed class Examiner
{
    private const double OffRouteMetres = 30;

    /// <summary>A vehicle that has been back on its route for this long is keeping to it.</summary>
    private const double RejoinedSeconds = 20;

    private readonly SimulatedCrew _crew;
    private readonly Random? _misses;
    private readonly SpeechExaminer _speech = new();
    private readonly TrialScore _score = new() { Drives = 1 };

    // Manoeuvres are known by their place and direction, which carry over from one route to the next.
    private readonly Dictionary<(Point, string?), double> _announcedAt = [];
    private readonly HashSet<(Point, string?)> _announcedWithAnother = [];

    /// <summary>The route's manoeuvres, by the links that each leads from and to.</summary>
    private readonly Dictionary<((int, int) From, (int, int) To), (Point, string?)> _turns = [];
    private RouteEvent? _route;
    private HashSet<(int, int)> _links = [];
    private Point[] _line = [];
    private bool _isJoining;

    /// <summary>
    /// Kept, since the driver has already taken up the next route when that comes in the same tick as a deviation.
    /// </summary>
    private (int, int)? _joinsAt;
    private int _deviations;
    private double _leftAt = double.NegativeInfinity;
    private double? _farAt;
    private long _tickedAt;

    public Examiner(SimulatedCrew crew, int seed, bool missesTurn)
    {
        _crew = crew;
        _misses = missesTurn ? new Random(seed) : null;
        crew.Vehicle.Turned = ScoreTurn;
        crew.Unit.Speaker.Listen(keepsSound: false);
    }

    private double Now => _crew.Unit.ElapsedSeconds;

    public TrialScore Examine(Point to)
    {
        var drive = Drive.Of(_crew, to);
        foreach (DriveEvent[] events in drive.Ticks())
        {
            Listen(events);
            Watch();
            foreach (RouteEvent route in events.OfType<RouteEvent>())
            {
                TakeRoute(route);
            }

            foreach (InstructionEvent announcement in events.OfType<InstructionEvent>().Where(said => said.Early is null))
            {
                TakeAnnouncement(announcement);
            }
        }

        EndExcursion();
        _crew.Unit.FinishSpeaking();
        _score.Speech = _speech.Score(_crew.Unit.Speaker.Heard);
        _score.Arrived = drive.HasArrived && Sphere.Metres(_crew.Vehicle.Position, to) <= TrialScore.ArrivedMetres ? 1 : 0;
        _score.Metres = _crew.Vehicle.Odometer;
        return _score;
    }

    private static (Point, string?) KeyOf(InstructionEvent turn) =>
        (new Point((int)Math.Round(turn.Lat * 1e6), (int)Math.Round(turn.Lon * 1e6)), turn.Modifier);

    private static double MetresFrom(Point point, Point[] line) => Math.Sqrt(line.Zip(
        line.Skip(1),
        (start, end) => Segment.Nearest(default, Sphere.Offset(start, end), Sphere.Offset(start, point)).Square).Min());

    private void TakeRoute(RouteEvent route)
    {
        // A route that comes with no deviation told is the first that the crew knows of having left the last.
        if (_farAt is double farAt)
        {
            _score.NoticeSeconds.Add(Now - farAt);
        }

        (_route, _farAt) = (route, null);
        _links = [.. route.Legs.Select(leg => leg.Id)];
        _line = [.. route.Legs.SelectMany(leg => leg.Along.Select(along => leg.At(Math.Clamp(along, leg.From, leg.To))))];
        _isJoining = true;
        _joinsAt = _crew.JoinsAt;
        _leftAt = double.NegativeInfinity;
        _turns.Clear();
        double metres = route.Detail.Metres - route.Legs.Sum(leg => leg.Metres);
        foreach ((DrivenLink from, DrivenLink to) in route.Legs.Zip(route.Legs.Skip(1)))
        {
            metres += from.Metres;
            if (route.Detail.Steps.Select(step => step.Instruction).FirstOrDefault(instruction =>
                instruction.Type is not (ManoeuvreType.NewName or ManoeuvreType.Depart or ManoeuvreType.Arrive)
                && Math.Abs((instruction.RouteDecimetres / 10.0) - metres) < 0.05) is Instruction turn)
            {
                _turns[(from.Id, to.Id)] =
                    (new Point(turn.LatitudeE6, turn.LongitudeE6), Phrases.ModifierOf(turn));
            }
        }

        if (route.Reason == null && _misses != null)
        {
            (int, int)[] approaches = [.. _turns.Keys.Select(turn => turn.From)];
            _misses.Shuffle(approaches);
            _ = approaches.Any(_crew.Driver.MissTurnAfter);
        }
    }

    private void TakeAnnouncement(InstructionEvent announcement)
    {
        _announcedAt.TryAdd(KeyOf(announcement), Now);

        // Departing counts as a manoeuvre only from rest, and only for a turn that is right there.
        if (announcement.Then is InstructionEvent then
            && (announcement.Type != "depart" || (_route?.Reason == null && then.Distance < 30)))
        {
            _announcedWithAnother.Add(KeyOf(then));
        }
    }

    private void Listen(DriveEvent[] events)
    {
        long now = _crew.Unit.Hardware.ElapsedMilliseconds;
        if (_crew.Unit.Deviations > _deviations || events.Any(happening => happening is RouteEvent or ArrivalEvent))
        {
            _speech.ChangeRoute(_tickedAt + 1, now);
        }

        // The last phrase is about arriving, which happens when the unit says so.
        if (events.OfType<ArrivalEvent>().Any() && _route?.Detail.Steps[^1].Instruction is Instruction end)
        {
            _speech.Pass((new Point(end.LatitudeE6, end.LongitudeE6), Phrases.ModifierOf(end)), now, isMade: false);
        }

        _tickedAt = now;
    }

    private void ScoreTurn(DrivenLink from, DrivenLink to)
    {
        foreach ((((int, int) From, (int, int) To) links, (Point, string?) reached) in _turns)
        {
            if (links.From == from.Id)
            {
                _speech.Pass(reached, _crew.Unit.Hardware.ElapsedMilliseconds, isMade: _route != null && links.To == to.Id);
            }
        }

        if (_route != null && _turns.Remove((from.Id, to.Id), out (Point, string?) turn))
        {
            bool isInTime = _announcedWithAnother.Contains(turn)
                || Now - _announcedAt.GetValueOrDefault(turn, Now) >= TrialScore.LimitSeconds;
            _score.Turns++;
            _score.TurnsInTime += isInTime ? 1 : 0;
            _score.TurnsJustAfterReroute += !isInTime && _route.Reason != null && Now - _route.Elapsed < TrialScore.LimitSeconds
                ? 1
                : 0;
        }
    }

    private void Watch()
    {
        bool hasDeviated = _crew.Unit.Deviations > _deviations;
        _deviations = _crew.Unit.Deviations;
        if (_route == null)
        {
            return;
        }

        Vehicle vehicle = _crew.Vehicle;
        bool isOnRoute = _links.Contains(vehicle.Legs[0].Id);
        _isJoining &= _joinsAt == null
            ? !isOnRoute || Now - _route.Elapsed < RejoinedSeconds
            : vehicle.Legs[0].Id != _joinsAt;
        if (hasDeviated)
        {
            double noticedAt = _crew.Unit.DeviatedAtSeconds;
            if (_isJoining)
            {
                _score.WrongStarts++;
                _score.WrongStartsFromRest += _route.Reason == null ? 1 : 0;
            }
            else if (noticedAt - _leftAt > RejoinedSeconds)
            {
                _score.FalseReroutes++;
            }
            else
            {
                _score.NoticeSeconds.Add(noticedAt - (_farAt ?? noticedAt));
            }

            (_route, _farAt) = (null, null);
        }
        else if (!isOnRoute && !_isJoining)
        {
            _leftAt = Now;
            _farAt ??= MetresFrom(vehicle.Position, _line) >= OffRouteMetres ? Now : null;
        }
        else if (Now - _leftAt > RejoinedSeconds)
        {
            EndExcursion();
        }
    }

    /// <summary>A vehicle that came back unnoticed counts for as long as it was away.</summary>
    private void EndExcursion()
    {
        if (_farAt is double farAt)
        {
            _score.NoticeSeconds.Add(_leftAt - farAt);
        }

        _farAt = null;
    }
}
