using EmsNav.Unit.Hardware;
using EmsNav.Unit.Jobs;
using EmsNav.Unit.Screens.Map;
using EmsNav.Unit.Wording;

namespace EmsNav.Unit.Screens;

/// <summary>
/// What every screen has at its foot: the fault signs, the status bar or a message in its place, and the buttons.
/// </summary>
internal sealed class Footer(Painter painter, Figures figures)
{
    private const int BarHeight = Layout.ButtonsTop - Layout.BodyBottom;
    private const int ButtonHeight = Layout.Height - Layout.ButtonsTop;
    private const int ButtonWidth = 104;
    private const int ButtonPitch = 108;
    private const int TextBaseline = 212;
    private const int SignY = 204;
    private const int ChipHeight = Layout.BodyBottom - Layout.FaultsTop;
    private const int ChipY = Layout.FaultsTop - ChipHeight - 1;
    private const int ChipLinePitch = 16;
    private const int VehicleHalfWidth = 12;

    /// <summary>A chip with wider text would cover the vehicle on the map.</summary>
    private const int MaxChipTextWidth = Layout.Width - Viewport.VehicleX - VehicleHalfWidth - (2 * Layout.Margin);

    private readonly Label _message = new(painter, 56, Layout.Width - 8, BarHeight - 1);
    private readonly Label _callSign = new(painter, 16, 180, BarHeight - 1);
    private readonly Label _left = new(painter, 16, ButtonWidth, ButtonHeight);
    private readonly Label _middle = new(painter, 16, ButtonWidth, ButtonHeight);
    private readonly Label _right = new(painter, 16, ButtonWidth, ButtonHeight);

    public void Set(ScreenModel model)
    {
        _message.Set(model.Message);
        _callSign.Set(model.CallSign);
        _left.Set(model.LeftButton);
        _middle.Set(model.MiddleButton);
        _right.Set(model.RightButton);
    }

    /// <summary>
    /// The status bar shows the trip when a time or a distance is given, and otherwise the call sign and the clock.
    /// </summary>
    public void Draw(ScreenModel model, int seconds, int decimetres)
    {
        painter.Fill(0, Layout.BodyBottom, Layout.Width, Layout.Height - Layout.BodyBottom, Colour.Bar);
        if (model.Message == null)
        {
            DrawStatus(model, seconds, decimetres);
            bool hasRange = seconds >= 0 && model.LatestSeconds >= 0 && model.Page == null;
            DrawChip(hasRange ? figures.Range(model.EarliestSeconds, model.LatestSeconds) : 0, isRange: true);
        }
        else
        {
            bool warns = model.MessageIsWarning;
            painter.Fill(0, Layout.BodyBottom, Layout.Width, BarHeight - 2, warns ? Colour.Caution : Colour.Notice);
            _message.Draw(4, Layout.BodyBottom, true, warns ? Colour.OnCaution : Colour.Light);
            if (seconds >= 0 && model.Page == null)
            {
                // A message can stay up for a whole trip, so the time moves out of its way, unless it would cover a page.
                DrawChip(figures.Duration(seconds), isRange: false);
            }
        }

        DrawSigns(model);
        DrawButton(model.LeftButton, _left, 0);
        DrawButton(model.MiddleButton, _middle, ButtonPitch);
        DrawButton(model.RightButton, _right, 2 * ButtonPitch);
    }

    private void DrawStatus(ScreenModel model, int seconds, int decimetres)
    {
        char[] text = figures.Text;
        if (seconds >= 0)
        {
            painter.Write(Typeface.Medium, text, 0, figures.Duration(seconds), Layout.Margin, TextBaseline + 1, Colour.Light);
        }

        if (decimetres >= 0)
        {
            painter.Write(Typeface.Small, text, 0, figures.Distance(decimetres, model.UsesMiles),
                seconds >= 0 ? 100 : Layout.Margin, TextBaseline, Colour.Muted);
        }
        else if (seconds < 0)
        {
            _callSign.Draw(Layout.Margin, Layout.BodyBottom + 2, false, Colour.Muted);
        }

        if (model.ClockSeconds >= 0)
        {
            // The time of arrival, to the nearest minute, is large; the time now is not.
            Typeface typeface = seconds >= 0 ? Typeface.Medium : Typeface.Small;
            int length = figures.Clock(seconds >= 0 ? model.ClockSeconds + seconds + 30 : model.ClockSeconds);
            painter.Write(typeface, text, 0, length, Layout.Width - Layout.Margin - painter.Measure(typeface, text, length),
                seconds >= 0 ? TextBaseline + 1 : TextBaseline, seconds >= 0 ? Colour.Light : Colour.Muted);
        }

        painter.Sign(model.HasPatient ? Symbol.Patient : Symbol.None, 192, SignY, Colour.Light);
        painter.Sign(model.BlueLights ? Symbol.Beacon : Symbol.None, 224, SignY, Colour.Beacon);
    }

    /// <summary>
    /// Draws the figures last written, if there are any, over the corner of the map. A long range has its unit beneath it.
    /// </summary>
    private void DrawChip(int length, bool isRange)
    {
        if (length == 0)
        {
            return;
        }

        char[] text = figures.Text;
        int width = painter.Measure(Typeface.Small, text, length);
        int firstLength = isRange && width > MaxChipTextWidth ? figures.NumberLength : length;
        int top = ChipY;
        if (firstLength < length)
        {
            width = painter.Measure(Typeface.Small, text, firstLength);
            top -= ChipLinePitch;
        }

        int x = Layout.Width - width - Layout.Margin;
        painter.Fill(x - Layout.Margin, top, Layout.Width, ChipY + ChipHeight - top, Colour.Bar);
        painter.Write(Typeface.Small, text, 0, firstLength, x, top + 16, Colour.Light);
        if (firstLength < length)
        {
            painter.Write(Typeface.Small, text, firstLength + 1, length - firstLength - 1, x, ChipY + 16, Colour.Light);
        }
    }

    /// <summary>From the right, the gravest first. The category gives way to the others.</summary>
    private void DrawSigns(ScreenModel model)
    {
        char[][] letters = painter.Words.Letters;
        int right = Layout.Width;
        if (model.Emergency != 0)
        {
            int colour = model.Emergency == (int)EmergencyStage.Taken ? Colour.Good : Colour.Alarm;
            right = DrawSign(letters[Word.EmergencySigns + model.Emergency - 1], right, colour);
        }

        right = model.NoGps ? DrawSign(letters[Word.NoGps], right, Colour.Alarm) : right;
        right = model.NoCard ? DrawSign(letters[Word.NoCard], right, Colour.Alarm) : right;
        right = model.NoUplink ? DrawSign(letters[Word.NoUplink], right, Colour.Button) : right;
        char[]? category = model.Category;
        if (category != null && right - painter.Measure(Typeface.Small, category, category.Length) > Layout.PanelWidth)
        {
            DrawSign(category, right, model.CategoryColour);
        }
    }

    /// <summary>Draws a sign that ends at an x, and returns where the next one ends.</summary>
    private int DrawSign(char[] text, int right, int colour)
    {
        int left = right - painter.Measure(Typeface.Small, text, text.Length) - 4;
        painter.Fill(left, Layout.FaultsTop, right - left, ChipHeight, colour);
        painter.Write(Typeface.Small, text, left + 2, Layout.FaultsTop + 16, Colour.On(colour));
        return left - 1;
    }

    private void DrawButton(string? text, Label label, int x)
    {
        if (text != null)
        {
            painter.Fill(x, Layout.ButtonsTop, ButtonWidth, ButtonHeight, Colour.Button);
            label.Draw(x, Layout.ButtonsTop, true, Colour.Light);
        }
    }
}
