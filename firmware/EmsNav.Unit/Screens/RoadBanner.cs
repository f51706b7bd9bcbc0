using System;
using EmsNav.Core.Graph;
using EmsNav.Core.Guidance;
using EmsNav.Unit.Hardware;

namespace EmsNav.Unit.Screens;

/// <summary>The road to take next: its number and name, or where it is signposted to, or else the manoeuvre in words.</summary>
internal sealed class RoadBanner(Painter painter)
{
    private const int Width = Layout.Width - (2 * Layout.Margin);
    private const int CharacterSteps = 75;

    /// <summary>A number, a separator and a name.</summary>
    private const int Capacity = (2 * CellPage.MaxNameBytes) + 3;

    private readonly Label _label = new(painter, Capacity, Width, Layout.BodyTop);

    /// <summary>By <see cref="TurnDirection"/>, then for a roundabout, an arrival, a merge and a fork's two sides.</summary>
    private readonly char[][] _phrases = Split(
        "Straight on|Bear right|Turn right|Sharp right|Turn round|Sharp left|Turn left|Bear left|"
        + "Roundabout|Destination|Merge|Keep right|Keep left");

    private int _revision;
    private int _decimetres = -1;
    private ManoeuvreType _type;

    /// <summary>Lays the text out, if the manoeuvre is another.</summary>
    public void Set(Instruction next, int routeRevision)
    {
        if (routeRevision == _revision && next.RouteDecimetres == _decimetres && next.Type == _type)
        {
            return;
        }

        _revision = routeRevision;
        _decimetres = next.RouteDecimetres;
        _type = next.Type;
        if (!TryCompose(next.Road, next.Type is ManoeuvreType.OnRamp or ManoeuvreType.OffRamp or ManoeuvreType.Fork))
        {
            char[] phrase = _phrases[PhraseOf(next.Type, next.Direction)];
            Array.Copy(phrase, _label.Text, phrase.Length);
            _label.Fit(phrase.Length);
        }
    }

    public void Draw() => _label.Draw(Layout.Margin, 0, false, Colour.Light);

    private static char[][] Split(string phrases)
    {
        string[] parts = phrases.Split('|');
        char[][] characters = new char[parts.Length][];
        for (int i = 0; i < parts.Length; i++)
        {
            characters[i] = parts[i].ToCharArray();
        }

        return characters;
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
    private bool TryCompose(RoadName road, bool prefersSignpost)
    {
        try
        {
            return Compose(road, prefersSignpost);
        }
        catch (IndexOutOfRangeException)
        {
            return false;
        }
    }

    /// <summary>
    /// Large letters matter more than the number, so that is the first thing dropped. False if the road has no text.
    /// </summary>
    private bool Compose(RoadName road, bool prefersSignpost)
    {
        char[] text = _label.Text;
        int number = road.Write(RoadName.RefPart, text, 0);
        int start = number;
        if (number > 0)
        {
            text[start++] = ' ';
            text[start++] = '·';
            text[start++] = ' ';
        }

        int length = road.Write(prefersSignpost ? RoadName.DestinationPart : RoadName.NamePart, text, start);
        if (length == start)
        {
            length = road.Write(prefersSignpost ? RoadName.NamePart : RoadName.DestinationPart, text, start);
        }

        length = length == start ? number : length;
        painter.Budget.Left -= 800 + (length * CharacterSteps);
        if (_label.FitMedium(length))
        {
            return length > 0;
        }

        int rest = length - start;
        if (number > 0 && rest > 0 && painter.Canvas.MeasureText(Typeface.Medium, text, start, rest) <= Width)
        {
            Array.Copy(text, start, text, 0, rest);
            length = rest;
        }

        _label.Fit(length);
        return true;
    }
}
