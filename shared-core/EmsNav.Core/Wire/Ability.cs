using System;

namespace EmsNav.Core.Wire;

/// <summary>
/// What a unit's firmware can do beyond taking jobs. The server sends it news of nothing else. The bits are sent.
/// </summary>
[Flags]
internal enum Ability
{
    Availability = 1,
    Emergency = 2,

    /// <summary>Messages, and the standby moves that are sent as messages.</summary>
    Messages = 4,
    Hospitals = 8,
    Categories = 16,
    Corrections = 32,
}
