using EmsNav.Files.Input;
using EmsNav.Files.Output;
using EmsNav.Fleet.Hosting;
using EmsNav.Live.Page;
using EmsNav.Live.Running;
using EmsNav.Peripherals.Cards;
using EmsNav.Peripherals.Receivers;
using EmsNav.Unit.Settings;
using EmsNav.Unit.Storage;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.Hosting;

namespace EmsNav.Live;

/// <summary>A unit that is running in real time, and the server of its page.</summary>
public sealed class LiveUnit : IAsyncDisposable
{
    private readonly FileStream _cardLock;
    private ReceiverPort? _receiver;
    private UnitLoop? _loop;
    private WebApplication? _page;

    private LiveUnit(FileStream cardLock) => _cardLock = cardLock;

    /// <summary>Where the page is served, with any port 0 filled in.</summary>
    public IReadOnlyList<string> Urls => [.. _page!.Urls];

    /// <summary>What a browser must give to see the page; null if it need not.</summary>
    public string? Key { get; private set; }

    /// <summary>Returns once the unit has booted and its page is being served. The receiver need not be there.</summary>
    public static async Task<LiveUnit> StartAsync(LiveOptions options)
    {
        string folder = options.CardFolder;
        UnitSettings settings = SettingsOf(folder);
        var source = ReceiverSource.Parse(options.Receiver, settings.GpsBaud);
        Listeners listeners = ListenersOf(options);
        var errors = TextWriter.Synchronized(options.Log);
        void Log(string news) => errors.WriteLine($"{DateTimeOffset.UtcNow:u} {news}");

        var live = new LiveUnit(CardLock.ForUnit(folder));
        try
        {
            GiveDefaultSettings(folder, settings, errors);
            PageKey? key = options.RequiresKey || listeners.IsExposed ? PageKey.Of(folder) : null;
            live.Key = key?.Text;
            live._receiver = new ReceiverPort(source, Log);
            live._loop = new UnitLoop(folder, live._receiver, Log);
            var places = settings.ServerUrl is null || settings.UsesOsmAnd ? new Places(folder, live._loop) : null;
            live._page = PageServer.Build(listeners, new PageGuard(key), live._loop, places, errors);
            await live._page.StartAsync();
        }
        catch (Exception error)
        {
            await live.DisposeAsync();
            if (error is System.Net.Sockets.SocketException)
            {
                throw new InputException($"Cannot listen on {options.Urls}: {error.Message}.", error);
            }

            throw;
        }

        if (settings.AreFromCard && settings.Problem is string problem)
        {
            errors.WriteLine($"warning: {CardFiles.Settings} {problem}.");
        }

        if (listeners.IsExposedInClear)
        {
            errors.WriteLine(
                "warning: without --certificate, others on the network can read the page, patients' details included.");
        }

        return live;
    }

    /// <summary>Completes after Ctrl+C or SIGTERM. Throws if the unit has stopped, so that a supervisor restarts it.</summary>
    public async Task WaitForShutdownAsync() => await await Task.WhenAny(_page!.WaitForShutdownAsync(), _loop!.Watching);

    public async ValueTask DisposeAsync()
    {
        if (_page is not null)
        {
            await _page.StopAsync();
        }

        foreach (IAsyncDisposable? part in (IAsyncDisposable?[])[_page, _loop, _receiver, _cardLock])
        {
            await (part?.DisposeAsync() ?? ValueTask.CompletedTask);
        }
    }

    internal static Listeners ListenersOf(LiveOptions options)
    {
        string scheme = options.CertificatePath is null ? "http" : "https";
        bool hasUrls = options.Urls?.Any(char.IsAsciiLetterOrDigit) == true;
        return new Listeners(new FleetOptions(options.CardFolder)
        {
            Urls = hasUrls ? options.Urls : $"{scheme}://127.0.0.1:{LiveOptions.DefaultPort}",
            CertificatePath = options.CertificatePath,
            CertificateKeyPath = options.CertificateKeyPath,
            CertificatePassword = options.CertificatePassword,
        });
    }

    private static UnitSettings SettingsOf(string folder) =>
        File.Exists(Path.Combine(folder, CardFiles.GraphA)) || File.Exists(Path.Combine(folder, CardFiles.GraphB))
            ? new CardPreparation(folder).Settings
            : throw new InputException($"'{folder}' is not a unit's card, since it has no graph. Prepare it with 'emsnav card'.");

    /// <summary>Without a file the unit would take its card for faulty, and say so on the screen.</summary>
    private static void GiveDefaultSettings(string folder, UnitSettings found, TextWriter errors)
    {
        string path = Path.Combine(folder, CardFiles.Settings);
        if (!found.AreFromCard && !Path.Exists(path))
        {
            AtomicFile.Write(path, file => file.Write("# No server, and every setting at its default.\nversion = 1\n"u8));
            errors.WriteLine($"The card had no settings, so the unit has no server. It now has {path}, which you can edit.");
        }
    }
}
