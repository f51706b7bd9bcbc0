using EmsNav.Core.Graph;
using EmsNav.Core.Guidance;

namespace EmsNav.Unit.Navigation;

/// <summary>The unit's tunes, as pairs of hertz and milliseconds. They differ in rhythm too, since a siren masks pitch.</summary>
internal static class Tones
{
    /// <summary>Two long notes, falling.</summary>
    public static readonly short[] Left = [1760, 220, 0, 60, 1175, 320];

    /// <summary>Three short notes, rising.</summary>
    public static readonly short[] Right = [1760, 90, 0, 50, 2217, 90, 0, 50, 2637, 140];
    public static readonly short[] Ahead = [2093, 300];
    public static readonly short[] TurnBack = [1175, 150, 2349, 300, 1175, 150];
    public static readonly short[] Reroute = [880, 60, 0, 40, 880, 60, 0, 40, 880, 60, 0, 40, 880, 60];
    public static readonly short[] NewJob = [3136, 120, 2349, 120, 3136, 120, 2349, 120, 3136, 120, 2349, 120, 3136, 500];

    /// <summary>Two pairs of high pips.</summary>
    public static readonly short[] JobChanged = [3136, 90, 0, 60, 3136, 90, 0, 260, 3136, 90, 0, 60, 3136, 90];
    public static readonly short[] Arrival = [1568, 130, 1976, 130, 2349, 130, 3136, 400];
    public static readonly short[] Warning = [660, 700];

    /// <summary>High, low, high, slowly.</summary>
    public static readonly short[] Message = [2794, 200, 0, 80, 2217, 200, 0, 80, 2794, 200];

    // Both are brief and are never spoken, since a crew in danger may not want to be overheard.
    public static readonly short[] EmergencyRaised = [1480, 50, 0, 50, 1480, 50, 0, 50, 1480, 50];
    public static readonly short[] EmergencyTaken = [1480, 80, 2960, 200];

    /// <summary>Two pips on one note, well ahead of a turn. It has no side, so that nobody turns on hearing it.</summary>
    public static readonly short[] Early = [2093, 90, 0, 70, 2093, 90];

    // The warning's low note, then the turn's own tune.
    public static readonly short[] HazardLeft = [660, 450, 0, 90, 1760, 220, 0, 60, 1175, 320];
    public static readonly short[] HazardRight = [660, 450, 0, 90, 1760, 90, 0, 50, 2217, 90, 0, 50, 2637, 140];
    public static readonly short[] HazardAhead = [660, 450, 0, 90, 2093, 300];

    /// <summary>Ends any other tune, so that words can be heard.</summary>
    public static readonly short[] Silence = [0, 1];

    public static short[] For(Instruction instruction)
    {
        TurnNote note = instruction.Note;
        bool warns = note.Met != HazardKind.None || note.Avoided is not (HazardKind.None or HazardKind.NoEntry);
        return instruction.Direction switch
        {
            TurnDirection.Straight => warns ? HazardAhead : Ahead,
            TurnDirection.UTurn => TurnBack,
            < TurnDirection.UTurn => warns ? HazardRight : Right,
            _ => warns ? HazardLeft : Left,
        };
    }
}
