namespace EmsNav.Core.Wire;

/// <summary>What a message is. Requests and replies have different numbers, so neither can pass for the other.</summary>
internal enum MessageKind
{
    Report = 1,
    ManifestRequest = 2,

    /// <summary>Answered by the chunk's bare bytes: the manifest vouches for them.</summary>
    ChunkRequest = 3,

    /// <summary>The request's counter was used before, so it had no effect. The body is the counter to go on from.</summary>
    Stale = 128,
    Receipt = 129,
    Manifest = 130,
}
