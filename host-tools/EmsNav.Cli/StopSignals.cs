using System.Runtime.InteropServices;

namespace EmsNav.Cli;

/// <summary>Makes Ctrl+C and its like remove unfinished output before they end the process.</summary>
internal static class StopSignals
{
    /// <summary>SIGXFSZ, on Linux, macOS and the BSDs.</summary>
    private const PosixSignal FileTooLarge = (PosixSignal)25;

    /// <summary>Held to the end of the process, since a signal is handled some time after the write that raised it.</summary>
    private static readonly List<PosixSignalRegistration> Registrations = [];

    public static void Handle()
    {
        PosixSignal[] stops = [PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP];
        Registrations.AddRange(stops.Select(signal => PosixSignalRegistration.Create(signal, Stop)));
        if (!OperatingSystem.IsWindows())
        {
            // Left alone it kills at once. This way the write fails, as on a full disk.
            Registrations.Add(PosixSignalRegistration.Create(FileTooLarge, context => context.Cancel = true));
        }
    }

    private static void Stop(PosixSignalContext context)
    {
        // The latest handler is called first, and a running server's cancels the signal to shut down in its own time.
        if (!context.Cancel)
        {
            Failure.Abandon("Stopped. No file was left half written.");
        }
    }
}
