using System;
using EmsNav.Unit.Hardware;
using EmsNav.Unit.Wording;

namespace EmsNav.Unit.Screens;

/// <summary>Draws the model's page of text under its heading, the time that the job was sent and the page's number.</summary>
internal sealed class PagePane(Painter painter, Figures figures)
{
    private const int NarrowHeadingHeight = TextPage.NarrowTop - Layout.BodyTop;
    private const int WideHeadingWidth = 236;
    private const int NarrowHeadingWidth = 132;

    private readonly Label _wideHeading = new(painter, 56, WideHeadingWidth, Layout.BodyTop);
    private readonly Label _narrowHeading = new(painter, 24, NarrowHeadingWidth, NarrowHeadingHeight) { IsSmall = true };
    private readonly char[] _utc = " UTC".ToCharArray();

    /// <summary>Fills the whole screen above the footer, or the map's place, as the page was laid out.</summary>
    public void Draw(ScreenModel model, TextPage page)
    {
        bool isWide = page.IsWide;
        int left = isWide ? 0 : Layout.PanelWidth;
        int top = isWide ? 0 : Layout.BodyTop;
        if (model.PageIsAlert)
        {
            painter.Fill(left, Layout.BodyTop, Layout.Width - left, Layout.BodyHeight, Colour.Caution);
        }

        bool isUrgent = model.PageIsAlert || model.Kind == ScreenKind.NewJob;
        int height = isWide ? Layout.BodyTop : NarrowHeadingHeight;
        int band = model.PageColour != Colour.None ? model.PageColour : isUrgent ? Colour.Alarm : Colour.Button;
        painter.Fill(left, top, Layout.Width - left, height, band);
        Label heading = isWide ? _wideHeading : _narrowHeading;
        heading.Set(model.PageHeading);
        heading.Draw(isWide ? Layout.Margin : left + 4, top, false, Colour.On(band));
        DrawCorner(model, isWide, top + (height / 2) + 6, Colour.On(band));
        page.Draw(painter, model.PageIsAlert ? Colour.OnCaution : Colour.Ink);
    }

    /// <summary>The time goes on the first page, and the page's number on the others.</summary>
    private void DrawCorner(ScreenModel model, bool isWide, int baseline, int colour)
    {
        char[] text = figures.Text;
        int length = 0;
        if (model.PageSeconds >= 0 && model.PageNumber <= 1 && (isWide || !model.PageTimeIsUtc))
        {
            length = figures.Clock(model.PageSeconds);
            if (model.PageTimeIsUtc)
            {
                Array.Copy(_utc, 0, text, length, _utc.Length);
                length += _utc.Length;
            }
        }
        else if (model.PageNumber > 0)
        {
            length = figures.Number(model.PageNumber, figures.Prefix(Word.Page, 0), 1);
        }

        if (length > 0)
        {
            int x = Layout.Width - 4 - painter.Measure(Typeface.Small, text, length);
            painter.Write(Typeface.Small, text, 0, length, x, baseline, colour);
        }
    }
}
