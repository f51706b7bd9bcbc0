using EmsNav.Core.Guidance;
using EmsNav.Unit.Hardware;
using EmsNav.Unit.Screens.Map;
using EmsNav.Unit.Wording;

namespace EmsNav.Unit.Screens;

/// <summary>
/// Draws a <see cref="ScreenModel"/>, in at most 50,000 interpreter steps and allocating only to copy a new text.
/// </summary>
internal sealed class Display
{
    /// <summary>
    /// For the map and for fitting new text. The rest of the 50,000 is for everything else on the fullest screen.
    /// </summary>
    private const int BudgetSteps = 34_000;

    private const int TextWidth = Layout.Width - (2 * Layout.Margin);
    private const int PaneTextX = Layout.PanelWidth + 8;
    private const int PaneTextY = Layout.BodyTop + TargetPointer.BearingHeight;
    private const int PanelTextY = 88;

    private readonly Painter _painter;
    private readonly ManoeuvrePanel _panel;
    private readonly TargetPointer _pointer;
    private readonly RoadBanner _road;
    private readonly WarningBand _warning;
    private readonly LaneStrip _lanes;
    private readonly MapPane _map;
    private readonly Footer _footer;
    private readonly RowList _destinations;
    private readonly RowList _results;
    private readonly Label _title;
    private readonly PagePane _page;
    private readonly Label _paneText;
    private readonly Label _panelText;
    private readonly char[] _product = "EmsNav".ToCharArray();
    private readonly char[] _credit = "Map data © OpenStreetMap contributors, ODbL".ToCharArray();
    private int[]? _palette;

    public Display(ICanvas canvas, Words? words = null)
    {
        var painter = new Painter(canvas, words ?? new Words());
        var figures = new Figures(painter.Words);
        _painter = painter;
        _panel = new ManoeuvrePanel(painter, figures);
        _pointer = new TargetPointer(painter, figures, _panel);
        _road = new RoadBanner(painter);
        _warning = new WarningBand(painter, figures);
        _lanes = new LaneStrip(painter);
        _map = new MapPane(painter);
        _footer = new Footer(painter, figures);
        _destinations = new RowList(painter, figures, 4, 62);
        _results = new RowList(painter, figures, 7, 120);
        _title = new Label(painter, 72, TextWidth, Layout.BodyTop);
        _page = new PagePane(painter, figures);
        _paneText = new Label(painter, 128, Layout.Width - PaneTextX - 4, Layout.FaultsTop - PaneTextY);
        _panelText = new Label(painter, 32, Layout.PanelWidth - 8, 52);
    }

    /// <summary>What the map showed when it was last drawn.</summary>
    public Viewport MapView => _map.View;

    /// <summary>
    /// Draws the whole screen and shows it. Streets are read a slice a frame, and a card that fails only leaves them out.
    /// </summary>
    public void Draw(ScreenModel model)
    {
        int[] palette = model.IsNight ? Colour.Night : Colour.Day;
        if (palette != _palette)
        {
            _palette = palette;
            _painter.Canvas.SetPalette(palette);
        }

        _painter.Budget.Left = BudgetSteps;
        _footer.Set(model);
        _painter.Fill(0, Layout.BodyTop, Layout.Width, Layout.BodyHeight, Colour.Paper);
        int seconds = ScreenModel.Unknown, decimetres = ScreenModel.Unknown;
        switch (model.Kind)
        {
            case ScreenKind.Starting:
                DrawStarting();
                break;
            case ScreenKind.Idle:
                DrawIdle(model);
                break;
            case ScreenKind.JobText when model.Page != null:
                _page.Draw(model, model.Page);
                break;
            case ScreenKind.NewJob when model.Page != null:
                _page.Draw(model, model.Page);
                seconds = model.RemainingSeconds;
                decimetres = model.RemainingDecimetres >= 0 ? model.RemainingDecimetres : TargetPointer.Decimetres(model);
                break;
            case ScreenKind.Guidance when model.Next != null:
                DrawGuidance(model, model.Next);
                seconds = model.RemainingSeconds;
                decimetres = model.RemainingDecimetres;
                break;
            case ScreenKind.Destinations or ScreenKind.SelfTest:
                DrawTitle(model.Title, Colour.Bar);
                (model.Kind == ScreenKind.SelfTest ? _results : _destinations).Draw(model);
                break;
            default:
                DrawTarget(model);
                break;
        }

        _footer.Draw(model, seconds, decimetres);
        _painter.Canvas.Show();
    }

    private void DrawStarting()
    {
        const int Middle = Layout.Width / 2;
        _painter.Fill(0, 0, Layout.Width, Layout.BodyBottom, Colour.Panel);
        _painter.Arrow(Symbol.Dial, Middle, 68, Colour.Beacon);
        _painter.Arrow(Symbol.Needle + 3, Middle, 68, Colour.Light);
        _painter.WriteCentred(Typeface.Medium, _product, _product.Length, Middle, 146, Colour.Light);
        _painter.WriteCentred(Typeface.Tiny, _credit, _credit.Length, Middle, 166, Colour.Muted);
    }

    // The canvas does not clip to the map, so the map goes first and the rest covers what spilled.
    private void DrawIdle(ScreenModel model)
    {
        string title = model.Title ?? _painter.Words[Word.Available + model.Availability];
        _title.Set(title);
        _panelText.Set(model.CallSign);
        _map.Draw(model, null);
        _panel.DrawBackground();
        _panelText.Draw(4, PanelTextY, true, Colour.Light);
        DrawTitle(title, model.Availability == 0 ? Colour.Bar : Colour.Caution);
    }

    private void DrawGuidance(ScreenModel model, Instruction next)
    {
        _road.Set(next, model.RouteRevision);
        _panel.Set(model);
        int clearOfWarning = _warning.Set(model, next);
        if (model.Page == null)
        {
            _map.Draw(model, next, _lanes.Set(model, next, clearOfWarning));
            _lanes.Draw();
        }
        else
        {
            _page.Draw(model, model.Page);
        }

        _warning.Draw();
        _panel.DrawBackground();
        _panel.Draw(model, next);
        _painter.Fill(0, 0, Layout.Width, Layout.BodyTop, Colour.Bar);
        _road.Draw();
    }

    /// <summary>Also stands in for guidance until there is a route, so that the crew can set off the right way.</summary>
    private void DrawTarget(ScreenModel model)
    {
        string title = model.Title ?? _painter.Words[Word.StraightLine];
        bool showsMap = model.Graph != null && model.HasPosition && (model.Kind == ScreenKind.Guidance || model.Text == null);
        _title.Set(title);
        if (model.Page != null)
        {
            _page.Draw(model, model.Page);
        }
        else if (showsMap)
        {
            _map.Draw(model, null);
        }
        else
        {
            _paneText.Set(model.Text);
            _paneText.Draw(PaneTextX, PaneTextY, false, Colour.Ink);
        }

        DrawTitle(title, model.Kind == ScreenKind.Arrived && !model.IsShortOfTarget ? Colour.Good : Colour.Bar);
        _panel.DrawBackground();
        _pointer.Draw(model, withBearing: !showsMap && model.Page == null);
    }

    private void DrawTitle(string? title, int colour)
    {
        _painter.Fill(0, 0, Layout.Width, Layout.BodyTop, colour);
        _title.Set(title);
        _title.Draw(Layout.Margin, 0, false, Colour.On(colour));
    }
}
