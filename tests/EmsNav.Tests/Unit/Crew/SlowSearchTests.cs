using EmsNav.Compiler.Cells;
using EmsNav.Compiler.Graphs;
using EmsNav.Compiler.Network;
using EmsNav.Core.Graph;
using EmsNav.Files.Geometry;
using EmsNav.Fleet.Dispatch;
using EmsNav.Fleet.Store;
using EmsNav.Fleet.Units;
using EmsNav.Tests.Fleet;
using EmsNav.Tests.Support;
using EmsNav.Unit;
using EmsNav.Unit.Navigation;
using EmsNav.Unit.Storage;

namespace EmsNav.Tests.Unit.Crew;

/// <summary>A whole unit and a real server, on a grid where the way round a wall of closures takes many ticks to find.</summary>
public sealed class SlowSearchTests : IDisposable
{
    private const int Side = 30;

    private static readonly RoadNetwork Grid = RandomNetwork.Make(new Random(2), Side);
    private static readonly byte[] Graph =
        GraphCompiler.Compile(Grid, new CompileOptions { Sizes = new PartitionSizes(20, 150) }).ToArray();

    private readonly TestFleet _fleet = new();
    private readonly Cab _cab;
    private readonly int _jobId;

    public SlowSearchTests()
    {
        _cab = new Cab(_fleet, ControlRoom.Town) { Place = new Point(4000, 4000) };
        _cab.Card.Put(CardFiles.GraphA, Graph);
        _cab.Wait(3);
        _jobId = _fleet.Write(db => db.Assign(
            db.RaiseIncident(new Point(4000, 26_000), ControlRoom.Address, "Fall", "4711", _fleet.NowMs),
            db.UnitId(_cab.CallSign), _fleet.NowMs)).Value;
        _cab.Wait(5);
    }

    private bool IsSearching => _cab.Unit.Navigator.IsSearchDue(_cab.Hardware.UptimeMilliseconds);

    public void Dispose() => _fleet.Dispose();

    [Fact]
    public void A_job_is_routed_while_it_is_on_offer_so_accepting_it_needs_no_search()
    {
        List<long> efforts = [];
        Effort effort = _cab.Unit.Screen.Graph.Reader.Effort;
        long before = effort.Spent;
        _cab.Ticked = () =>
        {
            efforts.AddRange(_cab.Unit.LastErrand == Errand.Route ? [effort.Spent - before] : []);
            before = effort.Spent;
        };
        Assert.True(_cab.Press("Accept").Wait(0.4).ShowsTurn);
        Assert.Equal([0], efforts);
    }

    [Fact]
    public void A_blocked_route_is_said_at_once_and_the_screen_buttons_and_uplink_go_on_during_the_search()
    {
        Block();
        _cab.Photograph("road-closed");
        Assert.Contains(Tones.Warning, _cab.Tunes);
        Assert.True(_cab.ShowsTurn && IsSearching);

        int frames = _cab.Canvas.FrameCount;
        _cab.Press("Mobile").Wait(0.3);
        Assert.Contains("At scene", _cab.Labels);
        Assert.Equal(JobStatus.Mobile, _fleet.Write(db => Assignment.Require(db, _jobId)).Status);
        _cab.Wait(1.2);
        Assert.True(_cab.Canvas.FrameCount >= frames + 2 && IsSearching && !_cab.Unit.Screen.NoGps);

        _cab.Until(() => _cab.Unit.Navigator.Route is { IsExact: true } && !_cab.Unit.Navigator.IsBlocked);
        Assert.DoesNotContain("Road closed ahead", _cab.Wait(0.2).Text, StringComparison.Ordinal);
    }

    [Fact]
    public void A_search_for_a_job_that_has_been_cleared_is_dropped()
    {
        Block();
        _cab.Press("Clear").Wait(0.5);
        Assert.True(IsSearching);
        _cab.Press("Yes").Wait(0.4);
        _cab.Ticked = () => Assert.Equal(NavigationUnit.TickMilliseconds, _cab.Unit.RestMilliseconds);
        _cab.Wait(1);
    }

    private void Block()
    {
        _cab.Press("Accept").Wait(5);
        _fleet.Write(db => Enumerable.Range(0, Side - 2)
            .Select(row => db.AddClosure(
                Grid.Junctions[(row * Side) + (Side / 2)].Position, null, false, "", _fleet.NowMs, _fleet.NowMs + 3_600_000))
            .ToArray());
        _cab.Until(() => _cab.Text.Contains("Road closed ahead", StringComparison.Ordinal));
    }
}
