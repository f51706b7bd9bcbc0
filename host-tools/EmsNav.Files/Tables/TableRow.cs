using EmsNav.Files.Geometry;
using EmsNav.Files.Input;
using EmsNav.Files.Output;
using EmsNav.Files.Values;

namespace EmsNav.Files.Tables;

/// <summary>A view of a table's current row. Its cells can be read until the next row is; its line and errors, always.</summary>
public readonly struct TableRow(Table table, long line)
{
    /// <summary>Where the row starts in the file, counting from 1.</summary>
    public long Line => line;

    /// <summary>The cell without surrounding space; empty where the table has no such column.</summary>
    public string Text(string column)
    {
        string text = CsvText.Unguarded(Cell(column).ToString());
        table.CheckEncoding(column, text);

        // A name pasted from a web page must still match the same name typed.
        return text.Replace('\u00A0', ' ');
    }

    /// <summary>As <see cref="Text"/>, without making a string.</summary>
    public ReadOnlySpan<char> Cell(string column) => table.Cell(table.Place(column), line);

    /// <summary>Whether the cell is absent, empty, or a usual sign for no value.</summary>
    public bool IsBlank(string column) => IsNoValue(Cell(column));

    public double Number(string column)
    {
        ReadOnlySpan<char> text = Cell(column);
        char mark = table.Layout.DecimalMark;
        if (mark == 0 && NumberText.IsAmbiguous(text))
        {
            // With no other evidence, only the mark that goes with the separator is safely a decimal one.
            mark = table.Layout.Separator == ';' ? ',' : '.';
            if (text[^4] != mark)
            {
                throw Error($"{column} is {text}, which could be a decimal or thousands; write it with no thousands mark");
            }

            if (table.Layout.Separator is not (',' or ';'))
            {
                table.WarnOnce("mark",
                    $"{column} is {text}, which is read as a decimal. If it is thousands, leave out the point.");
            }
        }

        return Parse(column, text, mark);
    }

    /// <summary>A position in degrees, or on the style's grid. One that looks the wrong way round is refused.</summary>
    public Point Position(string latitudeColumn, string longitudeColumn)
    {
        TableStyle style = table.Style;
        (string north, string east) = style.IsSwapped ? (longitudeColumn, latitudeColumn) : (latitudeColumn, longitudeColumn);
        (double y, double x) = (Degrees(north, "NS"), Degrees(east, "EW"));
        if (style.Grid is not null && Math.Max(Math.Abs(y), Math.Abs(x)) > 180)
        {
            (y, x) = (Number(north), Number(east));
        }

        Point? position = style.PositionOf(y, x, out Fault fault);
        if (table.IsSwapOpen && position is null && fault.IsDoubt && style.PositionOf(x, y, out _) is { } written)
        {
            // The option is for another of the command's tables.
            (table.Style, position) = (style with { IsSwapped = false }, written);
        }

        table.IsSwapOpen &= !(position is { } point && style.IsOnMap(point));
        return position ?? throw table.Error(
            line, $"{north} is {Quoted(north)} and {east} is {Quoted(east)}, {fault.Cause}", fault.IsDoubt);
    }

    /// <summary>A moment. The table's style settles those that leave room for doubt.</summary>
    public DateTimeOffset Time(string column) =>
        Cell(column).IsEmpty ? throw Error($"{column} is empty") : table.Times.Read(column, line);

    public InputException Error(string cause) => table.Error(line, cause);

    internal static bool IsNoValue(ReadOnlySpan<char> cell) =>
        cell is "" or "-" or "NA" or "N/A" or "n/a" or "#N/A" or "NULL" or "null" or "\\N";

    private string Quoted(string column) => Excerpt.Of(Cell(column).ToString());

    private double Degrees(string column, string hemispheres)
    {
        // No angle has thousands, so its one mark is the decimal one.
        ReadOnlySpan<char> text = Cell(column).TrimEnd('°');
        char mark = text.Contains(',') ? ',' : '.';
        return NumberText.Parse(text, mark) ?? AngleText.Parse(text, hemispheres) ?? Parse(column, text, mark);
    }

    private double Parse(string column, ReadOnlySpan<char> text, char decimalMark) => NumberText.Parse(text, decimalMark)
        ?? throw Error(text.IsEmpty ? $"{column} is empty" : $"{column} is \"{Quoted(column)}\", which is not a number");
}
