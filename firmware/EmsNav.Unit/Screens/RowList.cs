using EmsNav.Unit.Hardware;

namespace EmsNav.Unit.Screens;

/// <summary>A list that fills the body and scrolls to keep the selected row in view.</summary>
internal sealed class RowList
{
    private const int Height = Layout.FaultsTop - Layout.BodyTop;
    private const int TextX = 32;
    private const int Right = Layout.Width - 9;

    private readonly Painter _painter;
    private readonly Figures _figures;
    private readonly int _rowHeight;
    private readonly Label[] _texts;
    private readonly Label[] _values;
    private int _first;

    public RowList(Painter painter, Figures figures, int rows, int valueWidth)
    {
        _painter = painter;
        _figures = figures;
        _rowHeight = Height / rows;
        _texts = new Label[rows];
        _values = new Label[rows];
        for (int i = 0; i < rows; i++)
        {
            _texts[i] = new Label(painter, 56, Right - TextX - valueWidth - 4, _rowHeight) { IsSmall = true };
            _values[i] = new Label(painter, 20, valueWidth, _rowHeight) { IsSmall = true };
        }
    }

    public void Draw(ScreenModel model)
    {
        int visible = _texts.Length, count = model.RowCount, selected = model.SelectedRow;
        int first = selected < _first ? selected : selected >= _first + visible ? selected - visible + 1 : _first;
        first = first > count - visible ? count - visible : first;
        _first = first = first < 0 ? 0 : first;
        for (int i = first; i < count && i < first + visible; i++)
        {
            DrawRow(model.Rows[i], i % visible, Layout.BodyTop + ((i - first) * _rowHeight), i == selected);
        }

        if (count > visible)
        {
            _painter.Fill(Layout.Width - 4, Layout.BodyTop, 4, Height, Colour.Street);
            _painter.Fill(Layout.Width - 4, Layout.BodyTop + (Height * first / count), 4, Height * visible / count,
                Colour.FaintInk);
        }
    }

    private void DrawRow(ScreenRow row, int label, int y, bool isSelected)
    {
        Painter painter = _painter;
        int ink = isSelected ? Colour.Light : Colour.Ink;
        if (isSelected)
        {
            painter.Fill(0, y, Layout.Width, _rowHeight, Colour.Notice);
        }

        RowSign sign = row.Sign;
        if (sign == RowSign.Swatch)
        {
            painter.Fill(Layout.PanelWidth, y + 1, Right - Layout.PanelWidth, _rowHeight - 1, row.Colour);
        }
        else if (sign != RowSign.None)
        {
            int colour = sign is RowSign.EmergencyHospital or RowSign.Failed ? Colour.Alarm
                : sign == RowSign.Hospital ? Colour.Route : Colour.Good;
            painter.Sign(Symbol.EmergencyHospital + (sign - RowSign.EmergencyHospital), 16, y + (_rowHeight / 2),
                isSelected ? ink : colour);
        }

        _texts[label].Set(row.Text);
        _texts[label].Draw(TextX, y, false, ink);
        if (row.Value != null)
        {
            _values[label].Set(row.Value);
            _values[label].Draw(Right - _values[label].FirstLineWidth, y, false, ink);
        }
        else if (row.Seconds >= 0)
        {
            int length = _figures.Duration(row.Seconds);
            painter.Write(Typeface.Small, _figures.Text, 0, length,
                Right - painter.Measure(Typeface.Small, _figures.Text, length),
                y + (_rowHeight / 2) + 6, ink);
        }
    }
}
