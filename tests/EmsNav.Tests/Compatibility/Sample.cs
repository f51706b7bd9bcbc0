using System.IO.Compression;
using EmsNav.Tests.Support;

namespace EmsNav.Tests.Compatibility;

/// <summary>The files that release 0.1.0 wrote. They are never made again: see the README beside them.</summary>
internal static class Sample
{
    /// <summary>The arguments for a trip across the samples' town.</summary>
    public static string[] Across { get; } = ["--from", "52.3946,-4.5971", "--to", "52.3926,-4.5720"];

    /// <summary>A map that compiles in a moment.</summary>
    public static string SmallMap { get; } = Path.Combine(SharedData.RepositoryRoot, "tests", "EmsNav.Conformance", "town.osm");

    public static string PathOf(string name) =>
        Path.Combine(SharedData.RepositoryRoot, "tests", "EmsNav.Tests", "Compatibility", "Samples", "0.1.0", name);

    public static byte[] Bytes(string name) => File.ReadAllBytes(PathOf(name));

    /// <summary>A copy of a sample folder that a test may change.</summary>
    public static string Unzip(string name, TempFolder into)
    {
        string folder = into.PathOf(Path.GetFileNameWithoutExtension(name));
        ZipFile.ExtractToDirectory(PathOf(name), folder);
        return folder;
    }

    public static CommandRun Succeed(params string[] arguments)
    {
        var run = CommandRun.Of(arguments);
        Assert.True(run.ExitCode == 0, run.Errors);
        return run;
    }
}
