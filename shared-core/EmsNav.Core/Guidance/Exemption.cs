namespace EmsNav.Core.Guidance;

/// <summary>The blue-light exemption that a manoeuvre relies on.</summary>
public enum Exemption
{
    None,

    /// <summary>A turn that is banned to other traffic.</summary>
    BannedTurn,

    /// <summary>A bus road or contraflow lane, a precinct, a private road or an emergency access.</summary>
    RestrictedRoad,

    /// <summary>A gate or other barrier that stops other traffic.</summary>
    Barrier,
}
