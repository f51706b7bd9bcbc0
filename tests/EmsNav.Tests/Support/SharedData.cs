namespace EmsNav.Tests.Support;

/// <summary>Other people's maps, tracks and logs, read in place from <c>../shared/data</c> or from EMSNAV_DATA.</summary>
internal static class SharedData
{
    public static string RepositoryRoot { get; } = FindRoot();

    /// <summary>The full path of a data file or folder. Skips the calling [SkippableFact] when it is absent.</summary>
    public static string Require(string relativePath)
    {
        string folder = Environment.GetEnvironmentVariable("EMSNAV_DATA") ?? Path.Combine(RepositoryRoot, "..", "shared", "data");
        string path = Path.GetFullPath(Path.Combine(folder, relativePath));
        Skip.IfNot(Path.Exists(path), $"The test data {relativePath} is not here.");
        return path;
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "EmsNavFirmware.sln")))
        {
            folder = folder.Parent ?? throw new DirectoryNotFoundException("The tests must run inside the repository.");
        }

        return folder.FullName;
    }
}
