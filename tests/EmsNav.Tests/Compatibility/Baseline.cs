using EmsNav.Tests.Support;

namespace EmsNav.Tests.Compatibility;

/// <summary>A checked list of what is promised, in <c>Baselines/</c>. A line is a subject, then <c> : </c> and names.</summary>
internal static class Baseline
{
    private const string AcceptVariable = "EMSNAV_ACCEPT_ADDITIONS";
    private const string Separator = " : ";

    /// <summary>Fails if a promised name has gone, or a new one is not yet listed.</summary>
    public static void Check(string fileName, IEnumerable<(string Subject, string Name)> present)
    {
        string path = Path.Combine(SharedData.RepositoryRoot, "tests", "EmsNav.Tests", "Compatibility", "Baselines", fileName);
        (string Subject, string Name)[] now = [.. present.Distinct()];
        (string Subject, string Name)[] promised = [.. File.ReadLines(path).Select(line => line.Split(Separator))
            .SelectMany(parts => parts[1].Split(' ').Select(name => (parts[0], name)))];

        string gone = Text(promised.Except(now)), added = Text(now.Except(promised));
        Assert.True(gone == "", $"{fileName} promises these, and they have gone. Put them back (docs/compatibility.md):\n{gone}");
        if (added != "" && Environment.GetEnvironmentVariable(AcceptVariable) == "1")
        {
            File.WriteAllText(path, Text(now));
            return;
        }

        Assert.True(added == "", $"These are new:\n{added}To promise them for good, run this and commit {fileName}:\n"
            + $"dotnet test tests/EmsNav.Tests --filter SurfaceTests -e {AcceptVariable}=1");
    }

    private static string Text(IEnumerable<(string Subject, string Name)> names) => string.Concat(names
        .GroupBy(entry => entry.Subject, entry => entry.Name).OrderBy(line => line.Key, StringComparer.Ordinal)
        .Select(line => $"{line.Key}{Separator}{string.Join(' ', line.Order(StringComparer.Ordinal))}\n"));
}
