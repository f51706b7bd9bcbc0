using System.Globalization;
using System.Text;
using EmsNav.Tests.Support;

namespace EmsNav.Tests.Cli.Files;

/// <summary>One way in which people save a table.</summary>
/// <param name="Name">For the report of a failure.</param>
/// <param name="Save">Makes the file from the clean table's cells.</param>
/// <param name="Options">What the message must ask for, if the file cannot be read without.</param>
internal sealed record SavedAs(string Name, Func<string[][], byte[]> Save, params string[] Options)
{
    private static readonly Dictionary<string, string> Synonyms = new()
    {
        ["lat"] = "Latitude",
        ["lon"] = "lng",
        ["from_lat"] = "Start Latitude",
        ["to_lon"] = "Destination Long",
        ["time"] = "Timestamp",
        ["until"] = "Valid To",
        ["kind"] = "Type",
        ["weight"] = "Population",
        ["callsign"] = "Call Sign",
    };

    public static SavedAs Clean { get; } = new("clean", rows => Utf8(Text(rows)));

    /// <summary>The ways that suit any table.</summary>
    public static SavedAs[] Any { get; } =
    [
        new("byte-order mark", rows => Utf8('\uFEFF' + Text(rows))),
        new("UTF-16 with tabs", rows => Encoding.Unicode.GetBytes('\uFEFF' + Text(rows, "\t"))),
        new("Windows-1252", rows => Encoding.Latin1.GetBytes("Relevé\r\n" + Text(rows).ReplaceLineEndings("\r\n"))),
        new("decimal commas", rows => Utf8(Text(Cells(rows, cell => IsNumber(cell) ? cell.Replace('.', ',') : cell), ";"))),
        new("capitals", rows => Utf8(Text(Headings(rows, heading => heading.ToUpperInvariant())))),
        new("synonyms", rows => Utf8(Text(Headings(rows, heading => Synonyms.GetValueOrDefault(heading, heading))))),
        new("title and empty rows", rows => Utf8("Export, March\n\n" + Text(rows).Replace("\n", "\n,,\n\n"))),
        new("workbook", rows => Book(rows, cell => cell)),
    ];

    /// <summary>For a table with times, all of them on 2 March 2026 in UTC.</summary>
    public static SavedAs[] Times { get; } =
    [
        Spelt("RFC 2822", "r"),
        Spelt("month name", "d MMMM yyyy h:mm:ss tt 'UTC'"),
        Spelt("no zone", "yyyy-MM-dd HH:mm:ss", "--time-zone", "Europe/London"),
        Spelt("day first", "dd/MM/yyyy HH:mm:ss'Z'", "--date-order", "dmy"),
        Spelt("month first, short year", "M/d/yy HH:mm:ss'Z'", "--date-order", "mdy"),
        new("serials", rows => Utf8(Text(Cells(rows, cell => TimeOf(cell) is { } time ? $"{time.ToOADate()}" : cell))),
            "--time-zone", "UTC"),
        new("date cells", rows => Book(rows, cell => TimeOf(cell) ?? (object)cell), "--time-zone", "UTC"),
        new("date and time cells apart, under UTC",
            rows => Xlsx.Of(("Data", Xlsx.Sheet(rows.Select(row => row.SelectMany((cell, i) =>
            TimeOf(cell) is { } time ? [time.Date, time.TimeOfDay]
            : TimeOf(rows[1][i]) is null ? [cell]
            : cell == "" ? ["", ""]
            : cell == "time" ? ["Date", "Time (UTC)"]
            : (object[])[$"{cell} date", $"{cell} time (UTC)"]).ToArray()))))),
    ];

    /// <summary>For a table with positions.</summary>
    public static SavedAs Swapped { get; } = new(
        "swapped",
        rows => Utf8(Text(Headings(
            rows, heading => heading.Contains("lat") ? heading.Replace("lat", "lon") : heading.Replace("lon", "lat")))),
        "--swap-lat-lon");

    private static SavedAs Spelt(string name, string format, params string[] options) => new(
        name,
        rows => Utf8(Text(
            Cells(rows, cell => TimeOf(cell) is { } time ? $"\"{time.ToString(format, CultureInfo.InvariantCulture)}\"" : cell))),
        options);

    private static byte[] Book(string[][] rows, Func<string, object> other) => Xlsx.Of(
        ("Notes", Xlsx.Sheet(["Read me"])),
        ("Data", Xlsx.Sheet([["A title"], [], .. rows.Select(row => row.Select(
            cell => IsNumber(cell) ? double.Parse(cell, CultureInfo.InvariantCulture) : other(cell)).ToArray())])));

    private static DateTime? TimeOf(string cell) =>
        cell.EndsWith('Z') ? DateTimeOffset.Parse(cell, CultureInfo.InvariantCulture).UtcDateTime : null;

    private static bool IsNumber(string cell) => double.TryParse(cell, CultureInfo.InvariantCulture, out _);

    private static string[][] Cells(string[][] rows, Func<string, string> change) =>
        [rows[0], .. rows[1..].Select(row => row.Select(change).ToArray())];

    private static string[][] Headings(string[][] rows, Func<string, string> change) =>
        [[.. rows[0].Select(change)], .. rows[1..]];

    private static string Text(string[][] rows, string separator = ",") =>
        string.Join('\n', rows.Select(row => string.Join(separator, row)));

    private static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);
}
