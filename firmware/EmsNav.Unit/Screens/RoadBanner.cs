using System;
using EmsNav.Core.Graph;
using EmsNav.Core.Guidance;
using EmsNav.Unit.Hardware;
using EmsNav.Unit.Wording;

namespace EmsNav.Unit.Screens;

/// <summary>
/// The road to take next: its number and name, or where it is signposted to, or else the manoeuvre in words. A fast road's exit
/// has its number in a badge before them.
/// </summary>
internal sealed class RoadBanner(Painter painter)
{
    private const int Width = Layout.Width - (2 * Layout.Margin);
    private const int CharacterSteps = 75;

    private const int BadgeWidth = 84;
    private const int BadgeHeight = 30;
    private const int BadgeSteps = 1100;
    private const int WordWidth = 34;
    private const int LettersBesideWord = 3;
    private const int LettersInBadge = 8;

    /// <summary>A number, a separator and a name.</summary>
    private const int Capacity = (2 * CellPage.MaxNameBytes) + 3;

    private readonly Label _whole = new(painter, Capacity, Width, Layout.BodyTop);
    private readonly Label _besideBadge = new(painter, Capacity, Width - BadgeWidth, Layout.BodyTop);
    private readonly char[] _exitNumber = new char[CellPage.MaxNameBytes];

    private int _revision;
    private int _decimetres = -1;
    private ManoeuvreType _type;
    private int _exitLength;

    private Label Label => _exitLength > 0 ? _besideBadge : _whole;

    /// <summary>Lays the text out, if the manoeuvre is another.</summary>
    public void Set(Instruction next, int routeRevision)
    {
        if (routeRevision != _revision || next.RouteDecimetres != _decimetres || next.Type != _type)
        {
            _revision = routeRevision;
            _decimetres = next.RouteDecimetres;
            _type = next.Type;
            if (!TryCompose(next))
            {
                char[] phrase = painter.Words.Letters[Word.Manoeuvres + PhraseOf(next.Type, next.Direction)];
                Array.Copy(phrase, Label.Text, phrase.Length);
                Label.Fit(phrase.Length);
            }
        }

        painter.Budget.Left -= _exitLength > 0 ? BadgeSteps : 0;
    }

    public void Draw()
    {
        if (_exitLength == 0)
        {
            _whole.Draw(Layout.Margin, 0, false, Colour.Light);
            return;
        }

        const int Edge = (Layout.BodyTop - BadgeHeight) / 2, TextBaseline = 27;
        painter.Fill(Edge, Edge, BadgeWidth - Edge, BadgeHeight, Colour.Light);
        if (_exitLength <= LettersBesideWord)
        {
            painter.Write(Typeface.Small, painter.Words.Letters[Word.Exit], Layout.Margin, TextBaseline, Colour.Bar);
            painter.WriteCentred(
                Typeface.Medium, _exitNumber, _exitLength, (WordWidth + BadgeWidth) / 2, TextBaseline, Colour.Bar);
        }
        else
        {
            int length = _exitLength < LettersInBadge ? _exitLength : LettersInBadge;
            painter.WriteCentred(Typeface.Small, _exitNumber, length, (Edge + BadgeWidth) / 2, TextBaseline - Edge, Colour.Bar);
        }

        _besideBadge.Draw(Layout.Margin + BadgeWidth, 0, false, Colour.Light);
    }

    private static int PhraseOf(ManoeuvreType type, TurnDirection direction) => type switch
    {
        ManoeuvreType.Roundabout => 8,
        ManoeuvreType.Arrive => 9,
        ManoeuvreType.Merge => 10,
        ManoeuvreType.Fork when direction == TurnDirection.SlightRight => 11,
        ManoeuvreType.Fork when direction == TurnDirection.SlightLeft => 12,
        _ => (int)direction,
    };

    /// <summary>A damaged page can give a name more characters than there is room for.</summary>
    private bool TryCompose(Instruction next)
    {
        try
        {
            _exitLength = 0;
            _exitLength = next.Note.Exit.Write(TurnNote.ExitNumberPart, _exitNumber, 0);
            return Compose(next.Road, next.Type is ManoeuvreType.OnRamp or ManoeuvreType.OffRamp or ManoeuvreType.Fork)
                || ComposeExitName(next.Note.Exit);
        }
        catch (IndexOutOfRangeException)
        {
            return false;
        }
    }

    private bool ComposeExitName(RoadName exit)
    {
        int length = exit.Write(TurnNote.ExitNamePart, Label.Text, 0);
        painter.Budget.Left -= length * CharacterSteps;
        Label.Fit(length);
        return length > 0;
    }

    /// <summary>
    /// For a street, large letters matter more than its number, so that is dropped first. False if the road has no text.
    /// </summary>
    private bool Compose(RoadName road, bool prefersSignpost)
    {
        Label label = Label;
        char[] text = label.Text;
        bool showsSignpost = road.Has(RoadName.DestinationPart) && (prefersSignpost || !road.Has(RoadName.NamePart));

        // A slip road often has the number of the road that it leaves, so its signpost's own numbers come first.
        int number = showsSignpost && road.IsSignpostNumbered() ? 0 : road.Write(RoadName.RefPart, text, 0);
        int start = number;
        if (number > 0)
        {
            text[start++] = ' ';
            text[start++] = '·';
            text[start++] = ' ';
        }

        int length = road.Write(showsSignpost ? RoadName.DestinationPart : RoadName.NamePart, text, start);
        length = length == start ? number : length;
        painter.Budget.Left -= 1300 + (length * CharacterSteps);
        if (label.FitMedium(length))
        {
            return length > 0;
        }

        int rest = length - start;
        if (number > 0 && rest > 0 && !showsSignpost && _exitLength == 0
            && painter.Canvas.MeasureText(Typeface.Medium, text, start, rest) <= Width)
        {
            Array.Copy(text, start, text, 0, rest);
            length = rest;
        }

        label.Fit(length);
        return true;
    }
}
