using System.IO.Compression;
using System.Text.Json;
using EmsNav.Tests.Support;

namespace EmsNav.Tests.Compatibility;

/// <summary>The files that each release wrote. They are never made again: see the README beside them.</summary>
internal static class Sample
{
    private const string FirstRelease = "0.1.0";

    /// <summary>The arguments for a trip across the samples' town.</summary>
    public static string[] Across { get; } = ["--from", "52.3946,-4.5971", "--to", "52.3926,-4.5720"];

    /// <summary>A map that compiles in a moment.</summary>
    public static string SmallMap { get; } = Path.Combine(SharedData.RepositoryRoot, "tests", "EmsNav.Conformance", "town.osm");

    public static string PathOf(string name, string release = FirstRelease) =>
        Path.Combine(SharedData.RepositoryRoot, "tests", "EmsNav.Tests", "Compatibility", "Samples", release, name);

    public static byte[] Bytes(string name, string release = FirstRelease) => File.ReadAllBytes(PathOf(name, release));

    /// <summary>Each value in a JSON object, as its path, an equals sign and its text.</summary>
    public static IEnumerable<string> JsonValues(byte[] json) => JsonElement.Parse(json).EnumerateObject().SelectMany(ValuesOf);

    /// <summary>A copy of a sample folder that a test may change.</summary>
    public static string Unzip(string name, TempFolder into, string release = FirstRelease)
    {
        string folder = into.PathOf(Path.GetFileNameWithoutExtension(name));
        ZipFile.ExtractToDirectory(PathOf(name, release), folder);
        return folder;
    }

    public static CommandRun Succeed(params string[] arguments)
    {
        var run = CommandRun.Of(arguments);
        Assert.True(run.ExitCode == 0, run.Errors);
        return run;
    }

    private static IEnumerable<string> ValuesOf(JsonProperty key) => key.Value.ValueKind == JsonValueKind.Object
        ? key.Value.EnumerateObject().SelectMany(ValuesOf).Select(inner => $"{key.Name}.{inner}")
        : [$"{key.Name}={key.Value}"];
}
