namespace EmsNav.Core.Detours;

/// <summary>Why a pass of a <see cref="GateSearch"/> has stopped.</summary>
internal enum PassEnd
{
    /// <summary>It has not, but its slice is used up.</summary>
    Paused,
    Found,

    /// <summary>It met no way that beats its limit.</summary>
    NoBetter,

    /// <summary>It has done as much work as it was allowed, and can go on if it is allowed more.</summary>
    Spent,

    /// <summary>It needs more memory than it may have.</summary>
    Full,
}
