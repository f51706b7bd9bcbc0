using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace EmsNav.Tests.Live;

/// <summary>A real gpsd of the test's own, on a free loopback port, reading one device and never writing to it.</summary>
internal sealed class Gpsd : IDisposable
{
    private readonly Process _process;

    public Gpsd(string device, int port)
    {
        string[] arguments = ["--foreground", "--nowait", "--readonly", "-S", $"{port}", device];
        _process = Process.Start(new ProcessStartInfo(Require(), arguments)
        {
            RedirectStandardError = true,

            // A key of the tests' own, so that it leaves the shared memory of any other gpsd alone.
            Environment = { ["GPSD_SHM_KEY"] = "0x456D734E" },
        });
        _process.BeginErrorReadLine();
    }

    /// <summary>Skips the calling test unless gpsd is installed.</summary>
    public static string Require()
    {
        PseudoTerminal.RequireLinux();
        string path = $"{Environment.GetEnvironmentVariable("PATH")}:/usr/sbin".Split(':')
            .Select(folder => Path.Combine(folder, "gpsd")).FirstOrDefault(File.Exists);
        Skip.If(path is null, "gpsd is not installed.");
        return path;
    }

    public static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
    }
}
