namespace EmsNav.Core.Wire;

/// <summary>Whether a unit with no job may be sent one. The numbers are stored and sent.</summary>
internal enum Availability
{
    Available = 0,
    OnBreak = 1,
    OffDuty = 2,
    OutOfService = 3,
}
