namespace EmsNav.Unit.Speech;

/// <summary>The parts of a turn's phrase, in English order. A voice file stores these numbers in its language's order.</summary>
internal enum PhrasePart
{
    Distance,
    Exit,

    /// <summary>"At the roundabout", or "at the end of the road".</summary>
    Place,
    Turn,
    Lanes,
    Hazard,
    Then,
}
