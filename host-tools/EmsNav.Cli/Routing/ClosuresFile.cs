using System.CommandLine;
using EmsNav.Core.Graph;
using EmsNav.Core.Routing;
using EmsNav.Files.Geometry;
using EmsNav.Files.Input;
using EmsNav.Files.Tables;
using EmsNav.Roads.Routes;
using NodaTime;

namespace EmsNav.Cli.Routing;

/// <summary>A table of closures, each perhaps a stretch, and perhaps for a limited time.</summary>
internal sealed class ClosuresFile
{
    /// <summary>A number this long is seconds since 1970, and not a date.</summary>
    private const int EpochDigits = 9;

    private readonly List<(Closure Closure, DateTimeOffset From, DateTimeOffset Until)> _rows = [];
    private readonly string _path;
    private readonly TableStyle _style;
    private readonly ClosureExtent _extent;

    public ClosuresFile(string path, TableStyle style, RoadGraph graph)
    {
        (_path, _style, _extent) = (path, style, new ClosureExtent(graph));
        using var table = Table.Open(path, style, "lat", "lon");
        string start = ColumnFor(table, "from", "proposed_start_date"), end = ColumnFor(table, "until", "proposed_end_date");
        table.ExplainAbsence("until", "the closures never end");
        foreach (TableRow row in table)
        {
            DateTimeOffset from = row.IsBlank(start) ? DateTimeOffset.MinValue : row.Time(start);
            DateTimeOffset until = row.IsBlank(end) ? DateTimeOffset.MaxValue : EndOf(row, end);
            _rows.Add(until <= from
                ? throw row.Error(until < from ? "the closure ends before it begins" : "the closure ends as it begins")
                : (ClosureOf(row), from, until));
        }
    }

    public static string StraysWarning(int strays) =>
        $"warning: {strays} of the closures lie over 100 m from any road, and close nothing.";

    public static Option<string> Option() => CommonOptions.File(
        "--closures",
        "A table of lat,lon and optionally kind (closed or obstructed), heading, from, until, and a stretch's to_lat,to_lon.");

    public Closure[] InForceAt(DateTimeOffset time) =>
        [.. _rows.Where(row => row.From <= time && time < row.Until).Select(row => row.Closure)];

    /// <summary>Our name for a column, or the one that lists of street works give it, if the table has only that.</summary>
    private static string ColumnFor(Table table, string ours, string theirs) =>
        !table.Has(ours) && table.Layout.Headings.Select(ColumnNames.Plain).Contains(ColumnNames.Plain(theirs)) ? theirs : ours;

    private static bool Obstructs(TableRow row) => !row.IsBlank("kind") && ColumnNames.Plain(row.Text("kind")) switch
    {
        "closed" or "closure" => false,
        "obstructed" or "obstruction" or "accident" or "blockingvehicle" => true,
        _ => throw row.Error($"kind must be closed or obstructed, not '{Excerpt.Of(row.Text("kind"), 40)}'"),
    };

    private Closure ClosureOf(TableRow row)
    {
        Point place = row.Position("lat", "lon");
        var closure = new Closure(place.LatitudeE6, place.LongitudeE6, HeadingOf(row, place), Obstructs(row));
        if (row.IsBlank("to_lat") && row.IsBlank("to_lon"))
        {
            return closure;
        }

        Point end = row.Position("to_lat", "to_lon");
        if (end == place)
        {
            // Lists of street works give a single place as two ends that are the same.
            return closure;
        }

        Closure stretch = closure.StretchedTo(end.LatitudeE6, end.LongitudeE6);
        if (_extent.LinesOf(stretch) is [])
        {
            Warn(row, "no road was found from one end of this stretch to the other, so only its ends are closed.");
        }

        return stretch;
    }

    private int HeadingOf(TableRow row, Point place)
    {
        string column = row.IsBlank("heading") ? "direction" : "heading";
        string text = row.Text(column);
        if (row.IsBlank(column) || Compass.IsBothWays(text))
        {
            return Router.NoHeading;
        }

        if (Compass.DegreesOf(text) is int compass)
        {
            return _extent.HeadingBoundFor(place, compass);
        }

        if (column == "heading")
        {
            return CommonOptions.WholeDegrees(row.Number(column));
        }

        // A number there may be a code, such as 1 for the way that the road was drawn.
        Warn(row, $"direction is \"{Excerpt.Of(text, 40)}\", which is no point of the compass, so both ways are closed.");
        return Router.NoHeading;
    }

    /// <summary>A closure that lasts until a date lasts to the end of that day. A workbook's dates read as midnights.</summary>
    private DateTimeOffset EndOf(TableRow row, string column)
    {
        DateTimeOffset until = row.Time(column);
        string text = row.Text(column);
        bool isSheetDate = _path.EndsWith(".xlsx", StringComparison.OrdinalIgnoreCase)
            && text.EndsWith(" 00:00:00", StringComparison.Ordinal);
        bool hasClock = text.Contains(':') || text.Count(char.IsDigit) >= EpochDigits || text is "0";
        if (until.TimeOfDay != TimeSpan.Zero || (hasClock && !isSheetDate) || until.Year == DateTimeOffset.MaxValue.Year)
        {
            return until;
        }

        return _style.Times.Zone is { } zone && zone.GetUtcOffset(Instant.FromDateTimeOffset(until)).ToTimeSpan() == until.Offset
            ? zone.AtStartOfDay(LocalDate.FromDateTime(until.Date).PlusDays(1)).ToDateTimeOffset()
            : until.AddDays(1);
    }

    private void Warn(TableRow row, string warning) => _style.Warn?.Invoke(row.Error(warning).Message);
}
