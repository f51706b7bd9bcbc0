using System.ComponentModel;
using Dapper;
using EmsNav.Fleet.Hosting;
using Microsoft.Data.Sqlite;

namespace EmsNav.Fleet.Dispatch;

/// <summary>The response times of one category, or of the incidents that have none.</summary>
internal sealed record CategoryTimes(
    string? Category,
    [property: Description("Its target now. Each incident is judged by the one that it had.")] int TargetSeconds,
    int Reached, int WithinTarget, int Overdue, double? ShareWithinTarget, double? MeanSeconds, double? MedianSeconds,
    double? P90Seconds);

/// <summary>From raising an incident to its first crew at the scene, for the incidents raised in a period.</summary>
internal sealed record ResponseTimes(
    [property: Description("For an incident with no category. The rest are judged by their own.")] int TargetSeconds,
    int Reached, int WithinTarget,
    [property: Description("Still open, not yet reached, and already past the target.")] int Overdue,
    [property: Description("Of those reached and those overdue, so that waiting cannot flatter it.")] double? ShareWithinTarget,
    double? MeanSeconds, double? MedianSeconds, double? P90Seconds,
    [property: Description("How many were reached in each minute. The last also counts all later ones.")] int[] ByMinute,
    [property: Description("Each category, the most urgent first; then any that are no longer used; then those with none.")]
    CategoryTimes[] ByCategory)
{
    public static ResponseTimes Over(SqliteConnection db, int hours, long nowMs, FleetOptions options)
    {
        int targetSeconds = options.TargetSeconds;
        Call[] calls = [.. db.Query<Call>(
            """
            SELECT category, coalesce(target_seconds, @targetSeconds) target_seconds,
              ((SELECT min(at_scene_ms) FROM assignments WHERE incident_id = i.id) - raised_ms) / 1e3 reached_seconds,
              iif(closed_ms IS NULL, @nowMs - raised_ms, 0) open_ms
            FROM incidents i WHERE raised_ms >= @fromMs ORDER BY raised_ms
            """,
            new { fromMs = nowMs - (hours * 3_600_000L), nowMs, targetSeconds })];
        int[] byMinute = new int[(2 * targetSeconds / 60) + 1];
        foreach (double seconds in calls.Select(call => call.ReachedSeconds).OfType<double>())
        {
            byMinute[Math.Clamp((int)Math.Ceiling(seconds / 60) - 1, 0, byMinute.Length - 1)]++;
        }

        IReadOnlyList<Category> known = options.Categories.All;
        ILookup<string?, Call> groups = calls.ToLookup(call => call.Category, StringComparer.OrdinalIgnoreCase);
        CategoryTimes all = Summary(null, targetSeconds, calls);
        return new ResponseTimes(
            targetSeconds, all.Reached, all.WithinTarget, all.Overdue, all.ShareWithinTarget, all.MeanSeconds, all.MedianSeconds,
            all.P90Seconds, byMinute,
            [
                .. known.Select(category => Summary(category.Name, category.TargetSeconds, [.. groups[category.Name]])),
                .. groups.ExceptBy(known.Select(category => category.Name), group => group.Key, StringComparer.OrdinalIgnoreCase)
                    .OrderBy(group => group.Key is null)
                    .Select(group => Summary(group.Key, group.Last().TargetSeconds, [.. group])),
            ]);
    }

    private static CategoryTimes Summary(string? category, int targetSeconds, Call[] calls)
    {
        double[] seconds = [.. calls.Select(call => call.ReachedSeconds).OfType<double>().Order()];
        int within = calls.Count(call => call.ReachedSeconds <= call.TargetSeconds);
        int overdue = calls.Count(call => call.ReachedSeconds is null && call.OpenMs > call.TargetSeconds * 1000L);
        double? Percentile(int percent) => seconds.Length == 0 ? null : seconds[(((seconds.Length * percent) + 99) / 100) - 1];
        return new CategoryTimes(
            category, targetSeconds, seconds.Length, within, overdue,
            seconds.Length + overdue == 0 ? null : (double)within / (seconds.Length + overdue),
            seconds.Length == 0 ? null : Math.Round(seconds.Average(), 1), Percentile(50), Percentile(90));
    }

    private sealed class Call
    {
        public string? Category { get; init; }
        public int TargetSeconds { get; init; }
        public double? ReachedSeconds { get; init; }
        public long OpenMs { get; init; }
    }
}
