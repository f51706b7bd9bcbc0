namespace EmsNav.Simulator.Trials;

/// <summary>How well a unit guided one drive, or many added together.</summary>
public sealed class TrialScore
{
    public const double LimitSeconds = 5;
    internal const double ArrivedMetres = 60;

    public int Drives { get; set; }

    /// <summary>The drives in which the unit said so, with the vehicle truly within 60 m of the target.</summary>
    public int Arrived { get; set; }
    public double Metres { get; set; }

    /// <summary>The manoeuvres that the vehicle made as the unit's route had them.</summary>
    public int Turns { get; set; }

    /// <summary>Those announced 5 s ahead, or with the manoeuvre before.</summary>
    public int TurnsInTime { get; set; }

    /// <summary>Those of the rest that came within 5 s of a reroute, so that nothing could have been in time.</summary>
    public int TurnsJustAfterReroute { get; set; }

    /// <summary>Reroutes while the vehicle was keeping to its route.</summary>
    public int FalseReroutes { get; set; }

    /// <summary>Reroutes from a route that the driver could not take up: it began on another road, or turned too soon.</summary>
    public int WrongStarts { get; set; }

    /// <summary>
    /// Those of a drive's first route, found from one fix with no heading. The rest came after a missed turn or one another.
    /// </summary>
    public int WrongStartsFromRest { get; set; }

    /// <summary>
    /// For each missed turn that took the vehicle 30 m off its route or was noticed: the seconds after 30 m; 0 if sooner.
    /// </summary>
    public List<double> NoticeSeconds { get; } = [];

    public SpeechScore Speech { get; internal set; } = new();

    internal void Add(TrialScore other)
    {
        Speech.Add(other.Speech);
        Drives += other.Drives;
        Arrived += other.Arrived;
        Metres += other.Metres;
        Turns += other.Turns;
        TurnsInTime += other.TurnsInTime;
        TurnsJustAfterReroute += other.TurnsJustAfterReroute;
        FalseReroutes += other.FalseReroutes;
        WrongStarts += other.WrongStarts;
        WrongStartsFromRest += other.WrongStartsFromRest;
        NoticeSeconds.AddRange(other.NoticeSeconds);
    }
}
