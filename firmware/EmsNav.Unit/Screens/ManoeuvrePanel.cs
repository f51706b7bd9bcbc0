using EmsNav.Core.Graph;
using EmsNav.Core.Guidance;
using EmsNav.Unit.Hardware;
using EmsNav.Unit.Wording;

namespace EmsNav.Unit.Screens;

/// <summary>The panel at the left: a large arrow over a distance, for the next manoeuvre or straight to the target.</summary>
internal sealed class ManoeuvrePanel(Painter painter, Figures figures)
{
    public const int ArrowX = Layout.PanelWidth / 2;
    public const int ArrowY = 89;

    private const int DistanceBaseline = 183;
    private const int NowDecimetres = 150;

    // The manoeuvre after the next has a column of its own: the word, the arrow, and any exit's number.
    private const int ThenWidth = Symbol.SignPixels;
    private const int ThenX = Layout.PanelWidth - (ThenWidth / 2);
    private const int ThenTop = Layout.BodyTop + 4;
    private const int ThenY = ThenTop + 44;
    private const int ThenHeight = 70;
    private const int ThenNumberHeight = 26;
    private const int ThenNumberSteps = 900;
    private const int ArrowXBesideThen = 45;
    private const int SideOffset = 42;

    private readonly char[] _number = new char[CellPage.MaxNameBytes];

    /// <summary>Pays for the number of an exit after the next manoeuvre, before the map spends what is left.</summary>
    public void Set(ScreenModel model) => painter.Budget.Left -= model.Then == null ? 0 : ThenNumberSteps;

    public void DrawBackground() => painter.Fill(0, Layout.BodyTop, Layout.PanelWidth, Layout.BodyHeight, Colour.Panel);

    /// <summary>Draws the next manoeuvre, and the one after if it is close.</summary>
    public void Draw(ScreenModel model, Instruction next)
    {
        Instruction? then = model.Then;
        bool drivesOnLeft = model.Graph == null || model.Graph.DrivesOnLeft;
        int x = then == null ? ArrowX : ArrowXBesideThen;
        if (then != null)
        {
            DrawThen(then, drivesOnLeft);
        }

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
        else if (symbol == Symbol.Pin && next.Direction is TurnDirection.Left or TurnDirection.Right)
        {
            DrawSide(next.Direction == TurnDirection.Left, x, ArrowY);
        }

        if (model.NextDecimetres < NowDecimetres)
        {
            // The large font has only the letters of the English word.
            char[] now = painter.Words.Letters[Word.Now];
            Typeface typeface = painter.Words[Word.Now] == Word.English[Word.Now] ? Typeface.Large : Typeface.Medium;
            painter.WriteCentred(typeface, now, now.Length, ArrowX, DistanceBaseline, Colour.Light);
        }
        else
        {
            DrawDistance(model.NextDecimetres, model.UsesMiles);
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

    /// <summary>Draws an arrow beside a pin, to the side of the road that the target is on.</summary>
    public void DrawSide(bool isLeft, int pinX, int pinY) =>
        painter.Sign(Symbol.Side + (isLeft ? 1 : 0), isLeft ? pinX - SideOffset : pinX + SideOffset, pinY + 22, Colour.Light);

    private static int ColourOf(Instruction instruction) =>
        instruction.Exemption == Exemption.None && instruction.Note.Met == HazardKind.None ? Colour.Light : Colour.Caution;

    private void DrawThen(Instruction then, bool drivesOnLeft)
    {
        char[] number = then.Exit > 0 ? figures.Text : _number;
        int length = then.Exit > 0 ? figures.Number(then.Exit, 0, 1) : then.Note.Exit.Write(TurnNote.ExitNumberPart, number, 0);
        painter.Fill(ThenX - (ThenWidth / 2), ThenTop, ThenWidth, ThenHeight + (length > 0 ? ThenNumberHeight : 0), Colour.Bar);
        char[] word = painter.Words.Letters[Word.Then];
        painter.WriteCentred(Typeface.Small, word, word.Length, ThenX, ThenTop + 17, Colour.Muted);
        int symbol = ManoeuvreSymbols.Choose(then.Type, then.Direction, then.Exit, drivesOnLeft, out int otherRoad);
        painter.Sign(otherRoad, ThenX, ThenY, Colour.OtherRoad);
        painter.Sign(symbol, ThenX, ThenY, ColourOf(then));
        if (length > 0)
        {
            painter.WriteCentred(length > 2 ? Typeface.Small : Typeface.Medium, number, length > 4 ? 4 : length,
                ThenX, ThenTop + ThenHeight + ThenNumberHeight - 6, Colour.Light);
        }
    }
}
