namespace EmsNav.Core.Guidance;

/// <summary>The kinds of manoeuvre, as OSRM names them. The numbers are stored in graphs.</summary>
public enum ManoeuvreType
{
    /// <summary>Nothing to say: the road simply goes on. Never given in an instruction.</summary>
    None,

    /// <summary>The road goes on under another name.</summary>
    NewName,
    Turn,

    /// <summary>Turn to stay on the same road, or make a U-turn.</summary>
    Continue,
    EndOfRoad,
    Fork,
    Merge,
    OnRamp,
    OffRamp,

    /// <summary>Enter a roundabout and leave by the numbered exit.</summary>
    Roundabout,

    /// <summary>Leave the roundabout that the route started on.</summary>
    ExitRoundabout,

    /// <summary>Go straight on, but by a blue-light exemption.</summary>
    Notification,
    Depart,
    Arrive,
}
