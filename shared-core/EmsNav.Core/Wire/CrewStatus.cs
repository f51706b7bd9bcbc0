namespace EmsNav.Core.Wire;

/// <summary>How far a crew has got with a job, in the order that a job goes. The numbers are stored and sent.</summary>
internal enum CrewStatus
{
    /// <summary>On no job, or done with the one named.</summary>
    Clear = 0,
    Accepted = 1,
    Mobile = 2,
    AtScene = 3,
    ToHospital = 4,
}
