using EmsNav.Core.Geometry;
using EmsNav.Core.Guidance;
using EmsNav.Unit.Hardware;

namespace EmsNav.Unit.Screens.Map;

/// <summary>The heading-up map. It zooms in as a manoeuvre nears, and where the streets are too many to draw in time.</summary>
internal sealed class MapPane(Painter painter)
{
    // Scales, in centimetres a pixel.
    private const int Nearest = 100;
    private const int Resting = 160;
    private const int Farthest = 400;

    /// <summary>To keep an awaited manoeuvre in view the map goes out as far as this, and then shows only main roads.</summary>
    private const int FarthestForManoeuvre = 2000;
    private const int FitSteps = 250;
    private const int AimSteps = 1000;

    /// <summary>From the pin's point, near the foot of its box, up to its middle.</summary>
    private const int PinRise = 19;

    /// <summary>Farther out than this, service roads are left off.</summary>
    private const int ServiceScale = 200;

    /// <summary>
    /// The map zooms in when drawing the public roads costs more than the first, and may zoom out below the second.
    /// </summary>
    private const int CrowdedSteps = 22_000;
    private const int RoomySteps = 15_000;

    private readonly Viewport _view = new();
    private readonly RouteTrace _route = new(painter.Canvas, painter.Budget);
    private readonly Streets _streets = new(painter.Canvas, painter.Budget);
    private readonly char[] _credit = "© OpenStreetMap".ToCharArray();
    private int _scale = Resting;
    private int _headingDegrees;
    private bool _isWarned;

    /// <summary>As of the last frame.</summary>
    public Viewport View => _view;

    /// <summary>Draws the map, spilling over its edges. With no manoeuvre it shows no route.</summary>
    /// <param name="model">What to draw.</param>
    /// <param name="next">The manoeuvre ahead.</param>
    /// <param name="clearTop">The y above which warnings will cover the map.</param>
    public void Draw(ScreenModel model, Instruction? next, int clearTop = Viewport.Top)
    {
        if (!model.HasPosition)
        {
            return;
        }

        // Where the streets allow, the manoeuvre is about 80 pixels ahead, with the road beyond it in view.
        int wanted = next == null ? Resting : model.NextDecimetres / 8;
        int scale = _scale < wanted ? _scale : wanted;
        scale = scale < Nearest ? Nearest : scale > Farthest ? Farthest : scale;
        bool hasHeading = model.HeadingDegrees != Geo.NoHeading;
        _headingDegrees = hasHeading ? model.HeadingDegrees : _headingDegrees;
        _view.Aim(model.LatitudeE6, model.LongitudeE6, _headingDegrees, scale);
        // Under a warning it is brought into view sooner, unless the streets already have the map zoomed in.
        _isWarned = clearTop > Viewport.Top && (_isWarned || _scale >= wanted || _scale >= Farthest);
        if (next != null && (next.IsAwaited || _isWarned))
        {
            scale = BringIntoView(model, next, clearTop, scale);
        }

        _view.ShowsMainRoadsOnly = scale > Farthest + (Farthest / 2);

        if (model.Graph != null)
        {
            painter.Budget.StartReading(model.Graph);
        }

        // The route has first call on the budget, though it is drawn last.
        if (next != null)
        {
            _route.Follow(model, _view, scale);
        }

        StepBudget budget = painter.Budget;
        int available = budget.Left;
        bool withService = scale <= ServiceScale;
        _streets.Load(model.Graph, _view, withService);
        int before = budget.Left;
        _streets.Draw(_view, false);

        // Judged by what drawing alone cost, so that a frame busy with other things does not move the zoom.
        int cost = before - budget.Left;
        bool isCrowded = cost > CrowdedSteps || (budget.Left <= 0 && cost * 2 > available);
        bool isRoomy = cost < RoomySteps && budget.Left > 0 && _streets.IsKeepingUp;
        _scale = isCrowded ? scale - (scale / 8) : isRoomy ? scale + (scale / 12) : scale;
        if (withService)
        {
            _streets.Draw(_view, true);
        }

        if (next != null)
        {
            _route.Draw();
        }

        DrawMarks(model, next);

        painter.Fill(Viewport.Left, Viewport.Bottom - 12, 93, 12, Colour.Paper);
        painter.Write(Typeface.Tiny, _credit, Viewport.Left + 2, Viewport.Bottom - 3, Colour.FaintInk);
        painter.Sign(hasHeading ? Symbol.VehicleHalo : Symbol.DotHalo, Viewport.VehicleX, Viewport.VehicleY, Colour.Paper);
        painter.Sign(hasHeading ? Symbol.Vehicle : Symbol.Dot, Viewport.VehicleX, Viewport.VehicleY,
            model.NoGps ? Colour.Street : Colour.Ink);
    }

    /// <summary>Zooms out until the junction shows, which matters more than that every street does. Returns the scale.</summary>
    private int BringIntoView(ScreenModel model, Instruction next, int clearTop, int scale)
    {
        int top = next.Type == ManoeuvreType.Arrive ? clearTop + PinRise : clearTop;
        int needed = _view.ScaleToShow(next.LatitudeE6, next.LongitudeE6, top, scale);
        painter.Budget.Left -= FitSteps;
        if (needed <= scale)
        {
            return scale;
        }

        scale = needed < FarthestForManoeuvre ? needed : FarthestForManoeuvre;
        _view.Aim(model.LatitudeE6, model.LongitudeE6, _headingDegrees, scale);
        painter.Budget.Left -= AimSteps;
        return scale;
    }

    private void DrawMarks(ScreenModel model, Instruction? next)
    {
        if (next != null && _view.Locate(next.LatitudeE6, next.LongitudeE6, out int x, out int y))
        {
            painter.Sign(Symbol.DotHalo, x, y, Colour.RouteEdge);
            painter.Sign(Symbol.Dot, x, y, next.Exemption == Exemption.None ? Colour.Light : Colour.Caution);
        }

        if (model.HasTarget && _view.Locate(model.TargetLatitudeE6, model.TargetLongitudeE6, out x, out y))
        {
            painter.Sign(Symbol.Pin, x, y - PinRise, Colour.Alarm);
        }
    }
}
