namespace EmsNav.Simulator.Trials;

/// <summary>How well a unit spoke on one drive, or on many added together.</summary>
public sealed class SpeechScore
{
    /// <summary>All that began to be heard.</summary>
    public int Phrases { get; set; }

    /// <summary>Those that were neither late nor cut off.</summary>
    public int Good { get; set; }

    /// <summary>Those that ended after the vehicle had truly reached their turn.</summary>
    public int Late { get; set; }

    /// <summary>Those that were stopped for something less urgent, or for no reason.</summary>
    public int CutOff { get; set; }

    /// <summary>Those that were stopped for something at least as urgent.</summary>
    public int Interrupted { get; set; }

    /// <summary>Those that were stopped because their route was given up or had ended.</summary>
    public int Withdrawn { get; set; }

    /// <summary>The phrases about a manoeuvre, which are the only ones that can be late.</summary>
    public int TurnPhrases { get; set; }

    /// <summary>How often the speaker ran dry in the middle of a phrase.</summary>
    public int Gaps { get; set; }

    /// <summary>Of the manoeuvres that the vehicle made, those named only as the "then" of the one before.</summary>
    public int TurnsOnlyAsThen { get; set; }

    /// <summary>Those that no whole phrase had named in time. An early phrase does not count.</summary>
    public int TurnsUnspoken { get; set; }

    internal void Add(SpeechScore other)
    {
        Phrases += other.Phrases;
        Good += other.Good;
        Late += other.Late;
        CutOff += other.CutOff;
        Interrupted += other.Interrupted;
        Withdrawn += other.Withdrawn;
        TurnPhrases += other.TurnPhrases;
        Gaps += other.Gaps;
        TurnsOnlyAsThen += other.TurnsOnlyAsThen;
        TurnsUnspoken += other.TurnsUnspoken;
    }
}
