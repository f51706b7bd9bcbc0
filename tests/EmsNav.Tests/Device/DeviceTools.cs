using EmsNav.Simulator.NanoClr;

namespace EmsNav.Tests.Device;

/// <summary>What the checks on the real interpreter need from the machine. Each skips the calling [SkippableFact] when it is absent.</summary>
internal static class DeviceTools
{
    public static Interpreter RequireInterpreter() =>
        Interpreter.FromSettings() ?? throw new SkipException("NANOCLR and NANO_METADATA_PROCESSOR are not both set.");

    public static string RequireValgrind() => Setting("EMSNAV_VALGRIND");

    /// <summary>The metropolis takes minutes to compile, so its graph is given ready made.</summary>
    public static byte[] RequireMetropolis() => File.ReadAllBytes(Setting("EMSNAV_METROPOLIS_GRAPH"));

    private static string Setting(string name) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : throw new SkipException($"{name} is not set.");
}
