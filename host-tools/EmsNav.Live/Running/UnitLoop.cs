using System.Collections.Concurrent;
using EmsNav.Files.Geometry;
using EmsNav.Peripherals.Cards;
using EmsNav.Peripherals.Uplink;
using EmsNav.Simulator.Screens;
using EmsNav.Unit;
using EmsNav.Unit.Hardware;
using EmsNav.Unit.Screens;
using EmsNav.Unit.Storage;

namespace EmsNav.Live.Running;

/// <summary>The unit's main loop, on a thread of its own as on the board, and its watchdog.</summary>
internal sealed class UnitLoop : IWatchdog, IAsyncDisposable
{
    private const int WatchdogSeconds = 30;

    private readonly PixelCanvas _canvas = new();
    private readonly SteadyClock _clock = new();
    private readonly ConcurrentQueue<Action<NavigationUnit>> _errands = [];
    private readonly CancellationTokenSource _stop = new();
    private readonly NavigationUnit _unit;
    private readonly Action<string> _log;
    private readonly Task _ticking;
    private int _unfedSeconds;
    private int _framesShown;
    private string? _lastFault;

    /// <summary>Boots the unit and sets it going.</summary>
    public UnitLoop(string cardFolder, IGpsPort receiver, Action<string> log)
    {
        _log = log;
        Broadcast = new Broadcast(_clock);
        Controls = new PageControls(_clock);
        var network = new HttpNetwork(waits: false, RootCertificate.Find(Path.Combine(cardFolder, CardFiles.RootCertificate)));
        _unit = new NavigationUnit(new Devices(
            _clock, receiver, Controls, new PageSpeaker(Broadcast, _clock), this, new FolderCard(cardFolder), network,
            new DesktopDigests(), _canvas));
        _ticking = Task.Factory.StartNew(Run, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        Watching = Task.Run(WatchAsync);
    }

    public Broadcast Broadcast { get; }
    public PageControls Controls { get; }

    /// <summary>Throws once the unit has stopped ticking.</summary>
    public Task Watching { get; }

    /// <summary>Has the unit's own thread do something between two ticks.</summary>
    public Task<T> AskAsync<T>(Func<NavigationUnit, T> question)
    {
        var answer = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        _errands.Enqueue(unit => answer.SetResult(question(unit)));
        return answer.Task;
    }

    /// <summary>Where the vehicle was last seen, if it has been.</summary>
    public Task<Point?> PositionAsync() => AskAsync(
        unit => unit.Screen.HasPosition ? new Point(unit.Screen.LatitudeE6, unit.Screen.LongitudeE6) : (Point?)null);

    public void Feed() => Volatile.Write(ref _unfedSeconds, 0);

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();

        // A tick that hangs cannot be ended, and its card is as safe as in a power cut.
        await _ticking.WaitAsync(TimeSpan.FromSeconds(3)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _stop.Dispose();
    }

    private void Run()
    {
        for (; !_stop.IsCancellationRequested; Thread.Sleep(_unit.RestMilliseconds))
        {
            while (_errands.TryDequeue(out Action<NavigationUnit>? errand))
            {
                errand(_unit);
            }

            _unit.Tick();
            if (_canvas.FrameCount != _framesShown)
            {
                _framesShown = _canvas.FrameCount;
                Publish(_unit.Screen);
            }

            if (_unit.Fault is Exception fault && fault.Message != _lastFault)
            {
                _lastFault = fault.Message;
                _log($"The unit survived a fault. Please report it: {fault}");
            }
        }
    }

    private void Publish(ScreenModel screen)
    {
        var picture = new Picture(
            _clock.UptimeMilliseconds, _canvas.ToPng(), _canvas.WordsAboveButtons(),
            [screen.LeftButton, screen.MiddleButton, screen.RightButton]);
        Controls.NoteDrawn(picture, _unit.Uplink.Jobs.Focus.Id);
        Broadcast.Show(picture);
    }

    /// <summary>It counts its own turns and not the time, so that a computer which has slept is not taken for hung.</summary>
    private async Task WatchAsync()
    {
        while (!_ticking.IsCompleted)
        {
            if (Interlocked.Increment(ref _unfedSeconds) > WatchdogSeconds)
            {
                throw new IOException($"The unit has done nothing for {WatchdogSeconds} s. Is its card's disk failing?");
            }

            await Task.WhenAny(_ticking, Task.Delay(1000));
        }

        await _ticking;
    }
}
