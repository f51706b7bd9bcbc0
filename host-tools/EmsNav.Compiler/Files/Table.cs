using System.Collections;
using nietras.SeparatedValues;

namespace EmsNav.Compiler.Files;

/// <summary>
/// Streams any table that a user brings, once, in whatever encoding, separator and spelling of headings it was saved with.
/// </summary>
internal sealed class Table : IEnumerable<TableRow>, IDisposable
{
    private const int HeadChars = 32 << 10;

    private readonly string path;
    private readonly TextReader text;
    private readonly string[] plainHeadings;
    private readonly Dictionary<string, int> columns = [];
    private SepReader? reader;
    private long line;

    private Table(string path, TableLayout layout, TextReader text)
    {
        (this.path, Layout, this.text) = (path, layout, text);
        plainHeadings = Array.ConvertAll(layout.Headings, ColumnNames.Plain);
        line = layout.TitleLines + 1;
    }

    public TableLayout Layout { get; }

    /// <summary>Opens a table whose header has these columns, by these names or their usual synonyms.</summary>
    public static Table Open(string path, params string[] requiredColumns)
    {
        StreamReader file = InputFile.OpenText(path);
        try
        {
            char[] buffer = new char[HeadChars];
            string head = new(buffer, 0, file.ReadBlock(buffer));
            var layout = TableLayout.Find(path, head, requiredColumns);
            return new Table(path, layout, new Rejoined(head[layout.HeaderStart..], file));
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    public bool Has(string column) => Place(column) >= 0;

    /// <summary>The rows after the header, without empty ones, comments and repeats of the header.</summary>
    public IEnumerator<TableRow> GetEnumerator()
    {
        if (reader is not null)
        {
            throw new InvalidOperationException("A table can be read only once.");
        }

        while (Advance())
        {
            if (HoldsData(reader!.Current))
            {
                yield return new TableRow(this, line);
            }
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public InputException Error(long atLine, string cause) => new($"{path}, line {atLine}: {cause.TrimEnd('.')}.");

    /// <summary>For <see cref="TableRow"/>: a cell of the current row.</summary>
    public ReadOnlySpan<char> Cell(string column, long rowLine)
    {
        if (rowLine != line || reader is null)
        {
            throw new InvalidOperationException("The table has moved on from this row.");
        }

        int place = Place(column);
        SepReader.Row row = reader.Current;
        return place >= 0 && place < row.ColCount ? row[place].Span.Trim() : [];
    }

    public void Dispose()
    {
        reader?.Dispose();
        text.Dispose();
    }

    private int Place(string column)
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

    private bool Advance()
    {
        try
        {
            reader ??= Layout.Options.From(text);
            if (!reader.MoveNext())
            {
                return false;
            }
        }
        catch (Exception error) when (error is NotSupportedException or IOException)
        {
            throw Error(
                line, error is IOException ? error.Message : "a row after this is too long; is a quotation mark not closed?");
        }

        line = Layout.TitleLines + (long)reader.Current.LineNumberFrom;
        return true;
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

    /// <summary>The text already looked at, then the rest of the file, which may be a pipe.</summary>
    private sealed class Rejoined(string head, TextReader rest) : StringReader(head)
    {
        public override int Read(Span<char> buffer) => base.Read(buffer) is > 0 and int read ? read : rest.Read(buffer);

        public override int Read(char[] buffer, int index, int count) =>
            base.Read(buffer, index, count) is > 0 and int read ? read : rest.Read(buffer, index, count);

        protected override void Dispose(bool disposing)
        {
            rest.Dispose();
            base.Dispose(disposing);
        }
    }
}
