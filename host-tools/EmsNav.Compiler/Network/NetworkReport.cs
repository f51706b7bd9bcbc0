using EmsNav.Compiler.Files;

namespace EmsNav.Compiler.Network;

internal enum Outcome { Kept, Dropped, NotUnderstood }

internal sealed record ReportLine(Outcome Outcome, string What, long Count);

/// <summary>What became of the map's contents, for the summary at the end of a compile.</summary>
internal sealed class NetworkReport
{
    private readonly Dictionary<(Outcome Outcome, string What), (long Count, string? Example)> counts = [];
    private readonly List<string> warnings = [];

    /// <summary>By outcome, then alphabetically.</summary>
    public IReadOnlyList<ReportLine> Lines =>
    [
        .. counts.OrderBy(line => line.Key.Outcome).ThenBy(line => line.Key.What, StringComparer.Ordinal).Select(line =>
            new ReportLine(
                line.Key.Outcome,
                line.Value.Example is null ? line.Key.What : $"{line.Key.What} (such as {line.Value.Example})",
                line.Value.Count)),
    ];

    public IReadOnlyList<string> Warnings => warnings;

    public void Kept(string what, long count = 1) => Add(Outcome.Kept, what, count, null);

    public void Dropped(string what, long count = 1) => Add(Outcome.Dropped, what, count, null);

    /// <summary>Counts one more of a kind; the first example of each kind is shown.</summary>
    public void NotUnderstood(string what, string example) => Add(Outcome.NotUnderstood, what, 1, Excerpt.Of(example, 100));

    public void Warn(string warning) => warnings.Add(warning);

    private void Add(Outcome outcome, string what, long count, string? example)
    {
        if (count > 0)
        {
            (long before, string? first) = counts.GetValueOrDefault((outcome, what));
            counts[(outcome, what)] = (before + count, first ?? example);
        }
    }
}
