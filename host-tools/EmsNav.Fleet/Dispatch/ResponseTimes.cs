using System.ComponentModel;
using Dapper;
using Microsoft.Data.Sqlite;

namespace EmsNav.Fleet.Dispatch;

/// <summary>From raising an incident to its first crew at the scene, for the incidents raised in a period.</summary>
internal sealed record ResponseTimes(
    int TargetSeconds, int Reached, int WithinTarget,
    [property: Description("Still open, not yet reached, and already past the target.")] int Overdue,
    [property: Description("Of those reached and those overdue, so that waiting cannot flatter it.")] double? ShareWithinTarget,
    double? MeanSeconds, double? MedianSeconds, double? P90Seconds,
    [property: Description("How many were reached in each minute. The last also counts all later ones.")] int[] ByMinute)
{
    public static ResponseTimes Over(SqliteConnection db, int hours, long nowMs, int targetSeconds)
    {
        (long RaisedMs, bool IsOpen, long? ReachedMs)[] incidents = [.. db.Query<(long, bool, long?)>(
            """
            SELECT raised_ms, closed_ms IS NULL, (SELECT min(at_scene_ms) FROM assignments WHERE incident_id = i.id)
            FROM incidents i WHERE raised_ms >= @fromMs
            """,
            new { fromMs = nowMs - (hours * 3_600_000L) })];
        double[] seconds = [.. incidents.Select(each => (each.ReachedMs - each.RaisedMs) / 1e3).OfType<double>().Order()];
        int within = seconds.Count(time => time <= targetSeconds);
        int overdue =
            incidents.Count(each => each is { IsOpen: true, ReachedMs: null } && nowMs - each.RaisedMs > targetSeconds * 1000L);
        int[] byMinute = new int[(2 * targetSeconds / 60) + 1];
        Array.ForEach(seconds, time => byMinute[Math.Clamp((int)Math.Ceiling(time / 60) - 1, 0, byMinute.Length - 1)]++);
        double? Percentile(int percent) => seconds.Length == 0 ? null : seconds[(((seconds.Length * percent) + 99) / 100) - 1];
        return new ResponseTimes(
            targetSeconds, seconds.Length, within, overdue,
            seconds.Length + overdue == 0 ? null : (double)within / (seconds.Length + overdue),
            seconds.Length == 0 ? null : Math.Round(seconds.Average(), 1), Percentile(50), Percentile(90), byMinute);
    }
}
