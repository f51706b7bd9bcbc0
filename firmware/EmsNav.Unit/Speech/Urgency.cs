namespace EmsNav.Unit.Speech;

/// <summary>Decides which sound interrupts which. Nothing is cut off by one that comes before it here.</summary>
internal enum Urgency
{
    /// <summary>A turn that is still far off, and will be announced again.</summary>
    Early,
    Notice,

    /// <summary>News from control. It is repeated until the crew answers it.</summary>
    Job,
    Turn,
}
