namespace EmsNav.Tests.Shifts.Judging;

/// <summary>What the oracle can find wrong.</summary>
internal enum Fault
{
    /// <summary>With the uplink quiet, the screen and the API differ on the unit's job, its status or its notes.</summary>
    Disagreement,

    /// <summary>A job ended on the unit or at the server, though neither its crew nor a dispatcher had ended it.</summary>
    EndedByNobody,

    /// <summary>A job that its crew had finished came back.</summary>
    Revived,

    /// <summary>A crew that did all that its screen asked was never shown some words of its job.</summary>
    NoteNotShown,

    /// <summary>No alert sounded after an edit, or none within 4 s when nothing was wrong.</summary>
    NoteNotSounded,

    /// <summary>Control was told that a crew had read words that were never drawn.</summary>
    FalselyRead,

    /// <summary>A new job's screen said that it was cancelled.</summary>
    DivertMisread,

    /// <summary>A crew's job was stood down, and left the screen with no press.</summary>
    StandDownMissed,

    /// <summary>Control has a time of accepting or arriving at which the crew pressed no such thing.</summary>
    FalseTime,

    /// <summary>The crew reported At scene, and control has no time for it.</summary>
    StatusLost,

    /// <summary>With nothing wrong, a job took over 2 s to reach the screen.</summary>
    Late,

    /// <summary>A unit stayed out of contact after its card and its uplink had recovered.</summary>
    Silent,

    /// <summary>The words of a message, or of a job that has ended, are on the card.</summary>
    TextOnCard,

    /// <summary>The words of a job or a message could be read in a request or a reply.</summary>
    TextOnWire,

    /// <summary>A crew raised an emergency, and it neither alarms nor was taken; or its screen says more than is true.</summary>
    EmergencyLost,

    /// <summary>Control has an emergency that its crew did not raise.</summary>
    FalseAlarm,

    /// <summary>The screen and the API differ on a unit's availability, or the last person to set it was overruled.</summary>
    WrongAvailability,

    /// <summary>A message never reached its crew, or control has an answer that the crew did not give.</summary>
    MessageLost,

    /// <summary>
    /// Control has another hospital than the crew chose, or a crew is misinformed of whether its own is receiving.
    /// </summary>
    WrongHospital,

    /// <summary>With nothing wrong, a unit had not taken up a dispatcher's status after 2 s.</summary>
    CorrectionIgnored,

    /// <summary>The unit threw an exception, or drew its screen for a fault.</summary>
    Crash,
}

/// <summary>One fault, with what led up to it.</summary>
internal sealed record Finding(Fault Fault, string CallSign, string Story);
