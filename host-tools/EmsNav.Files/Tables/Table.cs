using System.Collections;
using EmsNav.Files.Input;
using nietras.SeparatedValues;

namespace EmsNav.Files.Tables;

/// <summary>
/// Streams any table that a user brings, once: a workbook, or text in whatever encoding, separator and spelling of headings.
/// </summary>
public sealed class Table : IEnumerable<TableRow>, IDisposable
{
    private static readonly string TooLong =
        $"longer than {Limits.RowChars:N0} characters, which is the limit; is a quotation mark not closed?";

    private readonly TableText _text;
    private readonly string[] _plainHeadings;
    private readonly Dictionary<string, int> _columns = [];
    private readonly HashSet<string> _warned = [];
    private readonly HashSet<string> _excused = [];
    private readonly Dictionary<string, string> _effects = [];

    /// <summary>The columns in which no row so far has had a value.</summary>
    private readonly List<int> _emptyPlaces;
    private SepReader? _reader;
    private long _line;

    private Table(TableText text, TableStyle style)
    {
        (this._text, Style, IsSwapOpen) = (text, style, style is { IsSwapped: true, Map: not null });
        _plainHeadings = Array.ConvertAll(Layout.Headings, ColumnNames.Plain);
        _emptyPlaces = [.. Enumerable.Range(0, _plainHeadings.Length)];
        _line = Layout.TitleLines + 1;
        Times = new TableTimes(this, text, _plainHeadings);
    }

    public TableLayout Layout => _text.Layout;
    public TableStyle Style { get; set; }

    /// <summary>The style says swapped, and no position on the map has yet shown whether this table is.</summary>
    public bool IsSwapOpen { get; set; }
    internal TableTimes Times { get; }

    /// <summary>A longer table is refused.</summary>
    public long MaxLines { get; set; } = Limits.TableLines;

    /// <summary>An unused column such as "id" or "name" is warned of too, since the table lacks one that it could be.</summary>
    public bool MayNeedLabels { get; set; }

    internal static Table Open(string path, params string[] requiredColumns) => Open(path, TableStyle.Plain, requiredColumns);

    /// <summary>Opens a table whose header has these columns, by these names or their usual synonyms.</summary>
    public static Table Open(string path, TableStyle style, params string[] requiredColumns) =>
        Open(path, InputFile.Peek(path), style, requiredColumns);

    /// <summary>Opens a table in a stream that nothing has read yet, and takes the stream over.</summary>
    public static Table Open(string path, InputStream stream, TableStyle style, params string[] requiredColumns) =>
        new(TableText.Open(path, stream, style, requiredColumns), style);

    public bool Has(string column) => Place(column) >= 0;

    /// <summary>Says what follows if an optional column is absent, for the warning about columns that are not used.</summary>
    public void ExplainAbsence(string column, string effect) => _effects[column] = effect;

    /// <summary>Leaves columns out of that warning, where they are known to be for another reader.</summary>
    public void Excuse(IEnumerable<string> columns) => _excused.UnionWith(columns.Select(ColumnNames.Plain));

    /// <summary>
    /// The rows after the header, without empty ones, comments and repeats of the header. After the last comes a warning of any
    /// columns that were never asked for.
    /// </summary>
    public IEnumerator<TableRow> GetEnumerator()
    {
        if (_reader is not null)
        {
            throw new InvalidOperationException("A table can be read only once.");
        }

        long totalLine = 0;
        while (Advance())
        {
            if (HoldsData(_reader!.Current))
            {
                totalLine = IsTotal(_reader.Current[0].Span) ? _line : 0;
                NoteValues(_reader.Current);
                yield return new TableRow(this, _line);
            }
        }

        WarnOfUnusedColumns();
        if (totalLine > 0)
        {
            throw Error(totalLine, "the last row is a total, which would count as one more row; delete it");
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public InputException Error(long atLine, string cause, bool isDoubt = false) =>
        new($"{_text.Where(atLine)}: {cause.TrimEnd('.')}{(cause.EndsWith('?') ? "" : ".")}") { IsDoubt = isDoubt };

    /// <summary>For <see cref="TableRow"/>: a cell of the current row.</summary>
    internal ReadOnlySpan<char> Cell(int place, long rowLine)
    {
        if (rowLine != _line || _reader is null)
        {
            throw new InvalidOperationException("The table has moved on from this row.");
        }

        SepReader.Row row = _reader.Current;
        return place >= 0 && place < row.ColCount ? row[place].Span.Trim().TrimEnd('\0') : [];
    }

    /// <summary>For <see cref="TableRow"/>: says so when a text that is used rests on a guess at the code page.</summary>
    internal void CheckEncoding(string column, string cell)
    {
        if (!_text.IsEncodingGuessed || System.Text.Ascii.IsValid(cell))
        {
            return;
        }

        string guess = $"the file is not UTF-8, and in Windows-1252 {column} reads \"{Excerpt.Of(cell)}\"";
        if (Windows1252Fallback.LooksForeign(cell))
        {
            throw Error(_line, $"{guess}; give its code page, such as --encoding windows-1251", isDoubt: true);
        }

        WarnOnce("encoding", $"{guess}. If that is wrong, give --encoding.");
    }

    /// <summary>Warns of the current row, unless an earlier one had a warning of this kind.</summary>
    internal void WarnOnce(string kind, string warning)
    {
        if (_warned.Add(kind))
        {
            Style.Warn?.Invoke($"{_text.Where(_line)}: {warning}");
        }
    }

    public void Dispose()
    {
        _reader?.Dispose();
        _text.Dispose();
    }

    /// <summary>Where a column is, from 0; or -1.</summary>
    public int Place(string column)
    {
        if (!_columns.TryGetValue(column, out int place))
        {
            _columns[column] = place = ColumnNames.Find(_plainHeadings, column) switch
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

    private void NoteValues(SepReader.Row row)
    {
        for (int i = _emptyPlaces.Count - 1; i >= 0; i--)
        {
            if (_emptyPlaces[i] < row.ColCount && !TableRow.IsNoValue(row[_emptyPlaces[i]].Span.Trim()))
            {
                _emptyPlaces.RemoveAt(i);
            }
        }
    }

    private void WarnOfUnusedColumns()
    {
        IEnumerable<int> dates = _columns.Keys.SelectMany(name => ColumnNames.FindDateFor(_plainHeadings, name));
        string[] unused =
        [
            .. Enumerable.Range(0, _plainHeadings.Length).Except([.. _columns.Values, .. dates, .. _emptyPlaces])
                .Where(place => _plainHeadings[place] is string plain && !_excused.Contains(plain)
                    && !UnusedColumns.IsRemark(plain) && (MayNeedLabels || !UnusedColumns.IsLabel(plain)))
                .Select(place => Layout.Headings[place]),
        ];
        if (unused is not [])
        {
            string[] absent = [.. _columns.Keys.Where(name => _columns[name] < 0)];
            Style.Warn?.Invoke($"{_text.Where(Layout.TitleLines + 1)}: {UnusedColumns.Warning(unused, absent, _effects)}");
        }
    }

    private bool Advance()
    {
        try
        {
            _reader ??= Layout.Options.From(_text.Reader);
            if (!_reader.MoveNext())
            {
                return false;
            }
        }
        catch (Exception error) when (error is NotSupportedException or IOException)
        {
            throw Error(_line, error is IOException ? error.Message : $"the next row is {TooLong}");
        }

        _line = Layout.TitleLines + (long)_reader.Current.LineNumberFrom;
        return _line > MaxLines ? throw Error(_line, $"the table is longer than {MaxLines:N0} lines, which is the limit")
            : _reader.Current.Span.Length > Limits.RowChars ? throw Error(_line, $"the row is {TooLong}")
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

        if (last < 0 || row.RowIndex == 0 || (last == 0 && _plainHeadings.Length > 1 && row[0].Span.StartsWith('#')))
        {
            return false;
        }

        if (last >= _plainHeadings.Length)
        {
            throw Error(_line, $"the row has {last + 1} cells but the header has {_plainHeadings.Length}; "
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
            throw Error(_line, "a quotation mark is not closed; put the whole value in quotation marks and double any inside it");
        }
    }
}
