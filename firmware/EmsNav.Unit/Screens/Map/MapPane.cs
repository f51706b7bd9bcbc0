using EmsNav.Core.Geometry;
using EmsNav.Core.Guidance;
using EmsNav.Unit.Hardware;

namespace EmsNav.Unit.Screens.Map;

/// <summary>The heading-up map. It zooms in as a manoeuvre nears, and where the streets are too many to draw in time.</summary>
internal sealed class MapPane(Painter painter)
{
    // Scales, in centimetres a pixel.
    private const int Nearest = 100;
    private const int Resting = 200;
    private const int Farthest = 400;

    /// <summary>With this much to spare after the public streets, the next frame can show more of them.</summary>
    private const int RoomSteps = 9000;

    private readonly Viewport _view = new();
    private readonly RouteTrace _route = new(painter.Canvas, painter.Budget);
    private readonly Streets _streets = new(painter.Canvas, painter.Budget);
    private readonly char[] _credit = "© OpenStreetMap".ToCharArray();
    private int _scale = 150;
    private int _headingDegrees;

    /// <summary>Draws the map, spilling over its edges. With no manoeuvre it shows no route.</summary>
    public void Draw(ScreenModel model, Instruction? next)
    {
        if (!model.HasPosition)
        {
            return;
        }

        // The manoeuvre is kept about 100 pixels ahead.
        int wanted = next == null ? Resting : model.NextDecimetres / 10;
        int scale = _scale < wanted ? _scale : wanted;
        scale = scale < Nearest ? Nearest : scale > Farthest ? Farthest : scale;
        bool hasHeading = model.HeadingDegrees != Geo.NoHeading;
        _headingDegrees = hasHeading ? model.HeadingDegrees : _headingDegrees;
        _view.Aim(model.LatitudeE6, model.LongitudeE6, _headingDegrees, scale);

        // The route has first call on the budget, though it is drawn last.
        if (next != null)
        {
            _route.Follow(model, _view, scale);
        }

        _streets.Load(model.Graph, _view);
        _streets.Draw(_view, StreetRank.Main);
        _streets.Draw(_view, StreetRank.Public);
        int spare = painter.Budget.Left;
        _scale = spare <= 0 ? scale - (scale / 8) : spare > RoomSteps && _streets.IsLoaded ? scale + (scale / 10) : scale;
        if (scale <= Resting)
        {
            _streets.Draw(_view, StreetRank.Service);
        }

        if (next != null)
        {
            _route.Draw();
            DrawMarks(model, next);
        }

        painter.Write(Typeface.Tiny, _credit, Viewport.Left + 3, Viewport.Bottom - 3, Colour.FaintInk);
        painter.Sign(hasHeading ? Symbol.VehicleHalo : Symbol.DotHalo, Viewport.VehicleX, Viewport.VehicleY, Colour.Paper);
        painter.Sign(hasHeading ? Symbol.Vehicle : Symbol.Dot, Viewport.VehicleX, Viewport.VehicleY, model.NoGps ? Colour.Street : Colour.Ink);
    }

    private void DrawMarks(ScreenModel model, Instruction next)
    {
        if (_view.Locate(next.LatitudeE6, next.LongitudeE6, out int x, out int y))
        {
            painter.Sign(Symbol.DotHalo, x, y, Colour.RouteEdge);
            painter.Sign(Symbol.Dot, x, y, next.Exemption == Exemption.None ? Colour.Light : Colour.Caution);
        }

        if (model.HasTarget && _view.Locate(model.TargetLatitudeE6, model.TargetLongitudeE6, out x, out y))
        {
            // The pin's point is near the foot of its box.
            painter.Sign(Symbol.Pin, x, y - 14, Colour.Alarm);
        }
    }
}
