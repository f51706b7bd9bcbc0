using System.Diagnostics;
using System.Text.Json;

namespace EmsNav.Tests.Fleet;

/// <summary>
/// <c>emsnav serve</c> in a process of its own, on a free loopback port. Disposing of it kills it with no warning.
/// </summary>
internal sealed class ServerProcess : IDisposable
{
    public ServerProcess(string dataFolder, params string[] options)
    {
        string program = Path.Combine(AppContext.BaseDirectory, "emsnav.dll");
        Process = Process.Start(new ProcessStartInfo(
            Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet",
            [program, "serve", "--data", dataFolder, "--urls", "http://127.0.0.1:0", "--json", .. options])
        {
            RedirectStandardOutput = true,
        })!;
        string line = Process.StandardOutput.ReadLine() ?? throw new InvalidOperationException("The server did not start.");
        Url = JsonElement.Parse(line).GetProperty("urls")[0].GetString()!;
    }

    public Process Process { get; }
    public string Url { get; }

    /// <summary>How much of the processors' time it has had so far.</summary>
    public TimeSpan ProcessorTime
    {
        get
        {
            Process.Refresh();
            return Process.TotalProcessorTime;
        }
    }

    public void Dispose()
    {
        Process.Kill();
        Process.WaitForExit();
        Process.Dispose();
    }
}
