using EmsNav.Core.Geometry;
using EmsNav.Core.Guidance;
using EmsNav.Unit.Hardware;
using EmsNav.Unit.Wording;

namespace EmsNav.Unit.Screens;

/// <summary>The way to the target in a straight line: a needle and the distance in the panel, the bearing beside them.</summary>
internal sealed class TargetPointer(Painter painter, Figures figures, ManoeuvrePanel panel)
{
    public const int BearingHeight = 34;

    /// <summary>Nearer than this, the receiver's error would turn the needle at random.</summary>
    private const int HereDecimetres = 200;

    private const int TitleBaseline = Baseline.Medium + 2;

    /// <summary>The straight distance to the target, or <see cref="ScreenModel.Unknown"/>.</summary>
    public static int Decimetres(ScreenModel model) => model.HasPosition && model.HasTarget
        ? Geo.DistanceDecimetres(model.LatitudeE6, model.LongitudeE6, model.TargetLatitudeE6, model.TargetLongitudeE6)
        : ScreenModel.Unknown;

    public void Draw(ScreenModel model, bool withBearing)
    {
        const int X = ManoeuvrePanel.ArrowX, Y = ManoeuvrePanel.ArrowY;
        int decimetres = Decimetres(model);
        bool hasSide = model.Kind == ScreenKind.Arrived && model.TargetSide != TurnDirection.Straight;
        bool isLeft = model.TargetSide == TurnDirection.Left;
        if (hasSide && !model.IsShortOfTarget)
        {
            char[] side = painter.Words.Letters[isLeft ? Word.OnLeft : Word.OnRight];
            int x = Layout.Width - Layout.Margin - painter.Measure(Typeface.Medium, side, side.Length);
            painter.Write(Typeface.Medium, side, x, TitleBaseline, Colour.Light);
        }

        if (decimetres < HereDecimetres)
        {
            if (hasSide)
            {
                panel.DrawSide(isLeft, X, Layout.BodyTop + (Layout.BodyHeight / 2));
            }

            painter.Arrow(Symbol.Pin, X, Layout.BodyTop + (Layout.BodyHeight / 2),
                decimetres < 0 ? Colour.OtherRoad : Colour.Light);
            return;
        }

        int bearing = Geo.Bearing(model.LatitudeE6, model.LongitudeE6, model.TargetLatitudeE6, model.TargetLongitudeE6);
        bool isNorthUp = model.HeadingDegrees == Geo.NoHeading;
        int turn = isNorthUp ? bearing : bearing - model.HeadingDegrees + 360;
        int needle = Symbol.Needle + (((turn * Symbol.NeedleDirections) + 180) / 360 % Symbol.NeedleDirections);
        painter.Arrow(Symbol.Dial, X, Y, Colour.OtherRoad);
        painter.Arrow(needle, X, Y, model.NoGps ? Colour.OtherRoad : Colour.Light);
        if (isNorthUp)
        {
            painter.Fill(X - 9, Y - 52, 18, 16, Colour.Panel);
            char[] north = painter.Words.Letters[Word.Compass];
            painter.WriteCentred(Typeface.Small, north, north.Length, X, Y - 38, Colour.Caution);
        }

        panel.DrawDistance(decimetres, model.UsesMiles);
        if (withBearing)
        {
            int length = figures.Bearing(bearing);
            painter.Write(Typeface.Medium, figures.Text, 0, length, Layout.PanelWidth + 8, Layout.BodyTop + 28, Colour.FaintInk);
        }
    }
}
