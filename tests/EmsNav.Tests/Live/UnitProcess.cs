using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.Json;
using EmsNav.Simulator.Driving;

namespace EmsNav.Tests.Live;

/// <summary><c>emsnav unit</c> in a process of its own, on loopback. Disposing of it is a power cut.</summary>
internal sealed class UnitProcess : IDisposable
{
    private readonly Process _process;

    public UnitProcess(string card, string receiver, string url = "http://127.0.0.1:0", params string[] options)
    {
        string program = Path.Combine(AppContext.BaseDirectory, "emsnav.dll");
        _process = Process.Start(new ProcessStartInfo(
            Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet",
            [program, "unit", card, "--gps", receiver, "--urls", url, "--json", .. options])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        });
        _process.ErrorDataReceived += (_, line) => Log.Enqueue(line.Data ?? "");
        _process.BeginErrorReadLine();
        var started = JsonElement.Parse(
            _process.StandardOutput.ReadLine() ?? throw new InvalidOperationException(string.Join('\n', Log)));
        Url = started.GetProperty("urls")[0].GetString();
        Key = started.TryGetProperty("key", out JsonElement key) ? key.GetString() : null;
    }

    public string Url { get; }
    public string Key { get; }
    public ConcurrentQueue<string> Log { get; } = [];

    /// <summary>Waits for something that real time brings about.</summary>
    public static async Task UntilAsync(Func<bool> holds, Func<string> otherwise)
    {
        for (var patience = Stopwatch.StartNew(); !holds(); await Task.Delay(20))
        {
            Assert.True(patience.Elapsed < TimeSpan.FromMinutes(1), otherwise());
        }
    }

    /// <summary>Waits until the last line of its log says something.</summary>
    public Task LogsAsync(string news) => UntilAsync(() => HasLogged(news), () => string.Join('\n', Log));

    /// <summary>Has a receiver say that it has no fix yet, until the unit hears it.</summary>
    public async Task HearsAsync(PseudoTerminal receiver)
    {
        for (int tries = 0; !HasLogged("is sending"); tries++, await Task.Delay(250))
        {
            Assert.True(tries < 240, string.Join('\n', Log));
            receiver.Send(Sentences.NoFix(DateTimeOffset.UtcNow));
        }
    }

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
    }

    private bool HasLogged(string news) => Log.LastOrDefault()?.Contains(news, StringComparison.Ordinal) == true;
}
