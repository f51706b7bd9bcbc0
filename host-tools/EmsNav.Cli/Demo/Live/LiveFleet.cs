using System.Diagnostics;
using System.Text;
using EmsNav.Core.Wire;
using EmsNav.Files.Geometry;
using EmsNav.Fleet.Hosting;
using EmsNav.Fleet.Store;
using EmsNav.Fleet.Units;
using EmsNav.Fleet.Web;
using EmsNav.Peripherals.Uplink;
using EmsNav.Roads.Graphs;
using EmsNav.Simulator.Driving;
using EmsNav.Unit;
using EmsNav.Unit.Hardware;
using Microsoft.Extensions.DependencyInjection;

namespace EmsNav.Cli.Demo.Live;

/// <summary>
/// A real server and simulated vehicles whose units call it over HTTP. They share one simulated clock, so that the whole
/// can be hurried or paused and response times stay true.
/// </summary>
internal sealed class LiveFleet : TimeProvider, ISimulation, IAsyncDisposable
{
    /// <summary>Long enough for every unit to have a fix and to have called in.</summary>
    private const int SettleMs = 5000;

    /// <summary>On a busy machine the clock runs slow, rather than racing to catch up afterwards.</summary>
    private const int MaxLagMs = 500;

    private readonly List<(string CallSign, SimulatedCrew Crew)> _crews = [];
    private readonly List<HttpNetwork> _networks = [];
    private readonly DateTimeOffset _start = DateTimeOffset.FromUnixTimeSeconds(DateTimeOffset.UtcNow.ToUnixTimeSeconds());
    private FleetServer? _server;
    private long _elapsedMs;
    private volatile int _pace = 1;
    private volatile bool _isStopping;

    private LiveFleet()
    {
    }

    /// <summary>Raised on the simulation's thread with a call sign and what its unit did.</summary>
    public event Action<string, DriveEvent>? Happened;

    public FleetServer Server => _server ?? throw new InvalidOperationException("The server has not started.");

    /// <summary>Ends only on disposal, or with a fault in the simulation.</summary>
    public Task Running { get; private set; } = Task.CompletedTask;

    public int Pace
    {
        get => _pace;
        set => _pace = value;
    }

    public IReadOnlyList<SimulatedScreen> Screens { get; private set; } = [];

    /// <summary>Starts the server with these options, and enrols and parks a unit at each place.</summary>
    public static async Task<LiveFleet> StartAsync(byte[] graph, IEnumerable<Point> places, FleetOptions options)
    {
        var fleet = new LiveFleet();
        fleet._server = await FleetServer.StartAsync(
            options with { Graph = new GraphFile(graph), Time = fleet, Simulation = fleet });
        try
        {
            foreach (Point place in places)
            {
                await fleet.AddAsync(graph, place, options.UsesMiles);
            }

            var settled = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            fleet.Running = Task.Factory.StartNew(() => fleet.Run(settled), TaskCreationOptions.LongRunning);
            await await Task.WhenAny(settled.Task, fleet.Running);
            return fleet;
        }
        catch
        {
            await fleet.DisposeAsync();
            throw;
        }
    }

    public override DateTimeOffset GetUtcNow() => _start.AddMilliseconds(Interlocked.Read(ref _elapsedMs));

    public byte[] Picture(int screen) => _crews[screen].Crew.Unit.Canvas.ToPng();

    public void Press(int screen, int button) => _crews[screen].Crew.Unit.Hardware.Press(Button.Left + button);

    public async ValueTask DisposeAsync()
    {
        _isStopping = true;
        await Running.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await Server.DisposeAsync();
    }

    private async Task AddAsync(byte[] graph, Point place, bool usesMiles)
    {
        int number = _crews.Count + 1;
        (string callSign, string vehicle) = number % 4 == 0 ? ($"R{100 + number}", "FRU") : ($"A{100 + number}", "AEU");
        byte[] key = (await Server.Services.GetRequiredService<WriteQueue>()
            .WriteAsync(db => db.Enroll(callSign, vehicle, this.NowMs()))).Key;
        TimeSpan offset = TimeZoneInfo.Local.GetUtcOffset(_start);
        string settings =
            $"""
            callsign = {callSign}
            vehicle = {vehicle}
            server = {Server.Urls[0]}
            key = {Convert.ToHexString(key)}
            units = {(usesMiles ? "miles" : "km")}
            utc_offset = {(offset < TimeSpan.Zero ? '-' : '+')}{offset:hh\:mm}
            """;
        _networks.Add(new HttpNetwork(waits: true));
        _crews.Add((callSign, new SimulatedCrew(
            graph, SimulatedUnit.CardWith(graph, Encoding.UTF8.GetBytes(settings)), place,
            new DriveOptions { Seed = number, Start = _start, BlueLights = false }, _networks[^1])));
    }

    private void Run(TaskCompletionSource settled)
    {
        while (_elapsedMs < SettleMs)
        {
            Step();
        }

        // From here on the units keep pace with real time, so they can hold their requests open as they would in a vehicle.
        _networks.ForEach(network => network.Waits = false);
        settled.SetResult();
        var watch = Stopwatch.StartNew();
        for (double dueMs = 0; !_isStopping;)
        {
            int pace = _pace;
            if (pace > 0)
            {
                Step();
            }

            dueMs += (double)NavigationUnit.TickMilliseconds / Math.Max(1, pace);
            dueMs = Math.Max(dueMs, watch.ElapsedMilliseconds - MaxLagMs);
            Thread.Sleep((int)Math.Max(0, dueMs - watch.ElapsedMilliseconds));
        }
    }

    private void Step()
    {
        long nowMs = Interlocked.Add(ref _elapsedMs, NavigationUnit.TickMilliseconds);

        // A unit that has spent a second on a search waits for the rest to catch up.
        foreach ((string callSign, SimulatedCrew crew) in _crews.Where(
            each => each.Crew.Unit.Hardware.ElapsedMilliseconds < nowMs))
        {
            NavigationUnit unit = crew.Unit.Unit;
            crew.Unit.Hardware.BlueLights =
                unit.Workflow.Offer != null
                    || unit.Workflow.Trip.Status is CrewStatus.Accepted or CrewStatus.Mobile or CrewStatus.ToHospital;
            Array.ForEach(crew.Tick(), happening => Happened?.Invoke(callSign, happening));
        }

        Screens = [.. _crews.Select(each => (each.CallSign, each.Crew.Unit.Canvas, each.Crew.Unit.Unit.Screen)).Select(each =>
            new SimulatedScreen(each.CallSign, each.Canvas.FrameCount,
                [each.Screen.LeftButton, each.Screen.MiddleButton, each.Screen.RightButton]))];
    }
}
