namespace EmsNav.Unit.Crew;

/// <summary>What the page of text on the screen is.</summary>
internal enum Reading
{
    /// <summary>No page is up.</summary>
    None,

    /// <summary>The job on offer.</summary>
    Offer,

    /// <summary>The job in hand, which the crew has asked to see.</summary>
    WholeJob,

    /// <summary>The part of a job that control has changed. It stays until it is acknowledged.</summary>
    Change,

    /// <summary>The notice of a stand-down. It stays until it is acknowledged.</summary>
    StandDown,

    /// <summary>The notice that the crew's hospital is not receiving. It stays until it is acknowledged.</summary>
    Refusal,

    /// <summary>A message or a standby move. It stays until it is answered.</summary>
    Message,
}
