using EmsNav.Core.Guidance;
using EmsNav.Unit.Hardware;

namespace EmsNav.Unit.Screens;

/// <summary>The panel at the left: a large arrow over a distance, for the next manoeuvre or straight to the target.</summary>
internal sealed class ManoeuvrePanel(Painter painter, Figures figures)
{
    public const int ArrowX = Layout.PanelWidth / 2;
    public const int ArrowY = 89;

    private const int DistanceBaseline = 183;
    private const int ThenX = 116;
    private const int ThenY = 130;
    private const int NowDecimetres = 150;
    private const int WarningDecimetres = 4000;
    private const int WarningHeight = 24;

    private readonly char[] _now = "Now".ToCharArray();
    private readonly char[] _then = "then".ToCharArray();

    /// <summary>In the order of <see cref="Exemption"/>, after None.</summary>
    private readonly char[][] _warnings =
        ["Banned turn".ToCharArray(), "Restricted road".ToCharArray(), "Gate or barrier".ToCharArray()];

    public void DrawBackground() => painter.Fill(0, Layout.BodyTop, Layout.PanelWidth, Layout.BodyHeight, Colour.Panel);

    /// <summary>Draws the next manoeuvre, the one after if it is close, and over the map the warning of an exemption.</summary>
    public void Draw(ScreenModel model, Instruction next)
    {
        Instruction? then = model.Then;
        bool drivesOnLeft = model.Graph == null || model.Graph.DrivesOnLeft;
        int x = then == null ? ArrowX : 49;
        int symbol = ManoeuvreSymbols.Choose(next.Type, next.Direction, next.Exit, drivesOnLeft, out int otherRoad);
        painter.Arrow(otherRoad, x, ArrowY, Colour.OtherRoad);
        painter.Arrow(symbol, x, ArrowY, ColourOf(next));
        if (symbol == Symbol.RingEntry)
        {
            painter.Sign(Symbol.Dot, x, ArrowY, Colour.Light);
        }
        else if (otherRoad == Symbol.Ring)
        {
            bool isWide = next.Exit > 9;
            painter.WriteCentred(isWide ? Typeface.Small : Typeface.Medium, figures.Text, figures.Number(next.Exit, 0, 1),
                x, ArrowY + (isWide ? 6 : 9), Colour.Light);
        }

        if (then != null)
        {
            painter.WriteCentred(Typeface.Small, _then, _then.Length, ThenX, ThenY - 19, Colour.Muted);
            symbol = ManoeuvreSymbols.Choose(then.Type, then.Direction, then.Exit, drivesOnLeft, out otherRoad);
            painter.Sign(otherRoad, ThenX, ThenY, Colour.OtherRoad);
            painter.Sign(symbol, ThenX, ThenY, ColourOf(then));
        }

        if (model.NextDecimetres < NowDecimetres)
        {
            painter.WriteCentred(Typeface.Large, _now, _now.Length, ArrowX, DistanceBaseline, Colour.Light);
        }
        else
        {
            DrawDistance(model.NextDecimetres, model.UsesMiles);
        }

        Exemption exemption = next.Exemption == Exemption.None && then != null ? then.Exemption : next.Exemption;
        if (exemption != Exemption.None && model.NextDecimetres <= WarningDecimetres)
        {
            painter.Fill(Layout.PanelWidth, Layout.BodyTop, Layout.PaneWidth, WarningHeight, Colour.Caution);
            painter.Sign(Symbol.Warning, Layout.PanelWidth + 20, Layout.BodyTop + 12, Colour.OnCaution);
            painter.Write(Typeface.Small, _warnings[(int)exemption - 1], Layout.PanelWidth + 40, Layout.BodyTop + 18,
                Colour.OnCaution);
        }
    }

    /// <summary>
    /// Draws the number large and its unit small. A number too long for that, far off the map, is drawn smaller.
    /// </summary>
    public void DrawDistance(int decimetres, bool usesMiles)
    {
        char[] text = figures.Text;
        int length = figures.Distance(decimetres, usesMiles);
        int digits = figures.NumberLength;
        Typeface typeface = digits > 3 ? Typeface.Medium : Typeface.Large;
        int width = painter.Measure(typeface, text, digits);
        int x = ArrowX - ((width + painter.Canvas.MeasureText(Typeface.Small, text, digits, length - digits)) / 2);
        painter.Write(typeface, text, 0, digits, x, DistanceBaseline, Colour.Light);
        painter.Write(Typeface.Small, text, digits, length - digits, x + width, DistanceBaseline, Colour.Muted);
    }

    private static int ColourOf(Instruction instruction) =>
        instruction.Exemption == Exemption.None ? Colour.Light : Colour.Caution;
}
