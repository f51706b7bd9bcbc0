using EmsNav.Fleet.Hosting;
using Microsoft.Data.Sqlite;

namespace EmsNav.Fleet.Dispatch;

/// <summary>Which incidents to list. An erased one is still found by its reference, crews, category and time.</summary>
internal sealed record IncidentSearch(
    bool Closed, long? Before, int Limit, string? Q, string? Category, DateTime? From, DateTime? Until)
{
    private const int MaxQuery = 200;

    public Incident[] Run(SqliteConnection db)
    {
        string[] words = Input.Text(Q, MaxQuery).Split(' ', StringSplitOptions.RemoveEmptyEntries);

        // SQLite's own LIKE knows the case of ASCII letters only.
        db.CreateFunction(
            "has_words", (string text) => words.All(word => text.Contains(word, StringComparison.OrdinalIgnoreCase)));
        string?[] conditions =
        [
            Closed ? "closed_ms NOT NULL" : "closed_ms IS NULL",
            Before is null ? null : "id < @Before",
            From is null ? null : "raised_ms >= @fromMs",
            Until is null ? null : "raised_ms < @untilMs",
            string.IsNullOrEmpty(Category) ? null : "category = @Category COLLATE NOCASE",
            words is [] ? null :
                """
                has_words(concat_ws(' ', reference, address, text, (
                  SELECT group_concat(call_sign, ' ') FROM assignments JOIN units u ON u.id = unit_id WHERE incident_id = i.id)))
                """,
        ];
        return Incident.Where(
            db, string.Join(" AND ", conditions.OfType<string>()),
            new { Before, Category, fromMs = From?.Ms(), untilMs = Until?.Ms() }, Input.InRange(Limit, 1, 1000));
    }
}
