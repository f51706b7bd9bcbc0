namespace EmsNav.Unit.Jobs;

/// <summary>How far the crew's emergency has got.</summary>
internal enum EmergencyStage
{
    None,

    /// <summary>The server is not yet known to have it.</summary>
    Raised,

    /// <summary>The server has stored it, and its consoles are alarming.</summary>
    Heard,
    Taken,
}
