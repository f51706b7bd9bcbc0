using EmsNav.Core.Graph;
using EmsNav.Core.Guidance;
using EmsNav.Unit.Hardware;
using EmsNav.Unit.Wording;

namespace EmsNav.Unit.Screens;

/// <summary>
/// The band across the top of the map. It is red for a hazard that the route turns away from, and amber for one on the route
/// or for an exemption.
/// </summary>
internal sealed class WarningBand(Painter painter, Figures figures)
{
    /// <summary>Warnings and lanes go up this far from their manoeuvre, or as soon as it is announced.</summary>
    public const int ShowDecimetres = 4000;

    /// <summary>A town has many no-entry signs, and none matters until the turn is near.</summary>
    private const int NoEntryDecimetres = 1500;

    private const int Height = 24;
    private const int SignX = Layout.PanelWidth + 15;
    private const int TextX = Layout.PanelWidth + 31;
    private const int TextBaseline = Layout.BodyTop + 18;
    private const int LimitSteps = 1200;

    private char[]? _text;
    private bool _isAvoided;
    private int _limitTenths;
    private bool _isWeight;

    /// <summary>Chooses what to show, if anything, and returns the y at which the map is clear of it.</summary>
    public int Set(ScreenModel model, Instruction next)
    {
        _text = null;
        bool isNear = next.IsAwaited || model.NextDecimetres <= ShowDecimetres;
        if (isNear && !Choose(next, model.NextDecimetres) && model.Then != null)
        {
            ChooseOnRoute(model.Then);
        }

        painter.Budget.Left -= _text != null && _limitTenths > 0 ? LimitSteps : 0;
        return _text == null ? Layout.BodyTop : Layout.BodyTop + Height;
    }

    public void Draw()
    {
        char[]? text = _text;
        if (text == null)
        {
            return;
        }

        int ink = _isAvoided ? Colour.Light : Colour.OnCaution;
        painter.Fill(Layout.PanelWidth, Layout.BodyTop, Layout.PaneWidth, Height, _isAvoided ? Colour.Alarm : Colour.Caution);
        painter.Sign(_isAvoided ? Symbol.NoEntry : Symbol.Warning, SignX, Layout.BodyTop + (Height / 2), ink);
        painter.Write(Typeface.Small, text, TextX, TextBaseline, ink);
        if (_limitTenths > 0)
        {
            char[] limit = figures.Text;
            limit[0] = ' ';
            int length = figures.Number(_limitTenths / 10, 1, 1);
            if (_limitTenths % 10 != 0)
            {
                limit[length] = '.';
                length = figures.Number(_limitTenths % 10, length + 1, 1);
            }

            length = figures.Append(_isWeight ? Word.Tonnes : Word.Metres, length);
            painter.Write(
                Typeface.Small, limit, 0, length, TextX + painter.Measure(Typeface.Small, text, text.Length), TextBaseline, ink);
        }
    }

    /// <summary>A road that would wreck the vehicle comes first. A no-entry sign, which the driver can see, comes last.</summary>
    private bool Choose(Instruction instruction, int decimetresAhead)
    {
        TurnNote note = instruction.Note;
        return (note.Avoided != HazardKind.NoEntry && ChooseHazard(note.Avoided, note.AvoidedTenths, true))
            || ChooseOnRoute(instruction) || (decimetresAhead <= NoEntryDecimetres && ChooseHazard(note.Avoided, 0, true));
    }

    private bool ChooseOnRoute(Instruction instruction)
    {
        if (!ChooseHazard(instruction.Note.Met, instruction.Note.MetTenths, false) && instruction.Exemption != Exemption.None)
        {
            _text = painter.Words.Letters[Word.Exemptions + (int)instruction.Exemption - 1];
            _isAvoided = false;
            _limitTenths = 0;
        }

        return _text != null;
    }

    private bool ChooseHazard(HazardKind kind, int limitTenths, bool isAvoided)
    {
        if (kind == HazardKind.None || kind > HazardKind.Roadworks)
        {
            return false;
        }

        _text = painter.Words.Letters[Word.Hazards + (int)kind - 1];
        _isAvoided = isAvoided;
        _limitTenths = limitTenths;
        _isWeight = kind == HazardKind.WeightLimit;
        return true;
    }
}
