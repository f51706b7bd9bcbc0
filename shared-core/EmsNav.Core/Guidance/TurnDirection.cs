namespace EmsNav.Core.Guidance;

/// <summary>OSRM's modifiers, clockwise from straight on. The numbers are stored in graphs.</summary>
public enum TurnDirection
{
    Straight,
    SlightRight,
    Right,
    SharpRight,
    UTurn,
    SharpLeft,
    Left,
    SlightLeft,
}
