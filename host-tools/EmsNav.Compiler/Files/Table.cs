using System.Collections;
using nietras.SeparatedValues;

namespace EmsNav.Compiler.Files;

/// <summary>
/// Streams any table that a user brings, once: a workbook, or text in whatever encoding, separator and spelling of headings.
/// </summary>
internal sealed class Table : IEnumerable<TableRow>, IDisposable
{
    private static readonly string TooLong =
        $"longer than {Limits.RowChars:N0} characters, which is the limit; is a quotation mark not closed?";

    private readonly TableText text;
    private readonly string[] plainHeadings;
    private readonly Dictionary<string, int> columns = [];
    private readonly HashSet<string> warned = [];
    private SepReader? reader;
    private long line;

    private Table(TableText text, TableStyle style)
    {
        (this.text, Style, IsSwapOpen) = (text, style, style is { IsSwapped: true, Map: not null });
        plainHeadings = Array.ConvertAll(Layout.Headings, ColumnNames.Plain);
        line = Layout.TitleLines + 1;
        Times = new TableTimes(this, text, plainHeadings);
    }

    public TableLayout Layout => text.Layout;
    public TableStyle Style { get; set; }

    /// <summary>The style says swapped, and no position on the map has yet shown whether this table is.</summary>
    public bool IsSwapOpen { get; set; }
    public TableTimes Times { get; }

    /// <summary>A longer table is refused.</summary>
    public long MaxLines { get; set; } = Limits.TableLines;

    public static Table Open(string path, params string[] requiredColumns) => Open(path, TableStyle.Plain, requiredColumns);

    /// <summary>Opens a table whose header has these columns, by these names or their usual synonyms.</summary>
    public static Table Open(string path, TableStyle style, params string[] requiredColumns) =>
        Open(path, InputFile.Peek(path), style, requiredColumns);

    /// <summary>Opens a table in a stream that nothing has read yet, and takes the stream over.</summary>
    public static Table Open(string path, InputStream stream, TableStyle style, params string[] requiredColumns) =>
        new(TableText.Open(path, stream, style, requiredColumns), style);

    public bool Has(string column) => Place(column) >= 0;

    /// <summary>The rows after the header, without empty ones, comments and repeats of the header.</summary>
    public IEnumerator<TableRow> GetEnumerator()
    {
        if (reader is not null)
        {
            throw new InvalidOperationException("A table can be read only once.");
        }

        long totalLine = 0;
        while (Advance())
        {
            if (HoldsData(reader!.Current))
            {
                totalLine = IsTotal(reader.Current[0].Span) ? line : 0;
                yield return new TableRow(this, line);
            }
        }

        WarnOfNearMisses();
        if (totalLine > 0)
        {
            throw Error(totalLine, "the last row is a total, which would count as one more row; delete it");
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public InputException Error(long atLine, string cause, bool isDoubt = false) =>
        new($"{text.Where(atLine)}: {cause.TrimEnd('.')}{(cause.EndsWith('?') ? "" : ".")}") { IsDoubt = isDoubt };

    /// <summary>For <see cref="TableRow"/>: a cell of the current row.</summary>
    public ReadOnlySpan<char> Cell(int place, long rowLine)
    {
        if (rowLine != line || reader is null)
        {
            throw new InvalidOperationException("The table has moved on from this row.");
        }

        SepReader.Row row = reader.Current;
        return place >= 0 && place < row.ColCount ? row[place].Span.Trim().TrimEnd('\0') : [];
    }

    /// <summary>For <see cref="TableRow"/>: says so when a text that is used rests on a guess at the code page.</summary>
    public void CheckEncoding(string column, string cell)
    {
        if (!text.IsEncodingGuessed || System.Text.Ascii.IsValid(cell))
        {
            return;
        }

        string guess = $"the file is not UTF-8, and in Windows-1252 {column} reads \"{Excerpt.Of(cell)}\"";
        if (Windows1252Fallback.LooksForeign(cell))
        {
            throw Error(line, $"{guess}; give its code page, such as --encoding windows-1251", isDoubt: true);
        }

        WarnOnce("encoding", $"{guess}. If that is wrong, give --encoding.");
    }

    /// <summary>Warns of the current row, unless an earlier one had a warning of this kind.</summary>
    public void WarnOnce(string kind, string warning)
    {
        if (warned.Add(kind))
        {
            Style.Warn?.Invoke($"{text.Where(line)}: {warning}");
        }
    }

    public void Dispose()
    {
        reader?.Dispose();
        text.Dispose();
    }

    /// <summary>Where a column is, from 0; or -1.</summary>
    public int Place(string column)
    {
        if (!columns.TryGetValue(column, out int place))
        {
            columns[column] = place = ColumnNames.Find(plainHeadings, column) switch
            {
                [] => -1,
                [int only] => only,
                var several => throw Error(
                    Layout.TitleLines + 1, $"columns {several[0] + 1} and {several[1] + 1} could each be {column}; rename one"),
            };
        }

        return place;
    }

    private static bool IsTotal(ReadOnlySpan<char> cell) =>
        cell is ['T' or 't' or 'G' or 'g', ..] && ColumnNames.Plain(cell.ToString()) is "total" or "totals" or "grandtotal";

    /// <summary>
    /// A heading such as "Closed until" or "delay (min)" was surely meant for an optional column that is absent.
    /// </summary>
    private void WarnOfNearMisses()
    {
        int[] used = [.. columns.Values, .. columns.Keys.SelectMany(name => ColumnNames.FindDate(plainHeadings, name))];
        foreach (string name in columns.Keys.Where(name => columns[name] < 0))
        {
            string stem = name.Split('_')[0];
            int[] near = [.. Enumerable.Range(0, plainHeadings.Length).Except(used)
                .Where(place => stem.Length >= 4 && plainHeadings[place].Contains(stem, StringComparison.Ordinal))];
            if (near is [int first, ..])
            {
                Style.Warn?.Invoke($"{text.Where(Layout.TitleLines + 1)}: the column \"{Excerpt.Of(Layout.Headings[first])}\" "
                    + $"is not used. If it holds {name}, give it that heading.");
            }
        }
    }

    private bool Advance()
    {
        try
        {
            reader ??= Layout.Options.From(text.Reader);
            if (!reader.MoveNext())
            {
                return false;
            }
        }
        catch (Exception error) when (error is NotSupportedException or IOException)
        {
            throw Error(line, error is IOException ? error.Message : $"the next row is {TooLong}");
        }

        line = Layout.TitleLines + (long)reader.Current.LineNumberFrom;
        return line > MaxLines ? throw Error(line, $"the table is longer than {MaxLines:N0} lines, which is the limit")
            : reader.Current.Span.Length > Limits.RowChars ? throw Error(line, $"the row is {TooLong}")
            : true;
    }

    private bool HoldsData(SepReader.Row row)
    {
        if (row.Span.Contains('"'))
        {
            CheckQuotes(row.Span);
        }

        int last = row.ColCount - 1;
        while (last >= 0 && row[last].Span.Trim().Trim('\u001A').IsEmpty)
        {
            last--;
        }

        if (last < 0 || row.RowIndex == 0 || (last == 0 && plainHeadings.Length > 1 && row[0].Span.StartsWith('#')))
        {
            return false;
        }

        if (last >= plainHeadings.Length)
        {
            throw Error(line, $"the row has {last + 1} cells but the header has {plainHeadings.Length}; "
                + "a value that holds the separator needs quotation marks");
        }

        // Files joined end to end repeat their header.
        for (int place = 0; place <= last; place++)
        {
            if (!row[place].Span.TrimStart('\uFEFF').SequenceEqual(Layout.Headings[place]))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>A stray quotation mark would silently swallow the rows up to the next one.</summary>
    private void CheckQuotes(ReadOnlySpan<char> row)
    {
        if (!row.ContainsAny('\r', '\n'))
        {
            return;
        }

        bool inside = false, stray = false;
        for (int i = 0; i < row.Length; i++)
        {
            if (row[i] == '"')
            {
                ReadOnlySpan<char> outside = inside ? row[(i + 1)..].TrimStart(' ') : row[..i].TrimEnd(' ');
                stray |= !outside.IsEmpty && outside[inside ? 0 : ^1] is var beside && beside != '"'
                    && beside != Layout.Separator;
                inside = !inside;
            }
        }

        if (inside || stray)
        {
            throw Error(line, "a quotation mark is not closed; put the whole value in quotation marks and double any inside it");
        }
    }
}
