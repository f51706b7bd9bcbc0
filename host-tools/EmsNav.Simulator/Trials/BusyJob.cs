using System.IO.Hashing;
using System.Text;
using EmsNav.Core.Graph;
using EmsNav.Core.Routing;
using EmsNav.Core.Wire;
using EmsNav.Files.Geometry;
using EmsNav.Metering.Steps;
using EmsNav.Peripherals.Uplink;
using EmsNav.Roads.Routes;
using EmsNav.Simulator.Driving;
using EmsNav.Unit;
using EmsNav.Unit.BlackBox;
using EmsNav.Unit.Hardware;
using EmsNav.Unit.Settings;
using EmsNav.Unit.Storage;

namespace EmsNav.Simulator.Trials;

/// <summary>
/// One job in which much happens, with every tick metered and the clock moved on by its modelled time. The unit is sent the most
/// closures that it can hold and a job with the longest notes. On the way the driver misses a turn and the route is closed
/// again and again. Afterwards the crew lists the hospitals. The largest black box records it all.
/// </summary>
internal sealed class BusyJob
{
    private const int KeptTicks = 3;
    private const double ClosureSeconds = 40;
    private const double MaxDriveSeconds = 600;

    /// <summary>Far longer than a chunk of a graph takes to fetch.</summary>
    private const double MaxChunkSeconds = 2;

    // Every so many closures on the route, one is a stretch of up to so many links.
    private const int StretchEvery = 3;
    private const int StretchLinks = 12;

    private readonly byte[] _graph;
    private readonly Point _target;
    private readonly DriveOptions _options;
    private readonly TrialServer _server;
    private readonly SimulatedCrew _crew;
    private readonly Random _random;
    private readonly List<double> _waysRound = [];
    private DeviceCost[] _longest = [];
    private long _ticks;
    private int _tooLong;
    private long _oldestFixMilliseconds;

    // When closures last came, and while one blocks the route on the screen, that route's revision.
    private double _closedAt;
    private int? _blockedRevision;

    public BusyJob(byte[] graph, byte[]? voice, RouteRequest trip, DriveOptions options)
    {
        (_graph, _target, _options) = (graph, trip.To, options);
        _random = new Random(options.Seed);
        _server = new TrialServer(options.Start);
        string settings = $"{TrialServer.Settings}black_box_mb = {UnitSettings.MaxBlackBoxMegabytes}\n";
        MemoryCard card = SimulatedUnit.CardWith(graph, Encoding.UTF8.GetBytes(settings), voice);
        NearlyFillBlackBox(card);
        _crew = new SimulatedCrew(graph, new MeteredFiles(card), trip.From, options, _server);
        _crew.Unit.SearchMilliseconds = 0;
        _crew.Unit.Runner = MeterTick;
    }

    private NavigationUnit Unit => _crew.Unit.Unit;
    private double Now => _crew.Unit.ElapsedSeconds;

    public TickCost Run(bool endsWithUpdate)
    {
        Closure[] elsewhere = [.. new Trial(_graph, _options.Seed).Places(Orders.MaxClosures - 1).Select(Closing)];
        _server.Close(elsewhere);
        _server.Send(_target, string.Concat(Enumerable.Repeat("Word ", Orders.MaxTextBytes / 5)), 0);
        Wait(20);
        Press(Button.Right);
        Drive(elsewhere);
        Unit.Workflow.Clear();
        Wait(2);
        Press(Button.Middle);
        Wait(15);
        Press(Button.Left);
        bool hasSwitched = endsWithUpdate && Update();
        return new TickCost(
            _ticks, _longest, _tooLong, _crew.Unit.Hardware.LostBytes, _oldestFixMilliseconds / 1000.0, [.. _waysRound],
            hasSwitched ? 1 : 0);
    }

    /// <summary>A write takes longer the further into its file it goes, so the job is recorded in the last megabytes.</summary>
    private static void NearlyFillBlackBox(MemoryCard card)
    {
        const int BlockCount = UnitSettings.MaxBlackBoxMegabytes * BlockRing.BlocksInMegabyte;
        const int SpareBlocks = 4 * BlockRing.BlocksInMegabyte;
        var ring = new BlockRing(card, new DesktopDigests(), BlockCount);
        byte[] block = new byte[BlockRing.BlockBytes];
        card.Write(CardFiles.BlackBox, (BlockCount - 1) * BlockRing.BlockBytes, block, block.Length);
        for (int i = 0; i < BlockCount - SpareBlocks; i++)
        {
            ring.Add(block, BlockRing.EntriesAt);
        }
    }

    private static Closure Closing(Point place) => new(place.LatitudeE6, place.LongitudeE6, Router.NoHeading, false);

    private static Point MiddleOf(DrivenLink leg) => leg.At((leg.From + leg.To) / 2);

    /// <summary>The same graph under another id, which every page's check includes.</summary>
    private static byte[] Renumbered(byte[] graph)
    {
        byte[] copy = [.. graph];
        int id = BitConverter.ToInt32(graph, Pages.GraphIdAt) + 1;
        Bytes.PutInt32(copy, Pages.GraphIdAt, id);
        for (int at = 0, sectors; at < copy.Length; at += sectors * Pages.SectorBytes)
        {
            sectors = copy[at == 0 ? Pages.HeaderSectorsAt : at];
            int length = (sectors * Pages.SectorBytes) - Pages.CheckBytes;
            int address = ((at / Pages.SectorBytes) << Pages.SizeBits) | sectors;
            Bytes.PutInt32(copy, at + length, (int)Crc32.HashToUInt32(copy.AsSpan(at, length)) ^ address ^ id);
        }

        return copy;
    }

    private void Drive(Closure[] elsewhere)
    {
        double until = Now + MaxDriveSeconds, closeAt = Now + (ClosureSeconds / 2);
        int closures = 0;
        while (Now < until && !Unit.Navigator.Target.HasArrived)
        {
            if (_crew.Tick().OfType<RouteEvent>().FirstOrDefault(route => route.Reason == null) is RouteEvent first)
            {
                _ = first.Legs.Skip(2).Select(leg => leg.Id).Any(_crew.Driver.MissTurnAfter);
            }

            IReadOnlyList<DrivenLink> ahead = _crew.Vehicle.Legs;
            if (Now >= closeAt && ahead.Count > 1)
            {
                int index = _random.Next(1, ahead.Count);
                Closure closure = Closing(MiddleOf(ahead[index]));
                Point end = MiddleOf(ahead[Math.Min(index + StretchLinks, ahead.Count - 1)]);
                closure = ++closures % StretchEvery == 0 ? closure.StretchedTo(end.LatitudeE6, end.LongitudeE6) : closure;
                _server.Close([.. elsewhere, closure]);
                closeAt = Now + ClosureSeconds;
            }
        }
    }

    /// <summary>Returns whether the unit came to use the new graph.</summary>
    private bool Update()
    {
        byte[] next = Renumbered(_graph);
        bool IsInUse() => Unit.Screen.Graph?.Reader.GraphId == BitConverter.ToInt32(next, Pages.GraphIdAt);
        _server.Offer(next);
        for (double until = Now + 60 + (MaxChunkSeconds * next.Length / Chunks.Size); Now < until && !IsInUse();)
        {
            _crew.Tick();
        }

        Wait(15);
        return IsInUse();
    }

    private void Press(Button button)
    {
        _crew.Unit.Hardware.Press(button);
        Wait(0.1);
    }

    private void Wait(double seconds)
    {
        for (double until = Now + seconds; Now < until;)
        {
            _crew.Tick();
        }
    }

    private void MeterTick(Action tick)
    {
        DeskHardware hardware = _crew.Unit.Hardware;
        (long began, long fixAt, int closures) = (hardware.ElapsedMilliseconds, Unit.Locator.FixAt, Unit.Uplink.ClosureRevision);
        _server.Answer(began);
        DeviceCost cost = Meter.Measure(tick);
        hardware.Wait((int)Math.Ceiling(cost.SecondsWithFrames * 1000));
        _ticks++;
        _tooLong += cost.SecondsWithFrames > TickCost.LimitSeconds ? 1 : 0;
        if (_longest.Length < KeptTicks || cost.SecondsWithFrames > _longest[^1].SecondsWithFrames)
        {
            _longest = [.. _longest.Append(cost).OrderByDescending(kept => kept.SecondsWithFrames).Take(KeptTicks)];
        }

        if (Unit.Locator.FixAt != fixAt)
        {
            long madeAt = Unit.Locator.Fix.UtcMilliseconds - _options.Start.ToUnixTimeMilliseconds();
            _oldestFixMilliseconds = Math.Max(_oldestFixMilliseconds, began - madeAt);
        }

        _closedAt = Unit.Uplink.ClosureRevision == closures ? _closedAt : began / 1000.0;
        WatchBlockedRoute();
    }

    private void WatchBlockedRoute()
    {
        if (_blockedRevision is int revision && (Unit.Screen.RouteRevision != revision || Unit.Navigator.Target.HasArrived))
        {
            _waysRound.AddRange(Unit.Screen.RouteRevision != revision ? [Now - _closedAt] : []);
            _blockedRevision = null;
        }

        _blockedRevision ??= Unit.Navigator.IsBlocked ? Unit.Navigator.RouteRevision : null;
    }
}
