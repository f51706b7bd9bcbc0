using EmsNav.Files.Input;

namespace EmsNav.Files.Tables;

/// <summary>Words the warning about a table's columns that hold values, and that no one read.</summary>
/// <remarks>
/// No list could hold every heading that would change an answer. So the lists here are of those that plainly would not.
/// </remarks>
internal static class UnusedColumns
{
    private const int MaxNamed = 50;

    private static readonly string[] Remarks =
    [
        "note", "notes", "comment", "comments", "remark", "remarks", "description", "details", "text", "reason", "address",
        "street", "streetname", "road", "roadname", "postcode", "zip", "zipcode", "town", "city",
        "row", "index", "fid", "objectid",
    ];

    private static readonly string[] Labels = ["id", "name", "label", "title", "ref", "reference", "no", "number"];

    /// <summary>Whether a heading is only for people to read. A program that numbers its rows gives them none.</summary>
    public static bool IsRemark(string plainHeading) =>
        plainHeading is "" || plainHeading.StartsWith("unnamed", StringComparison.Ordinal) || Remarks.Contains(plainHeading);

    /// <summary>Whether a heading only names its rows.</summary>
    public static bool IsLabel(string plainHeading) => Labels.Contains(plainHeading);

    /// <param name="headings">Of the unused columns, as written.</param>
    /// <param name="absent">The optional columns that the table lacks.</param>
    /// <param name="effects">What follows from the lack of some of those.</param>
    public static string Warning(string[] headings, string[] absent, IReadOnlyDictionary<string, string> effects)
    {
        string names = Listed(
            [.. headings.Take(MaxNamed).Select(heading => $"\"{Excerpt.Of(heading)}\""),
                .. headings.Length > MaxNamed ? (string[])[$"{headings.Length - MaxNamed:N0} more"] : []],
            "and");
        string[] near = [.. absent.Where(name => headings.Any(heading => NearlyNames(heading, name)))];
        string[] likely = near is [] ? absent : near;
        List<string> sentences = [headings is [_] ? $"the column {names} is not used." : $"the columns {names} are not used."];
        if (likely is not [])
        {
            sentences.Add($"If {(headings is [_] ? "it" : "one")} holds {Listed(likely, "or")}, give it that heading.");
        }

        sentences.AddRange(absent.Where(effects.ContainsKey).Select(name => $"With no column {name}, {effects[name]}."));
        return string.Join(' ', sentences);
    }

    /// <summary>As "Closed until" does until, and "delay (min)" does delay_seconds.</summary>
    private static bool NearlyNames(string heading, string name) =>
        name.Split('_')[0] is { Length: >= 4 } stem && ColumnNames.Plain(heading).Contains(stem, StringComparison.Ordinal);

    private static string Listed(string[] items, string conjunction) =>
        items is [string only] ? only : $"{string.Join(", ", items[..^1])} {conjunction} {items[^1]}";
}
