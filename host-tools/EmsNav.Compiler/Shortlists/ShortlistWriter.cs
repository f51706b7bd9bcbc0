using System.Buffers.Binary;
using EmsNav.Core.Graph;
using EmsNav.Roads.Graphs;

namespace EmsNav.Compiler.Shortlists;

/// <summary>Writes the pages that <see cref="ShortlistGrid"/> reads. Cells' addresses are filled in later.</summary>
internal sealed class ShortlistWriter
{
    /// <summary>More than the unit's rounding can take off a distance.</summary>
    private const int RoundingE6 = 4;

    private readonly Shortlister _lists;

    /// <summary>For each page, the cells that its lists name.</summary>
    private readonly List<List<int>> _cells = [];

    /// <summary>Where the last page is free from.</summary>
    private int _at;

    public ShortlistWriter(Shortlister lists)
    {
        _lists = lists;
        for (int square = 0; square < lists.Grid.Length; square += ShortlistGrid.SquaresPerPage)
        {
            AddPage();
        }

        AddPage();
        foreach ((int number, SquareContents contents) in lists.Grid)
        {
            (int page, int index) = Math.DivRem(number, ShortlistGrid.SquaresPerPage);
            Write(contents, PagesInOrder[page].AsSpan(1 + (index * ShortlistGrid.OffsetBytes)));
        }
    }

    public List<byte[]> PagesInOrder { get; } = [];

    public void WriteGrid(PageBuilder header)
    {
        Square first = _lists.First;
        Array.ForEach(
            [first.South, first.West, first.Height, first.Width, _lists.Rows, _lists.Columns],
            (long field) => header.AddInt32(checked((int)field)));
    }

    public void Link(int[] cellAddresses)
    {
        foreach ((byte[] page, List<int> cells) in PagesInOrder.Zip(_cells))
        {
            foreach ((int number, int cell) in cells.Index())
            {
                BinaryPrimitives.WriteInt32LittleEndian(page.AsSpan(CellField(number)), cellAddresses[cell]);
            }
        }
    }

    private static int CellField(int number) => ShortlistGrid.FirstCellAt - (number * sizeof(int));

    private static int Steps(double distance, int shift) => (int)(Math.Clamp(distance - RoundingE6, 0, 1 << 30)) >> shift;

    /// <summary>Quarters follow their square, so that a search reads forwards.</summary>
    private void Write(SquareContents contents, Span<byte> offsetField)
    {
        bool isQuartered = contents.Quarters.Length > 0;
        int bytes = 1 + (isQuartered ? 4 * ShortlistGrid.OffsetBytes : (contents.Cells.Length + 1) * ShortlistGrid.EntryBytes);
        int cellCount = _cells[^1].Count + contents.Cells.Count(listed => !_cells[^1].Contains(listed.Cell));
        if (_at + bytes > CellField(cellCount - 1))
        {
            AddPage();
        }

        BinaryPrimitives.WriteInt32LittleEndian(offsetField, ((PagesInOrder.Count - 1) * Pages.SectorBytes) + _at);
        Span<byte> record = PagesInOrder[^1].AsSpan(_at, bytes);
        _at += bytes;
        if (!isQuartered)
        {
            WriteList(contents, record);
            return;
        }

        record[0] = ShortlistGrid.Quartered;
        for (int i = 0; i < contents.Quarters.Length; i++)
        {
            Write(contents.Quarters[i], record[(1 + (i * ShortlistGrid.OffsetBytes))..]);
        }
    }

    private void WriteList(SquareContents contents, Span<byte> record)
    {
        int shift = 0;
        while (Steps(contents.Clear, shift) > byte.MaxValue)
        {
            shift++;
        }

        List<int> cells = _cells[^1];
        int at = 0;
        record[at++] = (byte)shift;
        foreach (ListedCell listed in contents.Cells)
        {
            if (!cells.Contains(listed.Cell))
            {
                cells.Add(listed.Cell);
            }

            record[at++] = (byte)Steps(listed.Distance, shift);
            record[at++] = (byte)cells.IndexOf(listed.Cell);
        }

        record[at++] = (byte)Steps(contents.Clear, shift);
        record[at] = ShortlistGrid.NoCell;
    }

    private void AddPage()
    {
        PagesInOrder.Add(new PageBuilder(1).ToPage());
        _cells.Add([]);
        _at = 1;
    }
}
