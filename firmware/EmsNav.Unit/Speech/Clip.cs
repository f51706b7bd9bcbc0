namespace EmsNav.Unit.Speech;

/// <summary>The numbers of the clips in the card's voice file. They are stored there, so they never change.</summary>
internal static class Clip
{
    public const int None = -1;

    // Notices.
    public const int Rerouting = 0;
    public const int Arrived = 1;
    public const int NoRoute = 2;
    public const int NotAtScene = 3;
    public const int RoadClosed = 4;
    public const int RouteEnded = 5;

    // From here to the turns, news from control, which follows its tone.
    public const int NewJob = 16;
    public const int EarlierJob = 17;
    public const int NotesChanged = 18;
    public const int JobMoved = 19;
    public const int StoodDown = 20;
    public const int Message = 21;
    public const int Standby = 22;
    public const int HospitalClosed = 23;
    public const int StatusChanged = 24;

    /// <summary>By <see cref="Core.Guidance.TurnDirection"/>.</summary>
    public const int Turns = 32;
    public const int TurnRound = Turns + (int)Core.Guidance.TurnDirection.UTurn;

    // Three of each: ahead, right and left.
    public const int Forks = 40;
    public const int SlipRoads = 43;
    public const int Merges = 46;
    public const int Arrivals = 49;

    public const int AtRoundabout = 52;
    public const int AtEndOfRoad = 53;
    public const int LeaveRoundabout = 54;

    /// <summary>The clip for entering, and then one for each exit from the first.</summary>
    public const int RoundaboutExits = 55;
    public const int MaxRoundaboutExit = 9;

    // One, two, three, and more than three lanes at a side. One, and more than one in the middle.
    public const int LeftLanes = 68;
    public const int RightLanes = 72;
    public const int MiddleLanes = 76;
    public const int SecondLaneFromLeft = 78;
    public const int SecondLaneFromRight = 79;

    // Frames: the words before something, and in the next clip the words after it. One of the two may be empty.
    public const int Then = 84;
    public const int AtExit = 86;
    public const int Caution = 88;
    public const int Avoiding = 90;

    /// <summary>In the order of <see cref="Core.Graph.HazardKind"/>, after None.</summary>
    public const int Hazards = 96;

    /// <summary>In the order of <see cref="Core.Guidance.Exemption"/>, after None.</summary>
    public const int Exemptions = 120;

    /// <summary>The metric distances and then the imperial ones, as <see cref="ClipChoice.DistanceMetres"/> has them.</summary>
    public const int Distances = 128;
    public const int DistancesOfSystem = 20;

    /// <summary>From 0 to 99.</summary>
    public const int Numbers = 168;

    /// <summary>From A, for exits such as 25A.</summary>
    public const int Letters = 268;
    public const int LetterCount = 4;
}
