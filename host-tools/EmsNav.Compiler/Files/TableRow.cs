using EmsNav.Compiler.Network;

namespace EmsNav.Compiler.Files;

/// <summary>A view of a table's current row. Its cells can be read until the next row is; its line and errors, always.</summary>
internal readonly struct TableRow(Table table, long line)
{
    /// <summary>Where the row starts in the file, counting from 1.</summary>
    public long Line => line;

    /// <summary>The cell without surrounding space; empty where the table has no such column.</summary>
    public string Text(string column) => Cell(column).ToString();

    /// <summary>As <see cref="Text"/>, without making a string.</summary>
    public ReadOnlySpan<char> Cell(string column) => table.Cell(column, line);

    /// <summary>Whether the cell is absent, empty, or a usual sign for no value.</summary>
    public bool IsBlank(string column) =>
        Cell(column) is "" or "-" or "NA" or "N/A" or "n/a" or "#N/A" or "NULL" or "null" or "\\N";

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
        }

        return Parse(column, text, mark);
    }

    public Point Position(string latitudeColumn, string longitudeColumn) =>
        new(DegreesE6(latitudeColumn, 90), DegreesE6(longitudeColumn, 180));

    /// <summary>An ISO 8601 time with its offset, or a Unix time. The style settles those that leave room for doubt.</summary>
    public DateTimeOffset Time(string column, TimeStyle? style = null) =>
        (style ?? TimeStyle.Plain).Parse(Cell(column), out string fault)
        ?? throw Error(Cell(column).IsEmpty ? $"{column} is empty" : $"{column} is \"{Excerpt.Of(Text(column))}\", {fault}");

    public InputException Error(string cause) => table.Error(line, cause);

    private int DegreesE6(string column, int limit)
    {
        // No angle has thousands, so its one mark is the decimal one.
        ReadOnlySpan<char> text = Cell(column).TrimEnd('°');
        double degrees = Parse(column, text, text.Contains(',') ? ',' : '.');
        return Math.Abs(degrees) <= limit
            ? (int)Math.Round(degrees * 1e6)
            : throw Error($"{column} is {Excerpt.Of(Text(column))}, but must be in degrees from -{limit} to {limit}");
    }

    private double Parse(string column, ReadOnlySpan<char> text, char decimalMark) => NumberText.Parse(text, decimalMark)
        ?? throw Error(
            text.IsEmpty ? $"{column} is empty" : $"{column} is \"{Excerpt.Of(Text(column))}\", which is not a number");
}
