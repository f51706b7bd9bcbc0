namespace EmsNav.Fleet.Dispatch;

/// <summary>Why a job needs a dispatcher's attention, the most pressing first.</summary>
internal enum JobWarning
{
    /// <summary>The unit's key has been revoked, so it can neither hear nor report anything more.</summary>
    UnitRevoked,

    /// <summary>The job was open in a restored backup, and its unit has not shown that it still has it.</summary>
    Unconfirmed,

    /// <summary>The crew accepted the job and then cleared, without reporting At scene.</summary>
    ClearedBeforeArriving,

    /// <summary>The job ended between a backup and its restore, and the unit cannot say how.</summary>
    OutcomeLost,

    /// <summary>The notes were edited after a backup that has been restored, so only the crew has the latest.</summary>
    CrewHasNewerNotes,

    /// <summary>The crew was on its way when it was stood down, and has not acknowledged that.</summary>
    StandDownUnseen,

    /// <summary>The unit runs firmware 0.1.0, which cannot show so long an address and text.</summary>
    NotesCutShort,

    /// <summary>The unit runs firmware 0.1.0, which does not alert its crew to an edit.</summary>
    EditUnannounced,

    /// <summary>The crew reported At scene over 500 m from the incident, so the response time may be false.</summary>
    AtSceneFarAway,
}
