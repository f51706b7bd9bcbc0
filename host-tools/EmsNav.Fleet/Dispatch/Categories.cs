using System.ComponentModel;
using EmsNav.Files.Input;
using EmsNav.Files.Tables;
using EmsNav.Fleet.Hosting;

namespace EmsNav.Fleet.Dispatch;

/// <summary>A grade of call, and the response time that it is measured against.</summary>
public sealed record Category(
    string Name, [property: Description("1 for the most urgent, then 2 and so on.")] int Priority, int TargetSeconds,
    string Description);

/// <summary>A service's grades of call, the most urgent first.</summary>
public sealed class Categories
{
    private const int MaxCount = 20;

    /// <summary>It shares a line of the unit's screen.</summary>
    private const int MaxName = 12;
    private const int MaxDescription = 60;
    private const int LeastSeconds = 60, MostSeconds = 24 * 3600;

    private Categories(IReadOnlyList<Category> all) => All = all;

    public static Categories Default { get; } = new(
    [
        new("1", 1, 7 * 60, "Life-threatening"), new("2", 2, 18 * 60, "Emergency"),
        new("3", 3, 120 * 60, "Urgent"), new("4", 4, 180 * 60, "Less urgent"),
    ]);

    public IReadOnlyList<Category> All { get; }

    /// <summary>Reads a table of <c>category</c>, <c>target_seconds</c> and perhaps <c>description</c>.</summary>
    public static Categories Read(string path, TableStyle style)
    {
        using var table = Table.Open(path, style, "category", "target_seconds");
        List<Category> all = [];
        foreach (TableRow row in table)
        {
            all.Add(CategoryOf(row, all));
        }

        if (all.Zip(all.Skip(1)).FirstOrDefault(pair => pair.Second.TargetSeconds < pair.First.TargetSeconds) is ({ } a, { } b))
        {
            style.Warn?.Invoke($"{path}: {b.Name} has a shorter target than {a.Name}, but comes later and so is less urgent.");
        }

        return all.Count > 0 ? new Categories(all) : throw new InputException($"{path} has no categories.");
    }

    /// <summary>The category that a request names, in any case; null if it names none.</summary>
    internal Category? Named(string? name) => string.IsNullOrWhiteSpace(name)
        ? null
        : Find(All, name.Trim()) ?? throw RefusalException.Invalid(
            $"There is no category '{Excerpt.Of(name)}'. They are {string.Join(", ", All.Select(each => each.Name))}.");

    /// <summary>
    /// Open incidents, with those that wait for a crew first; then the most urgent; then the oldest. One with no category may be
    /// anything, so it gives way only to the categories whose targets are as short as its own.
    /// </summary>
    internal IEnumerable<Incident> InQueueOrder(IEnumerable<Incident> incidents, int targetSeconds)
    {
        double ungraded = All.TakeWhile(category => category.TargetSeconds <= targetSeconds).Count() + 0.5;
        return incidents
            .OrderBy(each => (each.Status != IncidentStatus.Waiting, each.Priority ?? ungraded, each.RaisedAt, each.Id));
    }

    private static Category? Find(IEnumerable<Category> categories, string name) =>
        categories.FirstOrDefault(each => each.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    private static Category CategoryOf(TableRow row, List<Category> earlier)
    {
        string name = Excerpt.Of(row.Text("category"));
        double seconds = row.Number("target_seconds");
        string? fault =
            name.Length is 0 or > MaxName ? $"category must have from 1 to {MaxName} characters"
            : Find(earlier, name) is not null ? $"there is already a category {name}"
            : !(seconds is >= LeastSeconds and <= MostSeconds) ? $"target_seconds must be from {LeastSeconds} to {MostSeconds}"
            : earlier.Count == MaxCount ? $"there can be at most {MaxCount} categories"
            : null;
        return fault is null
            ? new Category(name, earlier.Count + 1, (int)Math.Round(seconds), Excerpt.Of(row.Text("description"), MaxDescription))
            : throw row.Error(fault);
    }
}
