using System.Text;
using EmsNav.Cli;
using EmsNav.Core.Graph;
using EmsNav.Core.Routing;
using EmsNav.Files.Geometry;
using EmsNav.Roads.Routes;
using EmsNav.Simulator.BlackBox;
using EmsNav.Simulator.Driving;
using EmsNav.Simulator.Trials;
using EmsNav.Unit;
using EmsNav.Unit.Hardware;
using EmsNav.Unit.Storage;

namespace EmsNav.Tests.Unit.BlackBox;

/// <summary>
/// A seeded shift of a unit with a black box: a job and then trips of its own, with missed turns, closures on the route and
/// changes of the lights. Ticks take uneven times, and as long as their work, so that searches span several.
/// </summary>
internal sealed class RecordedShift
{
    public const string Notes = "Mrs Pritchard, overdose of quetiapine";

    private const int StepsPerMillisecond = 500;

    private readonly byte[] _graph;
    private readonly Random _random;
    private readonly Trial _trial;
    private readonly TrialServer _server;
    private readonly SimulatedCrew _crew;
    private readonly List<Closure> _closures = [];

    public RecordedShift(byte[] graph, int seed, int megabytes)
    {
        var options = new DriveOptions { Seed = seed, Noise = new GpsNoise(6) };
        (_graph, _random, _trial) = (graph, new Random(seed), new Trial(graph, seed));
        _server = new TrialServer(options.Start);
        Card = SimulatedUnit.CardWith(graph, Encoding.UTF8.GetBytes($"{TrialServer.Settings}\nblack_box_mb = {megabytes}"));
        RouteRequest job = _trial.Trips(1)[0];
        _crew = new SimulatedCrew(graph, Card, job.From, options, _server);
        _crew.Unit.SearchMilliseconds = 0;
        _crew.Unit.Runner = RunTick;
        _server.Send(job.To, Notes, 0);
        Wait(10);
        _crew.Unit.Hardware.Press(Button.Right);
        Wait(1);
    }

    public MemoryCard Card { get; }

    /// <summary>What the unit did, with the time since its last boot as the time elapsed.</summary>
    public List<DriveEvent> Events { get; } = [];

    private NavigationUnit Unit => _crew.Unit.Unit;
    private double Now => _crew.Unit.ElapsedSeconds;

    public static string[] AsJson(IEnumerable<DriveEvent> events) => [.. events.Select(Terminal.ToJson)];

    public RecordedShift Drive(double seconds, bool hasClosures = true)
    {
        for (double until = Now + seconds; Now < until; Wait(_random.Next(10, 40)))
        {
            IReadOnlyList<DrivenLink> ahead = _crew.Vehicle.Legs;
            if (!Unit.Navigator.IsEnRoute || _random.Next(20) == 0)
            {
                _crew.Unit.Go(_trial.Places(1).Single());
            }
            else if (_random.Next(6) == 0)
            {
                _crew.Unit.Hardware.BlueLights ^= true;
            }
            else if (hasClosures && ahead.Count > 3 && _random.Next(3) == 0)
            {
                Close(ahead[_random.Next(2, ahead.Count - 1)], ahead[^2]);
            }
            else if (_random.Next(2) == 0)
            {
                _ = ahead.Skip(1).Select(leg => leg.Id).Any(_crew.Driver.MissTurnAfter);
            }
        }

        return this;
    }

    public RecordedShift Reboot()
    {
        _crew.Unit.Reboot();
        return Wait(5);
    }

    public RecordedShift Wait(double seconds)
    {
        DeskHardware hardware = _crew.Unit.Hardware;
        for (double until = Now + seconds; Now < until;)
        {
            long bootedAt = hardware.ElapsedMilliseconds - hardware.UptimeMilliseconds;
            Events.AddRange(_crew.Tick().Select(happening => Since(bootedAt, happening)));
        }

        return this;
    }

    /// <summary>Replays the card's black box, on the same graph unless given another.</summary>
    public (Playback Playback, List<DriveEvent> Events, List<PlaybackNote> Notes) Replay(byte[] graph = null)
    {
        (List<DriveEvent> events, List<PlaybackNote> notes) = ([], []);
        var file = new BlackBoxFile("box", Card.Get(CardFiles.BlackBox));
        var playback = new Playback(graph ?? _graph, file, events.Add, notes.Add);
        playback.Run();
        return (playback, events, notes);
    }

    private static DriveEvent Since(long bootedAt, DriveEvent happening)
    {
        happening = happening with { Elapsed = (Math.Round(happening.Elapsed * 1000) - bootedAt) / 1000 };
        return happening is InstructionEvent { Then: not null } turn
            ? turn with { Then = turn.Then with { Elapsed = turn.Elapsed } }
            : happening;
    }

    private void Close(DrivenLink first, DrivenLink last)
    {
        (Point start, Point end) = (first.At((first.From + first.To) / 2), last.At((last.From + last.To) / 2));
        var closure = new Closure(start.LatitudeE6, start.LongitudeE6, Router.NoHeading, isObstruction: _random.Next(5) == 0);
        _closures.Add(_random.Next(5) == 0 ? closure.StretchedTo(end.LatitudeE6, end.LongitudeE6) : closure);
        _server.Close([.. _closures.TakeLast(3)]);
    }

    private void RunTick(Action tick)
    {
        DeskHardware hardware = _crew.Unit.Hardware;
        _server.Answer(hardware.ElapsedMilliseconds);
        Effort effort = Unit.Screen.Graph?.Reader.Effort;
        long before = effort?.Spent ?? 0;
        tick();
        hardware.Wait((int)(((effort?.Spent ?? 0) - before) / StepsPerMillisecond) + _random.Next(1, 20));
    }
}
